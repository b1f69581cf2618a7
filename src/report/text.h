/* Results as text for a person. */
#ifndef CONELYAP_REPORT_TEXT_H
#define CONELYAP_REPORT_TEXT_H

#include <stdio.h>

#include "proof/result.h"

/* The verdict, its evidence, the lattice, and for `unknown` what to try. */
void text_print_result(FILE *stream, const Result *result);

/* The opening, such as "stable:", and then the claim with its set, what was read, and the evidence. For a result that
 * this run has proved. */
void text_print_finding(FILE *stream, const char *opening, const Result *result);

/* "  Read 2 states (x1, x2), 2 walls and 1 mode.", with the walls and the parameters if they are few. */
void text_print_system(FILE *stream, const System *system);

/* "(1, 0.5, -2/3)", from an array of floats or of exact numbers. */
void text_print_vector(FILE *stream, const json_t *vector);

/* One table for each goal, from the "nodes" of a result. */
void text_print_lattice(FILE *stream, const json_t *nodes);

/* What a search without a verdict found. */
void text_print_findings(FILE *stream, const Result *result);

/* A new array of at least one text: what could help such a search. */
json_t *text_next_steps(const Result *result);

#endif
