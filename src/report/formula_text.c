/* Users' text and names. */
#include "report/formula.h"

#include <ctype.h>
#include <string.h>

#include "model/utf8.h"

int formula_stem_length(const char *name)
{
    int length = (int)strlen(name);
    while (length > 1 && isdigit((unsigned char)name[length - 1]))
        length--;
    return length;
}

static const char MULTIPLIER[] = "lambda";

/* How many underscores must follow that word, so that no variable has its name, with or without digits after it. */
static int multiplier_underscores(const System *system)
{
    const size_t length = strlen(MULTIPLIER);
    int count = 0;
    for (slong i = 0; i < system->n; i++) {
        const char *name = system->variables[i];
        if (strncmp(name, MULTIPLIER, length) != 0)
            continue;
        const size_t stem = length + strspn(name + length, "_");
        if (name[stem + strspn(name + stem, "0123456789")] == 0)
            count = FLINT_MAX(count, (int)(stem - length) + 1);
    }
    return count;
}

/* What stands for a character that means something in the notation, or NULL. */
static const char *escape(Notation notation, uint32_t code)
{
    static const struct {
        char character;
        const char *as[NOTATIONS];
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

/* A capital that looks like a Latin one has no command of its own. */
static const char *greek_letter(uint32_t code)
{
    static const char *const capitals[] = {
        "A",    "B", "\\Gamma", "\\Delta", "E",  "Z",       "H", "\\Theta",   "I",     "K", "\\Lambda", "M",      "N",
        "\\Xi", "O", "\\Pi",    "P",       NULL, "\\Sigma", "T", "\\Upsilon", "\\Phi", "X", "\\Psi",    "\\Omega"};
    static const char *const small[] = {
        "\\alpha", "\\beta",   "\\gamma",   "\\delta",  "\\varepsilon", "\\zeta", "\\eta",  "\\theta", "\\iota",
        "\\kappa", "\\lambda", "\\mu",      "\\nu",     "\\xi",         "o",      "\\pi",   "\\rho",   "\\varsigma",
        "\\sigma", "\\tau",    "\\upsilon", "\\varphi", "\\chi",        "\\psi",  "\\omega"};
    if (code >= 0x391 && code <= 0x3A9)
        return capitals[code - 0x391];
    return code >= 0x3B1 && code <= 0x3C9 ? small[code - 0x3B1] : NULL;
}

/* pdflatex stops at a character that its default fonts lack, so such a one is given by its number. */
static void write_beyond_ascii(FILE *stream, uint32_t code, const char *character)
{
    static const char known[] = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘř"
                                "ŚśŞşŠšŢţŤťŮůŰűŹźŻżŽž°±²³µ·×÷§–—‘’“”…→";
    if (greek_letter(code))
        fprintf(stream, "\\ensuremath{%s}", greek_letter(code));
    else if (strstr(known, character))
        fputs(character, stream);
    else
        fprintf(stream, "[U+%04X]", (unsigned)code);
}

void formula_write_text(FILE *stream, Notation notation, const char *text)
{
    const char *quote = notation == NOTATION_MATLAB ? "'" : notation == NOTATION_PYTHON ? "\"" : "";
    fputs(quote, stream);
    while (*text) {
        uint32_t code = 0;
        char character[5] = "";
        const int length = utf8_read(&code, text);
        const char *replacement = length ? escape(notation, code) : "?";
        memcpy(character, text, (size_t)length);
        if (!replacement && length > 1 && notation == NOTATION_TEX)
            write_beyond_ascii(stream, code, character);
        else
            fputs(replacement ? replacement : character, stream);
        text += FLINT_MAX(length, 1);
    }
    fputs(quote, stream);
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

static void write_multiplier(FILE *stream, Notation notation, long number, const System *system)
{
    if (notation != NOTATION_TEXT) {
        fprintf(stream, notation == NOTATION_TEX ? "\\lambda_{%ld}" : "<i>&lambda;</i><sub>%ld</sub>", number);
        return;
    }
    fputs(MULTIPLIER, stream);
    for (int left = multiplier_underscores(system); left > 0; left--)
        fputc('_', stream);
    fprintf(stream, "%ld", number);
}

/* A program has only the multipliers of the contacts, since those of the walls are no function of the state. */
void formula_write_variable(FILE *stream, Notation notation, slong index, const System *system)
{
    const long place = (long)(index < system->n ? index : index - system->walls);
    const char *name = index < system->n ? system->variables[index] : NULL;
    const int stem = name ? formula_stem_length(name) : 0;
    if (notation == NOTATION_MATLAB)
        fprintf(stream, "x(%ld)", place + 1);
    else if (notation == NOTATION_PYTHON)
        fprintf(stream, "x[%ld]", place);
    else if (!name)
        write_multiplier(stream, notation, (long)(index - system->n) + 1, system);
    else if (notation == NOTATION_TEXT)
        fputs(name, stream);
    else if (notation == NOTATION_TEX)
        write_tex_variable(stream, name, stem);
    else if (name[stem])
        fprintf(stream, "<i>%.*s</i><sub>%s</sub>", stem, name, name + stem);
    else
        fprintf(stream, "<i>%s</i>", name);
}
