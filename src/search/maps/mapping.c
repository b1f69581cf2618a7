/* A cell gets a first look, then the rungs of its goal's ladder, and is halved when none proves it. Each of these steps
 * is one assignment, whose ticket is the cell. */
#include "search/maps/mapping.h"

#include "methods/maps/admit.h"
#include "methods/maps/cell.h"
#include "methods/methods.h"
#include "parallel/clock.h"
#include "proof/result.h"
#include "search/maps/atlas.h"
#include "search/maps/diary.h"
#include "search/maps/errand.h"
#include "search/maps/odds.h"

/* What the rungs of each goal may add up to, by the estimates. */
static const double LADDER_SECONDS = 3, LADDER_FIRST_RUNGS = 100;

typedef struct {
    Atlas atlas;
    Ladder ladders[2]; /* per goal */
    Odds odds;
    CellQueue queue;
    Diary diary;
    long running;
    long steps;
    long resumed;
} Mapping;

/* The witnesses of the other methods are about one member. */
static bool covers_a_cell(const Node *node)
{
    return node_is_of_forms(node) || node->method == METHOD_SHAPED || node->method == METHOD_PIECES;
}

static bool open_books(Ledger *ledger, Error *error)
{
    const Grid *grid = ledger->job->subject;
    Mapping *mapping = ledger->books = calloc(1, sizeof(Mapping));
    atlas_init(&mapping->atlas, grid);
    queue_add(&mapping->queue, &mapping->atlas.root);
    System *typical = admit_family(grid->family, error);
    bool ok = typical;
    for (Goal goal = GOAL_STABLE; ok && goal <= GOAL_UNSTABLE; goal++) {
        const LadderTerms terms = {goal, goal == GOAL_UNSTABLE ? covers_a_cell : NULL, LADDER_SECONDS,
                                   LADDER_FIRST_RUNGS};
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

/* The diary names a step by its cell and a word. */
static const char *name_step(char key[GRID_KEY_BYTES], const Mapping *mapping, const GridCell *cell, const char *word)
{
    const int length = grid_name(key, mapping->atlas.grid, &cell->span);
    snprintf(key + length, GRID_KEY_BYTES - length, "%s", word);
    return key;
}

static const Rung *rung_of(const Mapping *mapping, const GridCell *cell)
{
    return &mapping->ladders[cell->goal].rungs[cell->rung];
}

static const char *word_for_step(const Mapping *mapping, const GridCell *cell)
{
    return cell->looked ? rung_of(mapping, cell)->name : "look";
}

static void note_step(Ledger *ledger, const GridCell *cell, const char *word, const Answer *answer)
{
    Mapping *mapping = ledger->books;
    char key[GRID_KEY_BYTES];
    if (ledger->settings.checkpoint)
        diary_add(&mapping->diary, ledger, name_step(key, mapping, cell, word), answer);
}

static void heed_corners(Mapping *mapping, const GridCell *cell, const Answer *answer)
{
    const char *corners = errand_corners(answer);
    if (corners)
        atlas_set_corners(&mapping->atlas, cell, corners);
}

/* Also takes in its corners. Clear the answer if there is one. */
static bool recall_step(Answer *answer, Mapping *mapping, const GridCell *cell, const char *word)
{
    char key[GRID_KEY_BYTES];
    const bool recalled = json_object_size(mapping->diary.lines) &&
                          diary_recall(&mapping->diary, name_step(key, mapping, cell, word), answer);
    if (recalled)
        heed_corners(mapping, cell, answer);
    return recalled;
}

/* Halving is cheaper than climbing, so a cell climbs only once halving each range has not helped, or is at an end. */
static bool is_worth_trying(Mapping *mapping, const GridCell *cell, const char *corners, bool climbs)
{
    if (strchr(corners, CORNER_FLAT) && node_family(&rung_of(mapping, cell)->node) != FAMILY_POLYNOMIALS)
        return false;
    return odds_insist(cell) || (climbs && odds_favour(&mapping->odds, &mapping->ladders[cell->goal], cell));
}

/* Moves the cell to its next rung. False when it has none. */
static bool choose_rung(Mapping *mapping, GridCell *cell, const char *corners)
{
    const bool climbs =
        cell->setbacks >= mapping->atlas.grid->family->count || atlas_choose_halving(&mapping->atlas, cell) < 0;
    cell->doubtful = strchr(corners, CORNER_FLAT) || strchr(corners, CORNER_UNCLEAR);
    for (cell->goal = GOAL_STABLE; cell->goal <= GOAL_UNSTABLE; cell->goal++) {
        const int count = corners_allow(corners, cell->goal) ? mapping->ladders[cell->goal].count : 0;
        if (count > 0)
            atlas_ask_neighbours(&mapping->atlas, cell);
        for (cell->rung = 0; cell->rung < count; cell->rung++) {
            const uint64_t bit = (uint64_t)1 << cell->rung;
            const bool untried = !(cell->settled[cell->goal] & bit);
            cell->settled[cell->goal] |= bit;
            if (untried && is_worth_trying(mapping, cell, corners, climbs))
                return true;
        }
    }
    return false;
}

static void halve(Mapping *mapping, GridCell *cell, int parameter)
{
    char corners[MOST_CORNERS + 1];
    atlas_get_corners(corners, &mapping->atlas, cell);
    grid_halve(cell, parameter);
    cell->halves[0].setbacks = cell->halves[1].setbacks = corners_allow_any(corners) ? cell->setbacks + 1 : 0;
    mapping->atlas.cells++;
    queue_add(&mapping->queue, cell->halves);
    queue_add(&mapping->queue, cell->halves + 1);
}

/* The choice depends on the order in which cells end, so the diary keeps it, and a later run gets the same cells. */
static void give_up(Ledger *ledger, GridCell *cell, const char *corners)
{
    Mapping *mapping = ledger->books;
    const int parameter = atlas_choose_halving(&mapping->atlas, cell);
    if (parameter < 0)
        return;
    halve(mapping, cell, parameter);
    Answer answer = {.outcome.status = NODE_INFEASIBLE,
                     .findings = json_pack("{ss si}", "corners", corners, "parameter", parameter)};
    note_step(ledger, cell, "halved", &answer);
    answer_clear(&answer);
}

static bool recall_halving(Mapping *mapping, GridCell *cell)
{
    Answer answer;
    if (!recall_step(&answer, mapping, cell, "halved"))
        return false;
    const json_int_t j = json_integer_value(json_object_get(answer.findings, "parameter"));
    const bool fits = j >= 0 && j < FAMILY_MOST_PARAMETERS && cell->span.high[j] - cell->span.low[j] >= 2;
    if (fits)
        halve(mapping, cell, (int)j);
    mapping->resumed += fits;
    answer_clear(&answer);
    return fits;
}

static void heed_failure(Mapping *mapping, GridCell *cell, NodeStatus status)
{
    if (cell->looked) {
        cell->settled[cell->goal] |= ladder_settled(&mapping->ladders[cell->goal], cell->rung, status);
        odds_heed(&mapping->odds, cell, false);
    }
    cell->looked = true;
    queue_add(&mapping->queue, cell);
}

static bool recall_failure(Mapping *mapping, GridCell *cell)
{
    Answer answer;
    if (!recall_step(&answer, mapping, cell, word_for_step(mapping, cell)))
        return false;
    mapping->resumed++;
    heed_failure(mapping, cell, answer.outcome.status);
    answer_clear(&answer);
    return true;
}

/* A proof of an earlier run goes to a worker to be checked, as a look without corners. NULL if there is none. */
static json_t *recall_proof(Mapping *mapping, GridCell *cell)
{
    Answer answer;
    if (!recall_step(&answer, mapping, cell, "proved"))
        return NULL;
    char *text = json_dumps(answer.outcome.certificate, JSON_COMPACT);
    json_t *brief = text ? errand_brief(mapping->atlas.grid, &cell->span, "", json_pack("[s]", text)) : NULL;
    cell->rechecking = brief;
    free(text);
    answer_clear(&answer);
    return brief;
}

/* False when the cell needed no group for its step. */
static bool assign(Ledger *ledger, GridCell *cell, Assignment *assignment)
{
    Mapping *mapping = ledger->books;
    char corners[MOST_CORNERS + 1];
    *assignment = (Assignment){.node = {.method = METHOD_RAYS, .goal = GOAL_UNSTABLE},
                               .brief = cell->looked ? NULL : recall_proof(mapping, cell),
                               .ticket = cell};
    if (assignment->brief || (!cell->looked && recall_halving(mapping, cell)))
        return assignment->brief;
    atlas_get_corners(corners, &mapping->atlas, cell);
    if (cell->looked ? !choose_rung(mapping, cell, corners) : !corners_allow_any(corners)) {
        give_up(ledger, cell, corners);
        return false;
    }
    if (recall_failure(mapping, cell))
        return false;
    if (cell->looked) {
        const Rung *rung = rung_of(mapping, cell);
        assignment->node = rung->node;
        assignment->terms = ladder_terms(rung, &ledger->settings);
        assignment->brief = errand_brief(mapping->atlas.grid, &cell->span, NULL, NULL);
    } else {
        assignment->brief =
            errand_brief(mapping->atlas.grid, &cell->span, corners, atlas_hints(&mapping->atlas, cell, corners));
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

static void heed_proof(Mapping *mapping, GridCell *cell, const Answer *answer)
{
    atlas_prove(&mapping->atlas, cell, errand_proof(answer), errand_goal(answer));
    if (cell->looked) {
        odds_heed(&mapping->odds, cell, true);
        cell->favourites[cell->goal] = cell->rung;
    } else {
        atlas_ask_neighbours(&mapping->atlas, cell);
    }
}

static void record(Ledger *ledger, void *ticket, const Answer *answer)
{
    Mapping *mapping = ledger->books;
    const Outcome *outcome = &answer->outcome;
    GridCell *cell = ticket;
    const bool rechecked = cell->rechecking;
    mapping->running--;
    cell->rechecking = false;
    if ((outcome->status == NODE_STOPPED && !outcome->overran) || (rechecked && outcome->status != NODE_PROVED)) {
        queue_add(&mapping->queue, cell);
        return;
    }
    ++*(rechecked ? &mapping->resumed : &mapping->steps);
    if (!rechecked)
        note_step(ledger, cell, outcome->status == NODE_PROVED ? "proved" : word_for_step(mapping, cell), answer);
    heed_corners(mapping, cell, answer);
    if (outcome->status == NODE_PROVED)
        heed_proof(mapping, cell, answer);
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
    snprintf(text, sizeof text, "%.1f%% stable, %.1f%% unstable; %ld cells, %ld of them open",
             100 * atlas->shares[GOAL_STABLE], 100 * atlas->shares[GOAL_UNSTABLE], atlas->cells,
             mapping->queue.count + mapping->running);
    if (observer->standing)
        observer->standing(observer->data, text, seconds);
}

static json_t *create_result(Ledger *ledger)
{
    const Mapping *mapping = ledger->books;
    const Grid *grid = mapping->atlas.grid;
    json_t *result = json_pack("{si ss}", "format", RESULT_FORMAT, "version", CONELYAP_VERSION_STRING);
    envelope_add_system(result, grid->family->system);
    json_object_update_new(result, family_to_json(grid->family));
    json_object_set_new(result, "search",
                        json_pack("{ss si sI sI sf}", "ended", mapping->queue.count ? "size-limit" : "exhausted",
                                  "resolution", grid->resolution, "steps", (json_int_t)mapping->steps, "resumed",
                                  (json_int_t)mapping->resumed, "steps_seconds", clock_seconds() - ledger->opened_at));
    atlas_describe(result, &mapping->atlas);
    return result;
}

const Agenda mapping_agenda = {.open = open_books,
                               .close = close_books,
                               .take = take,
                               .run = errand_run,
                               .record = record,
                               .is_complete = is_complete,
                               .tick = tick,
                               .result = create_result};
