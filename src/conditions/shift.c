#include "conditions/shift.h"

#include "model/polynomial.h"

static System *add_multiple_of_x(System *system, const fmpq_t s)
{
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, system->ctx);
    for (Mode *mode = system->modes; mode < system->modes + system->mode_count; mode++) {
        for (slong i = 0; i < system->n; i++) {
            fmpq_mpoly_gen(term, i, system->ctx);
            fmpq_mpoly_scalar_mul_fmpq(term, term, s, system->ctx);
            fmpq_mpoly_add(mode->f + i, mode->f + i, term, system->ctx);
        }
        mode_find_degrees(mode, system->ctx);
    }
    fmpq_mpoly_clear(term, system->ctx);
    return system;
}

System *shift_fields(const System *system, const fmpq_t s)
{
    return add_multiple_of_x(system_copy(system), s);
}

System *shift_linear_part(const System *system, const fmpq_t s)
{
    System *part = system_with_modes(system, system->mode_count);
    for (slong k = 0; k < system->mode_count; k++)
        for (slong i = 0; i < system->n; i++)
            polynomial_part(part->modes[k].f + i, system->modes[k].f + i, 1, system->ctx);
    return add_multiple_of_x(part, s);
}

System *shift_contraction(const System *system)
{
    return add_multiple_of_x(system_with_modes(system, 1), &(const fmpq){-1, 1});
}
