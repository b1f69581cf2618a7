/* Keys, keywords and options as people type them. Lists of words end with NULL. */
#ifndef CONELYAP_INPUT_WORD_H
#define CONELYAP_INPUT_WORD_H

#include "model/error.h"

/* The position of `word` in the list, or -1. Letter case is ignored, and '_' and ' ' stand for '-'. */
int word_find(const char *word, const char *const *words);

/* The listed word that `word` is most likely a slip for, or NULL when none is close. */
const char *word_nearest(const char *word, const char *const *words);

/* Says "unknown KIND 'word'" with the nearest right word, or else all of them. Always returns false. */
bool word_unknown(Error *error, const char *kind, const char *word, const char *const *words);

#endif
