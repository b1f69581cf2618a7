#include "conditions/chart.h"

#include <flint/fmpq.h>

/* Row reduction of [forms' I] picks the coordinates, and leaves their transposed inverse in place of I. */
slong chart_choose(fmpq_mat_t basis, bool *chosen, const fmpq_mat_t forms)
{
    const slong count = fmpq_mat_nrows(forms), n = fmpq_mat_ncols(forms);
    fmpq_mat_t table;
    fmpq_mat_init(table, n, count + n);
    for (slong i = 0; i < n; i++) {
        for (slong form = 0; form < count; form++)
            fmpq_set(fmpq_mat_entry(table, i, form), fmpq_mat_entry(forms, form, i));
        fmpq_one(fmpq_mat_entry(table, i, count + i));
    }
    fmpq_mat_rref(table, table);
    slong rank = 0;
    for (slong form = 0; form < count; form++) {
        chosen[form] = rank < n && !fmpq_is_zero(fmpq_mat_entry(table, rank, form));
        rank += chosen[form];
    }
    for (slong j = 0; j < n; j++)
        for (slong i = 0; i < n; i++)
            fmpq_set(fmpq_mat_entry(basis, i, j), fmpq_mat_entry(table, j, count + i));
    fmpq_mat_clear(table);
    return rank;
}
