#include "conic/columns.h"

PetscErrorCode column_tidy(PetscInt *count, PetscInt *index, double *value)
{
    PetscBool sorted;
    PetscInt kept = 0;
    PetscFunctionBeginUser;
    PetscCall(PetscSortedInt(*count, index, &sorted));
    if (!sorted)
        PetscCall(PetscSortIntWithScalarArray(*count, index, value));
    for (PetscInt k = 0; k < *count; kept += value[kept] != 0) {
        index[kept] = index[k];
        value[kept] = value[k];
        for (k++; k < *count && index[k] == index[kept]; k++)
            value[kept] += value[k];
    }
    *count = kept;
    PetscFunctionReturn(0);
}

PetscErrorCode columns_tidy(Columns *columns, PetscInt first)
{
    PetscFunctionBeginUser;
    for (PetscInt v = first, from = columns->start[first]; v < columns->count; v++) {
        const PetscInt to = columns->start[v], end = columns->start[v + 1];
        PetscInt count = end - from;
        if (count > 1)
            PetscCall(column_tidy(&count, columns->index + from, columns->value + from));
        else if (count == 1 && columns->value[from] == 0)
            count = 0;
        for (PetscInt k = 0; k < count; k++) {
            columns->index[to + k] = columns->index[from + k];
            columns->value[to + k] = columns->value[from + k];
        }
        columns->start[v + 1] = to + count;
        from = end;
    }
    PetscFunctionReturn(0);
}

PetscErrorCode columns_transpose(const Columns *columns, PetscInt first, PetscInt rows, Columns *by_row)
{
    const PetscInt from = columns->start[first], end = columns->start[columns->count];
    PetscFunctionBeginUser;
    by_row->count = rows;
    PetscCall(PetscCalloc1(rows + 2, &by_row->start));
    PetscCall(PetscMalloc1(end - from, &by_row->index));
    PetscCall(PetscMalloc1(end - from, &by_row->value));
    for (PetscInt k = from; k < end; k++)
        by_row->start[columns->index[k] + 2]++;
    for (PetscInt row = 0; row < rows; row++)
        by_row->start[row + 2] += by_row->start[row + 1];
    for (PetscInt column = first; column < columns->count; column++)
        for (PetscInt k = columns->start[column]; k < columns->start[column + 1]; k++) {
            const PetscInt to = by_row->start[columns->index[k] + 1]++;
            by_row->index[to] = column - first;
            by_row->value[to] = columns->value[k];
        }
    PetscFunctionReturn(0);
}

PetscErrorCode columns_clear(Columns *columns)
{
    PetscFunctionBeginUser;
    PetscCall(PetscFree(columns->start));
    PetscCall(PetscFree(columns->index));
    PetscCall(PetscFree(columns->value));
    PetscFunctionReturn(0);
}
