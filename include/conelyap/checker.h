/* conelyap without MPI or PETSc: systems, results, and the exact check of a proof.
 *
 * A fallible call returns a status, and on failure fills in `error` unless that is NULL and sets its output to NULL.
 * No call prints, exits or installs a signal handler. */
#ifndef CONELYAP_CHECKER_H
#define CONELYAP_CHECKER_H

#ifdef __GNUC__
#define CONELYAP_API __attribute__((visibility("default")))
#else
#define CONELYAP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The values are the program's exit statuses. */
typedef enum {
    CONELYAP_OK = 0,
    CONELYAP_REJECTED = 1, /* a proof or an expectation does not hold */
    CONELYAP_BAD_INPUT = 2,
    CONELYAP_FAILED = 3 /* at run time */
} conelyap_status;

typedef enum {
    CONELYAP_UNKNOWN = 0,
    CONELYAP_STABLE = 1,
    CONELYAP_UNSTABLE = 2,
    CONELYAP_NOT_ATTRACTIVE = 3
} conelyap_verdict;

typedef struct {
    char message[1024];
} conelyap_error;

typedef struct conelyap_system conelyap_system;
typedef struct conelyap_result conelyap_result;

CONELYAP_API const char *conelyap_version(void);

/* "stable", "unstable", "not-attractive" or "unknown". */
CONELYAP_API const char *conelyap_verdict_name(conelyap_verdict verdict);

/* From a system file, or from its text. */
CONELYAP_API conelyap_status conelyap_system_read(conelyap_system **system, const char *path, conelyap_error *error);
CONELYAP_API conelyap_status conelyap_system_parse(conelyap_system **system, const char *text, conelyap_error *error);

/* With other values for the file's parameters, as in {"k=3", "R=1e3", NULL}. */
CONELYAP_API conelyap_status conelyap_system_read_with(conelyap_system **system, const char *path,
                                                       const char *const *parameters, conelyap_error *error);

/* x' = A x in the cone {F x >= 0}. A is n by n and F is m by n, both by rows. With F = NULL the cone is the orthant.
 * Each double stands for its exact binary value, so write 1/10 in a text instead. */
CONELYAP_API conelyap_status conelyap_system_linear(conelyap_system **system, int n, const double *A, int m,
                                                    const double *F, conelyap_error *error);

/* Likewise x' = f(x), from n polynomials in x1 to xn such as "-x1^2 + x1*x2/3". */
CONELYAP_API conelyap_status conelyap_system_polynomial(conelyap_system **system, int n, const char *const *f, int m,
                                                        const double *F, conelyap_error *error);

/* x' = f(x) + B lambda, with 0 <= lambda perpendicular to C x + D lambda + c >= 0. The members are the keys of a system
 * file, and one that is NULL is left out. Matrices go by rows, and the states are x1 to xn. */
typedef struct {
    int n;
    const double *A; /* n by n, for f = A x + b */
    const double *b;
    const char *const *f; /* or n expressions, which may divide, and use min, max, abs and sat */

    /* Texts such as "0 <= x1 <= 1", ending with NULL. An empty list is the whole space. Without a list, it is that too
     * if m > 0, and otherwise the orthant. */
    const char *const *constraints;
    int walls;
    const double *reflection; /* n by walls */

    int m;
    const double *B; /* n by m */
    const double *C; /* m by n */
    const double *D; /* m by m */
    const double *c;

    const double *equilibrium; /* exact, or near enough to tell which */
} conelyap_model;

CONELYAP_API conelyap_status conelyap_system_general(conelyap_system **system, const conelyap_model *model,
                                                     conelyap_error *error);

CONELYAP_API int conelyap_system_states(const conelyap_system *system);

/* Writes the point that the system is studied about, with one rounded entry for each state. */
CONELYAP_API void conelyap_system_equilibrium(double *point, const conelyap_system *system);

/* Takes NULL too. */
CONELYAP_API void conelyap_system_destroy(conelyap_system *system);

/* Reading checks no proof: conelyap_verify does. Writing is by rename. */
CONELYAP_API conelyap_status conelyap_result_read(conelyap_result **result, const char *path, conelyap_error *error);
CONELYAP_API conelyap_status conelyap_result_write(const conelyap_result *result, const char *path,
                                                   conelyap_error *error);

CONELYAP_API conelyap_verdict conelyap_result_verdict(const conelyap_result *result);

/* The system that the result is about. It belongs to the result. */
CONELYAP_API const conelyap_system *conelyap_result_system(const conelyap_result *result);

/* Each of these three returns a text that the caller frees with free(), or NULL when the result has no such part. */

/* V, or the instability function, as an exact expression in the system's variables, and perhaps in the multipliers
 * lambda1, lambda2, ... of its rows. A rational point stands in for an irrational equilibrium. A V that is piecewise,
 * or held as a matrix, is only in the JSON. */
CONELYAP_API char *conelyap_result_function(const conelyap_result *result);
/* The exact level, if stability holds only on {V <= level}. */
CONELYAP_API char *conelyap_result_level(const conelyap_result *result);
/* The whole result. */
CONELYAP_API char *conelyap_result_json(const conelyap_result *result);

/* Takes NULL too. */
CONELYAP_API void conelyap_result_destroy(conelyap_result *result);

/* Checks the proof in exact arithmetic, and unless `system` is NULL, that the result is about that system.
 * The verdict `unknown` claims nothing, and so passes. */
CONELYAP_API conelyap_status conelyap_verify(const conelyap_result *result, const conelyap_system *system,
                                             conelyap_error *error);

#ifdef __cplusplus
}
#endif

#endif
