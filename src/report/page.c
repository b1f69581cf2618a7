#include "report/page.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "model/number.h"

enum { LONGEST_SAYING = 512, MOST_ENTRIES = 24, ENTRIES_IN_A_LINE = 8, MOST_NAMES = 8 };

static const struct {
    const char *paragraph[2];
    const char *formula[3]; /* before, the sign of equality, and after */
    const char *heading[2];
    const char *line_break; /* within a formula */
    const char *comma;
    slong most_terms;
} layouts[NOTATIONS] = {
    [NOTATION_HTML] =
        {{"<p>", "</p>\n"}, {"<div class=\"formula\">", " = ", "</div>\n"}, {"<h2>", "</h2>\n"}, "\n", ", ", 60},
    [NOTATION_TEX] = {{"\n", "\n"},
                      {"{\\allowdisplaybreaks\n\\begin{align*}\n  ", " &= ", "\n\\end{align*}}%\n"},
                      {"\n\\subsection*{", "}\n"},
                      " \\\\\n    &\\quad ",
                      ",\\allowbreak\\ ",
                      300},
    [NOTATION_TEXT] = {{"", "\n"}, {"", " = ", "\n"}, {NULL}, "\n     ", ", ", 36},
};

/* Writes the symbol at the start of the text, and returns its length. */
static size_t write_symbol(const Page *page, const char *text)
{
    static const char *const symbols[][3] = {
        {"<=", "&le;", "\\le "},
        {">=", "&ge;", "\\ge "},
        {"<", "&lt;", "<"},
        {">", "&gt;", ">"},
        {"~", "&asymp;", "\\approx "},
        {"_|_", "&perp;", "\\perp "},
        {"...", "&hellip;", "\\dots "},
        {"lambda", "<i>&lambda;</i>", "\\lambda "},
        {"^T ", "<sup>T</sup>", "^{\\top} "},
        {"|x - x*|", "&#8214;<strong>x</strong> &minus; <strong>x</strong><sup>&lowast;</sup>&#8214;",
         "\\lVert \\mathbf{x} - \\mathbf{x}^{*} \\rVert"},
        {"|x|", "&#8214;<strong>x</strong>&#8214;", "\\lVert \\mathbf{x} \\rVert"},
        {"x", "<strong>x</strong>", "\\mathbf{x}"}, /* the whole state, of which a user may call one entry x */
        {"*", "<sup>&lowast;</sup>", "^{*}"},
        {"'", "&prime;", "'"},
        {"-", "&minus;", "-"},
    };
    const bool html = page->notation == NOTATION_HTML;
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++)
        if (strncmp(text, symbols[i][0], strlen(symbols[i][0])) == 0) {
            fputs(symbols[i][html ? 1 : 2], page->stream);
            return strlen(symbols[i][0]);
        }
    const bool is_index = *text == '^' || *text == '_';
    const int digits = is_index ? (int)strspn(text + 1, "0123456789") : 0;
    if (is_index && html)
        fprintf(page->stream, *text == '^' ? "<sup>%.*s</sup>" : "<sub>%.*s</sub>", digits, text + 1);
    else if (is_index)
        fprintf(page->stream, "%c{%.*s}", *text, digits, text + 1);
    else
        fprintf(page->stream, html && isalpha((unsigned char)*text) ? "<i>%c</i>" : "%c", *text);
    return 1 + (size_t)digits;
}

static void write_words(Page *page, const char *text)
{
    const bool plain = page->notation == NOTATION_TEXT;
    while (*text) {
        fputs(plain && page->at_line_start ? "  " : "", page->stream);
        page->at_line_start = *text == '\n';
        if (*text == '$') {
            page->in_math = !page->in_math;
            fputs(page->notation == NOTATION_TEX ? "$" : "", page->stream);
            text++;
        } else if (page->in_math && !plain) {
            text += write_symbol(page, text);
        } else {
            fputc(*text++, page->stream);
        }
    }
}

static void write_formatted(Page *page, const char *format, va_list arguments)
{
    char text[LONGEST_SAYING];
    vsnprintf(text, sizeof text, format, arguments);
    write_words(page, text);
}

void page_say(Page *page, const char *format, ...)
{
    if (!page->in_paragraph && !page->in_formula) {
        fputs(layouts[page->notation].paragraph[0], page->stream);
        page->in_paragraph = page->at_line_start = true;
    }
    va_list arguments;
    va_start(arguments, format);
    write_formatted(page, format, arguments);
    va_end(arguments);
}

void page_end(Page *page)
{
    fputs(page->in_paragraph ? layouts[page->notation].paragraph[1] : "", page->stream);
    fputs(page->in_formula ? layouts[page->notation].formula[2] : "", page->stream);
    page->in_paragraph = page->in_formula = page->in_math = false;
}

void page_heading(Page *page, const char *title)
{
    const char *const *heading = layouts[page->notation].heading;
    page_end(page);
    if (heading[0])
        fprintf(page->stream, "%s%s%s", heading[0], title, heading[1]);
}

void page_formula(Page *page, const char *format, ...)
{
    page_end(page);
    fputs(layouts[page->notation].formula[0], page->stream);
    page->in_formula = page->in_math = page->at_line_start = true;
    va_list arguments;
    va_start(arguments, format);
    write_formatted(page, format, arguments);
    va_end(arguments);
    fputs(layouts[page->notation].formula[1], page->stream);
}

void page_number(Page *page, const fmpq_t value)
{
    formula_write_number(page->stream, page->notation, value);
}

void page_json_number(Page *page, const json_t *number)
{
    fmpq_t value;
    Error error;
    fmpq_init(value);
    if (number_from_json(value, number, &error))
        page_number(page, value);
    else
        fputc('?', page->stream);
    fmpq_clear(value);
}

void page_float(Page *page, double value)
{
    formula_write_float(page->stream, page->notation, value);
}

void page_rough(Page *page, double value)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.3g", value);
    page_float(page, strtod(digits, NULL));
}

/* Writes what precedes entry i of a list. Returns that entry, or the last once `most` have been shown. */
static slong next_entry(Page *page, slong i, slong count, slong most)
{
    const bool wraps =
        page->notation == NOTATION_TEXT && i % ENTRIES_IN_A_LINE == 0 && count > 3 * ENTRIES_IN_A_LINE / 2;
    fputs(i == 0 ? "(" : wraps && i < most ? ",\n    " : layouts[page->notation].comma, page->stream);
    if (i < most || i == count - 1)
        return i;
    write_words(page, "..., ");
    return count - 1;
}

void page_numbers(Page *page, const fmpq *values, slong count)
{
    for (slong i = 0; i < count; i++) {
        i = next_entry(page, i, count, MOST_ENTRIES);
        page_number(page, values + i);
    }
    fputc(')', page->stream);
}

void page_floats(Page *page, const double *values, slong count)
{
    for (slong i = 0; i < count; i++) {
        i = next_entry(page, i, count, MOST_ENTRIES);
        page_float(page, values[i]);
    }
    fputc(')', page->stream);
}

void page_variables(Page *page, const System *system)
{
    for (slong i = 0; i < system->n; i++) {
        i = next_entry(page, i, system->n, system->n > MOST_NAMES ? 2 : MOST_NAMES);
        formula_write_variable(page->stream, page->notation, i, system);
    }
    fputc(')', page->stream);
}

slong page_most_terms(const Page *page)
{
    return layouts[page->notation].most_terms;
}

bool page_polynomial(Page *page, Polynomial polynomial)
{
    const slong most = page_most_terms(page);
    const bool whole = fmpq_mpoly_length(polynomial.p, polynomial.ctx) <= most;
    formula_write_polynomial(page->stream, page->notation, polynomial, most, layouts[page->notation].line_break);
    write_words(page, whole ? "" : " + ...");
    return whole;
}
