/* A function can fall only slowly along two kinds of subspace: near x*, where the linear part is neutral, and far away,
 * where the higher terms do not change. Coordinates should vanish on these, and first of all on their sums. */
#include "methods/shaped/axes.h"

#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>

#include "conditions/stage.h"
#include "flow/algebra.h"
#include "model/matrix.h"
#include "model/polynomial.h"

enum { MOST_COORDINATES = 16, MOST_SUBSPACES = 8 };

/* Each by columns that span it. */
typedef struct {
    int count;
    fmpq_mat_t items[MOST_SUBSPACES];
} Subspaces;

static void add_kernel(Subspaces *slow, const fmpq_mat_t matrix)
{
    if (slow->count == MOST_SUBSPACES)
        return;
    matrix_init_kernel(slow->items[slow->count], matrix);
    const slong dimension = fmpq_mat_ncols(slow->items[slow->count]);
    if (dimension > 0 && dimension < fmpq_mat_ncols(matrix))
        slow->count++;
    else
        fmpq_mat_clear(slow->items[slow->count]);
}

/* g(J), where g has those eigenvalues of J whose negatives are eigenvalues too. */
static void set_neutral_factor(fmpq_mat_t value, const fmpq_mat_t jacobian)
{
    fmpq_poly_t g, mirrored;
    fmpq_t c;
    fmpq_poly_init(g);
    fmpq_poly_init(mirrored);
    fmpq_init(c);
    fmpq_mat_charpoly(g, jacobian);
    fmpq_set_si(c, -1, 1);
    fmpq_poly_rescale(mirrored, g, c);
    fmpq_poly_gcd(g, g, mirrored);
    for (slong k = fmpq_poly_degree(g); k >= 0; k--) {
        fmpq_mat_mul(value, value, jacobian);
        fmpq_poly_get_coeff_fmpq(c, g, k);
        for (slong i = 0; i < fmpq_mat_nrows(value); i++)
            fmpq_add(fmpq_mat_entry(value, i, i), fmpq_mat_entry(value, i, i), c);
    }
    fmpq_poly_clear(g);
    fmpq_poly_clear(mirrored);
    fmpq_clear(c);
}

static void add_neutral(Subspaces *slow, const Stage *stage)
{
    const slong n = stage->coordinates, variables = fmpq_mpoly_ctx_nvars(stage->ctx);
    fmpq *affine = _fmpq_vec_init(variables + 1);
    fmpq_mat_t jacobian, factor;
    fmpq_mat_init(jacobian, n, n);
    fmpq_mat_init(factor, n, n);
    for (slong i = 0; i < n; i++) {
        polynomial_get_affine(affine, stage->rates + i, stage->ctx);
        for (slong j = 0; j < n; j++)
            fmpq_set(fmpq_mat_entry(jacobian, i, j), affine + j);
    }
    set_neutral_factor(factor, jacobian);
    add_kernel(slow, factor);
    add_kernel(slow, jacobian);
    MATRICES_CLEAR(jacobian, factor);
    _fmpq_vec_clear(affine, variables + 1);
}

/* Appends equations for the directions along which p does not change: one for each monomial of its gradient. */
static void append_gradient(fmpq_mat_t equations, const fmpq_mpoly_t p, const Stage *stage)
{
    const slong n = stage->coordinates;
    fmpq_mpoly_struct *gradient = polynomials_create(n + 1, stage->ctx), *monomial = gradient + n;
    fmpq_mat_t rows;
    slong count = 0;
    for (slong i = 0; i < n; i++) {
        fmpq_mpoly_derivative(gradient + i, p, i, stage->ctx);
        count += fmpq_mpoly_length(gradient + i, stage->ctx);
    }
    fmpq_mat_init(rows, count, n);
    for (slong i = 0; i < n; i++)
        for (slong t = 0; t < fmpq_mpoly_length(gradient + i, stage->ctx); t++) {
            fmpq_mpoly_get_term_monomial(monomial, gradient + i, t, stage->ctx);
            count--;
            for (slong j = 0; j < n; j++)
                fmpq_mpoly_get_coeff_fmpq_monomial(fmpq_mat_entry(rows, count, j), gradient + j, monomial, stage->ctx);
        }
    matrix_append(rows, equations);
    fmpq_mat_clear(equations);
    matrix_init_echelon(equations, rows);
    fmpq_mat_clear(rows);
    polynomials_destroy(gradient, n + 1, stage->ctx);
}

static void add_flat(Subspaces *slow, const Stage *stage)
{
    const slong n = stage->coordinates;
    fmpq_mat_t equations;
    fmpq_mpoly_t part;
    fmpq_mat_init(equations, 0, n);
    fmpq_mpoly_init(part, stage->ctx);
    for (slong degree = stage->system->modes[stage->view.mode].high_degree; degree > 1; degree--) {
        const slong rank = fmpq_mat_nrows(equations);
        for (slong i = 0; i < n && fmpq_mat_nrows(equations) < n; i++) {
            polynomial_part(part, stage->rates + i, degree, stage->ctx);
            append_gradient(equations, part, stage);
        }
        if (fmpq_mat_nrows(equations) > rank)
            add_kernel(slow, equations);
    }
    fmpq_mpoly_clear(part, stage->ctx);
    fmpq_mat_clear(equations);
}

/* Appends the forms that vanish on both subspaces, if there are just so many. */
static void append_forms(fmpq_mat_t forms, const fmpq_mat_t a, const fmpq_mat_t b, slong count)
{
    fmpq_mat_t sum, rows, kernel, found;
    matrix_init_joined(sum, a, b);
    matrix_init_transpose(rows, sum);
    matrix_init_kernel(kernel, rows);
    matrix_init_transpose(found, kernel);
    if (fmpq_mat_nrows(found) == count)
        matrix_append(forms, found);
    MATRICES_CLEAR(sum, rows, kernel, found);
}

static bool are_plain(const fmpq_mat_t forms)
{
    slong entries = 0;
    for (slong i = 0; i < fmpq_mat_nrows(forms); i++)
        for (slong j = 0; j < fmpq_mat_ncols(forms); j++)
            entries += !fmpq_is_zero(fmpq_mat_entry(forms, i, j));
    return entries == fmpq_mat_nrows(forms);
}

static void set_axes(fmpq_mat_t axes, const Subspaces *slow, const Stage *stage)
{
    fmpq_mat_t forms, chosen;
    fmpq_mat_init(forms, 0, stage->coordinates);
    for (slong count = 1; count < stage->coordinates; count++)
        for (int a = 0; a < slow->count; a++)
            for (int b = 0; b <= a; b++)
                append_forms(forms, slow->items[a], slow->items[b], count);
    bool *independent = ZEROS(bool, fmpq_mat_nrows(forms));
    matrix_mark_independent(independent, forms);
    matrix_init_chosen(chosen, forms, independent, NULL);
    if (!are_plain(chosen)) {
        fmpq_mat_clear(axes);
        matrix_init_product(axes, chosen, stage->chart);
    }
    MATRICES_CLEAR(forms, chosen);
    flint_free(independent);
}

void axes_init(fmpq_mat_t axes, const System *system)
{
    fmpq_mat_init(axes, 0, system->n);
    if (system->n > MOST_COORDINATES)
        return;
    slong *ones = ZEROS(slong, system->n + system->m);
    Subspaces slow = {0};
    for (slong mode = system->mode_count - 1; mode >= 0; mode--) {
        Stage stage;
        stage_init(&stage, system, (View){.mode = mode, .centred = true, .units = ones});
        add_neutral(&slow, &stage);
        add_flat(&slow, &stage);
        if (mode == 0)
            set_axes(axes, &slow, &stage);
        stage_clear(&stage);
    }
    for (int i = 0; i < slow.count; i++)
        fmpq_mat_clear(slow.items[i]);
    flint_free(ones);
}
