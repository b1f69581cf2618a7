#include "report/words.h"

#include "model/polynomial.h"

enum { MOST_CONSTRAINTS = 8, MOST_CONSTRAINT_STATES = 8, MOST_PARAMETERS = 12, MOST_EQUATIONS = 24, MOST_MODES = 8 };

/* "x1 + x2 >= 0" or "x1 <= 1", from row . x + constant. */
static void say_constraint(Page *page, const fmpq *row, const fmpq_t constant, bool is_equality, const System *system)
{
    fmpq_mpoly_t left;
    fmpq_t right;
    Error error;
    fmpq_mpoly_init(left, system->ctx);
    fmpq_init(right);
    polynomial_set_linear(left, row, system->ctx, &error);
    bool turned = true;
    for (slong j = 0; j < system->n; j++)
        turned = turned && fmpq_sgn(row + j) <= 0;
    fmpq_mpoly_scalar_mul_si(left, left, turned ? -1 : 1, system->ctx);
    fmpq_mul_si(right, constant, turned ? 1 : -1);
    page_say(page, "$");
    formula_write_polynomial(page->stream, page->notation, (Polynomial){left, system->ctx, system, false}, WORD_MAX,
                             " ");
    page_say(page, " %s ", is_equality ? "=" : turned ? "<=" : ">=");
    page_number(page, right);
    page_say(page, "$");
    fmpq_mpoly_clear(left, system->ctx);
    fmpq_clear(right);
}

/* Returns false, having said nothing, if they are too many. */
static bool say_constraints(Page *page, const System *system)
{
    const slong count = system->walls + fmpq_mat_nrows(system->E);
    if (count > MOST_CONSTRAINTS || system->n > MOST_CONSTRAINT_STATES)
        return false;
    if (count == 0 || words_is_orthant(system))
        return true;
    page_say(page, "The state is held in ");
    for (slong i = 0; i < count; i++) {
        const slong k = i - system->walls;
        page_say(page, "%s", i == 0 ? "" : (i * system->n) % 12 < system->n ? ",\n" : ", ");
        if (k < 0)
            say_constraint(page, fmpq_mat_entry(system->F, i, 0), fmpq_mat_entry(system->c, i, 0), false, system);
        else
            say_constraint(page, fmpq_mat_entry(system->E, k, 0), fmpq_mat_entry(system->e, k, 0), true, system);
    }
    page_say(page, ".");
    page_end(page);
    return true;
}

static void say_parameters(Page *page, const System *system)
{
    const char *name;
    json_t *value;
    int count = 0;
    json_object_foreach (system->parameters, name, value) {
        if (count == MOST_PARAMETERS) {
            page_say(page, ", and %zu more", json_object_size(system->parameters) - MOST_PARAMETERS);
            break;
        }
        page_say(page, "%s", count == 0 ? "The parameters were set to " : count % 6 == 0 ? ",\n" : ", ");
        page_say(page, "%s", "");
        formula_write_text(page->stream, page->notation, name);
        page_say(page, " = $");
        page_json_number(page, value);
        page_say(page, "$");
        count++;
    }
    if (count > 0)
        page_say(page, ".");
    page_end(page);
}

void words_summary(Page *page, const System *system)
{
    const slong equalities = fmpq_mat_nrows(system->E), contacts = system->m - system->walls;
    page_say(page, "Read %ld state%s $", (long)system->n, plural(system->n));
    page_variables(page, system);
    page_say(page, "$, %ld %swall%s", (long)system->walls, system->oblique ? "oblique " : "", plural(system->walls));
    if (equalities > 0)
        page_say(page, ", %ld equalit%s", (long)equalities, equalities == 1 ? "y" : "ies");
    if (contacts > 0)
        page_say(page, ", %ld contact%s", (long)contacts, plural(contacts));
    page_say(page, " and %ld mode%s.", (long)system->mode_count, plural(system->mode_count));
    page_end(page);
    say_constraints(page, system);
    say_parameters(page, system);
}

static bool is_affine(const Mode *mode)
{
    return !mode->q && mode->high_degree == 1;
}

static void show_affine(Page *page, const Mode *mode, const System *system)
{
    const slong n = system->n;
    fmpq_mat_t A, b;
    fmpq_mat_init(A, n, n);
    fmpq_mat_init(b, n, 1);
    ulong *exponents = ZEROS(ulong, n);
    for (slong i = 0; i < n; i++) {
        fmpq_mpoly_get_coeff_fmpq_ui(fmpq_mat_entry(b, i, 0), mode->f + i, exponents, system->ctx);
        for (slong j = 0; j < n && n <= MOST_EQUATIONS; j++) {
            exponents[j] = 1;
            fmpq_mpoly_get_coeff_fmpq_ui(fmpq_mat_entry(A, i, j), mode->f + i, exponents, system->ctx);
            exponents[j] = 0;
        }
    }
    page_say(page, "Here $f(x) = A x%s$.", fmpq_mat_is_zero(b) ? "" : " + b");
    page_dense_matrix(page, "A", A);
    if (!fmpq_mat_is_zero(b))
        page_dense_matrix(page, "b", b);
    flint_free(exponents);
    fmpq_mat_clear(A);
    fmpq_mat_clear(b);
}

static void show_polynomials(Page *page, const Mode *mode, const System *system)
{
    if (mode->q)
        page_say(page, "Here $f(x) = p(x) / q(x)$.");
    for (slong i = 0; i < FLINT_MIN(system->n, MOST_EQUATIONS); i++) {
        page_formula(page, "%s_%ld", mode->q ? "p" : "f", (long)i + 1);
        page_polynomial(page, (Polynomial){mode->f + i, system->ctx, system, false});
    }
    if (mode->q) {
        page_formula(page, "q");
        page_polynomial(page, (Polynomial){mode->q, system->ctx, system, false});
    }
    page_end(page);
    if (system->n > MOST_EQUATIONS)
        page_say(page, "The result holds the other %ld components.", (long)system->n - MOST_EQUATIONS);
    page_end(page);
}

static void show_modes(Page *page, const System *system)
{
    for (slong k = 0; k < FLINT_MIN(system->mode_count, MOST_MODES); k++) {
        if (system->mode_count > 1)
            page_say(page, "Mode %ld. ", (long)k + 1);
        if (system->kind == SYSTEM_LARGE) {
            page_say(page, "Here $f(x) = A x$.");
            page_matrix(page, "A", system->linear->A + k);
        } else if (is_affine(system->modes + k)) {
            show_affine(page, system->modes + k, system);
        } else {
            show_polynomials(page, system->modes + k, system);
        }
    }
    if (system->mode_count > MOST_MODES)
        page_say(page, "The result holds the other %ld modes.", (long)system->mode_count - MOST_MODES);
    page_end(page);
}

static void show_rows(Page *page, const System *system, bool listed)
{
    const bool has_contacts = system->m > system->walls;
    if (system->kind == SYSTEM_LARGE) {
        if (system->m > 0 && !system->orthant)
            page_matrix(page, "F", &system->linear->F);
        return;
    }
    if (system->oblique || has_contacts)
        page_dense_matrix(page, "B", system->B);
    if (system->m > 0 && !system->orthant && (!listed || has_contacts || system->oblique))
        page_dense_matrix(page, has_contacts ? "C" : "F", system->F);
    if (has_contacts)
        page_dense_matrix(page, "D", system->D);
    if (!fmpq_mat_is_zero(system->c) && (!listed || has_contacts || system->oblique))
        page_dense_matrix(page, "c", system->c);
    if (fmpq_mat_nrows(system->E) > 0 && !listed) {
        page_dense_matrix(page, "E", system->E);
        page_dense_matrix(page, "e", system->e);
    }
}

void words_system(Page *page, const System *system)
{
    const bool has_contacts = system->m > system->walls;
    const char *push = system->oblique || has_contacts ? "B " : system->orthant ? "" : "F^T ";
    page_say(page, "The state $x = ");
    page_variables(page, system);
    page_say(page, "$ obeys $x' = f(x)");
    if (system->m > 0)
        page_say(page, " + %slambda$ with $0 <= lambda _|_ %sx%s%s >= 0", push,
                 system->orthant ? ""
                 : has_contacts  ? "C "
                                 : "F ",
                 has_contacts ? " + D lambda" : "", fmpq_mat_is_zero(system->c) ? "" : " + c");
    page_say(page, "$%s.", system->m + fmpq_mat_nrows(system->E) == 0 ? ", without walls" : "");
    if (has_contacts)
        page_say(
            page,
            "\nThe rows in which $D$ is not zero are contacts. Any min, max, abs or sat of the file is among them.");
    if (fmpq_mat_nrows(system->E) > 0)
        page_say(page, "\nThe equalities $E x + e = 0$ push along their normals, either way.");
    page_end(page);
    const bool listed = say_constraints(page, system);
    say_parameters(page, system);
    show_modes(page, system);
    show_rows(page, system, listed);
}
