/* Systems and functions as people type them. */
#ifndef CONELYAP_INPUT_READ_H
#define CONELYAP_INPUT_READ_H

#include "input/options.h"
#include "model/function.h"

/* Reads a system file; "-" is standard input. A matrix file stands for x' = A x on the orthant. */
System *system_read(const char *path, Error *error);
System *system_read_by(const char *path, ReadOptions options, Error *error);
System *system_read_with(const char *path, const char *const *overrides, Error *error);

/* The same with 1 to FAMILY_MOST_PARAMETERS parameters left symbolic. Refuses one that is in anything but A, b and f,
 * or that is in or multiplies min, max, abs or sat. */
Family *family_read_by(const char *path, ReadOptions options, Error *error);
Family *family_read(const char *path, const char *const *overrides, slong count, char *const *names,
                    const ParameterBox *box, Error *error);

/* Reads a symmetric n by n matrix P, for V = x' P x, from a matrix file or from text such as "[2 1; 1 2]". Of another
 * square matrix it takes the symmetric part, and notes that. Initialises P only when it succeeds. */
bool quadratic_read(SparseMatrix *P, const char *text, const System *system, json_t *notes, Error *error);

/* Whether a candidate is meant for that, rather than for function_parse. */
bool quadratic_detect(const char *text);

/* Reads the text of a system file. `origin` names it in messages. It cannot refer to matrix files. */
System *system_parse(const char *text, const char *origin, Error *error);

/* Reads any polynomial that is not constant, as it stands, or a form over a power of the squared norm, such as
 * "(x1^4 + x2^4)/(x1^2 + x2^2)". It may use the system's parameters. `degree` is the highest of the numerator. */
bool function_parse(Function *function, const char *text, const System *system, Error *error);

#endif
