#include "conditions/reaction.h"

void reaction_walls(fmpq_mat_t rows, fmpq_mat_t columns, const System *system, const slong *walls, slong count)
{
    fmpq_mat_init(rows, count, system->n);
    fmpq_mat_init(columns, system->n, count);
    for (slong w = 0; w < count; w++)
        for (slong i = 0; i < system->n; i++) {
            fmpq_set(fmpq_mat_entry(rows, w, i), fmpq_mat_entry(system->F, walls[w], i));
            fmpq_set(fmpq_mat_entry(columns, i, w), fmpq_mat_entry(system->B, i, walls[w]));
        }
}

bool reaction_gain(fmpq_mat_t gain, const fmpq_mat_t rows, const fmpq_mat_t columns)
{
    const slong count = fmpq_mat_nrows(rows);
    if (count == 0)
        return true;
    fmpq_mat_t coupling;
    fmpq_mat_init(coupling, count, count);
    fmpq_mat_mul(coupling, rows, columns);
    const bool invertible = fmpq_mat_solve_fraction_free(gain, coupling, rows);
    fmpq_mat_neg(gain, gain);
    fmpq_mat_clear(coupling);
    return invertible;
}
