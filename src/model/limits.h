/* The stated limits on input. Past one, a reader refuses with ERROR_INPUT. docs/limits.md lists them, with those of
 * proof/bounds.h and conic/sdpa.h. */
#ifndef CONELYAP_MODEL_LIMITS_H
#define CONELYAP_MODEL_LIMITS_H

enum {
    /* Files */
    LIMIT_SYSTEM_BYTES = 16 << 20,
    LIMIT_MATRIX_BYTES = 256 << 20,
    LIMIT_SYSTEM_VALUES = 1000000, /* with YAML aliases expanded */
    LIMIT_RESULT_BYTES = 1 << 30,
    LIMIT_RESULT_VALUES = 20000000,
    LIMIT_NESTING = 64, /* of lists, maps and parentheses */

    /* Systems */
    LIMIT_STATES = 256,
    LIMIT_WALLS = 512, /* also the rays that a file gives */
    LIMIT_MODES = 64,
    LIMIT_PARAMETERS = 1000,
    LIMIT_NAME_BYTES = 256,
    LIMIT_VARIABLE_BYTES = 32,

    /* Numbers and polynomials */
    LIMIT_DIGITS = 10000,  /* of a numerator or a denominator; a polynomial has one common denominator */
    LIMIT_EXPONENT = 1000, /* as in 1e-1000 */
    LIMIT_DEGREE = 100,
    LIMIT_TERMS = 500000,
    LIMIT_EXACT_BYTES = 128 << 20,    /* held by a matrix, a polynomial, or all fields of a system */
    LIMIT_EXPANSION_WORK = 400000000, /* words handled in multiplying out all expressions of a system */

    /* Cones */
    LIMIT_GENERATORS = 20000,    /* extreme rays that a cone of its dimension and wall count may have */
    LIMIT_MINOR_ORDER = 18,      /* of an F B whose principal minors are all tested */
    LIMIT_CONE_WORK = 500000000, /* word operations in one exact test of a cone or a reflection, as estimated */
};

#endif
