#include "support/testing.h"

#include <flint/fmpq.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "model/number.h"
#include "report/report.h"
#include "report/text.h"

#define SAMPLES SOURCE_DIR "/tests/proof/format-1/"

static void succeed(Run result)
{
    if (result.status != 0)
        fail_msg("status %d:\n%s%s", result.status, result.out, result.err);
}

static bool write_terminal(FILE *stream, const Report *report, Error *error)
{
    (void)error;
    text_print_result(stream, report->result);
    return true;
}

/* Writes the report to that path, whose ending chooses the format. The text lasts until the next one. */
static const char *report_to(const char *path, const char *result_path)
{
    static const struct {
        const char *ending;
        ReportWriter write;
    } formats[] = {{".html", report_write_html}, {".svg", report_write_svg},   {".tex", report_write_tex},
                   {".m", report_write_matlab},  {".py", report_write_python}, {".txt", write_terminal}};
    static char *text;
    size_t format = 0;
    while (strcmp(strrchr(path, '.'), formats[format].ending) != 0)
        format++;
    Error error;
    Report report;
    Result *result = result_read(result_path, &error);
    FILE *stream = fopen(path, "w");
    if (!result || !report_init(&report, result, &error) || !formats[format].write(stream, &report, &error))
        fail_msg("%s: %s", result_path, error.message);
    fclose(stream);
    report_clear(&report);
    result_destroy(result);
    free(text);
    return text = read_text(path);
}

/* NAME.json gives NAME.ending. */
static const char *report_of(const char *name, const char *ending)
{
    char path[64], result_path[64];
    snprintf(path, sizeof path, "%s.%s", name, ending);
    snprintf(result_path, sizeof result_path, "%s.json", name);
    return report_to(path, result_path);
}

static const char *report(const char *ending)
{
    return report_of("result", ending);
}

static void prove(const char *system, const char *candidate)
{
    write_text("system.yaml", system);
    succeed(run(PROGRAM " check system.yaml --candidate '%s' -o result.json", candidate));
}

static const char *solve_as(const char *name, const char *system, const char *options)
{
    write_text("system.yaml", system);
    const Run result = run(PROGRAM " solve system.yaml -q -o %s.json %s", name, options);
    succeed(result);
    return result.out;
}

static const char *solve(const char *system, const char *options)
{
    return solve_as("result", system, options);
}

static void python(const char *program)
{
    write_text("program.py", program);
    succeed(run("PATH=/usr/bin:$PATH python3 -B -S program.py"));
}

static void need(const char *program)
{
    if (run("command -v %s", program).status == 0)
        return;
    print_message("%s is not installed\n", program);
    skip();
}

/* Each kind of system and function, solved once for all the tests. */
static int solve_models(void **state)
{
    (void)state;
    solve_as("box", "variables: [u, w]\nf: [-3*u - w - 1, -u - 2*w + 4]\nconstraints: [-1 <= u <= 1, -1 <= w <= 1]",
             "");
    solve_as("simplex", "f: [-x1, -x2, 3 - x3]\nconstraints: [x1 >= 0, x2 >= 0, x3 >= 0, x1 + x2 + x3 = 2]", "");
    solve_as("bridge",
             "variables: [v, i]\nA: [[0, -1e6], [100, 0]]\ncomplementarity:\n  B: [[0, 0, -1e6, 1e6], [0, 0, 0, 0]]\n"
             "  C: [[0, 0], [0, 0], [-1, 0], [1, 0]]\n"
             "  D: [[1e-3, 1e-3, -1, 0], [1e-3, 1e-3, 0, -1], [1, 0, 0, 0], [0, 1, 0, 0]]",
             "");
    solve_as("queue", "f: [1, -1]", "");
    write_text("chain.py", "n = 300\nprint('%%MatrixMarket matrix coordinate real general')\nprint(n, n, 2 * n - 1)\n"
                           "for i in range(1, n + 1):\n    print(i, i, -2)\n    if i < n: print(i, i + 1, 1)\n");
    succeed(run("python3 -S chain.py >chain.mtx"));
    solve_as("chain", "A: chain.mtx\ncone: free", "");
    succeed(run("cp " SOURCE_DIR "/tests/report/results/*.json ."));
    return 0;
}

static const char *const models[] = {"box",    "simplex", "bridge", "queue", "chain",   "contact",
                                     "pieces", "region",  "weak",   "curve", "schedule"};
enum { MODELS = sizeof models / sizeof *models };

/* Every figure is well-formed XML with finite numbers and some curves, and no page fetches or runs anything. */
static void assert_pages_are_sound(void)
{
    python("import glob, os, re, xml.dom.minidom\n"
           "assert glob.glob('*.html')\n"
           "for name in glob.glob('*.html'):\n"
           "    page = open(name, encoding='utf-8').read()\n"
           "    figures = re.findall('<figure[^>]*>(.*?)<figcaption>', page, re.S)\n"
           "    assert figures and '<path d=\"M' in figures[0] and len(page) < 1e6, name\n"
           "    for figure in figures:\n"
           "        xml.dom.minidom.parseString(figure)\n"
           "    assert not re.search(r'(?<![a-z])(nan|inf)(?![a-z])', page), name\n"
           "    assert not re.search(r'<script|<link|src=|href=|url\\(', page), name\n"
           "    os.remove(name)\n");
}

static void test_each_stored_result_and_each_model_gets_a_sound_page(void **state)
{
    (void)state;
    glob_t samples;
    assert_int_equal(glob(SAMPLES "*.json", 0, NULL, &samples), 0);
    for (size_t i = 0; i < samples.gl_pathc; i++) {
        char path[64];
        snprintf(path, sizeof path, "%s.html", strrchr(samples.gl_pathv[i], '/') + 1);
        assert_contains(report_to(path, samples.gl_pathv[i]), "</footer>");
    }
    globfree(&samples);
    for (int i = 0; i < MODELS; i++)
        assert_contains(report_of(models[i], "html"), "checked in exact arithmetic");
    assert_pages_are_sound();
}

static void test_verdict_names_its_set_and_what_was_read(void **state)
{
    (void)state;
    const char *text = solve("A: [[-1.38, 0], [0, -1/3]]", "");
    assert_contains(text, "stable: the origin is globally asymptotically stable on the orthant x >= 0 (the default).");
    assert_contains(text, "Read 2 states (x1, x2), 2 walls and 1 mode.");
    assert_contains(report("html"), "<table class=\"matrix\"><tr><td>&minus;1.38<td>0");
    assert_contains(report("tex"), "0 & -\\frac{1}{3}");
    text = report_of("box", "txt");
    assert_contains(text, "on the polyhedron with 4 walls.");
    assert_contains(text, "held in u >= -1, u <= 1, w >= -1, w <= 1.");
    assert_contains(text, "x* = (-2/3, 1), where wall 4 pushes.");
    assert_contains(text, "(u + 2/3)^2");
    assert_null(strstr(text, "default"));
    assert_contains(report_of("simplex", "txt"), "with 3 walls and 1 equality");
}

static void test_sentences_claim_only_what_is_proved(void **state)
{
    (void)state;
    assert_contains(solve("A: [[-1]]\ncomplementarity: {B: [[1, 1]], C: [[1], [1]], D: [[1, -1], [-1, 1]]}", ""),
                    "not proved that solutions exist");
    assert_null(strstr(report_of("bridge", "txt"), "solutions exist"));
    assert_null(strstr(report_of("contact", "txt"), "solutions exist"));
    assert_contains(report_of("weak", "txt"), "grows along no trajectory");
    assert_null(strstr(report_of("weak", "html"), "falls along every"));
    assert_contains(report_of("curve", "txt"), "near the origin");
    assert_null(strstr(report_of("queue", "txt"), "rate"));
    assert_contains(report_of("schedule", "txt"), "mode 2 for 0.98, then mode 1 for 6.6");
}

static void test_flag_that_no_checker_has_read_is_not_shown(void **state)
{
    (void)state;
    python("import json\nresult = json.load(open('bridge.json'))\n"
           "result['lyapunov']['spectrum'] = {'eigenvalues': [-1, 1], 'positive_definite': False}\n"
           "json.dump(result, open('result.json', 'w'))\n");
    if (run(PROGRAM " verify result.json").status == 0)
        assert_null(strstr(report("tex"), "copositive"));
}

static void test_large_result_stays_short_and_gives_its_matrix_as_a_file(void **state)
{
    (void)state;
    assert_true(strlen(report_of("chain", "txt")) < 1500);
    assert_true(strlen(report_of("chain", "tex")) < 2000);
    succeed(run(PROGRAM " report chain.json -o P.mtx && sed -n 3p P.mtx | grep '^300 300 '"));
    assert_int_equal(run(PROGRAM " report pieces.json -o P.mtx").status, 2);
}

static void test_figures_show_walls_switching_lines_and_seams_only_where_they_are(void **state)
{
    (void)state;
    assert_contains(report_of("box", "svg"), "sliding wall");
    assert_null(strstr(report_of("box", "svg"), "switching lines"));
    assert_contains(report_of("bridge", "svg"), "switching lines");
    assert_contains(report_of("simplex", "svg"), "Phase portrait");
    assert_contains(report_of("pieces", "svg"), "seams of the pieces");
    prove("A: [[-1, 10], [0, -2]]", "x1 + 8*x2");
    assert_null(strstr(report("svg"), "sliding wall"));
}

/* The basin of x' = x (|x|^2 - 1) is the unit disc, of which |x|^2 <= level covers the share `level`. */
static void test_share_of_the_basin_is_estimated(void **state)
{
    (void)state;
    prove("f: [x1*(x1^2 + x2^2 - 1), x2*(x1^2 + x2^2 - 1)]\ncone: free", "x1^2 + x2^2");
    const double level = strtod(strstr(report("py"), "\nlevel = ") + strlen("\nlevel = "), NULL);
    const char *page = report("html");
    assert_contains(page, "simulated basin");
    assert_contains(page, "an estimate, and no proof");
    const double percent = strtod(strstr(page, "<b>about ") + strlen("<b>about "), NULL);
    assert_true(level > 0.45 && level < 1 && percent > 100 * level - 4 && percent < 100 * level + 4);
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
    const char *cases[][4] = {
        {"line", "A: [[-1]]", "", "globally asymptotically stable"},
        {"spiral", "A: [[0.2, 3], [-1, 0.1]]\ncone: free", "", "W is negative"},
        {"steep", "A: [[-1, 1e6], [0, -2]]\ncone: {F: [[0, 1]]}", "--r 0 --degree 2 --depth 0", "Phase portrait"},
        {"wedge", "A: [[0, 1, 0], [-1, -2, 1], [0, 1, -2]]\ncone: {F: [[0, 1, -1], [0, 1, 0]]}", "", "equal-area map"},
        {"still", "f: [0, 0, 0]\ncone: free", "", "Equilibria fill"},
        {"four", "f: [x2^2, 2*x1^2, -x3^2, -x4^2]", "", "state by state"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        solve_as(cases[i][0], cases[i][1], cases[i][2]);
        assert_contains(report_of(cases[i][0], "html"), cases[i][3]);
    }
    assert_contains(report_to("pyramid.html", SAMPLES "pyramid.json"), "cross-section");
    assert_contains(report_to("blend.html", SAMPLES "blend.json"), "blended with the weights");
    assert_pages_are_sound();
}

static void test_unknown_page_leads_with_what_to_do(void **state)
{
    (void)state;
    const char *page = report_to("unknown.html", SAMPLES "unknown.json");
    assert_contains(page, "could not be proved stable or unstable");
    assert_ptr_equal(strstr(page, "<h2>"), strstr(page, "<h2>What to do</h2>\n<ul>\n<li>"));
    assert_contains(strstr(page, "<h2>Search"), "No growing ray");
}

static void test_system_beyond_floating_point_gets_a_page_without_figures(void **state)
{
    (void)state;
    solve("A: [[1e400]]", "");
    assert_contains(report("html"), "There are no figures");
    remove("result.html");
}

static void test_forged_result_gets_no_report(void **state)
{
    (void)state;
    succeed(run("sed 's/\"unstable\"/\"not-attractive\"/' " SAMPLES "ray.json >forged.json"));
    const char *endings[] = {"html", "svg", "tex", "m", "py", "mtx"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        const Run result = run(PROGRAM " report forged.json -o forged.%s", endings[i]);
        assert_int_equal(result.status, 1);
        assert_contains(result.err, "not accepted");
        succeed(run("test ! -e forged.%s", endings[i]));
    }
    assert_int_equal(run(PROGRAM " report box.json -o report.pdf").status, 2);
}

static void test_python_export_evaluates_the_function(void **state)
{
    (void)state;
    prove("variables: [lambda, x]\nf: [-lambda, -x]", "(3/2*lambda^4 - lambda*x^3/7 + x^4)/(lambda^2 + x^2)");
    report("py");
    python("from result import *\n"
           "assert abs(V([1, 2]) - (1.5 - 8 / 7 + 16) / 5) < 1e-14 and V([0, 0]) == 0\n"
           "assert verdict == 'stable' and variables == ['lambda', 'x']\n");
    assert_contains(report("m"), "V = @(x) (1.5*x(1)^4 - 1/7*x(1)*x(2)^3 + x(2)^4) / (sum(x.^2)^1 + ~any(x));\n");
    assert_contains(report("tex"), "1.5 \\mathit{lambda}^{4} - \\frac{1}{7} \\mathit{lambda} \\cdot x^{3} + x^{4}");
}

static void test_python_export_takes_a_function_of_very_many_terms(void **state)
{
    (void)state;
    prove("f: [-x1, -x2, -x3, -x4]", "(x1 + x2 + x3 + x4)^9 - x1*x2^8");
    report("py");
    python("from result import V\nassert V([1, 2, 3, 4]) == 10**9 - 256\n");
}

static void test_export_rounds_a_fraction_whose_terms_no_float_holds(void **state)
{
    (void)state;
    prove("A: [[-1]]", "(1e400 + 1)/(4e400 + 3)*x1^2");
    assert_contains(report("m"), "V = @(x) 0.25*x(1)^2;");
}

static void test_python_exports_know_the_equilibrium_the_set_and_the_region(void **state)
{
    (void)state;
    for (int i = 0; i < MODELS; i++)
        report_of(models[i], "py");
    python("import box, simplex, bridge, chain, region, curve, schedule, weak\n"
           "assert box.equilibrium == [-2 / 3, 1] and box.V(box.equilibrium) == 0 < box.V([0, 0])\n"
           "assert box.attracted([1, -1]) and not box.attracted([1.001, 0]) and not box.attracted([float('nan'), 0])\n"
           "assert simplex.attracted([0.1, 0.2, 1.7]) and not simplex.attracted([0.1, 0.2, 1.6])\n"
           "assert region.attracted([0.5, 0.5]) and not region.attracted([3, 0])\n"
           "assert max(abs(a - b) for a, b in zip(bridge.multipliers([-2, 0]), [0, 2, 0, 0.002])) < 1e-12\n"
           "x = [(-1)**j * j for j in range(300)]\n"
           "assert chain.V(x) == sum(x[i] * chain.P[i][j] * x[j] for i in range(300) for j in range(300)) > 0\n"
           "assert curve.W(curve.witness) < 0 and not curve.attracted([0, 0]) and weak.W([0, 0]) == 0\n"
           "assert schedule.cycle_modes == [2, 1]\n");
}

/* The trajectories come from the program's simulation, which shares no code with the scripts. */
static void test_exported_functions_fall_along_trajectories(void **state)
{
    (void)state;
    const char *cases[][2] = {{"contact", "1,-2,0.5"}, {"pieces", "0.1,-1"}, {"box", "1,-1"}, {"region", "1,0.5"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        report_of(cases[i][0], "py");
        succeed(
            run(PROGRAM " simulate %s.json --from %s --until 1.5 -o %s.csv", cases[i][0], cases[i][1], cases[i][0]));
    }
    python("import box, contact, pieces, region\n"
           "for script in box, contact, pieces, region:\n"
           "    n = len(script.variables)\n"
           "    rows = [list(map(float, line.split(','))) for line in list(open(script.__name__ + '.csv'))[1:]]\n"
           "    values = [script.V(row[1:n + 1]) for row in rows]\n"
           "    assert all(0 <= b < a or a == b == 0 for a, b in zip(values, values[1:])), script\n"
           "    for row in rows if script is contact else []:\n"
           "        assert max(abs(a - b) for a, b in zip(script.multipliers(row[1:n + 1]), row[n + 1:])) < 1e-9\n"
           "assert 'multipliers(x)]' in open('contact.py').read()\n");
}

static void test_matlab_exports_agree_with_those_for_python(void **state)
{
    (void)state;
    need("octave-cli");
    for (int i = 0; i < MODELS; i++) {
        report_of(models[i], "py");
        report_of(models[i], "m");
    }
    python(
        "import importlib, random\n"
        "random.seed(1)\n"
        "with open('compare.m', 'w') as out:\n"
        "    for name in 'box simplex bridge chain contact pieces region weak'.split():\n"
        "        script = importlib.import_module(name)\n"
        "        print(f\"clear -v; source('{name}.m');\", file=out)\n"
        "        for _ in range(20):\n"
        "            x = [random.uniform(-2, 2) for _ in script.variables]\n"
        "            print(f'x = {x}; assert(V(x), {script.V(x)}, -1e-9); assert(V(x), V(x(:)));',\n"
        "                  f'assert(attracted(x) == {int(script.attracted(x))});', file=out)\n"
        "    print(\"source('curve.m'); assert(W(witness) < 0); source('schedule.m'); disp('agreed')\", file=out)\n");
    const Run result = run("octave-cli --norc --quiet compare.m");
    succeed(result);
    assert_contains(result.out, "agreed");
}

static void test_latex_compiles_and_no_formula_passes_the_margin(void **state)
{
    (void)state;
    need("pdflatex");
    FILE *paper = fopen("paper.tex", "w");
    fputs("\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n\\input{result.tex}\n", paper);
    for (int i = 0; i < MODELS; i++) {
        report_of(models[i], "tex");
        fprintf(paper, "\\input{./%s.tex}\n", models[i]);
    }
    fputs("\\end{document}\n", paper);
    fclose(paper);
    prove("name: 'Ölpumpe λ 泵 & \\bye $%#_^~'\nf: [-x1, -x2, -x3, -x4]", "(x1 + x2/3 + 1.25*x3 + x4)^7");
    report("tex");
    succeed(run("for file in paper result; do pdflatex -draftmode -halt-on-error $file.tex && "
                "! grep -A3 Overfull $file.log || exit 1; done"));
}

static void test_numbers_are_decimals_where_that_is_exact_and_short(void **state)
{
    (void)state;
    const char *cases[][2] = {{"-69/50", "-1.38"},        {"1/3", "1/3"},        {"0", "0"},
                              {"1200", "1200"},           {"47e-12", "4.7e-11"}, {"1/1000", "0.001"},
                              {"1/1048576", "1/1048576"}, {"2e30", "2e30"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[64] = "";
        fmpq_t value;
        Error error;
        fmpq_init(value);
        assert_true(number_parse(value, cases[i][0], &error));
        FILE *stream = fmemopen(text, sizeof text, "w");
        formula_write_number(stream, NOTATION_TEXT, value);
        fclose(stream);
        assert_string_equal(text, cases[i][1]);
        fmpq_clear(value);
    }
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
    python("from result import name\nassert name == r'''</script><b>& \"a\" 'b' \\input{c} $%#_^~ coding: rot13'''\n");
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
    python("import json\n"
           "result = json.load(open('" SAMPLES "unknown.json'))\n"
           "result['nodes'] += [None, {}, dict(result['nodes'][-1], depth=1e300, method='<script>', seconds=1)]\n"
           "for node in result['nodes'][:-3]:\n"
           "    node.update(note='\"><script>', status='failed')\n"
           "result['search']['enlarge'] = [['<script>', None]]\n"
           "json.dump(result, open('result.json', 'w'))\n");
    assert_contains(report("html"), "&quot;&gt;&lt;script&gt;");
    assert_pages_are_sound();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_stored_result_and_each_model_gets_a_sound_page),
        cmocka_unit_test(test_verdict_names_its_set_and_what_was_read),
        cmocka_unit_test(test_sentences_claim_only_what_is_proved),
        cmocka_unit_test(test_flag_that_no_checker_has_read_is_not_shown),
        cmocka_unit_test(test_large_result_stays_short_and_gives_its_matrix_as_a_file),
        cmocka_unit_test(test_figures_show_walls_switching_lines_and_seams_only_where_they_are),
        cmocka_unit_test(test_share_of_the_basin_is_estimated),
        cmocka_unit_test(test_three_states_show_the_partition_the_level_set_and_the_lattice),
        cmocka_unit_test(test_every_shape_of_cone_and_verdict_is_drawn),
        cmocka_unit_test(test_unknown_page_leads_with_what_to_do),
        cmocka_unit_test(test_system_beyond_floating_point_gets_a_page_without_figures),
        cmocka_unit_test(test_forged_result_gets_no_report),
        cmocka_unit_test(test_python_export_evaluates_the_function),
        cmocka_unit_test(test_python_export_takes_a_function_of_very_many_terms),
        cmocka_unit_test(test_export_rounds_a_fraction_whose_terms_no_float_holds),
        cmocka_unit_test(test_python_exports_know_the_equilibrium_the_set_and_the_region),
        cmocka_unit_test(test_exported_functions_fall_along_trajectories),
        cmocka_unit_test(test_matlab_exports_agree_with_those_for_python),
        cmocka_unit_test(test_latex_compiles_and_no_formula_passes_the_margin),
        cmocka_unit_test(test_numbers_are_decimals_where_that_is_exact_and_short),
        cmocka_unit_test(test_names_of_several_letters_do_not_run_together),
        cmocka_unit_test(test_name_stays_text_in_every_format),
        cmocka_unit_test(test_line_breaks_cannot_end_a_string),
        cmocka_unit_test(test_unchecked_records_of_the_search_stay_text),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, solve_models, NULL);
}
