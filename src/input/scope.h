/* What the names in an expression stand for. */
#ifndef CONELYAP_INPUT_SCOPE_H
#define CONELYAP_INPUT_SCOPE_H

#include "input/kinks.h"

typedef struct {
    const char *name;
    char *text; /* its definition */
    bool overridden;
    fmpq_t value;
    enum { PARAMETER_UNREAD, PARAMETER_READING, PARAMETER_READ } state;
    slong symbol;       /* its position among those that a map varies, or -1 */
    const char *varied; /* the name of a varied one that it is or depends on, or NULL */
} Parameter;

typedef struct {
    slong count;
    Parameter *items;
} Parameters;

void parameters_clear(Parameters *parameters);

/* What a parameter that a map varies stands for. */
typedef enum { VARIED_IS_VALUE, VARIED_IS_SYMBOL, VARIED_IS_REFUSED } Varied;

typedef struct {
    Arithmetic arithmetic; /* over the states, and then any symbols */
    Kinks kinks;
    slong n; /* states; 0 where only constants may stand */
    char *const *variables;
    const Parameters *parameters;
    Varied varied;
    Parameter *awaited; /* set when an expression failed only because this one is unread */
} Scope;

/* A scope must stay where it is. */
void scope_init(Scope *scope, const fmpq_mpoly_ctx_t ctx, const Parameters *parameters, Error *error);
void scope_clear(Scope *scope);

/* The length of the name that starts the text. */
size_t name_length(const char *text);

/* These take the first `length` bytes of the name, and give -1 or NULL when nothing has it. */
slong scope_variable(const Scope *scope, const char *name, size_t length);
Parameter *parameters_find(const Parameters *parameters, const char *name, size_t length);

/* Whether the name that starts the text is a variable or a parameter. */
bool scope_knows(const Scope *scope, const char *text);

/* Refuses a number such as 2e1 or 2d-1 whose exponent starts with a known name, since it may be a product. */
bool scope_check_number(const Scope *scope, const char *text, size_t length);

/* Says what to write in place of the unknown name that starts the text. Always returns false. */
bool scope_refuse_name(const Scope *scope, const char *text);

/* Says that there is no such parameter, and which there are. Always returns false. */
bool parameters_refuse_name(const Parameters *parameters, const char *name, Error *error);

#endif
