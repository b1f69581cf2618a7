#include "support/testing.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "report/formula.h"

#define CONFIGS SOURCE_DIR "/configs/"

static void succeed(Run result)
{
    if (result.status != 0)
        fail_msg("status %d:\n%s%s", result.status, result.out, result.err);
}

/* The report of result.json in a format. It lasts until the next one. */
static const char *report(const char *ending)
{
    static char *text;
    char path[32];
    snprintf(path, sizeof path, "report.%s", ending);
    succeed(run(PROGRAM " report result.json -o %s", path));
    free(text);
    text = read_text(path);
    return text;
}

static void prove(const char *system, const char *candidate)
{
    write_text("system.yaml", system);
    succeed(run(PROGRAM " check system.yaml --candidate '%s' -o result.json", candidate));
}

static void solve(const char *system, const char *options)
{
    write_text("system.yaml", system);
    succeed(run(PROGRAM " solve system.yaml -o result.json %s", options));
}

static void python(const char *program)
{
    write_text("program.py", program);
    succeed(run("PATH=/usr/bin:$PATH python3 -B -S program.py"));
}

/* Every figure is well-formed XML with finite numbers and some curves, and the page fetches and runs nothing. */
static void assert_page_is_sound(void)
{
    python("import re, xml.dom.minidom\n"
           "page = open('report.html', encoding='utf-8').read()\n"
           "figures = re.findall('<figure[^>]*>(.*?)<figcaption>', page, re.S)\n"
           "assert figures and '<path d=\"M' in figures[0]\n"
           "for figure in figures:\n"
           "    xml.dom.minidom.parseString(figure)\n"
           "    assert not re.search(r'(?<![a-z])(nan|inf)(?![a-z])', figure)\n"
           "assert not re.search(r'<script|<link|src=|href=|url\\(', page)\n");
}

static void test_each_config_gets_its_expected_verdict_and_a_sound_page(void **state)
{
    (void)state;
    glob_t configs;
    assert_int_equal(glob(CONFIGS "*.yaml", 0, NULL, &configs), 0);
    assert_true(configs.gl_pathc >= 13);
    for (size_t i = 0; i < configs.gl_pathc; i++) {
        succeed(run("grep -q 'expect:' '%s'", configs.gl_pathv[i]));
        succeed(run(PROGRAM " solve '%s' -o result.json", configs.gl_pathv[i]));
        assert_contains(report("html"), "checked in exact arithmetic");
        assert_page_is_sound();
    }
    globfree(&configs);
}

static void test_two_states_show_level_sets_trajectories_and_only_walls_that_slide(void **state)
{
    (void)state;
    prove("A: [[-1, -2], [-1, -1]]", "x1^2 + x1*x2 + x2^2");
    const char *page = report("html");
    assert_contains(page, "level sets of V");
    assert_contains(page, "sliding wall");
    assert_contains(page, "from 0.5 to 1.5: it is positive definite");
    assert_contains(page, "along simulated trajectories");
    prove("A: [[-1, 10], [0, -2]]", "x1 + 8*x2");
    assert_null(strstr(report("svg"), "sliding wall"));
}

static void test_three_states_show_the_partition_the_level_set_and_the_lattice(void **state)
{
    (void)state;
    solve("A: [[-1, -3, -2], [-5, -1, -1], [3, -10, -2]]", "--method lp --r 0 --degree 2");
    const char *page = report("html");
    assert_contains(page, ">partition<");
    assert_contains(page, "The unit level set");
    assert_contains(page, "<span class=\"node proved\" title=");
}

static void test_every_shape_of_cone_and_verdict_is_drawn(void **state)
{
    (void)state;
    const char *cases[][3] = {
        {"A: [[-1]]", "", "globally asymptotically stable"},
        {"A: [[0.2, 3], [-1, 0.1]]\ncone: free", "", "W is negative"},
        {"f: [x2, -x1]\ncone: free", "--r 0 --degree 2 --depth 0", "proved neither stable nor unstable"},
        {"A: [[-1, 1e6], [0, -2]]\ncone: {F: [[0, 1]]}", "--r 0 --degree 2 --depth 0", "Phase portrait"},
        {"A: [[0, 1, 0], [-1, -2, 1], [0, 1, -2]]\ncone: {F: [[0, 1, -1], [0, 1, 0]]}", "", "equal-area map"},
        {"f: [-x1, -x2, -x3]\ncone: {rays: [[1, 0, 1], [0, 1, 1], [-1, 0, 1], [0, -1, 1]]}", "", "cross-section"},
        {"f: [0, 0, 0]\ncone: free", "", "Equilibria fill"},
        {"f: [x2^2, 2*x1^2, -x3^2, -x4^2]", "", "state by state"},
        {"modes: [{A: [[-1, 0], [3, -1]]}, {A: [[-1, 3], [0, -1]]}]", "", "blended with the weights"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        solve(cases[i][0], cases[i][1]);
        assert_contains(report("html"), cases[i][2]);
        assert_page_is_sound();
    }
}

static void test_system_beyond_floating_point_gets_a_page_without_figures(void **state)
{
    (void)state;
    solve("A: [[1e400]]", "");
    assert_contains(report("html"), "There are no figures");
}

static void test_forged_result_gets_no_report(void **state)
{
    (void)state;
    solve("A: [[1, 0], [0, -1]]", "");
    succeed(run("sed 's/\"unstable\"/\"not-attractive\"/' result.json >forged.json"));
    const char *endings[] = {"html", "svg", "tex", "m", "py"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        const Run result = run(PROGRAM " report forged.json -o forged.%s", endings[i]);
        assert_int_equal(result.status, 1);
        assert_contains(result.err, "not accepted");
        succeed(run("test ! -e forged.%s", endings[i]));
    }
    assert_int_equal(run(PROGRAM " report result.json -o report.pdf").status, 2);
}

static void test_python_export_evaluates_the_function(void **state)
{
    (void)state;
    prove("variables: [lambda, x]\nf: [-lambda, -x]", "(3/2*lambda^4 - lambda*x^3/7 + x^4)/(lambda^2 + x^2)");
    report("py");
    python("from report import *\n"
           "assert abs(V([1, 2]) - (1.5 - 8 / 7 + 16) / 5) < 1e-14 and V([0, 0]) == 0\n"
           "assert verdict == 'stable' and variables == ['lambda', 'x']\n");
    assert_contains(report("m"), "V = @(x) (3/2*x(1)^4 - 1/7*x(1)*x(2)^3 + x(2)^4) / (sum(x.^2)^1 + ~any(x));\n");
    assert_contains(report("tex"),
                    "h(x) &= \\frac{3}{2} \\mathit{lambda}^{4} - \\frac{1}{7} \\mathit{lambda} \\cdot x^{3} + x^{4}.");
}

static void test_python_export_takes_a_function_of_very_many_terms(void **state)
{
    (void)state;
    prove("f: [-x1, -x2, -x3, -x4]", "(x1 + x2 + x3 + x4)^9 - x1*x2^8");
    report("py");
    python("from report import V\nassert V([1, 2, 3, 4]) == 10**9 - 256\n");
}

static void test_names_of_several_letters_do_not_run_together(void **state)
{
    (void)state;
    prove("variables: [prey, fox]\nA: [[-1, 0], [0, -1]]", "prey^2 + prey*fox + fox^2");
    assert_contains(report("html"), "<i>prey</i>&middot;<i>fox</i>");
    assert_contains(report("tex"), "\\mathit{prey} \\cdot \\mathit{fox}");
}

static void test_name_stays_text_in_every_format(void **state)
{
    (void)state;
    prove("name: '</script><b>& \"a\" ''b'' \\input{c} $%#_^~ coding: rot13'\nA: [[-1]]", "x1");
    const char *page = report("html");
    assert_contains(page, "<h1>&lt;/script&gt;&lt;b&gt;&amp; &quot;a&quot;");
    assert_null(strstr(page, "</script>"));
    assert_null(strstr(report("svg"), "</script>"));
    assert_contains(report("tex"), "\\textless{}/script\\textgreater{}\\textless{}b\\textgreater{}\\& ");
    assert_contains(report("tex"), "\\textbackslash{}input\\{c\\} \\$\\%\\#\\_\\textasciicircum{}\\textasciitilde{}");
    assert_contains(report("m"), "name = '</script><b>& \"a\" ''b'' \\input{c} $%#_^~ coding: rot13';\n");
    report("py");
    python("from report import name\nassert name == r'''</script><b>& \"a\" 'b' \\input{c} $%#_^~ coding: rot13'''\n");
}

static void test_line_breaks_cannot_end_a_string(void **state)
{
    (void)state;
    char text[64] = "";
    FILE *stream = fmemopen(text, sizeof text, "w");
    formula_write_text(stream, NOTATION_MATLAB, "a\nb\r\xe2\x80\xa8\xff\xc3\xa9");
    fclose(stream);
    assert_string_equal(text, "'a b  ?\xc3\xa9'");
}

static void test_unchecked_records_of_the_search_stay_text(void **state)
{
    (void)state;
    solve("f: [x2, -x1]\ncone: free", "--r 0 --degree 2 --depth 0");
    python("import json\n"
           "result = json.load(open('result.json'))\n"
           "result['nodes'] += [None, {}, dict(result['nodes'][-1], depth=1e300, method='<script>')]\n"
           "for node in result['nodes'][:-3]:\n"
           "    node.update(note='\"><script>', status='failed')\n"
           "json.dump(result, open('result.json', 'w'))\n");
    assert_contains(report("html"), "&quot;&gt;&lt;script&gt;");
    assert_page_is_sound();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_config_gets_its_expected_verdict_and_a_sound_page),
        cmocka_unit_test(test_two_states_show_level_sets_trajectories_and_only_walls_that_slide),
        cmocka_unit_test(test_three_states_show_the_partition_the_level_set_and_the_lattice),
        cmocka_unit_test(test_every_shape_of_cone_and_verdict_is_drawn),
        cmocka_unit_test(test_system_beyond_floating_point_gets_a_page_without_figures),
        cmocka_unit_test(test_forged_result_gets_no_report),
        cmocka_unit_test(test_python_export_evaluates_the_function),
        cmocka_unit_test(test_python_export_takes_a_function_of_very_many_terms),
        cmocka_unit_test(test_names_of_several_letters_do_not_run_together),
        cmocka_unit_test(test_name_stays_text_in_every_format),
        cmocka_unit_test(test_line_breaks_cannot_end_a_string),
        cmocka_unit_test(test_unchecked_records_of_the_search_stay_text),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
