#include "input/expression.h"
#include "input/read.h"

bool function_parse(Function *function, const char *text, const System *system, Error *error)
{
    Arithmetic arithmetic = {.ctx = system->ctx, .divides_by_norm = true, .error = error};
    Place place = {"", 1, 1};
    Quotient value;
    quotient_init(&value, &arithmetic);
    const bool parsed = expression_parse(&value, text, system->variables, &arithmetic, &place);
    fmpq_mpoly_swap(function->h, value.p, system->ctx);
    function->r = value.r;
    function->degree = fmpq_mpoly_total_degree_si(function->h, system->ctx);
    quotient_clear(&value, &arithmetic);
    return parsed ? function_check_form(function, system, ERROR_INPUT, error)
                  : error_locate(error, "column %ld", place.column);
}
