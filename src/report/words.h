/* What a result says, in the same sentences for the terminal, the page and TeX. */
#ifndef CONELYAP_REPORT_WORDS_H
#define CONELYAP_REPORT_WORDS_H

#include "report/report.h"

/* "the origin" or "$x*$", and "the orthant", "the cone", "the polyhedron" or "the whole space". */
const char *words_point(const System *system);
const char *words_set(const System *system);

/* "on the orthant x >= 0 (the default)" */
void words_on_set(Page *page, const System *system);

/* Whether the walls are x >= 0, whatever contacts there are beside them. */
bool words_is_orthant(const System *system);

/* Goes on from a sentence's "the": "origin of plant is globally asymptotically stable on the orthant x >= 0." */
void words_claim(Page *page, const Result *result, bool with_name);

/* What the claim needs beside it: where x* is, that the orthant was assumed, that solutions may not exist. */
void words_provisos(Page *page, const Result *result);

/* One line on the states, the walls, the modes and the parameters, and one with the walls if they are few. */
void words_summary(Page *page, const System *system);

/* The equations, with their matrices. */
void words_system(Page *page, const System *system);

/* The function or the witness, and what it shows. */
void words_evidence(Page *page, const Report *report);

#endif
