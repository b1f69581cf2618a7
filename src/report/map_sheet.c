#include "report/map_sheet.h"

#include <math.h>
#include <stdlib.h>

#include "model/json.h"

static double part_of_range(const fmpq_t value, const ParameterBox *whole, slong j)
{
    fmpq_t part, length;
    fmpq_init(part);
    fmpq_init(length);
    fmpq_sub(part, value, whole->low + j);
    fmpq_sub(length, whole->high + j, whole->low + j);
    fmpq_div(part, part, length);
    const double result = fmpq_get_d(part);
    fmpq_clear(length);
    fmpq_clear(part);
    return result;
}

static Shade shade_of(const json_t *cell)
{
    if (json_has_text(cell, "verdict", "stable"))
        return json_has_text(cell, "scope", "global") ? SHADE_GLOBAL : SHADE_LOCAL;
    return json_has_text(cell, "verdict", "unstable") ? SHADE_UNSTABLE : SHADE_UNKNOWN;
}

static int compare_patches(const void *a, const void *b)
{
    return fmpq_cmp(((const Patch *)a)->box.low, ((const Patch *)b)->box.low);
}

static void join_runs(Sheet *sheet)
{
    qsort(sheet->patches, sheet->count, sizeof(Patch), compare_patches);
    Patch *run = sheet->patches;
    for (Patch *patch = run + 1; patch < sheet->patches + sheet->count; patch++) {
        if (patch->shade != run->shade) {
            *++run = *patch;
            continue;
        }
        fmpq_set(run->box.high, patch->box.high);
        run->high[0] = patch->high[0];
        parameter_box_clear(&patch->box);
    }
    sheet->count = (size_t)(run - sheet->patches) + 1;
}

void sheet_init(Sheet *sheet, const Result *result, const Family *family)
{
    const json_t *cells = json_object_get(result->json, "cells");
    *sheet = (Sheet){.result = result, .family = family, .count = json_array_size(cells)};
    sheet->patches = flint_malloc(sheet->count * sizeof(Patch));
    for (size_t i = 0; i < sheet->count; i++) {
        Patch *patch = sheet->patches + i;
        Error error;
        *patch = (Patch){.shade = shade_of(json_array_get(cells, i))};
        parameter_box_init(&patch->box);
        parameter_box_from_json(&patch->box, json_object_get(json_array_get(cells, i), "box"), family, &error);
        double share = 1;
        for (slong j = 0; j < family->count; j++) {
            patch->low[j] = part_of_range(patch->box.low + j, &family->box, j);
            patch->high[j] = part_of_range(patch->box.high + j, &family->box, j);
            share *= patch->high[j] - patch->low[j];
        }
        sheet->shares[patch->shade] += share;
        sheet->cells[patch->shade]++;
    }
    if (family->count == 1)
        join_runs(sheet);
}

void sheet_clear(Sheet *sheet)
{
    for (size_t i = 0; i < sheet->count; i++)
        parameter_box_clear(&sheet->patches[i].box);
    flint_free(sheet->patches);
}

const char *sheet_name(const Sheet *sheet, Shade shade)
{
    static const char *const names[] = {"globally stable", "locally stable", "unstable", "unknown"};
    return shade == SHADE_GLOBAL && !sheet->cells[SHADE_LOCAL] ? "stable" : names[shade];
}
