/* The evidence of a result in TeX, MATLAB and Python. */
#include "report/formula.h"
#include "report/report.h"

/* Python's compiler recurses once for each term of a sum. */
enum { MOST_TERMS_IN_A_SUM = 200 };

static void write_floats(FILE *stream, const char *format, const double *values, slong count)
{
    for (slong i = 0; i < count; i++) {
        fputs(i == 0 ? "" : ", ", stream);
        fprintf(stream, format, values[i]);
    }
}

static void write_weights(FILE *stream, Notation notation, const Report *report)
{
    for (slong k = 0; k < report->system->mode_count; k++) {
        fputs(k == 0 ? "" : ", ", stream);
        formula_write_number(stream, notation, report->weights + k);
    }
}

static void write_tex_function(FILE *stream, const Report *report)
{
    const Function *function = &report->result->function;
    const char *name = report_function_name(report);
    fprintf(stream, "This is shown by the %s function\n{\\allowdisplaybreaks\n\\begin{align*}\n",
            report->has_witness ? "instability" : "Lyapunov");
    if (function->r > 0)
        fprintf(stream, "  %s(x) &= h(x) / \\lVert x \\rVert^{%ld}, \\\\\n", name, 2 * (long)function->r);
    fprintf(stream, "  %s(x) &= ", function->r > 0 ? "h" : name);
    formula_write_polynomial(stream, NOTATION_TEX, function->h, report->system, WORD_MAX, " \\\\\n    &\\quad ");
    fputs(".\n\\end{align*}}%\n", stream);
    if (report->result->local) {
        fputs("The points of the cone with $V(x) \\le ", stream);
        formula_write_number(stream, NOTATION_TEX, report->result->level);
        fputs("$ form a region of attraction.\n", stream);
    }
}

bool report_write_tex(FILE *stream, const Report *report, Error *error)
{
    (void)error;
    const System *system = report->system;
    fputs("% Written by conelyap. It needs \\usepackage{amsmath}.\nThe origin ", stream);
    if (system->name[0]) {
        fputs("of \\emph{", stream);
        formula_write_text(stream, NOTATION_TEX, system->name);
        fputs("} ", stream);
    }
    fprintf(stream, "%s%s.\n", report_claim(report), system->mode_count > 1 ? " under arbitrary switching" : "");
    if (report->result->has_function)
        write_tex_function(stream, report);
    if (report->has_witness) {
        fputs(!report->has_ray                              ? "It is negative at"
              : report->result->verdict == VERDICT_UNSTABLE ? "Trajectories grow along the ray through"
                                                            : "Equilibria fill the ray through",
              stream);
        fputs(" $x \\approx (", stream);
        write_floats(stream, "%.4f", report->direction, system->n);
        fputs(")$.\n", stream);
    }
    if (report->has_witness && system->mode_count > 1) {
        fputs("The modes are blended with the weights $(", stream);
        write_weights(stream, NOTATION_TEX, report);
        fputs(")$.\n", stream);
    }
    return true;
}

/* Both languages assign numbers, strings and lists alike, up to the end of the statement. */
static void write_assignments(FILE *stream, Notation notation, const Report *report)
{
    const System *system = report->system;
    const bool matlab = notation == NOTATION_MATLAB;
    const char *end = matlab ? ";\n" : "\n";
    fprintf(stream, "%s Written by conelyap. The origin %s.\nname = ", matlab ? "%" : "#", report_claim(report));
    formula_write_text(stream, notation, system->name);
    fprintf(stream, "%sverdict = ", end);
    formula_write_text(stream, notation, verdict_name(report->result->verdict));
    fprintf(stream, "%svariables = %s", end, matlab ? "{" : "[");
    for (slong i = 0; i < system->n; i++) {
        fputs(i == 0 ? "" : ", ", stream);
        formula_write_text(stream, notation, system->variables[i]);
    }
    fprintf(stream, "%s%s", matlab ? "}" : "]", end);
    if (report->result->local) {
        fputs("level = ", stream);
        formula_write_number(stream, notation, report->result->level);
        fputs(end, stream);
    }
    if (report->has_witness) {
        fputs("witness = [", stream);
        write_floats(stream, "%.17g", report->direction, system->n);
        fprintf(stream, "]%s", end);
    }
    if (report->has_ray)
        fprintf(stream, "rate = %.17g%s", report->rate, end);
    if (report->has_witness && system->mode_count > 1) {
        fputs("weights = [", stream);
        write_weights(stream, notation, report);
        fprintf(stream, "]%s", end);
    }
}

bool report_write_matlab(FILE *stream, const Report *report, Error *error)
{
    (void)error;
    const Function *function = &report->result->function;
    write_assignments(stream, NOTATION_MATLAB, report);
    if (!report->result->has_function)
        return true;
    fprintf(stream, "%s = @(x) %s", report_function_name(report), function->r > 0 ? "(" : "");
    formula_write_polynomial(stream, NOTATION_MATLAB, function->h, report->system, WORD_MAX, " ...\n    ");
    if (function->r > 0)
        fprintf(stream, ") / (sum(x.^2)^%ld + ~any(x))", (long)function->r);
    fputs(";\n", stream);
    return true;
}

bool report_write_python(FILE *stream, const Report *report, Error *error)
{
    (void)error;
    const Function *function = &report->result->function;
    write_assignments(stream, NOTATION_PYTHON, report);
    if (!report->result->has_function)
        return true;
    const bool long_sum = fmpq_mpoly_length(function->h, report->system->ctx) > MOST_TERMS_IN_A_SUM;
    fprintf(stream, "\n\ndef %s(x):\n    %s %s\n        ", report_function_name(report),
            function->r > 0 ? "h =" : "return", long_sum ? "sum([" : "(");
    formula_write_polynomial(stream, NOTATION_PYTHON, function->h, report->system, WORD_MAX,
                             long_sum ? ",\n        " : "\n        ");
    fprintf(stream, "\n    %s\n", long_sum ? "])" : ")");
    if (function->r > 0)
        fprintf(stream, "    squares = sum(entry**2 for entry in x)\n    return h / (squares**%ld + (squares == 0))\n",
                (long)function->r);
    return true;
}
