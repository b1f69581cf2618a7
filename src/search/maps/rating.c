/* The first assignment has no brief, and guesses the rate. Each later one is a trial, which is its ticket. */
#include "search/maps/rating.h"

#include "methods/maps/extremes.h"
#include "methods/maps/prospect.h"
#include "model/number.h"
#include "parallel/ranks.h"
#include "proof/core.h"
#include "proof/maps/rate.h"
#include "proof/result.h"
#include "search/maps/bracket.h"
#include "search/maps/diary.h"
#include "search/record.h"

/* What the rungs of one side may add up to, by the estimates; and with a time limit, this part of it. */
static const double SIDE_SECONDS = 2, SIDE_FIRST_RUNGS = 30, PART_OF_LIMIT = 0.1;

static const char *const side_names[] = {"lower", "upper"};

typedef struct {
    Bracket bracket;
    enum { GUESS_WAITING, GUESS_RUNNING, GUESS_MADE } guess;
    json_t *bounds[2];
    Diary diary;
    long steps;
    long resumed;
} Rating;

static bool raise_ladders(Bracket *bracket, const System *system, const Settings *settings, Error *error)
{
    const double seconds =
        fmax(SIDE_SECONDS, isfinite(settings->time_limit) ? PART_OF_LIMIT * settings->time_limit : 0);
    System *linear = rate_shift(system, &(const fmpq){0, 1}, false);
    Ladder *upper = &bracket->sides[1].ladder;
    const bool ok =
        ladder_init(&bracket->sides[0].ladder, linear, settings,
                    (LadderTerms){GOAL_STABLE, node_is_of_forms, seconds, SIDE_FIRST_RUNGS}, error) &&
        ladder_init(upper, linear, settings, (LadderTerms){GOAL_UNSTABLE, NULL, seconds, SIDE_FIRST_RUNGS}, error);
    system_destroy(linear);
    upper->count = PetscMin(upper->count + 1, MOST_RUNGS);
    memmove(upper->rungs + 1, upper->rungs, (size_t)(upper->count - 1) * sizeof(Rung));
    upper->rungs[0] = (Rung){.node = {.method = METHOD_RAYS, .goal = GOAL_UNSTABLE}, .name = "rays"};
    return ok;
}

static void settle(Rating *rating, const Trial *trial, const Outcome *outcome)
{
    if (bracket_settle(&rating->bracket, trial, outcome->status)) {
        json_decref(rating->bounds[trial->side]);
        rating->bounds[trial->side] = json_incref(outcome->certificate);
    }
}

/* A key is the side, the rung and the rate. */
static json_t *name_trial(const Bracket *bracket, const Trial *trial, const json_t *rate)
{
    return json_sprintf("%s %s %s", side_names[trial->side], bracket->sides[trial->side].ladder.rungs[trial->rung].name,
                        json_string_value(rate));
}

static bool read_key(Trial *trial, const Bracket *bracket, const char *key)
{
    char side[8], rung[96];
    int length = 0;
    if (sscanf(key, "%7s %95s %n", side, rung, &length) < 2 || !length)
        return false;
    *trial = (Trial){.side = strcmp(side, side_names[0]) != 0};
    const Ladder *ladder = &bracket->sides[trial->side].ladder;
    while (trial->rung < ladder->count && strcmp(rung, ladder->rungs[trial->rung].name) != 0)
        trial->rung++;
    fmpq_t rate;
    Error error;
    fmpq_init(rate);
    const bool read = number_parse(rate, key + length, &error) && trial->rung < ladder->count;
    trial->reach = trial->side ? -fmpq_get_d(rate) : fmpq_get_d(rate);
    fmpq_clear(rate);
    return read;
}

/* Bounds only improve, so going backwards meets the best first, and has to check no other. */
static void resume(Rating *rating, const System *system)
{
    json_t *keys = json_array(), *line;
    const char *key;
    json_object_foreach (rating->diary.lines, key, line)
        json_array_append_new(keys, json_string_nocheck(key));
    for (size_t i = json_array_size(keys); i-- > 0;) {
        Trial trial;
        Answer answer;
        Error error;
        key = json_string_value(json_array_get(keys, i));
        if (!read_key(&trial, &rating->bracket, key) || !diary_recall(&rating->diary, key, &answer))
            continue;
        const json_t *bound = answer.outcome.certificate;
        if (!bound || trial.reach <= rating->bracket.sides[trial.side].proved ||
            (!strcmp(record_text(bound, "rate"), strrchr(key, ' ') + 1) &&
             rate_accepts_bound(bound, system, !trial.side, &error))) {
            settle(rating, &trial, &answer.outcome);
            rating->resumed++;
        }
        answer_clear(&answer);
    }
    json_decref(keys);
}

static bool open_books(Ledger *ledger, Error *error)
{
    const System *system = ledger->job->system;
    Rating *rating = ledger->books = calloc(1, sizeof(Rating));
    bracket_init(&rating->bracket);
    Core *core = core_create(system);
    const bool raised = rate_allows_system(system, error) &&
                        raise_ladders(&rating->bracket, core ? core->cone : system, &ledger->settings, error);
    core_destroy(core);
    if (!raised || !diary_open(&rating->diary, ledger, json_pack("{so}", "rate", system_to_json(system)), error))
        return false;
    resume(rating, system);
    return true;
}

static void close_books(void *books)
{
    Rating *rating = books;
    bracket_clear(&rating->bracket);
    json_decref(rating->bounds[0]);
    json_decref(rating->bounds[1]);
    diary_close(&rating->diary);
    free(rating);
}

static json_t *rate_of(const Bracket *bracket, const Trial *trial)
{
    fmpq_t rate;
    fmpq_init(rate);
    bracket_rate(rate, bracket, trial);
    json_t *json = number_to_json(rate);
    fmpq_clear(rate);
    return json;
}

static bool take(Ledger *ledger, Assignment *assignment)
{
    Rating *rating = ledger->books;
    if (rating->guess == GUESS_WAITING) {
        rating->guess = GUESS_RUNNING;
        assignment->ticket = rating;
        return true;
    }
    Trial *trial = rating->guess == GUESS_MADE ? bracket_take(&rating->bracket) : NULL;
    if (!trial)
        return false;
    const Rung *rung = &rating->bracket.sides[trial->side].ladder.rungs[trial->rung];
    *assignment = (Assignment){.node = rung->node,
                               .terms = ladder_terms(rung, &ledger->settings),
                               .brief = json_pack("{so}", "rate", rate_of(&rating->bracket, trial)),
                               .ticket = trial};
    if (rung->node.method == METHOD_RAYS)
        assignment->terms.seconds = 0;
    return true;
}

static json_t *guess_rate(const Group *group)
{
    System *linear = rate_shift(group->system, &(const fmpq){0, 1}, false);
    const Prospect prospect = prospect_of_rate(linear, group);
    system_destroy(linear);
    return json_pack("{sf sf}", "guess", -prospect.growth, "speed", prospect.speed);
}

/* Makes a bound of the certificate, and has the checker decide on it as a whole. */
static PetscErrorCode complete_bound(Outcome *outcome, json_t *rate, bool lower, const System *system, const Core *core,
                                     const Group *group)
{
    Group alone = *group;
    Error error;

    PetscFunctionBeginUser;
    alone.comm = PETSC_COMM_SELF;
    json_object_set(outcome->certificate, "rate", rate);
    if (lower)
        PetscCall(extremes_add(outcome->certificate, &alone));
    if ((core && !core_carry(outcome->certificate, core, &error)) ||
        !rate_accepts_bound(outcome->certificate, system, lower, &error)) {
        outcome->status = group_must_stop(group) ? NODE_STOPPED : NODE_FAILED;
        json_decref(outcome->certificate);
        outcome->certificate = NULL;
    }
    PetscFunctionReturn(0);
}

/* The group's system is the cone: the whole system, or its core. Collective. */
static PetscErrorCode run_on_cone(const Job *job, const Assignment *assignment, const System *whole, const Core *core,
                                  const Group *group, Answer *answer)
{
    json_t *rate = json_object_get(assignment->brief, "rate");
    const bool lower = assignment->node.goal == GOAL_STABLE;
    Group shifted = *group;
    fmpq_t value;
    Error error;

    PetscFunctionBeginUser;
    if (!rate) {
        answer->findings = ranks_is_first(group->comm) ? guess_rate(group) : NULL;
        PetscFunctionReturn(0);
    }
    fmpq_init(value);
    number_from_json(value, rate, &error);
    System *system = rate_shift(group->system, value, lower);
    fmpq_clear(value);
    shifted.system = system;
    PetscCall(job->run_node(&assignment->node, &shifted, &answer->outcome));
    system_destroy(system);
    if (answer->outcome.certificate)
        PetscCall(complete_bound(&answer->outcome, rate, lower, whole, core, group));
    PetscFunctionReturn(0);
}

static PetscErrorCode run(const Job *job, const Assignment *assignment, const Group *group, Answer *answer)
{
    Core *core = core_create(group->system);
    Group on_cone = *group;

    PetscFunctionBeginUser;
    on_cone.system = core ? core->cone : group->system;
    PetscCall(run_on_cone(job, assignment, group->system, core, &on_cone, answer));
    core_destroy(core);
    PetscFunctionReturn(0);
}

static bool wants(const void *books, const void *ticket)
{
    return ticket == books || bracket_wants(&((const Rating *)books)->bracket, ticket);
}

static void record(Ledger *ledger, void *ticket, const Answer *answer)
{
    Rating *rating = ledger->books;
    if (ticket == rating) {
        bracket_aim(&rating->bracket, record_value(answer->findings, "guess"), record_value(answer->findings, "speed"),
                    *(const double *)ledger->job->subject);
        rating->guess = GUESS_MADE;
        return;
    }
    if (answer->outcome.status != NODE_STOPPED || answer->outcome.overran) {
        json_t *rate = rate_of(&rating->bracket, ticket), *key = name_trial(&rating->bracket, ticket, rate);
        diary_add(&rating->diary, ledger, json_string_value(key), answer);
        json_decref(key);
        json_decref(rate);
        settle(rating, ticket, &answer->outcome);
        rating->steps++;
    }
    bracket_release(&rating->bracket, ticket);
}

static bool is_complete(const void *books)
{
    const Rating *rating = books;
    return rating->guess == GUESS_MADE && bracket_is_complete(&rating->bracket);
}

static void tick(Ledger *ledger, double seconds)
{
    const Observer *observer = &ledger->job->observer;
    const BracketSide *sides = ((const Rating *)ledger->books)->bracket.sides;
    char text[128];
    snprintf(text, sizeof text, "the rate lies between %.8g and %.8g", sides[0].proved, -sides[1].proved + 0.0);
    if (observer->standing)
        observer->standing(observer->data, text, seconds);
}

static json_t *create_result(Ledger *ledger)
{
    const Rating *rating = ledger->books;
    const Bracket *bracket = &rating->bracket;
    json_t *lower = rating->bounds[0], *upper = rating->bounds[1];
    json_t *rate =
        json_pack("{sO? sO? sO? sO?}", "lower", json_object_get(lower, "rate"), "upper", json_object_get(upper, "rate"),
                  "M", json_object_get(lower, "M"), "scope", json_object_get(lower, "scope"));
    json_t *search = json_pack("{ss sf sf sI sI}", "ended", bracket_is_tight(bracket) ? "proof" : "exhausted",
                               "tolerance", bracket->tolerance, "guess", bracket->guess, "steps",
                               (json_int_t)rating->steps, "resumed", (json_int_t)rating->resumed);
    json_t *result = json_pack("{si ss so}", "format", RESULT_FORMAT, "version", CONELYAP_VERSION_STRING, "rate", rate);
    envelope_add_system(result, ledger->job->system);
    json_object_update_new(result,
                           json_pack("{so s{sO* sO*}}", "search", search, "proof", "lower", lower, "upper", upper));
    return result;
}

const Agenda rating_agenda = {.open = open_books,
                              .close = close_books,
                              .take = take,
                              .run = run,
                              .wants = wants,
                              .record = record,
                              .is_complete = is_complete,
                              .tick = tick,
                              .result = create_result};
