#include "methods/lp/rows.h"

#include <math.h>
#include <string.h>

void row_maker_init(RowMaker *maker, const Condition *condition, const Basis *basis, slong lift, Layout **layouts)
{
    *maker = (RowMaker){.unknowns = basis->unknowns};
    descent_init(&maker->descent, condition, basis->r, basis->degree + lift, layouts);
    const Monomials *monomials = &maker->descent.layout->monomials;
    for (slong i = 0; i < monomials->count; i++)
        sparse_add(&maker->monomials, key_of_monomial(monomial_at(monomials, i), monomials->variables),
                   multinomial(monomial_at(monomials, i), monomials->variables));
    form_map_init(&maker->tensor, &maker->monomials, condition, basis, lift);
    for (MapEntry *entry = maker->tensor.entries; entry < maker->tensor.entries + maker->tensor.count; entry++)
        entry->value /= maker->monomials.values[entry->monomial];
}

void row_maker_clear(RowMaker *maker)
{
    descent_clear(&maker->descent);
    form_map_clear(&maker->tensor);
    sparse_clear(&maker->monomials);
    sparse_clear(&maker->product);
    sparse_clear(&maker->factor);
    sparse_clear(&maker->scratch);
}

/* The weight of each root coefficient is its coefficient in the product of the linear forms <point, y>. */
static const double *weigh_tuple(RowMaker *maker, const double *points)
{
    const slong vertices = maker->descent.vertices;
    sparse_zero(&maker->product);
    sparse_add(&maker->product, 0, 1);
    for (slong p = 0; p < maker->descent.layout->degree; p++, points += vertices) {
        sparse_zero(&maker->factor);
        for (slong i = 0; i < vertices; i++)
            if (points[i] != 0)
                sparse_add(&maker->factor, key_of_variable(i), points[i]);
        sparse_multiply(&maker->product, &maker->factor, &maker->scratch);
    }
    double *weights = maker->monomials.values;
    memset(weights, 0, maker->monomials.count * sizeof *weights);
    for (int t = 0; t < maker->product.count; t++)
        weights[sparse_find(&maker->monomials, maker->product.keys[t])] = maker->product.values[t];
    return weights;
}

void row_at_tuple(double *row, RowMaker *maker, const double *points)
{
    const double *weights = weigh_tuple(maker, points);
    double size = 0, length = 0;
    memset(row, 0, maker->unknowns * sizeof *row);
    for (const MapEntry *entry = maker->tensor.entries; entry < maker->tensor.entries + maker->tensor.count; entry++) {
        const double term = weights[entry->monomial] * entry->value;
        row[entry->unknown] += term;
        size += fabs(term);
    }
    for (slong j = 0; j < maker->unknowns; j++)
        length += row[j] * row[j];
    length = sqrt(length);
    const double scale = length > 1e-15 * size ? 1 / length : 0;
    for (slong j = 0; j < maker->unknowns; j++)
        row[j] *= scale;
}
