#include "search/maps/diary.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

#include "input/word.h"
#include "parallel/clock.h"
#include "search/journal.h"
#include "search/names.h"
#include "search/parcel.h"
#include "search/record.h"

/* Each line goes to the system at once, so a kill loses none. A crash of the machine may lose this much. */
static const double SYNC_SECONDS = 2;

static const char KEY_PREFIX[] = "{\"key\":\"";

/* Keys hold no quotes, so they are found without parsing. Returns the number of damaged lines. */
static long read_lines(Diary *diary)
{
    char *line = NULL;
    size_t capacity = 0;
    long damaged = 0;
    bool ended = true;
    for (ssize_t length; (length = getline(&line, &capacity, diary->stream)) > 0;) {
        const char *key = line + strlen(KEY_PREFIX);
        ended = line[length - 1] == '\n';
        if (!ended || strncmp(line, KEY_PREFIX, strlen(KEY_PREFIX)) != 0 || line[length - 2] != '}') {
            damaged++;
            continue;
        }
        char *name = strndup(key, strcspn(key, "\""));
        json_object_set_new_nocheck(diary->lines, name, json_stringn_nocheck(line, (size_t)length));
        free(name);
    }
    free(line);
    fseek(diary->stream, 0, SEEK_END);
    if (!ended)
        fputc('\n', diary->stream);
    return damaged;
}

bool diary_open(Diary *diary, const Ledger *ledger, json_t *subject, Error *error)
{
    const char *folder = ledger->settings.checkpoint;
    const bool ok = !folder || journal_open_for(folder, subject, error);
    json_decref(subject);
    if (!folder || !ok)
        return ok;
    char text[PATH_MAX + 64];
    snprintf(text, sizeof text, "%s/%s", folder, JOURNAL_STEPS);
    *diary = (Diary){.stream = fopen(text, "a+"), .path = strdup(text), .lines = json_object()};
    if (!diary->stream)
        return error_set(error, ERROR_INPUT, "%s: cannot write it: %s", diary->path, strerror(errno));
    setvbuf(diary->stream, diary->buffer, _IOFBF, sizeof diary->buffer);
    rewind(diary->stream);
    const long damaged = read_lines(diary);
    const size_t found = json_object_size(diary->lines);
    snprintf(text, sizeof text, "resuming with %zu finished step%s from the checkpoint%s", found, found == 1 ? "" : "s",
             damaged ? "; its damaged lines are left out" : "");
    if (found || damaged)
        ledger_note(ledger, text);
    return true;
}

void diary_close(Diary *diary)
{
    if (diary->stream)
        fclose(diary->stream);
    json_decref(diary->lines);
    free(diary->path);
}

bool diary_recall(Diary *diary, const char *key, Answer *answer)
{
    const json_t *text = json_object_get(diary->lines, key);
    if (!text)
        return false;
    json_t *line = json_loadb(json_string_value(text), json_string_length(text), 0, NULL);
    json_t *certificate = json_object_get(line, "certificate");
    const int status = word_find(record_text(line, "status"), names_of_statuses);
    const bool whole = status >= 0 && status != NODE_STOPPED && (status == NODE_PROVED) == json_is_object(certificate);
    *answer = (Answer){.outcome = outcome_of_nothing()};
    if (whole) {
        answer->outcome.status = (NodeStatus)status;
        answer->outcome.certificate = status == NODE_PROVED ? json_incref(certificate) : NULL;
        answer->findings = json_incref(json_object_get(line, "findings"));
    }
    json_decref(line);
    json_object_del(diary->lines, key);
    return whole;
}

void diary_add(Diary *diary, Ledger *ledger, const char *key, const Answer *answer)
{
    const Outcome *outcome = &answer->outcome;
    const NodeStatus status = outcome->overran ? NODE_FAILED : outcome->status;
    if (!diary->stream || status == NODE_STOPPED || status == NODE_TOO_LARGE)
        return;
    json_t *findings = json_copy(answer->findings);
    json_object_del(findings, PARCEL_TEXTS);
    json_t *line = json_pack("{ss ss so* sO*}", "key", key, "status", names_of_statuses[status], "findings", findings,
                             "certificate", outcome->certificate);
    char *text = json_dumps(line, JSON_COMPACT);
    const char *proof = json_string_value(json_array_get(json_object_get(answer->findings, PARCEL_TEXTS), 0));
    bool written = fprintf(diary->stream, "%.*s%s%s}\n", (int)strlen(text) - 1, text, proof ? ",\"certificate\":" : "",
                           proof ? proof : "") > 0 &&
                   fflush(diary->stream) == 0;
    if (written && clock_seconds() - diary->synced_at > SYNC_SECONDS) {
        written = fdatasync(fileno(diary->stream)) == 0;
        diary->synced_at = clock_seconds();
    }
    if (!written) {
        Error error;
        error_set(&error, ERROR_RUNTIME, "%s: cannot write it: %s", diary->path, strerror(errno));
        ledger_fail(ledger, &error);
    }
    free(text);
    json_decref(line);
}
