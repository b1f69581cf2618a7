/* The checkpoint of a map or a rate: one line of JSON for each finished step, added to a single file. A file for each
 * would cost more than the steps. A line that is cut off or damaged costs that step. */
#ifndef CONELYAP_SEARCH_MAPS_DIARY_H
#define CONELYAP_SEARCH_MAPS_DIARY_H

#include "search/ledger.h"

/* All zeros are a diary that keeps nothing. */
typedef struct {
    FILE *stream;
    char *path;
    json_t *lines; /* of earlier runs, as text, by key */
    double synced_at;
    char buffer[1 << 16]; /* so that most lines take one call to the system */
} Diary;

/* Opens the checkpoint, if the settings name one. It must be of the same `subject`, which this takes. */
bool diary_open(Diary *diary, const Ledger *ledger, json_t *subject, Error *error);
void diary_close(Diary *diary);

/* Takes the key's answer of an earlier run out of the diary. Its certificate has yet to be checked. */
bool diary_recall(Diary *diary, const char *key, Answer *answer);

/* Writes the answer, unless another run could do better. Its certificate may be the text in its findings. A failure
 * ends the search. */
void diary_add(Diary *diary, Ledger *ledger, const char *key, const Answer *answer);

#endif
