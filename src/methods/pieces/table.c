#include "methods/pieces/table.h"

#include <math.h>

#include "flow/algebra.h"
#include "methods/lp/rows.h"
#include "proof/pieces/check.h"

typedef struct {
    Table *table;
    const Mesh *mesh;
    Basis basis; /* of one piece */
    Layout *layouts;
    slong simplex;
    slong *columns; /* per monomial of the piece */
} Writer;

static void add_entry(Table *table, slong column, double value)
{
    if (value == 0)
        return;
    if (table->entry_count == table->entry_capacity) {
        table->entry_capacity = 2 * table->entry_capacity + 256;
        table->columns = flint_realloc(table->columns, (size_t)table->entry_capacity * sizeof *table->columns);
        table->values = flint_realloc(table->values, (size_t)table->entry_capacity * sizeof *table->values);
    }
    table->columns[table->entry_count] = (PetscInt)column;
    table->values[table->entry_count++] = value;
    table->rows[table->count - 1].count++;
}

static void add_row(Table *table, slong simplex)
{
    if (table->count == table->capacity) {
        table->capacity = 2 * table->capacity + 64;
        table->rows = flint_realloc(table->rows, (size_t)table->capacity * sizeof *table->rows);
    }
    table->rows[table->count++] = (TableRow){simplex, table->entry_count, 0};
}

/* A guard that is nowhere negative cannot help. */
static bool guard_helps(const Descent *descent, int guard)
{
    const double *coefficients = cell_guard(descent, descent->cells[0], guard);
    for (slong i = 0; i < descent->size; i++)
        if (coefficients[i] < 0)
            return true;
    return false;
}

static void add_rows(Writer *writer, const RowMaker *maker)
{
    const Descent *descent = &maker->descent;
    const int terms = (int)writer->basis.unknowns, guards = descent->cells[0]->guard_count;
    Table *table = writer->table;
    double *tensor = ZEROS(double, descent->size *terms);
    for (const MapEntry *entry = maker->tensor.entries; entry < maker->tensor.entries + maker->tensor.count; entry++)
        tensor[entry->monomial * terms + entry->unknown] += entry->value * writer->basis.weights[entry->unknown];
    const double size = vector_largest(tensor, (int)descent->size * terms);
    slong *multipliers = ZEROS(slong, guards);
    for (int g = 0; g < guards; g++)
        multipliers[g] = guard_helps(descent, g) ? table->unknowns++ : -1;
    for (slong i = 0; i < descent->size; i++) {
        const double length = fmax(vector_norm(tensor + i * terms, terms), 1e-9 * size + 1e-300);
        add_row(table, writer->simplex);
        for (int t = 0; t < terms; t++)
            add_entry(table, writer->columns[t], tensor[i * terms + t] / length);
        for (int g = 0; g < guards; g++)
            if (multipliers[g] >= 0)
                add_entry(table, multipliers[g], -cell_guard(descent, descent->cells[0], g)[i] * (size / length));
    }
    flint_free(multipliers);
    flint_free(tensor);
}

static void add_condition(Writer *writer, const FanSimplex *simplex, slong mode)
{
    const Pieces *pieces = &writer->mesh->pieces;
    const Mode *field = pieces_field(pieces, simplex, mode);
    Condition condition;
    fan_condition_init(&condition, &pieces->fan, simplex, field);
    if (!condition_is_void(&condition)) {
        for (fmpq_mpoly_struct *v = condition.v; v < condition.v + pieces->fan.n; v++)
            scale_by_power_of_two(v->content, v->content,
                                  -writer->mesh->frame.paces[field - pieces->zones.cone->modes]);
        RowMaker maker;
        row_maker_init(&maker, &condition, &writer->basis, 0, &writer->layouts);
        add_rows(writer, &maker);
        row_maker_clear(&maker);
    }
    condition_clear(&condition);
}

void table_init(Table *table, const Mesh *mesh, const int *modes, const Group *group)
{
    const Pieces *pieces = &mesh->pieces;
    const System *cone = pieces->zones.cone;
    Writer writer = {.table = table, .mesh = mesh, .columns = ZEROS(slong, pieces->monomials.count)};
    Frame plain;
    *table = (Table){.unknowns = pieces->count};
    frame_init(&plain, cone);
    basis_init(&writer.basis, cone, &plain, 0, pieces->degree, NULL);
    for (; writer.simplex < pieces->fan.count && !group_must_stop(group); writer.simplex++) {
        const FanSimplex *simplex = pieces->fan.items + writer.simplex;
        for (slong t = 0; t < pieces->monomials.count; t++)
            writer.columns[t] = pieces_index(pieces, simplex, t);
        for (slong mode = 0; mode < cone->mode_count / pieces->zones.count; mode++)
            if (pieces_mode_counts(pieces, modes, simplex, mode))
                add_condition(&writer, simplex, mode);
    }
    basis_clear(&writer.basis);
    frame_clear(&plain);
    layouts_destroy(writer.layouts);
    flint_free(writer.columns);
}

void table_clear(Table *table)
{
    flint_free(table->rows);
    flint_free(table->columns);
    flint_free(table->values);
}

double table_margin(const Table *table, const double *unknowns)
{
    double least = INFINITY;
    for (const TableRow *row = table->rows; row < table->rows + table->count; row++) {
        double value = 0;
        for (slong e = row->first; e < row->first + row->count; e++)
            value += table->values[e] * unknowns[table->columns[e]];
        least = fmin(least, value);
    }
    return least;
}
