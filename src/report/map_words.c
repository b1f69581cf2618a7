#include "report/map_words.h"

#include "model/json.h"
#include "model/number.h"
#include "report/text_node.h"

void page_decimal(Page *page, const fmpq_t value)
{
    char text[32];
    fmpq_t read;
    Error error;
    fmpq_init(read);
    snprintf(text, sizeof text, "%.14g", fmpq_get_d(value));
    if (!strchr(text, 'e') && number_parse(read, text, &error) && fmpq_equal(read, value))
        page_say(page, "%s", text);
    else
        page_number(page, value);
    fmpq_clear(read);
}

void study_print_time(FILE *stream, const Result *result)
{
    const json_t *search = json_object_get(result->json, "search");
    const size_t ranks = json_array_size(json_object_get(result->json, "ranks"));
    fprintf(stream, "The search %s %s on %zu rank%s.\n",
            json_has_text(search, "ended", "signal")       ? "was interrupted after"
            : json_has_text(search, "ended", "time-limit") ? "reached its time limit after"
            : json_has_text(search, "ended", "memory")     ? "ran out of memory after"
                                                           : "took",
            text_duration(json_number_value(json_object_get(search, "seconds"))).text, ranks, plural((slong)ranks));
}
