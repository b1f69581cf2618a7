#include "input/document.h"

#include <ctype.h>
#include <flint/flint.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "model/limits.h"

struct Mark {
    json_t *value; /* a reference, so that no address is used twice */
    int line, column;
    int key_line, key_column;
    bool folded;    /* YAML has joined lines into this text */
    int start, end; /* the characters of a list in brackets */
};

typedef struct {
    Document *document;
    yaml_parser_t parser;
    yaml_event_t event;
    json_t *anchors; /* name: [value, values within, bytes within] */
    json_int_t values, bytes;
    Error *error;
} Loader;

static json_t *load_value(Loader *loader, int depth);

static Place place_of(const Loader *loader, yaml_mark_t mark)
{
    return (Place){loader->document->origin, (long)mark.line + 1, (long)mark.column + 1};
}

static bool locate_event(Loader *loader)
{
    return place_locate(loader->error, place_of(loader, loader->event.start_mark));
}

static const char *skip_characters(const char *text, size_t count)
{
    for (; *text && count; count--)
        do
            text++;
        while ((*text & 0xC0) == 0x80);
    return text;
}

/* What people mean where YAML stops at `at`, or NULL. */
static const char *likely_cause(const char *text, const char *at)
{
    const bool after_name = at > text && isalnum((unsigned char)at[-1]);
    const char *before = at;
    while (before > text && before[-1] == ' ')
        before--;
    const bool after_list = before > text && before[-1] == ']';
    if (*at == '\t')
        return "a tab is mixed with spaces here; indent with spaces";
    if (*at == '[' && after_name)
        return "a state has no index in brackets; write the states as x1, x2, ..., counting from 1, or by their names";
    if (*at == '{' && at > text && (at[-1] == '^' || at[-1] == '_'))
        return "LaTeX's braces are not read; write x1^2 for x_{1}^{2}";
    if (*at == '|' || *at == '@')
        return "YAML lets no value start with this sign; put the value in quotes";
    if (*at == '-' && at[1] == ' ' && before > text && strchr("[,", before[-1]))
        return "in brackets, YAML takes a minus and a space for a new list; write -x without the space";
    if (after_list && *at && strchr("*/'", *at))
        return NO_MATRIX_ARITHMETIC;
    const char *equals = strchr(text, '='), *colon = strchr(text, ':');
    if (*at == ':' && colon == at && equals && equals < colon && !memchr(text, '#', equals - text))
        return "a key takes a colon, as in  A: [-1 0; 0 -1]  and equations go under f, as in  f: [x' = y, y' = -x]";
    return NULL;
}

static bool syntax_error(Loader *loader)
{
    const yaml_parser_t *parser = &loader->parser;
    const char *text = loader->document->text;
    const char *problem = parser->problem ? parser->problem : "out of memory";
    if (parser->error == YAML_READER_ERROR) {
        error_set(loader->error, ERROR_INPUT, "%s", problem);
        return place_locate(loader->error, place_within(place_of(loader, (yaml_mark_t){0}), text,
                                                        text + strnlen(text, parser->problem_offset)));
    }
    const char *at = skip_characters(text, parser->problem_mark.index), *cause = likely_cause(text, at);
    if (loader->document->is_latin && *at == '\\' && at > text && at[-1] & 0x80) /* half a character of Shift JIS */
        cause = "the file is in a code page that cannot be read; save it as UTF-8";
    if (cause)
        error_set(loader->error, ERROR_INPUT, "%s", cause);
    else if (parser->context)
        error_set(loader->error, ERROR_INPUT, "not valid YAML: %s, %s that starts on line %zu", problem,
                  parser->context, parser->context_mark.line + 1);
    else
        error_set(loader->error, ERROR_INPUT, "not valid YAML: %s", problem);
    return place_locate(loader->error, place_of(loader, parser->problem_mark));
}

static bool advance(Loader *loader)
{
    yaml_event_delete(&loader->event);
    return yaml_parser_parse(&loader->parser, &loader->event) || syntax_error(loader);
}

static bool count(Loader *loader, json_int_t values, json_int_t bytes)
{
    loader->values += values;
    loader->bytes += bytes;
    if (loader->values <= LIMIT_SYSTEM_VALUES && loader->bytes <= LIMIT_SYSTEM_BYTES)
        return true;
    error_set(loader->error, ERROR_INPUT, "the file passes the limit of %d values or %d MiB, aliases included",
              LIMIT_SYSTEM_VALUES, LIMIT_SYSTEM_BYTES >> 20);
    return locate_event(loader);
}

/* Notes the place of a new value, and takes over the reference to it. */
static size_t add_mark(Loader *loader, json_t *value)
{
    Document *document = loader->document;
    const Place place = place_of(loader, loader->event.start_mark);
    if (document->mark_count == document->mark_capacity) {
        document->mark_capacity = 2 * document->mark_capacity + 64;
        document->marks = flint_realloc(document->marks, document->mark_capacity * sizeof(Mark));
    }
    document->marks[document->mark_count] =
        (Mark){.value = value, .line = (int)place.line, .column = (int)place.column};
    return document->mark_count++;
}

static bool load_scalar(Loader *loader)
{
    const char *text = (const char *)loader->event.data.scalar.value;
    const size_t length = loader->event.data.scalar.length;
    json_t *value = strlen(text) == length ? json_string(text) : NULL;
    if (!value)
        return error_set(loader->error, ERROR_INPUT, "the text holds a control character") || locate_event(loader);
    const size_t index = add_mark(loader, value);
    Mark *mark = loader->document->marks + index;
    const yaml_scalar_style_t style = loader->event.data.scalar.style;
    const size_t lines = loader->event.end_mark.line - loader->event.start_mark.line;
    mark->folded = style != YAML_LITERAL_SCALAR_STYLE && lines > (style == YAML_FOLDED_SCALAR_STYLE ? 2 : 0);
    if (style == YAML_LITERAL_SCALAR_STYLE || style == YAML_FOLDED_SCALAR_STYLE) {
        mark->line++;
        mark->column = 1;
    } else if (style != YAML_PLAIN_SCALAR_STYLE) {
        mark->column++;
    }
    return count(loader, 0, (json_int_t)length);
}

static bool is_bare_scalar(const yaml_event_t *event)
{
    return event->type == YAML_SCALAR_EVENT && event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
}

/* In brackets, YAML ends "max(0, y)" at the comma. Joins the pieces that follow to the entry, each in its column, and
 * leaves the first event that is no piece. */
static bool rejoin(Loader *loader, json_t *entry)
{
    long open = text_open_parentheses(json_string_value(entry));
    if (open <= 0)
        return advance(loader);
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fputs(json_string_value(entry), out);
    yaml_mark_t end = loader->event.end_mark;
    bool ok;
    while ((ok = advance(loader)) && open > 0 && is_bare_scalar(&loader->event)) {
        const yaml_mark_t start = loader->event.start_mark;
        const char *piece = (const char *)loader->event.data.scalar.value;
        const bool same_line = start.line == end.line;
        fprintf(out, ",%s%*s%s", same_line ? "" : "\n", (int)(start.column - (same_line ? end.column + 1 : 0)), "",
                piece);
        open += text_open_parentheses(piece);
        end = loader->event.end_mark;
    }
    fclose(out);
    json_string_set(entry, text);
    free(text);
    return ok && count(loader, 0, (json_int_t)size);
}

static bool load_list(Loader *loader, int depth)
{
    json_t *list = json_array();
    const size_t index = add_mark(loader, list);
    const bool bracketed = loader->event.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    const size_t start = loader->event.end_mark.index - 1;
    bool ok = advance(loader);
    while (ok && loader->event.type != YAML_SEQUENCE_END_EVENT) {
        const bool may_be_split = bracketed && is_bare_scalar(&loader->event);
        json_t *entry = load_value(loader, depth + 1);
        ok = json_array_append(list, entry) == 0 && (may_be_split ? rejoin(loader, entry) : advance(loader));
    }
    loader->document->marks[index].start = (int)start;
    loader->document->marks[index].end = ok && bracketed ? (int)loader->event.end_mark.index : 0;
    return ok;
}

static bool load_pair(Loader *loader, json_t *map, int depth)
{
    const Place place = place_of(loader, loader->event.start_mark);
    const json_t *key = load_value(loader, depth + 1);
    if (!key)
        return false;
    const char *name = json_string_value(key);
    if (!name)
        return error_set(loader->error, ERROR_INPUT, "a key must be a word") || place_locate(loader->error, place);
    if (json_object_get(map, name))
        return error_set(loader->error, ERROR_INPUT, "the key '%.40s' is repeated", name) ||
               place_locate(loader->error, place);
    const size_t index = loader->document->mark_count;
    if (!advance(loader) || json_object_set(map, name, load_value(loader, depth + 1)) != 0)
        return false;
    if (index < loader->document->mark_count) { /* an alias has no mark of its own */
        loader->document->marks[index].key_line = (int)place.line;
        loader->document->marks[index].key_column = (int)place.column;
    }
    return true;
}

static bool load_map(Loader *loader, int depth)
{
    json_t *map = json_object();
    add_mark(loader, map);
    while (advance(loader)) {
        if (loader->event.type == YAML_MAPPING_END_EVENT)
            return true;
        if (!load_pair(loader, map, depth))
            break;
    }
    return false;
}

static json_t *load_alias(Loader *loader)
{
    const char *name = (const char *)loader->event.data.alias.anchor;
    json_t *value;
    json_int_t values, bytes;
    if (json_unpack(json_object_get(loader->anchors, name), "[oII]", &value, &values, &bytes) == 0)
        return count(loader, values, bytes) ? value : NULL;
    error_set(loader->error, ERROR_INPUT, "the alias *%.40s refers to no finished value before it", name);
    locate_event(loader);
    return NULL;
}

static char *copy_anchor(const yaml_event_t *event)
{
    const yaml_char_t *anchor = event->data.mapping_start.anchor;
    if (event->type == YAML_SCALAR_EVENT)
        anchor = event->data.scalar.anchor;
    else if (event->type == YAML_SEQUENCE_START_EVENT)
        anchor = event->data.sequence_start.anchor;
    return anchor ? strdup((const char *)anchor) : NULL;
}

/* Loads the value that the current event starts. Its mark owns it. */
static json_t *load_value(Loader *loader, int depth)
{
    const yaml_event_type_t type = loader->event.type;
    if (type == YAML_ALIAS_EVENT)
        return load_alias(loader);
    if (depth > LIMIT_NESTING) {
        error_set(loader->error, ERROR_INPUT, "lists and maps nest deeper than the limit of %d", LIMIT_NESTING);
        locate_event(loader);
        return NULL;
    }
    const json_int_t values = loader->values, bytes = loader->bytes;
    const size_t index = loader->document->mark_count;
    char *anchor = copy_anchor(&loader->event);
    bool ok = count(loader, 1, 0);
    if (type == YAML_SCALAR_EVENT)
        ok = ok && load_scalar(loader);
    else
        ok = ok && (type == YAML_SEQUENCE_START_EVENT ? load_list(loader, depth) : load_map(loader, depth));
    json_t *value = ok ? loader->document->marks[index].value : NULL;
    if (value && anchor)
        json_object_set_new(loader->anchors, anchor,
                            json_pack("[OII]", value, loader->values - values, loader->bytes - bytes));
    free(anchor);
    return value;
}

/* Empty documents, which a stray "---" leaves, do not count. */
static bool load_stream(Loader *loader)
{
    Document *document = loader->document;
    while (advance(loader)) {
        const yaml_event_type_t type = loader->event.type;
        if (type == YAML_STREAM_END_EVENT)
            return document->root || error_set(loader->error, ERROR_INPUT,
                                               "%s:1:1: the file is empty; a system needs "
                                               "at least a line like  A: [[-1, 0], [0, -1]]",
                                               document->origin);
        if (type == YAML_STREAM_START_EVENT || type == YAML_DOCUMENT_START_EVENT || type == YAML_DOCUMENT_END_EVENT ||
            (type == YAML_SCALAR_EVENT && !loader->event.data.scalar.length))
            continue;
        if (document->root)
            return error_set(loader->error, ERROR_INPUT, "a second document starts here; a file holds one system") ||
                   locate_event(loader);
        document->root = load_value(loader, 1);
        if (!document->root)
            break;
    }
    return false;
}

static long scan_escape(const char *text)
{
    const bool whole = text[0] == '\\' && text[1] == 'u' && strspn(text + 2, "0123456789abcdefABCDEF") >= 4;
    return whole ? strtol((char[]){text[2], text[3], text[4], text[5], '\0'}, NULL, 16) : 0;
}

/* JSON writes a character past U+FFFF as two escapes, and YAML as one. */
static void join_surrogates(char *text)
{
    char *out = text;
    while (*text) {
        const long high = scan_escape(text) - 0xD800, low = high >= 0 ? scan_escape(text + 6) - 0xDC00 : -1;
        if (high < 0x400 && low >= 0 && low < 0x400) {
            text += 12;
            out += snprintf(out, 11, "\\U%08X", (unsigned)(0x10000 + (high << 10) + low));
            continue;
        }
        if (*text == '\\' && text[1])
            *out++ = *text++;
        *out++ = *text++;
    }
    *out = '\0';
}

/* Habits that YAML forbids but that leave no doubt: indenting with tabs alone, MATLAB's ';' after a matrix, the
 * fences of a Markdown block, and a line of JSON that // makes a comment. */
static void forgive_habits(char *text)
{
    const bool tabs_alone = !strstr(text, "\n ");
    for (char *c = text; *c; c++) {
        if (*c == '\t' && tabs_alone)
            *c = ' ';
        if (*c == ']' && c[1] == ';' && strchr("\n#", c[2 + strspn(c + 2, " \t")]))
            c[1] = ' ';
        if ((c == text || c[-1] == '\n') && strncmp(c, "```", 3) == 0)
            *c = '#';
        if ((c == text || c[-1] == '\n') && strncmp(c + strspn(c, " \t"), "//", 2) == 0)
            c[strspn(c, " \t")] = '#';
    }
}

bool document_load(Document *document, const char *bytes, size_t size, Error *error)
{
    document->text = text_clean(bytes, size, document->origin, error);
    if (!document->text)
        return false;
    document->is_latin = text_is_latin(bytes, size);
    join_surrogates(document->text);
    forgive_habits(document->text);
    Loader loader = {.document = document, .anchors = json_object(), .error = error};
    yaml_parser_initialize(&loader.parser);
    yaml_parser_set_input_string(&loader.parser, (const unsigned char *)document->text, strlen(document->text));
    const bool ok = load_stream(&loader);
    yaml_event_delete(&loader.event);
    yaml_parser_delete(&loader.parser);
    json_decref(loader.anchors);
    return ok;
}

void document_clear(Document *document)
{
    for (size_t i = 0; i < document->mark_count; i++)
        json_decref(document->marks[i].value);
    flint_free(document->marks);
    free(document->text);
}

static Mark find_mark(const Document *document, const json_t *value)
{
    for (size_t i = 0; i < document->mark_count; i++)
        if (document->marks[i].value == value)
            return document->marks[i];
    return (Mark){0};
}

Place document_place(const Document *document, const json_t *value)
{
    const Mark mark = find_mark(document, value);
    return (Place){document->origin, mark.line, mark.column};
}

Place document_key_place(const Document *document, const json_t *value)
{
    const Mark mark = find_mark(document, value);
    return mark.key_line ? (Place){document->origin, mark.key_line, mark.key_column} : document_place(document, value);
}

bool document_is_folded(const Document *document, const json_t *value)
{
    return find_mark(document, value).folded;
}

char *document_source(const Document *document, const json_t *list)
{
    const Mark mark = find_mark(document, list);
    if (!mark.end)
        return NULL;
    const char *start = skip_characters(document->text, mark.start);
    return strndup(start, skip_characters(start, mark.end - mark.start) - start);
}

bool document_refuse(Error *error, const Document *document, const json_t *value, const char *format, ...)
{
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_set(error, ERROR_INPUT, "%s", cause);
    return place_locate(error, document_place(document, value));
}
