/* A cell gets a first look, then the rungs of its goal's ladder, and is halved when none proves it. Each of these steps
 * is one assignment, whose ticket is the cell. */
#include "search/maps/mapping.h"

#include "methods/maps/admit.h"
#include "methods/maps/cell.h"
#include "parallel/ranks.h"
#include "proof/result.h"
#include "search/maps/atlas.h"
#include "search/maps/diary.h"
#include "search/maps/ladder.h"

/* What one cell may spend on each goal, by the estimates. */
static const double CELL_SECONDS = 0.1, CELL_FIRST_RUNGS = 10;

typedef struct {
    Atlas atlas;
    Ladder ladders[2]; /* per goal */
    CellQueue queue;
    Diary diary;
    long running;
    long steps;
    long resumed;
} Mapping;

static bool open_books(Ledger *ledger, Error *error)
{
    const Grid *grid = ledger->job->subject;
    Mapping *mapping = ledger->books = calloc(1, sizeof(Mapping));
    atlas_init(&mapping->atlas, grid);
    queue_add(&mapping->queue, &mapping->atlas.root);
    System *typical = admit_family(grid->family, error);
    bool ok = typical;
    for (Goal goal = GOAL_STABLE; ok && goal <= GOAL_UNSTABLE; goal++) {
        const LadderTerms terms = {goal, goal == GOAL_UNSTABLE, CELL_SECONDS, CELL_FIRST_RUNGS};
        ok = ladder_init(&mapping->ladders[goal], typical, &ledger->settings, terms, error);
    }
    system_destroy(typical);
    return ok && diary_open(&mapping->diary, ledger, json_pack("{so}", "map", family_to_json(grid->family)), error);
}

static void close_books(void *books)
{
    Mapping *mapping = books;
    atlas_clear(&mapping->atlas);
    diary_close(&mapping->diary);
    free(mapping);
}

static void name_step(char key[GRID_KEY_BYTES], const Mapping *mapping, const GridCell *cell)
{
    const int length = grid_name(key, mapping->atlas.grid, &cell->span);
    snprintf(key + length, GRID_KEY_BYTES - length, "%s",
             cell->looked ? mapping->ladders[cell->goal].rungs[cell->rung].name : "look");
}

/* Moves the cell to its next step. False when it has none. */
static bool choose_step(const Mapping *mapping, GridCell *cell, const char *corners)
{
    for (Goal goal = GOAL_STABLE; goal <= GOAL_UNSTABLE; goal++) {
        if (!corners_allow(corners, goal))
            continue;
        cell->goal = goal;
        for (cell->rung = 0; cell->rung < mapping->ladders[goal].count; cell->rung++)
            if (!(cell->settled[goal] >> cell->rung & 1))
                return true;
        if (!cell->looked)
            return true;
    }
    return false;
}

static void halve(Mapping *mapping, GridCell *cell)
{
    if (!atlas_halve(&mapping->atlas, cell))
        return;
    queue_add(&mapping->queue, cell->halves);
    queue_add(&mapping->queue, cell->halves + 1);
}

static void heed_corners(Mapping *mapping, const GridCell *cell, const Answer *answer)
{
    const char *corners = json_string_value(json_object_get(answer->findings, "corners"));
    if (corners)
        atlas_set_corners(&mapping->atlas, cell, corners);
}

static void heed_failure(Mapping *mapping, GridCell *cell, NodeStatus status)
{
    if (cell->looked)
        cell->settled[cell->goal] |= ladder_settled(&mapping->ladders[cell->goal], cell->rung, status);
    cell->looked = true;
    queue_add(&mapping->queue, cell);
}

static json_t *create_brief(const Mapping *mapping, const GridCell *cell, const char *corners, json_t *hints)
{
    json_t *span = json_array();
    for (slong j = 0; j < mapping->atlas.grid->family->count; j++) {
        json_array_append_new(span, json_integer(cell->span.low[j]));
        json_array_append_new(span, json_integer(cell->span.high[j]));
    }
    return json_pack("{so ss* so*}", "span", span, "corners", corners, "hints", hints);
}

/* A failure of an earlier run stands. Its proof goes to a worker to be checked, as a look without corners. */
static json_t *recall_step(Mapping *mapping, GridCell *cell, bool *recalled)
{
    char key[GRID_KEY_BYTES];
    Answer answer;
    name_step(key, mapping, cell);
    *recalled = diary_recall(&mapping->diary, key, &answer);
    if (!*recalled)
        return NULL;
    heed_corners(mapping, cell, &answer);
    char *text = answer.outcome.certificate ? json_dumps(answer.outcome.certificate, JSON_COMPACT) : NULL;
    json_t *brief = text ? create_brief(mapping, cell, "", json_pack("[s]", text)) : NULL;
    cell->rechecking = text;
    if (!text) {
        mapping->resumed++;
        heed_failure(mapping, cell, answer.outcome.status);
    }
    free(text);
    answer_clear(&answer);
    return brief;
}

/* False when the cell needed no group for its step. */
static bool assign(Ledger *ledger, GridCell *cell, Assignment *assignment)
{
    Mapping *mapping = ledger->books;
    char corners[MOST_CORNERS + 1];
    bool recalled = false;
    atlas_get_corners(corners, &mapping->atlas, cell);
    if (!choose_step(mapping, cell, corners)) {
        halve(mapping, cell);
        return false;
    }
    *assignment = (Assignment){.node = {.method = METHOD_RAYS, .goal = GOAL_UNSTABLE}, .ticket = cell};
    if (json_object_size(mapping->diary.lines))
        assignment->brief = recall_step(mapping, cell, &recalled);
    if (recalled)
        return assignment->brief;
    if (cell->looked) {
        const Rung *rung = &mapping->ladders[cell->goal].rungs[cell->rung];
        assignment->node = rung->node;
        assignment->terms = ladder_terms(rung, &ledger->settings);
        assignment->brief = create_brief(mapping, cell, NULL, NULL);
    } else {
        assignment->brief = create_brief(mapping, cell, corners, atlas_hints(&mapping->atlas, cell, corners));
    }
    return true;
}

static bool take(Ledger *ledger, Assignment *assignment)
{
    Mapping *mapping = ledger->books;
    while (mapping->queue.count && !atlas_is_full(&mapping->atlas)) {
        if (assign(ledger, queue_take(&mapping->queue), assignment)) {
            mapping->running++;
            return true;
        }
    }
    return false;
}

static PetscErrorCode look(const Grid *grid, const ParameterBox *box, const json_t *brief, const Group *group,
                           Answer *answer)
{
    const json_t *texts = json_object_get(brief, "hints");
    json_t *hints = json_array();
    char corners[MOST_CORNERS + 1];
    Group alone = *group;

    PetscFunctionBeginUser;
    alone.comm = PETSC_COMM_SELF;
    snprintf(corners, sizeof corners, "%s", json_string_value(json_object_get(brief, "corners")));
    for (size_t i = 0; i < json_array_size(texts); i++)
        json_array_append_new(hints, json_loads(json_string_value(json_array_get(texts, i)), 0, NULL));
    PetscCall(cell_look(grid->family, box, corners, hints, &alone, &answer->outcome));
    answer->findings = json_pack("{ss}", "corners", corners);
    json_decref(hints);
    PetscFunctionReturn(0);
}

static PetscErrorCode run(const Job *job, const Assignment *assignment, const Group *group, Answer *answer)
{
    const Grid *grid = job->subject;
    const json_t *ends = json_object_get(assignment->brief, "span");
    Span span;
    ParameterBox box;

    PetscFunctionBeginUser;
    for (slong j = 0; j < grid->family->count; j++) {
        span.low[j] = (int)json_integer_value(json_array_get(ends, 2 * j));
        span.high[j] = (int)json_integer_value(json_array_get(ends, 2 * j + 1));
    }
    parameter_box_init(&box);
    grid_box(&box, grid, &span);
    if (assignment->node.method != METHOD_RAYS)
        PetscCall(cell_run(grid->family, &box, job->run_node, &assignment->node, group, &answer->outcome));
    else if (ranks_is_first(group->comm))
        PetscCall(look(grid, &box, assignment->brief, group, answer));
    parameter_box_clear(&box);
    PetscFunctionReturn(0);
}

static void record(Ledger *ledger, void *ticket, const Answer *answer)
{
    Mapping *mapping = ledger->books;
    const Outcome *outcome = &answer->outcome;
    GridCell *cell = ticket;
    const bool rechecked = cell->rechecking;
    mapping->running--;
    cell->rechecking = false;
    if ((outcome->status == NODE_STOPPED && !outcome->overran) || (rechecked && !outcome->certificate)) {
        queue_add(&mapping->queue, cell);
        return;
    }
    ++*(rechecked ? &mapping->resumed : &mapping->steps);
    if (!rechecked && ledger->settings.checkpoint) {
        char key[GRID_KEY_BYTES];
        name_step(key, mapping, cell);
        diary_add(&mapping->diary, ledger, key, answer);
    }
    heed_corners(mapping, cell, answer);
    if (outcome->status == NODE_PROVED)
        atlas_prove(&mapping->atlas, cell, outcome->certificate);
    else
        heed_failure(mapping, cell, outcome->status);
}

static bool is_complete(const void *books)
{
    const Mapping *mapping = books;
    return !mapping->running && (!mapping->queue.count || atlas_is_full(&mapping->atlas));
}

static void tick(Ledger *ledger, double seconds)
{
    const Observer *observer = &ledger->job->observer;
    const Mapping *mapping = ledger->books;
    const Atlas *atlas = &mapping->atlas;
    char text[128];
    snprintf(text, sizeof text, "%.1f%% stable, %.1f%% unstable; %ld cells, %ld of them open", 100 * atlas->shares[1],
             100 * atlas->shares[0], atlas->cells, mapping->queue.count + mapping->running);
    if (observer->standing)
        observer->standing(observer->data, text, seconds);
}

static json_t *create_result(Ledger *ledger)
{
    const Mapping *mapping = ledger->books;
    const Grid *grid = mapping->atlas.grid;
    json_t *result = json_pack("{si ss}", "format", RESULT_FORMAT, "version", CONELYAP_VERSION_STRING);
    json_object_update_new(result, family_to_json(grid->family));
    json_object_set_new(result, "search",
                        json_pack("{ss si sI sI s[ii]}", "ended", mapping->queue.count ? "size-limit" : "exhausted",
                                  "resolution", grid->resolution, "steps", (json_int_t)mapping->steps, "resumed",
                                  (json_int_t)mapping->resumed, "rungs", mapping->ladders[GOAL_STABLE].count,
                                  mapping->ladders[GOAL_UNSTABLE].count));
    atlas_describe(result, &mapping->atlas);
    return result;
}

const Agenda mapping_agenda = {.open = open_books,
                               .close = close_books,
                               .take = take,
                               .run = run,
                               .record = record,
                               .is_complete = is_complete,
                               .tick = tick,
                               .result = create_result};
