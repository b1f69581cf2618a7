/* The scales in which conditions are written. They stretch generators and each mode's time by positive factors, so
 * any frame is sound; a good one keeps trees shallow and margins large. The system itself is never rescaled. */
#ifndef CONELYAP_CONDITIONS_FRAME_H
#define CONELYAP_CONDITIONS_FRAME_H

#include "model/system.h"

enum { FRAME_MAX_EXPONENT = 100000 };

typedef struct {
    slong *units; /* state i is typically about 2^units[i] */
    slong *paces; /* mode k is divided by 2^paces[k] */
} Frame;

/* All zeros. */
void frame_init(Frame *frame, const System *system);
void frame_clear(Frame *frame);

/* As the keys "units" and "paces" of a proof. */
void frame_to_json(json_t *proof, const Frame *frame, const System *system);
bool frame_from_json(Frame *frame, const json_t *proof, const System *system, Error *error);

/* A list of exponents of two, and one from that key of a proof. */
json_t *exponents_to_json(const slong *exponents, slong count);
bool exponents_from_json(slong *exponents, slong count, const json_t *proof, const char *key, Error *error);

/* Scales each column, a direction in state space, by a power of two so that it is about one unit long. */
void frame_normalise(fmpq_mat_t directions, const Frame *frame);

/* value * 2^exponent, for an exponent of either sign. */
void scale_by_power_of_two(fmpq_t result, const fmpq_t value, slong exponent);
void polynomial_double(fmpq_mpoly_t p, slong times, const fmpq_mpoly_ctx_t ctx); /* the same in place */

/* log2 |value| to within one, for a value that is not 0. */
slong binary_size(const fmpq_t value);

#endif
