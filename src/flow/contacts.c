#include "flow/contacts.h"

#include <float.h>
#include <math.h>

#include "flow/lemke.h"

static const double ROUNDING = 1e-14;

static double affine_value(const double *form, const double *x, int n)
{
    return vector_dot(form, x, n) + form[n];
}

static void round_contact(ContactLaw *law, int i, const System *system, double softness)
{
    const int n = law->n, m = law->m;
    const slong first = system->walls;
    double *row = law->rows + (size_t)i * (n + 1), *push = law->pushes + (size_t)i * n, response = 0;
    for (int j = 0; j < n; j++) {
        row[j] = exact_round(fmpq_mat_entry(system->F, first + i, j), 0);
        push[j] = exact_round(fmpq_mat_entry(system->B, j, first + i), 0);
        response += fabs(row[j] * push[j]);
    }
    row[n] = exact_round(fmpq_mat_entry(system->c, first + i, 0), 0);
    for (int j = 0; j < m; j++)
        law->D[i * m + j] = exact_round(fmpq_mat_entry(system->D, first + i, first + j), 0);
    if (system->contacts == CONTACTS_SEMIDEFINITE)
        law->D[i * m + i] += softness * response;
}

void contacts_init(ContactLaw *law, const System *system, double softness)
{
    const int n = (int)system->n, m = (int)(system->m - system->walls);
    *law = (ContactLaw){.n = n, .m = m};
    law->rows = ZEROS(double, m *(n + 1));
    law->pushes = ZEROS(double, m *n);
    law->D = ZEROS(double, m *m);
    law->is_closed = ZEROS(bool, m);
    law->forms = ZEROS(double, m *(n + 1));
    law->forces = ZEROS(double, m);
    law->scratch = ZEROS(double, m *(m + 1));
    for (int i = 0; i < m; i++)
        round_contact(law, i, system, softness);
    vector_copy(law->forms, law->rows, m * (n + 1));
}

void contacts_clear(ContactLaw *law)
{
    void *arrays[] = {law->rows, law->pushes, law->D, law->is_closed, law->forms, law->forces, law->scratch};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        flint_free(arrays[i]);
}

bool contacts_choose(ContactLaw *law, const double *x)
{
    if (contacts_margin(law, x) >= -ROUNDING)
        return true;
    const int m = law->m, width = law->n + 1;
    double *q = law->scratch, *inverse = q + m;
    for (int i = 0; i < m; i++)
        q[i] = affine_value(law->rows + (size_t)i * width, x, law->n);
    if (!lemke_solve(law->is_closed, inverse, law->D, q, m))
        return false;
    vector_zero(law->forms, m * width);
    for (int i = 0; i < m; i++)
        for (int j = 0; j < m; j++)
            vector_add(law->forms + (size_t)i * width, inverse[i * m + j], law->rows + (size_t)j * width, width);
    return true;
}

void contacts_push(ContactLaw *law, double *v, const double *x)
{
    const int n = law->n;
    for (int i = 0; i < law->m; i++) {
        law->forces[i] = law->is_closed[i] ? affine_value(law->forms + (size_t)i * (n + 1), x, n) : 0;
        vector_add(v, law->forces[i], law->pushes + (size_t)i * n, n);
    }
}

void contacts_add_jacobian(double *jacobian, const ContactLaw *law)
{
    const int n = law->n;
    for (int i = 0; i < law->m; i++)
        for (int j = 0; law->is_closed[i] && j < n; j++)
            vector_add(jacobian + (size_t)j * n, law->forms[i * (n + 1) + j], law->pushes + (size_t)i * n, n);
}

double contacts_margin(const ContactLaw *law, const double *x)
{
    const int n = law->n;
    const double size = law->m > 0 ? vector_largest(x, n) : 0;
    double least = 1;
    for (const double *form = law->forms; form < law->forms + (size_t)law->m * (n + 1); form += n + 1)
        least = fmin(least, affine_value(form, x, n) / (vector_norm(form, n) * size + fabs(form[n]) + DBL_MIN));
    return least;
}
