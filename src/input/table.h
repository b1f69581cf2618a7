/* Matrices typed as text. Each reader fills in a document whose root is a list of rows of strings. */
#ifndef CONELYAP_INPUT_TABLE_H
#define CONELYAP_INPUT_TABLE_H

#include "input/document.h"

/* MATLAB's "[1 2; 3 4]", or lines of entries between spaces, commas or, in a file, semicolons.
 * A file may start with a title and a header. The text starts at `place`. */
bool table_parse(Document *table, const char *text, Place place, bool is_file, Error *error);

/* A Matrix Market file, in coordinate or array form. */
bool market_detect(const char *text);
bool market_parse(Document *table, const char *text, Error *error);

#endif
