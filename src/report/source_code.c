/* A result as a script in Python or MATLAB, and its matrix in Matrix Market's format. */
#include <math.h>

#include "model/matrix.h"
#include "report/words.h"

static void write_header(const Script *script, const Report *report)
{
    Page page = {.stream = script->stream, .notation = NOTATION_TEXT, .in_paragraph = true};
    script_write(script, "# Written by conelyap. The ", "% Written by conelyap. The ");
    words_claim(&page, report->result, false);
    page_end(&page);
    script_write(script,
                 "# All of this is rounded to floating point; the result holds the exact numbers.\n"
                 "import json as _json\nimport math as _math\n\n",
                 "% All of this is rounded to floating point; the result holds the exact numbers.\n");
}

static void write_variables(const Script *script)
{
    const System *system = script->system;
    script_write(script, "variables = [", "variables = {");
    for (slong i = 0; i < system->n; i++) {
        script_write_comma(script, i);
        formula_write_text(script->stream, script->notation, system->variables[i]);
    }
    script_write(script, "]\n", "};\n");
}

static void write_rounded(const Script *script, const char *name, const fmpq *values, slong count)
{
    double *rounded = ZEROS(double, count);
    for (slong i = 0; values && i < count; i++)
        rounded[i] = exact_round(values + i, 0);
    script_set_floats(script, name, rounded, count);
    flint_free(rounded);
}

static void write_schedule(const Script *script, const Witness *witness)
{
    double *modes = ZEROS(double, 2 * witness->spell_count), *times = modes + witness->spell_count;
    for (int k = 0; k < witness->spell_count; k++) {
        modes[k] = (double)witness->spells[k].mode;
        times[k] = witness->spells[k].duration;
    }
    script_set_floats(script, "cycle_modes", modes, witness->spell_count);
    script_set_floats(script, "cycle_times", times, witness->spell_count);
    flint_free(modes);
}

static void write_witness(const Script *script, const Witness *witness)
{
    const System *system = script->system;
    script_set_floats(script, "witness", witness->direction, system->n);
    if (witness->kind == WITNESS_SCHEDULE)
        write_schedule(script, witness);
    if (!isnan(witness->rate))
        script_set_float(script, "rate", witness->rate);
    if (witness->weights && system->mode_count > 1)
        script_set_numbers(script, "weights", witness->weights, system->mode_count);
}

static void write_rows(const Script *script, const char *name, const fmpq_mat_t matrix, slong first)
{
    Csr rows;
    script_round_rows(&rows, matrix, first, fmpq_mat_nrows(matrix));
    script_set_sparse(script, name, &rows);
    csr_clear(&rows);
}

static void write_contacts(const Script *script)
{
    const System *system = script->system;
    const slong walls = system->walls, contacts = system->m - walls;
    fmpq_mat_t block, gaps;
    Csr D;
    matrix_init_block(block, system->D, walls, walls, contacts, contacts);
    script_round_rows(&D, block, 0, contacts);
    matrix_init_joined(gaps, system->F, system->c);
    write_rows(script, "_contacts", gaps, walls);
    script_set_dense(script, "_D", &D);
    write_rounded(script, "_held", system->equilibrium->lambda + walls, contacts);
    script_write(script,
                 "\n\ndef multipliers(x):\n"
                 "    \"\"\"Those of the contacts, in the order of their rows.\"\"\"\n"
                 "    return _lemke(_D, _times(_contacts, [*map(float, x), 1]))\n\n\n",
                 "multipliers = @(x) conelyap_lemke(conelyap_D, conelyap_contacts * [x(:); 1]);\n");
    csr_clear(&D);
    MATRICES_CLEAR(block, gaps);
}

/* The rows that are nonnegative on the state space, at (x, 1). An equality gives two. */
static void write_set(const Script *script)
{
    const System *system = script->system;
    if (system->orthant) {
        script_write(script, "_set = [([j], [1]) for j in range(len(variables))]\n",
                     "conelyap_set = speye(numel(variables), numel(variables) + 1);\n");
        return;
    }
    if (system->kind == SYSTEM_LARGE) {
        Csr rows;
        csr_init_exact(&rows, &system->linear->F);
        rows.columns++;
        script_set_sparse(script, "_set", &rows);
        csr_clear(&rows);
        return;
    }
    fmpq_mat_t rows, walls, equalities;
    matrix_init_joined(rows, system->F, system->c);
    matrix_init_block(walls, rows, 0, 0, system->walls, system->n + 1);
    matrix_init_joined(equalities, system->E, system->e);
    matrix_append(walls, equalities);
    fmpq_mat_neg(equalities, equalities);
    matrix_append(walls, equalities);
    write_rows(script, "_set", walls, 0);
    MATRICES_CLEAR(rows, walls, equalities);
}

/* A point may miss a wall or an equality by what rounding explains. */
static void write_attracted(const Script *script, const Report *report)
{
    const System *system = report->system;
    if (report->result->verdict != VERDICT_STABLE) {
        script_write(script, "\n\ndef attracted(x):\n    return False\n", "attracted = @(x) false;\n");
        return;
    }
    script_write(script,
                 "\n\ndef attracted(x):\n"
                 "    \"\"\"Whether the proof covers the trajectories from x.\"\"\"\n"
                 "    x = [float(a) for a in x]\n"
                 "    y, slack = x + [1], [1e-13 * max(map(abs, x))] * len(x) + [1e-13]\n"
                 "    inside = all(sum(a * y[j] + abs(a) * slack[j] for j, a in zip(*row)) >= 0 for row in _set)\n"
                 "    return inside and all(map(_math.isfinite, x))",
                 "conelyap_slack = @(x) 1e-13 * abs(conelyap_set) * [max(abs(x)) * ones(numel(x), 1); 1];\n"
                 "attracted = @(x) full(all(conelyap_set * [x(:); 1] + conelyap_slack(x) >= 0)) && all(isfinite(x))");
    if (system->contacts == CONTACTS_SEMIDEFINITE)
        script_write(script, " and not _math.isnan(multipliers(x)[0])", " ...\n    && ~any(isnan(multipliers(x)))");
    if (report->result->local)
        script_write(script, " and V(x) <= level", " ...\n    && V(x) <= level");
    script_write(script, "\n", ";\n");
}

static void write_script(FILE *stream, Notation notation, const Report *report)
{
    const System *system = report->system;
    const Script script = {stream, notation, system};
    write_header(&script, report);
    script_set_text(&script, "name", system->name);
    script_set_text(&script, "verdict", verdict_name(report->result->verdict));
    write_variables(&script);
    write_rounded(&script, "equilibrium", system->equilibrium ? system->equilibrium->x : NULL, system->n);
    if (report->result->local)
        script_set_number(&script, "level", report->result->level);
    if (report->witness.kind != WITNESS_NONE)
        write_witness(&script, &report->witness);
    if (report->result->verdict == VERDICT_STABLE)
        write_set(&script);
    if (system->m > system->walls)
        write_contacts(&script);
    if (report->function.kind)
        report->function.kind->program(&script, &report->function);
    if (report->second.kind)
        report->second.kind->program(&script, &report->second);
    write_attracted(&script, report);
    script_write(&script, "", "clearvars conelyap_*\n");
    script_write_product(&script);
    if (system->m > system->walls)
        script_write_lemke(&script);
}

bool report_write_matlab(FILE *stream, const Report *report, Error *error)
{
    (void)error;
    write_script(stream, NOTATION_MATLAB, report);
    return true;
}

bool report_write_python(FILE *stream, const Report *report, Error *error)
{
    (void)error;
    write_script(stream, NOTATION_PYTHON, report);
    return true;
}

bool report_write_market(FILE *stream, const Report *report, Error *error)
{
    const SparseMatrix *P = &report->function.P;
    if (!P->start)
        return error_set(error, ERROR_INPUT,
                         "this result has no quadratic function, so it has no matrix; try .py or .m");
    fprintf(stream,
            "%%%%MatrixMarket matrix coordinate real general\n%% Written by conelyap: %s = %s, with z = x - x*.\n",
            report->function.name, report->function.is_quadratic ? "z' P z" : "p z");
    fprintf(stream, "%ld %ld %ld\n", (long)P->rows, (long)P->columns, (long)sparse_matrix_count(P));
    for (slong i = 0; i < P->rows; i++)
        for (slong k = P->start[i]; k < P->start[i + 1]; k++) {
            fprintf(stream, "%ld %d ", (long)i + 1, P->column[k] + 1);
            formula_write_float(stream, NOTATION_PYTHON, sparse_matrix_get_d(P, k));
            fputc('\n', stream);
        }
    return true;
}
