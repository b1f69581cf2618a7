#include "methods/anchor.h"

#include <math.h>

#include "conditions/point.h"
#include "methods/sparse.h"
#include "model/number.h"

enum { MAX_SWEEPS = 2000, COARSEST_BITS = 10, FINEST_BITS = 45 };

static void normalise(double *vector, slong n)
{
    double length = 0;
    for (slong i = 0; i < n; i++)
        length = hypot(length, vector[i]);
    for (slong i = 0; i < n && length > 0; i++)
        vector[i] /= length;
}

/* The relaxation method of Agmon and Motzkin, which moves the point about `gap` clear of each facet. */
static void move_inside(double *point, const System *system, const Frame *frame, double gap)
{
    const slong n = system->n;
    double normal[n];
    bool moved = true;
    for (int sweep = 0; sweep < MAX_SWEEPS && moved; sweep++) {
        moved = false;
        for (slong wall = 0; wall < system->m; wall++) {
            double height = 0;
            for (slong i = 0; i < n; i++)
                normal[i] = scaled_to_double(fmpq_mat_entry(system->F, wall, i), frame->units[i]);
            normalise(normal, n);
            for (slong i = 0; i < n; i++)
                height += normal[i] * point[i];
            if (!system->is_facet[wall] || height >= gap / 2)
                continue;
            for (slong i = 0; i < n; i++)
                point[i] += (gap - height) * normal[i];
            moved = true;
        }
    }
}

/* Rounds to multiples of 2^-bits, and says whether that point is in the cone. */
static bool round_into_cone(fmpq *anchor, const double *point, int bits, const System *system, const Frame *frame)
{
    for (slong i = 0; i < system->n; i++) {
        number_set_double(anchor + i, round(ldexp(point[i], bits)));
        scale_by_power_of_two(anchor + i, anchor + i, frame->units[i] - bits);
    }
    return point_first_wall_crossed(system, anchor) < 0;
}

fmpq *anchor_create(const double *point, const System *system, const Frame *frame)
{
    const slong n = system->n;
    double scaled[n];
    fmpq *anchor = _fmpq_vec_init(n);
    for (int bits = COARSEST_BITS; bits <= FINEST_BITS; bits += 5) {
        for (slong i = 0; i < n; i++)
            scaled[i] = isfinite(point[i]) ? scalbln(point[i], -frame->units[i]) : 0;
        normalise(scaled, n);
        if (round_into_cone(anchor, scaled, bits, system, frame))
            return anchor;
        move_inside(scaled, system, frame, ldexp(sqrt((double)n), 1 - bits));
        if (round_into_cone(anchor, scaled, bits, system, frame))
            return anchor;
    }
    _fmpq_vec_clear(anchor, n);
    return NULL;
}
