#include "methods/maps/admit.h"

#include <flint/fmpq_vec.h>
#include <stdio.h>

#include "conditions/hull.h"
#include "model/polynomial.h"
#include "proof/maps/map.h"

enum { MOST_HALVINGS = 60, MOST_BOXES = 20000 }; /* of each range, and in all */

typedef struct {
    const Family *family;
    System *typical;
    int boxes;
    Error *error;
} Admission;

typedef struct {
    char text[400];
} PlaceName;

static PlaceName name_place(const Family *family, const fmpq *point)
{
    PlaceName place = {""};
    for (int j = 0, used = 0; j < family->count; j++)
        used += snprintf(place.text + used, sizeof place.text - used, "%s%s = %.6g", j ? ", " : "", family->names[j],
                         fmpq_get_d(point + j));
    return place;
}

static bool refuse_denominator(const Admission *admission, const ParameterBox *box, const char *finding)
{
    return error_set(admission->error, ERROR_INPUT, "a denominator %s near %s; choose ranges that leave this out",
                     finding, name_place(admission->family, box->low).text);
}

/* The sign of a mode's denominator at the equilibrium, at a corner of the box. */
static int sign_at_corner(const Family *family, const FamilyMode *mode, const ParameterBox *box, int corner)
{
    const slong n = family->system->n;
    fmpq *point = _fmpq_vec_init(n + family->count + 1), *value = point + n + family->count;
    for (slong i = 0; family->system->equilibrium && i < n; i++)
        fmpq_set(point + i, family->system->equilibrium->x + i);
    for (slong j = 0; j < family->count; j++)
        fmpq_set(point + n + j, (corner >> j & 1 ? box->high : box->low) + j);
    polynomial_evaluate(value, mode->q, point, family->ctx);
    const int sign = fmpq_sgn(value);
    _fmpq_vec_clear(point, n + family->count + 1);
    return sign;
}

static bool surely_vanishes(const Family *family, const ParameterBox *box)
{
    for (const FamilyMode *mode = family->modes; mode < family->modes + family->system->mode_count; mode++)
        for (int corner = 1; corner < 1 << family->count; corner++)
            if (sign_at_corner(family, mode, box, corner) * sign_at_corner(family, mode, box, 0) <= 0)
                return true;
    return false;
}

static bool divides(const Family *family, slong parameter)
{
    for (slong k = 0; k < family->system->mode_count; k++)
        if (fmpq_mpoly_degree_si(family->modes[k].q, family->system->n + parameter, family->ctx) > 0)
            return true;
    return false;
}

/* The hull's modes may overshoot the members, so only a member shows that the equilibrium moves. */
static bool keeps_equilibrium(const Family *family, const ParameterBox *box, Error *error)
{
    fmpq point[FAMILY_MOST_PARAMETERS];
    bool keeps = true;
    for (int corner = 0; keeps && corner < 1 << family->count; corner++) {
        parameter_box_corner(point, box, corner);
        System *member = hull_member(family, point, NULL, error);
        keeps = member;
        system_destroy(member);
    }
    return keeps || error_set(error, ERROR_INPUT,
                              "the parameters move the equilibrium, which a map cannot follow: that of the centre of "
                              "the box is none at %s; write the system in deviations from its equilibrium, or use "
                              "solve with --set for single values",
                              name_place(family, point).text);
}

/* Halves the box until each part has a hull. Where it cannot, it goes on down to tell the place. */
static bool cover(Admission *admission, const ParameterBox *box, int depth)
{
    const Family *family = admission->family;
    const slong j = depth % family->count;
    System *hull = hull_create(family, box, NULL, admission->error);
    if (hull) {
        system_destroy(admission->typical);
        admission->typical = hull;
        return true;
    }
    int sources[HULL_MOST_MODES];
    const bool moves = hull_sources(sources, family, box) > 0;
    if (admission->error->kind != ERROR_REJECTED || (moves && !keeps_equilibrium(family, box, admission->error)))
        return false;
    if (depth >= MOST_HALVINGS * family->count || ++admission->boxes > MOST_BOXES)
        return moves
                   ? error_set(admission->error, ERROR_INPUT, "the equilibrium is not proved to stay in place near %s",
                               name_place(family, box->low).text)
                   : refuse_denominator(admission, box,
                                        surely_vanishes(family, box) ? "vanishes" : "vanishes, or nearly so,");
    if (!divides(family, j) && !moves)
        return cover(admission, box, depth + 1);
    ParameterBox half;
    fmpq *centre = _fmpq_vec_init(family->count);
    parameter_box_init(&half);
    parameter_box_centre(centre, box, family->count);
    bool covered = true;
    for (int upper = 0; covered && upper < 2; upper++) {
        parameter_box_set(&half, box);
        fmpq_set((upper ? half.low : half.high) + j, centre + j);
        covered = cover(admission, &half, depth + 1);
    }
    parameter_box_clear(&half);
    _fmpq_vec_clear(centre, family->count);
    return covered;
}

System *admit_family(const Family *family, Error *error)
{
    Error cause;
    Admission admission = {.family = family, .error = &cause};
    if (map_allows_system(family->system, &cause) && cover(&admission, &family->box, 0))
        return admission.typical;
    system_destroy(admission.typical);
    *error = cause;
    return NULL;
}
