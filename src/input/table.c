#include "input/table.h"

#include <string.h>
#include <strings.h>

#include "model/limits.h"

typedef struct {
    Document *table;
    const char *at;
    Place place; /* of `at` */
    bool semicolon_columns;
    int brackets;
    Error *error;
    /* The open row, and the separators that it has used. */
    json_t *row;
    int separators; /* since its last entry */
    bool spaced;
    Place tight_comma;
} Scanner;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static void move_to(Scanner *scanner, const char *position)
{
    scanner->place = place_within(scanner->place, scanner->at, position);
    scanner->at = position;
}

static bool refuse(const Scanner *scanner, const char *cause)
{
    return error_set(scanner->error, ERROR_INPUT, "%s", cause) || place_locate(scanner->error, scanner->place);
}

/* A spreadsheet's "#N/A" or "#DIV/0!" is a bad entry. Taken for a comment, it would drop a row unseen. */
static bool is_comment(const char *text)
{
    if (*text != '#')
        return *text == '%';
    const size_t length = 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return strncmp(text, "#N/A", 4) != 0 && (length < 4 || (text[length] != '!' && text[length] != '?'));
}

/* A line is a title or a header when none of its words starts like a number. */
static bool is_heading(const char *line)
{
    while (*(line += strspn(line, " \t,;\"'")) && *line != '\n' && !is_comment(line)) {
        const size_t length = strcspn(line, " \t,;\"'\n");
        const bool not_finite = length == 3 && (strncasecmp(line, "nan", 3) == 0 || strncasecmp(line, "inf", 3) == 0);
        if (not_finite || strchr("#[.0123456789", line[strspn(line, "+-")]))
            return false;
        line += length;
    }
    return true;
}

/* "1;2" is a row of a spreadsheet, while "1 2; 3 4" and "1, 2;" are MATLAB. */
static bool has_semicolon_columns(const char *line)
{
    line += strspn(line, " \t");
    line += strcspn(line, " \t;[\n");
    line += strspn(line, " \t");
    return *line == ';' && !strchr("\n", line[strspn(line, "; \t")]);
}

static bool end_row(Scanner *scanner)
{
    if (scanner->spaced && scanner->tight_comma.origin) {
        scanner->place = scanner->tight_comma;
        return refuse(scanner, "this may be a decimal comma; write decimals with a point, or a space after the comma");
    }
    scanner->row = NULL;
    scanner->separators = 0;
    scanner->spaced = false;
    scanner->tight_comma.origin = NULL;
    return true;
}

static bool scan_entry(Scanner *scanner)
{
    Document *table = scanner->table;
    if (scanner->separators > (scanner->row ? 1 : 0))
        return refuse(scanner, "the entry before this one is empty; write 0 for a zero");
    if (table->mark_count > LIMIT_STATES * (LIMIT_WALLS + 2))
        return refuse(scanner, "the matrix has more entries than the limits on states and walls allow");
    const bool quoted = *scanner->at == '"';
    const char *start = scanner->at + quoted;
    const char *ends = scanner->semicolon_columns ? " \t\n;" : " \t\n;,[]";
    const size_t length = strcspn(start, quoted ? "\"\n" : ends);
    if (quoted && start[length] != '"')
        return refuse(scanner, "the quote is not closed");
    if (scanner->row) {
        scanner->spaced |= !scanner->separators;
    } else {
        scanner->row = document_add(table, json_array(), scanner->place);
        json_array_append(table->root, scanner->row);
    }
    json_array_append(scanner->row, document_add(table, json_stringn_nocheck(start, length), scanner->place));
    scanner->separators = 0;
    move_to(scanner, start + length + quoted);
    return true;
}

/* Takes one entry, one comment or one sign. */
static bool scan_next(Scanner *scanner)
{
    const char *at = scanner->at, *next = at + 1;
    bool ok = true;
    if (is_comment(at)) {
        next = strchrnul(at, '\n');
    } else if (strncmp(at, "...", 3) == 0) { /* MATLAB continues the row */
        next = text_skip_spaces(at + 3);
    } else if (*at == (scanner->semicolon_columns ? ';' : ',')) {
        scanner->separators += scanner->row || !scanner->brackets;
        if (*at == ',' && scanner->row && is_digit(at[-1]) && is_digit(at[1]))
            scanner->tight_comma = scanner->place;
    } else if (strchr("\n;[]", *at)) {
        scanner->brackets += (*at == '[') - (*at == ']');
        ok = scanner->brackets < 0 ? refuse(scanner, "this bracket closes nothing") : end_row(scanner);
    } else if (!strchr(" \t", *at)) {
        return scan_entry(scanner);
    }
    move_to(scanner, next);
    return ok;
}

bool table_parse(Document *table, const char *text, Place place, bool is_file, Error *error)
{
    table->text = text_plain(text);
    Scanner scanner = {.table = table, .at = table->text, .place = place, .error = error};
    table->origin = place.origin;
    table->root = document_add(table, json_array(), place);
    while (is_file && strchr(scanner.at, '\n') && is_heading(scanner.at))
        move_to(&scanner, strchr(scanner.at, '\n') + 1);
    scanner.semicolon_columns = is_file && has_semicolon_columns(scanner.at);
    bool ok = true;
    while (ok && *scanner.at)
        ok = scan_next(&scanner);
    ok = ok && end_row(&scanner) && (!scanner.brackets || refuse(&scanner, "a bracket is not closed"));
    if (ok && is_file && !json_array_size(table->root))
        ok = document_refuse(error, table, table->root, "the file holds no numbers");
    return ok;
}
