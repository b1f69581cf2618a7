#include "report/script.h"

enum { ENTRIES_IN_A_LINE = 8, MOST_LITERAL_ENTRIES = 2000 };

static bool is_matlab(const Script *script)
{
    return script->notation == NOTATION_MATLAB;
}

void script_write(const Script *script, const char *python, const char *matlab)
{
    fputs(is_matlab(script) ? matlab : python, script->stream);
}

static void begin_assignment(const Script *script, const char *name)
{
    fprintf(script->stream, "%s%s = ", is_matlab(script) && *name == '_' ? "conelyap" : "", name);
}

void script_set_text(const Script *script, const char *name, const char *text)
{
    begin_assignment(script, name);
    formula_write_text(script->stream, script->notation, text);
    script_write(script, "\n", ";\n");
}

void script_set_number(const Script *script, const char *name, const fmpq_t value)
{
    begin_assignment(script, name);
    formula_write_number(script->stream, script->notation, value);
    script_write(script, "\n", ";\n");
}

void script_write_comma(const Script *script, slong i)
{
    if (i > 0 && i % ENTRIES_IN_A_LINE == 0)
        script_write(script, ",\n    ", ", ...\n    ");
    else if (i > 0)
        fputs(", ", script->stream);
}

static void write_floats(const Script *script, const double *values, slong count)
{
    for (slong i = 0; i < count; i++) {
        script_write_comma(script, i);
        formula_write_float(script->stream, script->notation, values[i]);
    }
}

void script_set_floats(const Script *script, const char *name, const double *values, slong count)
{
    begin_assignment(script, name);
    fputc('[', script->stream);
    write_floats(script, values, count);
    script_write(script, "]\n", "];\n");
}

void script_set_float(const Script *script, const char *name, double value)
{
    begin_assignment(script, name);
    formula_write_float(script->stream, script->notation, value);
    script_write(script, "\n", ";\n");
}

void script_set_numbers(const Script *script, const char *name, const fmpq *values, slong count)
{
    begin_assignment(script, name);
    fputc('[', script->stream);
    for (slong i = 0; i < count; i++) {
        script_write_comma(script, i);
        formula_write_number(script->stream, script->notation, values + i);
    }
    script_write(script, "]\n", "];\n");
}

void script_round_rows(Csr *rows, const fmpq_mat_t exact, slong first, slong end)
{
    csr_init(rows, (PetscInt)fmpq_mat_ncols(exact));
    for (slong i = first; i < end; i++) {
        for (PetscInt j = 0; j < rows->columns; j++)
            if (!fmpq_is_zero(fmpq_mat_entry(exact, i, j)))
                csr_push(rows, j, exact_round(fmpq_mat_entry(exact, i, j), 0));
        csr_end_row(rows);
    }
}

void script_set_dense(const Script *script, const char *name, const Csr *matrix)
{
    double *row = ZEROS(double, matrix->columns);
    begin_assignment(script, name);
    fputs("[\n", script->stream);
    for (int i = 0; i < matrix->rows; i++) {
        vector_zero(row, matrix->columns);
        for (slong k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            row[matrix->index[k]] = matrix->value[k];
        script_write(script, "    [", "    ");
        write_floats(script, row, matrix->columns);
        script_write(script, "],\n", "\n");
    }
    script_write(script, "]\n", "];\n");
    flint_free(row);
}

/* Python compiles a long list slowly, and in far more memory than it takes to read it as JSON. */
static void write_python_rows(const Script *script, const Csr *matrix)
{
    const bool quoted = matrix->start[matrix->rows] > MOST_LITERAL_ENTRIES;
    fputs(quoted ? "_json.loads(\"\"\"[" : "[", script->stream);
    for (int i = 0; i < matrix->rows; i++) {
        const slong first = matrix->start[i], count = matrix->start[i + 1] - first;
        fputs(i == 0 ? "\n    [[" : ",\n    [[", script->stream);
        for (slong k = 0; k < count; k++)
            fprintf(script->stream, k == 0 ? "%d" : ", %d", (int)matrix->index[first + k]);
        fputs("], [", script->stream);
        write_floats(script, matrix->value + first, count);
        fputs("]]", script->stream);
    }
    fputs(quoted ? "\n]\"\"\")\n" : "\n]\n", script->stream);
}

static void write_matlab_entries(const Script *script, const Csr *matrix)
{
    if (matrix->rows == 0) {
        fprintf(script->stream, "sparse(0, %d);\n", (int)matrix->columns);
        return;
    }
    fputs("spconvert([\n", script->stream);
    for (int i = 0; i < matrix->rows; i++)
        for (slong k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            fprintf(script->stream, "    %d, %d, ", i + 1, (int)matrix->index[k] + 1);
            formula_write_float(script->stream, script->notation, matrix->value[k]);
            fputc('\n', script->stream);
        }
    fprintf(script->stream, "    %d, %d, 0\n]);\n", (int)matrix->rows, (int)matrix->columns);
}

void script_set_sparse(const Script *script, const char *name, const Csr *matrix)
{
    begin_assignment(script, name);
    if (is_matlab(script))
        write_matlab_entries(script, matrix);
    else
        write_python_rows(script, matrix);
}

void script_begin_function(const Script *script, const char *name, bool with_multipliers)
{
    fprintf(script->stream, is_matlab(script) ? "%s = @(x) " : "\n\ndef %s(x):\n", name);
    if (with_multipliers)
        script_write(script, "    x = [a - b for a, b in zip([*x, *multipliers(x)], equilibrium + _held)]\n", "");
    else if (formula_is_off_origin(script->system))
        script_write(script, "    x = [a - b for a, b in zip(x, equilibrium)]\n", "");
}

void script_end_function(const Script *script, const char *name, bool with_multipliers)
{
    script_write(script, "\n", ";\n");
    if (is_matlab(script) && with_multipliers)
        fprintf(script->stream, "%s = @(x) %s([x(:); multipliers(x)] - [equilibrium(:); conelyap_held(:)]);\n", name,
                name);
    else if (is_matlab(script) && formula_is_off_origin(script->system))
        fprintf(script->stream, "%s = @(x) %s(x(:) - equilibrium(:));\n", name, name);
}

void script_write_product(const Script *script)
{
    script_write(script,
                 "\n\ndef _times(rows, x):\n"
                 "    return [sum(value * x[j] for j, value in zip(*row)) for row in rows]\n",
                 "");
}

/* The method of flow/lemke.c. The columns are w, z, the artificial z0, and q. */
void script_write_lemke(const Script *script)
{
    static const char python[] =
        "\n\ndef _lemke(D, q):\n"
        "    \"\"\"Solves 0 <= z perpendicular to D z + q >= 0. Without a solution it gives NaN.\"\"\"\n"
        "    m = len(q)\n"
        "    rows = [[float(i == j) for j in range(m)] + [-d for d in D[i]] + [-1.0, float(q[i])] for i in range(m)]\n"
        "    basis, entering, sign = list(range(m)), 2 * m, -1\n"
        "    for _ in range(100 + 50 * m):\n"
        "        value = {column: row[-1] for column, row in zip(basis, rows)}\n"
        "        if min(q) >= 0 or sign > 0 and value.get(2 * m, 0) <= 0:\n"
        "            return [max(value.get(m + i, 0.0), 0.0) for i in range(m)]\n"
        "        blocking = [i for i in range(m) if sign * rows[i][entering] > 0]\n"
        "        if not blocking:\n"
        "            break\n"
        "        r = min(blocking, key=lambda i: [a / abs(rows[i][entering]) for a in rows[i][-1:] + rows[i][:m]])\n"
        "        pivot = [a / rows[r][entering] for a in rows[r]]\n"
        "        rows = [[0.0 if abs(a - row[entering] * b) <= 1e-13 * abs(a) else a - row[entering] * b\n"
        "                 for a, b in zip(row, pivot)] for row in rows]\n"
        "        rows[r], basis[r], entering, sign = pivot, entering, (basis[r] + m) % (2 * m), 1\n"
        "    return [float(\"nan\")] * m\n";
    static const char matlab[] = "\nfunction z = conelyap_lemke(D, q)\n"
                                 "% Solves 0 <= z perpendicular to D z + q >= 0. Without a solution it gives NaN.\n"
                                 "m = numel(q);\n"
                                 "T = [eye(m), -D, -ones(m, 1), full(q)];\n"
                                 "basis = 1:m;\n"
                                 "entering = 2*m + 1;\n"
                                 "for step = 1:100 + 50*m\n"
                                 "    value = zeros(2*m + 1, 1);\n"
                                 "    value(basis) = T(:, end);\n"
                                 "    if all(q >= 0) || (step > 1 && value(end) <= 0)\n"
                                 "        z = max(value(m + 1:2*m), 0);\n"
                                 "        return\n"
                                 "    end\n"
                                 "    blocking = find(T(:, entering) > 0 | step == 1);\n"
                                 "    if isempty(blocking)\n"
                                 "        break\n"
                                 "    end\n"
                                 "    [~, order] = sortrows(T(blocking, [end, 1:m]) ./ abs(T(blocking, entering)));\n"
                                 "    r = blocking(order(1));\n"
                                 "    pivot = T(r, :) / T(r, entering);\n"
                                 "    changed = T - T(:, entering) * pivot;\n"
                                 "    T = changed .* (abs(changed) > 1e-13 * abs(T));\n"
                                 "    T(r, :) = pivot;\n"
                                 "    [basis(r), entering] = deal(entering, mod(basis(r) - 1 + m, 2*m) + 1);\n"
                                 "end\n"
                                 "z = NaN(m, 1);\n"
                                 "end\n";
    script_write(script, python, matlab);
}
