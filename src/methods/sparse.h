/* Floating-point polynomials for the search. A monomial is known by a key, the sum of one random word per factor, so
 * that multiplying is adding. Should two keys ever collide, the checker would reject the outcome. */
#ifndef CONELYAP_METHODS_SPARSE_H
#define CONELYAP_METHODS_SPARSE_H

#include <flint/fmpq_mpoly.h>
#include <stdint.h>

/* Terms stay in the order of their arrival, so it also serves to number monomials. {0} is the zero polynomial. */
typedef struct {
    int count;
    int capacity;
    uint64_t *keys;
    double *values;
    int *slots; /* a hash table of 2 capacity positions, each plus one */
} Sparse;

/* A well-mixed function of a word. */
uint64_t key_mix(uint64_t word);
uint64_t key_of_variable(slong variable);
uint64_t key_of_monomial(const unsigned char *exponents, slong variables);

void sparse_clear(Sparse *p);
void sparse_zero(Sparse *p);

/* The position of the key, or -1. */
int sparse_find(const Sparse *p, uint64_t key);

/* Returns the position of the term. */
int sparse_add(Sparse *p, uint64_t key, double value);

/* sum += scale a b */
void sparse_add_product(Sparse *sum, const Sparse *a, const Sparse *b, double scale);

/* p *= factor */
void sparse_multiply(Sparse *p, const Sparse *factor, Sparse *scratch);

/* value 2^exponent, without overflow on the way. */
double scaled_to_double(const fmpq_t value, slong exponent);

/* p = exact / 2^shift */
void sparse_set_exact(Sparse *p, const fmpq_mpoly_t exact, slong shift, const fmpq_mpoly_ctx_t ctx);

/* The key of one term of an exact polynomial. */
uint64_t key_of_term(const fmpq_mpoly_t exact, slong term, const fmpq_mpoly_ctx_t ctx);

/* The shift that brings the largest coefficient near 1. */
slong shift_to_unit_size(const fmpq_mpoly_t exact, const fmpq_mpoly_ctx_t ctx);

#endif
