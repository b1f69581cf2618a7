#include "conditions/list.h"

#include "conditions/lifted.h"
#include "model/polynomial.h"

static void field_init(Mode *field, const Mode *mode, slong pace, bool whole, const System *system)
{
    fmpq_t scale;
    fmpq_init(scale);
    fmpq_one(scale);
    scale_by_power_of_two(scale, scale, -pace);
    *field = (Mode){.f = polynomials_create(system->n, system->ctx),
                    .low_degree = mode->low_degree,
                    .high_degree = whole ? mode->high_degree : mode->low_degree};
    for (slong i = 0; i < system->n; i++) {
        if (whole)
            fmpq_mpoly_set(field->f + i, mode->f + i, system->ctx);
        else
            polynomial_part(field->f + i, mode->f + i, mode->low_degree, system->ctx);
        fmpq_mpoly_scalar_mul_fmpq(field->f + i, field->f + i, scale, system->ctx);
    }
    fmpq_clear(scale);
}

static void destroy_fields(ConditionList *list)
{
    for (slong k = 0; k < list->system->mode_count; k++)
        polynomials_destroy(list->fields[k].f, list->system->n, list->system->ctx);
    flint_free(list->fields);
}

bool conditions_init(ConditionList *list, const System *system, const Frame *frame, Claim claim, slong limit,
                     Error *error)
{
    *list = (ConditionList){.system = system, .frame = frame, .claim = claim};
    list->fields = flint_malloc(system->mode_count * sizeof(Mode));
    for (slong k = 0; k < system->mode_count; k++)
        field_init(list->fields + k, system->modes + k, frame->paces[k], claim.whole_field, system);
    if (!claim.lifted && !simplices_init(&list->simplices, system, list->fields, limit, error)) {
        destroy_fields(list);
        return false;
    }
    if (claim.positivity)
        list->positivity_count = claim.lifted ? 1 : list->simplices.full_count;
    list->per_mode = claim.lifted ? 1 : list->simplices.count;
    list->count = list->positivity_count + system->mode_count * list->per_mode;
    return true;
}

void conditions_clear(ConditionList *list)
{
    if (!list->claim.lifted)
        simplices_clear(&list->simplices);
    destroy_fields(list);
}

slong conditions_mode(const ConditionList *list, slong index)
{
    return index < list->positivity_count ? -1 : (index - list->positivity_count) / list->per_mode;
}

const Simplex *conditions_simplex(const ConditionList *list, slong index)
{
    const slong position = index < list->positivity_count ? index : (index - list->positivity_count) % list->per_mode;
    return list->simplices.items + position;
}

void conditions_get(Condition *condition, const ConditionList *list, slong index)
{
    const slong mode = conditions_mode(list, index);
    const Mode *field = mode < 0 ? NULL : list->fields + mode;
    if (list->claim.lifted)
        lifted_condition_init(condition, list->system, field, list->frame);
    else
        face_condition_init(condition, &list->simplices, conditions_simplex(list, index), field, list->frame);
}

bool conditions_locate(Error *error, const ConditionList *list, slong index)
{
    const slong mode = conditions_mode(list, index);
    if (mode < 0)
        return error_locate(error, "condition %ld (V is positive)", index);
    if (list->claim.lifted)
        return error_locate(error, "condition %ld (V decreases in mode %ld)", index, mode + 1);
    return error_locate(error, "condition %ld (V decreases in mode %ld on a face of dimension %ld)", index, mode + 1,
                        simplex_dimension(&list->simplices, conditions_simplex(list, index)));
}
