#include "input/heading.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "input/cells.h"

bool heading_is_entry(const char *field, size_t length, const Scope *constants)
{
    const size_t signs = FLINT_MIN(strspn(field, "+-"), length);
    const char *word = field + signs;
    if (signs == length)
        return false;
    if (length - signs == 3 && (strncasecmp(word, "nan", 3) == 0 || strncasecmp(word, "inf", 3) == 0))
        return true;
    if (strchr("#[.0123456789", *word) || (signs == 1 && (name_length(word) || *word == '(')))
        return true;
    const char *name = word + strspn(word, "(-");
    const size_t size = name_length(name);
    return size && (name[size] == '*' || (scope_knows(constants, name) && !memchr(field, ' ', length)));
}

/* "1;2" is a row of a spreadsheet, while "1 2; 3 4" and "1, 2;" are MATLAB. */
static bool has_semicolon_columns(const char *line)
{
    line += strspn(line, " \t");
    line += strcspn(line, strchr("+-.0123456789", *line) ? " \t;[\n" : ";[\n");
    line += strspn(line, " \t");
    return *line == ';' && !strchr("\n", line[strspn(line, "; \t")]);
}

static char delimiter_of(const char *line)
{
    const size_t length = strcspn(line, "\n");
    if (has_semicolon_columns(line))
        return ';';
    if (memchr(line, '[', length) && strchr("[+-.0123456789", line[strspn(line, " \t")]))
        return '\0';
    const size_t indent = strspn(line, " \t");
    return memchr(line, ',', length) ? ',' : memchr(line + indent, '\t', length - indent) ? '\t' : '\0';
}

/* Gives the next field of a line without its quotes and spaces, and moves past it; NULL at the end. */
static const char *next_field(size_t *length, const char **at, char delimiter)
{
    const char *start = *at + strspn(*at, delimiter == '\t' ? " " : " \t"), *end;
    if (!*start || *start == '\n' || cells_is_comment(start))
        return NULL;
    const char ends[] = {'\n', delimiter ? delimiter : ' ', delimiter ? '\0' : '\t', '\0'};
    if (*start == '"' || *start == '\'') {
        end = start + 1 + strcspn(start + 1, (char[]){*start, '\n', '\0'});
        start++;
        *at = end + strcspn(end, ends);
    } else {
        *at = end = start + strcspn(start, ends);
    }
    while (end > start && end[-1] == ' ')
        end--;
    *at += delimiter && **at == delimiter;
    *length = end - start;
    return start;
}

typedef struct {
    slong fields, entries;
    bool starts_empty, starts_with_word, counts;
} Line;

static Line survey(const char *line, char delimiter, const Scope *constants)
{
    Line found = {.counts = true};
    size_t length;
    long first = 0;
    slong k = 0;
    for (const char *field; (field = next_field(&length, &line, delimiter)); k++) {
        const bool is_entry = length && heading_is_entry(field, length, constants);
        found.fields += length > 0;
        found.entries += is_entry;
        if (k == 0) {
            found.starts_empty = !length;
            found.starts_with_word = length && !is_entry;
            continue;
        }
        first = k == 1 ? *field == '1' : first;
        found.counts &=
            length && length < 10 && strspn(field, "0123456789") == length && strtol(field, NULL, 10) == first + k - 1;
    }
    found.counts &= found.starts_empty && k > 1;
    return found;
}

static const char *next_line(const char *line)
{
    line = strchrnul(line, '\n');
    return line + (*line == '\n');
}

/* A title may hold a number, as "Plant 2" does, when the lines of entries have a delimiter that it has not. */
static bool is_title(const char *line, Line found, const Scope *constants)
{
    if (!found.starts_with_word)
        return false;
    for (int ahead = 0; ahead < 4 && *(line = next_line(line)); ahead++)
        if (delimiter_of(line) && survey(line, delimiter_of(line), constants).entries)
            return delimiter_of(line) != '\t' || found.entries < found.fields - 1;
    return false;
}

json_t *heading_split(const char *line)
{
    const char delimiter = delimiter_of(line);
    json_t *names = json_array();
    size_t length;
    for (const char *field; (field = next_field(&length, &line, delimiter));)
        if (length)
            json_array_append_new(names, json_stringn_nocheck(field, length));
    return names;
}

void heading_find(Heading *heading, const char *text, const Scope *constants)
{
    *heading = (Heading){0};
    for (heading->end = text; *heading->end; heading->end = next_line(heading->end)) {
        const char *line = heading->end, *start = line + strspn(line, " \t");
        const char delimiter =
            *line == '\t' && !strchr(line, ',') && delimiter_of(line) != ';' ? '\t' : delimiter_of(line);
        if (cells_is_comment(start) && (!heading->line || heading->is_comment))
            *heading = (Heading){line, .line = start + 1, .is_comment = true};
        const Line found = survey(line, delimiter, constants);
        const bool counts = found.counts && !heading->has_corner && (delimiter != '\t' || *next_line(line) != '\t');
        if (found.entries && !counts && (delimiter || !is_title(line, found, constants)))
            break;
        if (found.fields)
            *heading = (Heading){line, .line = line, .counts = counts,
                                 .has_corner = found.starts_empty && (delimiter != '\t' || counts)};
    }
    heading->delimiter = delimiter_of(heading->end);
    heading->names = heading->line ? heading_split(heading->line) : NULL;
}
