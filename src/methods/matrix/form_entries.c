#include "methods/matrix/form_entries.h"

#include "flow/algebra.h"

static PetscInt *slot_of(const FormEntries *equations, FormEntry key)
{
    const uint64_t packed = ((uint64_t)(key.mode + 2) << 48) ^ ((uint64_t)key.a << 24) ^ (uint64_t)key.b;
    for (size_t at = (packed * 0x9E3779B97F4A7C15U) >> 32;; at++) {
        PetscInt *slot = equations->slots + (at & (equations->slot_count - 1));
        if (!*slot)
            return slot;
        const FormEntry *held = equations->list + *slot - 1;
        if (held->a == key.a && held->b == key.b && held->mode == key.mode)
            return slot;
    }
}

static void grow(FormEntries *equations)
{
    equations->slot_count = equations->slot_count ? 2 * equations->slot_count : 1024;
    equations->list = flint_realloc(equations->list, equations->slot_count / 2 * sizeof *equations->list);
    flint_free(equations->slots);
    equations->slots = ZEROS(PetscInt, equations->slot_count);
    for (PetscInt k = 0; k < equations->count; k++)
        *slot_of(equations, equations->list[k]) = k + 1;
}

PetscInt form_entries_find(FormEntries *equations, PetscInt mode, PetscInt a, PetscInt b)
{
    const FormEntry key = {.mode = mode, .a = PetscMin(a, b), .b = PetscMax(a, b)};
    if (2 * (size_t)equations->count == equations->slot_count)
        grow(equations);
    PetscInt *slot = slot_of(equations, key);
    if (!*slot) {
        equations->list[equations->count] = key;
        *slot = ++equations->count;
    }
    return *slot - 1;
}

void form_entries_clear(FormEntries *equations)
{
    flint_free(equations->list);
    flint_free(equations->slots);
    *equations = (FormEntries){0};
}
