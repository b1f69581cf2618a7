#include "report/formula.h"

#include <ctype.h>
#include <string.h>

#include "model/utf8.h"

static const struct {
    const char *minus;
    const char *times;
    const char *times_word;  /* after a name of several letters */
    const char *fraction[3]; /* before, between and after */
    const char *power[2];
    const char *quote;
    int line_length; /* in digits and variables */
} notations[] = {
    [NOTATION_HTML] = {"&minus;",
                       "&#8202;",
                       "&middot;",
                       {"<span class=\"fraction\"><span>", "</span><span>", "</span></span>"},
                       {"<sup>", "</sup>"},
                       "",
                       60},
    [NOTATION_TEX] = {"-", " ", " \\cdot ", {"\\frac{", "}{", "}"}, {"^{", "}"}, "", 44},
    [NOTATION_MATLAB] = {"-", "*", "*", {"", "/", ""}, {"^", ""}, "'", 30},
    [NOTATION_PYTHON] = {"-", " * ", " * ", {"", " / ", ""}, {"**", ""}, "\"", 24},
};

int formula_stem_length(const char *name)
{
    int length = (int)strlen(name);
    while (length > 1 && isdigit((unsigned char)name[length - 1]))
        length--;
    return length;
}

/* What stands for a character that means something in the notation, or NULL. */
static const char *escape(Notation notation, uint32_t code)
{
    static const struct {
        char character;
        const char *as[4];
    } escapes[] = {
        {'&', {"&amp;", "\\&"}},
        {'<', {"&lt;", "\\textless{}"}},
        {'>', {"&gt;", "\\textgreater{}"}},
        {'"', {"&quot;", "\\texttt{\\char34}", NULL, "\\\""}},
        {'\'', {"&#39;", NULL, "''"}},
        {'\\', {NULL, "\\textbackslash{}", NULL, "\\\\"}},
        {'{', {NULL, "\\{"}},
        {'}', {NULL, "\\}"}},
        {'$', {NULL, "\\$"}},
        {'#', {NULL, "\\#"}},
        {'%', {NULL, "\\%"}},
        {'_', {NULL, "\\_"}},
        {'|', {NULL, "\\textbar{}"}},
        {'^', {NULL, "\\textasciicircum{}"}},
        {'~', {NULL, "\\textasciitilde{}"}},
    };
    for (size_t i = 0; i < sizeof escapes / sizeof *escapes; i++)
        if (code == (uint32_t)escapes[i].character)
            return escapes[i].as[notation];
    return utf8_is_control(code) || code == 0x2028 || code == 0x2029 ? " " : NULL;
}

void formula_write_text(FILE *stream, Notation notation, const char *text)
{
    fputs(notations[notation].quote, stream);
    while (*text) {
        uint32_t code = 0;
        const int length = utf8_read(&code, text);
        const char *replacement = length ? escape(notation, code) : "?";
        if (replacement)
            fputs(replacement, stream);
        else
            fwrite(text, 1, (size_t)length, stream);
        text += FLINT_MAX(length, 1);
    }
    fputs(notations[notation].quote, stream);
}

void formula_write_number(FILE *stream, Notation notation, const fmpq_t value)
{
    const bool whole = fmpz_is_one(fmpq_denref(value));
    fmpz_t size;
    fmpz_init(size);
    fmpz_abs(size, fmpq_numref(value));
    fputs(fmpq_sgn(value) < 0 ? notations[notation].minus : "", stream);
    fputs(whole ? "" : notations[notation].fraction[0], stream);
    fmpz_fprint(stream, size);
    if (!whole) {
        fputs(notations[notation].fraction[1], stream);
        fmpz_fprint(stream, fmpq_denref(value));
        fputs(notations[notation].fraction[2], stream);
    }
    fmpz_clear(size);
}

static void write_tex_variable(FILE *stream, const char *name, int stem)
{
    fputs(stem > 1 ? "\\mathit{" : "", stream);
    for (int i = 0; i < stem; i++)
        fprintf(stream, name[i] == '_' ? "\\%c" : "%c", name[i]);
    fputs(stem > 1 ? "}" : "", stream);
    if (name[stem])
        fprintf(stream, "_{%s}", name + stem);
}

void formula_write_variable(FILE *stream, Notation notation, slong index, const System *system)
{
    const char *name = system->variables[index];
    const int stem = formula_stem_length(name);
    if (notation == NOTATION_MATLAB)
        fprintf(stream, "x(%ld)", (long)index + 1);
    else if (notation == NOTATION_PYTHON)
        fprintf(stream, "x[%ld]", (long)index);
    else if (notation == NOTATION_TEX)
        write_tex_variable(stream, name, stem);
    else if (name[stem])
        fprintf(stream, "<i>%.*s</i><sub>%s</sub>", stem, name, name + stem);
    else
        fprintf(stream, "<i>%s</i>", name);
}

/* The coefficient is positive. Returns about how long the term looks. */
static int write_term(FILE *stream, Notation notation, const fmpq_t coefficient, const ulong *exponents,
                      const System *system)
{
    const char *times = "";
    int length = 2;
    if (!fmpq_is_one(coefficient)) {
        formula_write_number(stream, notation, coefficient);
        times = notations[notation].times;
        length += 1 + (int)(fmpq_height_bits(coefficient) * 3 / 10);
    }
    for (slong j = 0; j < system->n; j++) {
        if (exponents[j] == 0)
            continue;
        fputs(times, stream);
        formula_write_variable(stream, notation, j, system);
        if (exponents[j] > 1)
            fprintf(stream, "%s%lu%s", notations[notation].power[0], (unsigned long)exponents[j],
                    notations[notation].power[1]);
        times =
            formula_stem_length(system->variables[j]) > 1 ? notations[notation].times_word : notations[notation].times;
        length += (int)strlen(system->variables[j]);
    }
    return length;
}

void formula_write_polynomial(FILE *stream, Notation notation, const fmpq_mpoly_t p, const System *system, slong most,
                              const char *line_break)
{
    const slong count = FLINT_MIN(fmpq_mpoly_length(p, system->ctx), most);
    const bool html = notation == NOTATION_HTML;
    ulong *exponents = flint_malloc((size_t)system->n * sizeof *exponents);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    fputs(count == 0 ? "0" : "", stream);
    for (slong t = 0, column = 0; t < count; t++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, t, system->ctx);
        fmpq_mpoly_get_term_exp_ui(exponents, p, t, system->ctx);
        const bool negative = fmpq_sgn(coefficient) < 0;
        const bool full = column > notations[notation].line_length;
        fprintf(stream, "%s%s", full ? line_break : t > 0 ? " " : "", html ? "<span class=\"term\">" : "");
        fprintf(stream, t > 0 ? "%s " : "%s", negative ? notations[notation].minus : t > 0 ? "+" : "");
        fmpq_abs(coefficient, coefficient);
        column = (full ? 0 : column) + write_term(stream, notation, coefficient, exponents, system);
        fputs(html ? "</span>" : "", stream);
    }
    fmpq_clear(coefficient);
    flint_free(exponents);
}
