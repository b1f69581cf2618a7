/* The rules of the lattice, with made-up outcomes. */
#include "search/results.h"

#include "search/teams.h"

#define TWO_MODES "modes: [{A: [[-1, 0], [0, -1]]}, {A: [[0, 0], [0, -1]]}]"
#define MIXED_DEGREES "f: [-x1 + x2^2, -x2]"

static System *plant;
static Lattice lattice;
static Error error;

static int close_lattice(void **state)
{
    (void)state;
    lattice_clear(&lattice);
    system_destroy(plant);
    return 0;
}

static void open_lattice(const char *text)
{
    Settings settings;
    plant = test_system(text);
    assert_true(settings_init(&settings, plant, &error));
    if (settings.memory_limit == 0)
        settings.memory_limit = 1e30;
    assert_true(lattice_init(&lattice, plant, &settings, &error));
}

static void end_rays(Trend trend)
{
    assert_true(lattice_settle(&lattice, lattice_take(&lattice), &(Outcome){.status = NODE_INFEASIBLE, .trend = trend},
                               &error));
}

static void end(Entry *entry, NodeStatus status)
{
    assert_true(lattice_settle(&lattice, entry, &(Outcome){.status = status}, &error));
}

static bool prove(Entry *entry, const char *verdict, const char *scope)
{
    json_t *certificate = json_pack("{ss ss*}", "verdict", verdict, "scope", scope);
    return lattice_settle(&lattice, entry, &(Outcome){.status = NODE_PROVED, .certificate = certificate}, &error);
}

static Entry *find(Method method, int degree, int depth)
{
    for (Entry *entry = lattice.entries; entry < lattice.entries + lattice.count; entry++)
        if (entry->node.method == method && entry->node.goal == GOAL_STABLE && entry->node.r == 0 &&
            entry->node.degree == degree && entry->node.depth == depth)
            return entry;
    fail_msg("no such node");
    return NULL;
}

static int count_entries(EntryState state)
{
    int count = 0;
    for (int i = 0; i < lattice.count; i++)
        count += lattice.entries[i].state == state;
    return count;
}

static void test_nothing_starts_before_the_rays_have_ended(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM "search: {method: sos}");
    assert_int_equal(lattice_take(&lattice)->node.method, METHOD_RAYS);
    assert_null(lattice_take(&lattice));
    assert_false(lattice_is_complete(&lattice));
}

static void test_cheapest_node_comes_first(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM);
    end_rays(TREND_UNCLEAR);
    double last = 0;
    for (const Entry *entry; (entry = lattice_take(&lattice));) {
        assert_true(entry->cost >= last && entry->cost >= entry->estimate.seconds);
        assert_true(entry->node.degree > 2 * entry->node.r);
        last = entry->cost;
    }
    assert_true(count_entries(ENTRY_RUNNING) > 100);
}

static void test_method_that_has_spent_its_time_in_vain_yields_to_the_others(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM);
    end_rays(TREND_DECAYS);
    Entry *entry;
    while ((entry = lattice_take(&lattice))->node.method != METHOD_LP)
        end(entry, NODE_FAILED);
    entry->seconds = 3;
    end(entry, NODE_FAILED);
    int others = 0;
    for (; (entry = lattice_take(&lattice))->node.method != METHOD_LP; others++)
        end(entry, NODE_FAILED);
    for (const Entry *other = lattice.entries; other < lattice.entries + lattice.count; other++)
        assert_false(other->state == ENTRY_WAITING && other->node.method != METHOD_LP && other->cost < 3);
    assert_true(others > 20);
}

static void test_growing_trend_puts_instability_first(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM);
    end_rays(TREND_GROWS);
    assert_int_equal(lattice_take(&lattice)->node.goal, GOAL_UNSTABLE);
}

static void test_named_range_of_a_decaying_system_is_every_stable_node_in_it(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM "search: {method: lp, r: 0, degree: 2, depth: '3:7'}");
    end_rays(TREND_DECAYS);
    assert_int_equal(lattice.count, 1 + 5);
    for (int depth = 3; depth <= 7; depth++)
        assert_non_null(find(METHOD_LP, 2, depth));
}

static void test_large_r_widens_the_default_degrees(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM "search: {r: 7}");
    assert_int_equal(lattice.settings.degree.high, 16);
    assert_true(lattice.count > 1);
}

static void test_ruling_out_prunes_every_method_and_depth_even_while_it_runs(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM "search: {r: 0, degree: '2:4'}");
    end_rays(TREND_DECAYS);
    while (lattice_take(&lattice))
        continue;
    end(find(METHOD_LP, 2, 4), NODE_RULED_OUT);
    for (int i = 1; i < lattice.count; i++)
        if (&lattice.entries[i] != find(METHOD_LP, 2, 4))
            assert_int_equal(lattice_wants(&lattice, &lattice.entries[i]), lattice.entries[i].node.degree != 2);
    end(find(METHOD_SOS, 2, 0), NODE_STOPPED);
    assert_int_equal(find(METHOD_SOS, 2, 0)->state, ENTRY_PRUNED);
}

static void test_infeasible_node_settles_only_shallower_ones_of_its_method(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM "search: {r: 0, degree: 2, depth: '0:2'}");
    end_rays(TREND_DECAYS);
    end(find(METHOD_LP, 2, 1), NODE_INFEASIBLE);
    assert_int_equal(find(METHOD_LP, 2, 0)->state, ENTRY_PRUNED);
    assert_int_equal(count_entries(ENTRY_PRUNED), 1);
}

static void test_failed_node_settles_nothing(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM);
    end_rays(TREND_DECAYS);
    end(find(METHOD_LP, 2, 16), NODE_FAILED);
    assert_int_equal(count_entries(ENTRY_PRUNED), 0);
    assert_non_null(lattice_take(&lattice));
}

static void test_node_over_the_memory_limit_never_starts(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM "search: {memory-limit: 1}");
    end_rays(TREND_UNCLEAR);
    assert_null(lattice_take(&lattice));
    assert_int_equal(count_entries(ENTRY_TOO_LARGE), lattice.count - 1);
    assert_true(lattice_is_complete(&lattice));
}

#define SIX_STATES "f: [-x1 + x2, -x2 - x3, -x3 - x4, -x4 - x5, -x5 - x6, -x6 - x1]\n"

static void test_endless_node_is_left_out_of_a_range(void **state)
{
    (void)state;
    open_lattice(SIX_STATES "search: {method: lp, partition: uniform, r: 0, degree: '4:5', depth: 6}");
    end_rays(TREND_DECAYS);
    assert_null(lattice_take(&lattice));
    assert_int_equal(count_entries(ENTRY_TOO_SLOW), 2);
}

static void test_endless_node_starts_when_it_is_pinned(void **state)
{
    (void)state;
    open_lattice(SIX_STATES "search: {method: lp, partition: uniform, r: 0, degree: 4, depth: 6}");
    end_rays(TREND_DECAYS);
    assert_non_null(lattice_take(&lattice));
}

static void test_equilibria_end_the_search_of_one_mode(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM);
    assert_true(prove(lattice_take(&lattice), "not-attractive", NULL));
    assert_true(lattice_is_complete(&lattice));
}

static void test_equilibria_end_the_search_of_several_modes_unless_something_grows(void **state)
{
    (void)state;
    open_lattice(TWO_MODES);
    assert_true(prove(lattice_take(&lattice), "not-attractive", NULL));
    assert_true(lattice_is_complete(&lattice));
}

static void test_equilibria_of_several_modes_yield_to_an_instability_function(void **state)
{
    (void)state;
    open_lattice(TWO_MODES);
    const Outcome rays = {
        .status = NODE_PROVED, .trend = TREND_GROWS, .certificate = json_pack("{ss}", "verdict", "not-attractive")};
    assert_true(lattice_settle(&lattice, lattice_take(&lattice), &rays, &error));
    Entry *last = NULL;
    for (Entry *entry; (entry = lattice_take(&lattice)); last = entry)
        assert_int_equal(entry->node.goal, GOAL_UNSTABLE);
    assert_int_equal(lattice.verdict, VERDICT_NOT_ATTRACTIVE);
    assert_true(prove(last, "unstable", NULL));
    assert_int_equal(lattice.verdict, VERDICT_UNSTABLE);
    assert_true(lattice_is_complete(&lattice));
}

static void test_scope_does_not_depend_on_who_finishes_first(void **state)
{
    (void)state;
    open_lattice(MIXED_DEGREES);
    end_rays(TREND_DECAYS);
    Entry *first = lattice_take(&lattice);
    assert_true(prove(lattice_take(&lattice), "stable", "local"));
    assert_false(lattice_is_complete(&lattice));
    assert_true(prove(first, "stable", "global"));
    assert_ptr_equal(lattice.proof, first);
    assert_true(lattice_is_complete(&lattice));
}

static void test_whole_map_prefers_a_global_proof(void **state)
{
    (void)state;
    open_lattice(MIXED_DEGREES "\nsearch: {all: true}");
    end_rays(TREND_DECAYS);
    assert_true(prove(lattice_take(&lattice), "stable", "local"));
    assert_true(prove(lattice_take(&lattice), "stable", "global"));
    assert_true(prove(lattice_take(&lattice), "stable", "local"));
    assert_string_equal(record_text(lattice.certificate, "scope"), "global");
}

static void test_contradictory_proofs_are_a_failure(void **state)
{
    (void)state;
    open_lattice(STABLE_SYSTEM "search: {all: true}");
    assert_true(prove(lattice_take(&lattice), "unstable", NULL));
    assert_false(prove(lattice_take(&lattice), "stable", "global"));
    assert_int_equal(error.kind, ERROR_RUNTIME);
}

static void test_groups_hold_every_worker_for_any_rank_count(void **state)
{
    (void)state;
    for (int ranks = 1; ranks <= 40; ranks++) {
        for (int size = 1; size <= 12; size++) {
            const Teams teams = teams_form(ranks, size);
            assert_int_equal(teams_of_rank(&teams, 0), ranks == 1 ? 0 : -1);
            assert_int_equal(teams_first_rank(&teams, teams.count), ranks);
            assert_true(teams.size >= size || teams.count == 1);
            for (int team = 0; team < teams.count; team++) {
                const int first = teams_first_rank(&teams, team);
                const int next = teams_first_rank(&teams, team + 1);
                assert_in_range(next - first, teams.size, teams.size + 1);
                assert_int_equal(teams_of_rank(&teams, first), team);
                assert_int_equal(teams_of_rank(&teams, next - 1), team);
            }
        }
    }
}

#define lattice_test(test) cmocka_unit_test_teardown(test, close_lattice)

int main(void)
{
    const struct CMUnitTest tests[] = {
        lattice_test(test_nothing_starts_before_the_rays_have_ended),
        lattice_test(test_cheapest_node_comes_first),
        lattice_test(test_method_that_has_spent_its_time_in_vain_yields_to_the_others),
        lattice_test(test_growing_trend_puts_instability_first),
        lattice_test(test_named_range_of_a_decaying_system_is_every_stable_node_in_it),
        lattice_test(test_large_r_widens_the_default_degrees),
        lattice_test(test_ruling_out_prunes_every_method_and_depth_even_while_it_runs),
        lattice_test(test_infeasible_node_settles_only_shallower_ones_of_its_method),
        lattice_test(test_failed_node_settles_nothing),
        lattice_test(test_node_over_the_memory_limit_never_starts),
        lattice_test(test_endless_node_is_left_out_of_a_range),
        lattice_test(test_endless_node_starts_when_it_is_pinned),
        lattice_test(test_equilibria_end_the_search_of_one_mode),
        lattice_test(test_equilibria_end_the_search_of_several_modes_unless_something_grows),
        lattice_test(test_equilibria_of_several_modes_yield_to_an_instability_function),
        lattice_test(test_scope_does_not_depend_on_who_finishes_first),
        lattice_test(test_whole_map_prefers_a_global_proof),
        lattice_test(test_contradictory_proofs_are_a_failure),
        cmocka_unit_test(test_groups_hold_every_worker_for_any_rank_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
