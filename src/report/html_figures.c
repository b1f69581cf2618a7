/* Which figures a result gets, and their captions. */
#include "report/html.h"

#include "report/plots.h"
#include "report/words.h"

enum { MOST_COVERED_DIMENSION = 16 };

/* All that the figures of one report share. It must not move. */
typedef struct {
    Page page;
    const Report *report;
    Scene scene;
    TrackList tracks;
    Plane plane;
    Coverage coverage;
    Range window[MOST_COVERED_DIMENSION];
    Tally tally;
    bool has_plane, has_coverage;
} Gallery;

/* A cone of three dimensions is drawn by its directions. */
static bool has_directions(const Report *report)
{
    return report->system->n == 3 && (report->system->kind == SYSTEM_CONIC || report->system->kind == SYSTEM_DRIFT);
}

/* In more than two dimensions a plane is only a section, which is worth having when the function does not scale. */
static bool wants_plane(const Scene *scene)
{
    const Report *report = scene->report;
    return scene->dynamics && (scene->dimension == 2 ||
                               (scene->dimension > 2 && report->function.kind && !witness_scales(report->system)));
}

static void measure_region(Gallery *gallery)
{
    const Scene *scene = &gallery->scene;
    if (!gallery->report->result->local || scene->dimension == 0 || scene->dimension > MOST_COVERED_DIMENSION)
        return;
    if (scene->dimension != 2)
        coverage_choose_window(gallery->window, scene);
    gallery->has_coverage =
        coverage_init(&gallery->coverage, scene, scene->dimension == 2 ? gallery->plane.window : gallery->window);
    if (gallery->has_coverage)
        gallery->tally = coverage_count(&gallery->coverage);
}

static bool gallery_init(Gallery *gallery, FILE *stream, const Report *report, Error *error)
{
    *gallery = (Gallery){.page = {.stream = stream, .notation = NOTATION_HTML}, .report = report};
    if (!scene_init(&gallery->scene, report, error))
        return false;
    if (!tracks_init(&gallery->tracks, &gallery->scene, error)) {
        scene_clear(&gallery->scene);
        return false;
    }
    gallery->has_plane = wants_plane(&gallery->scene) && plane_init(&gallery->plane, &gallery->scene);
    measure_region(gallery);
    return true;
}

static void gallery_clear(Gallery *gallery)
{
    if (gallery->has_coverage)
        coverage_clear(&gallery->coverage);
    if (gallery->has_plane)
        plane_clear(&gallery->plane);
    tracks_clear(&gallery->tracks);
    scene_clear(&gallery->scene);
}

static void draw_plane(Gallery *gallery)
{
    const bool whole = gallery->scene.dimension == 2;
    plot_plane(gallery->page.stream, &gallery->plane, whole ? &gallery->tracks : NULL,
               gallery->has_coverage ? &gallery->coverage : NULL, whole ? gallery->tally : (Tally){0, 0});
}

static void trace_without_portrait(Gallery *gallery)
{
    const int n = gallery->scene.n;
    tracks_add_at_random(&gallery->tracks, n == 1 ? 2 : n <= 60 ? 10 : 3);
}

static Page *begin_caption(Gallery *gallery)
{
    fputs("<figcaption>", gallery->page.stream);
    gallery->page.in_paragraph = true;
    return &gallery->page;
}

static void end_figure(Gallery *gallery, const char *text)
{
    page_say(&gallery->page, "%s", text);
    fputs("</figcaption></figure>\n", gallery->page.stream);
    gallery->page.in_paragraph = false;
}

static void end_bars(Gallery *gallery)
{
    end_figure(gallery,
               gallery->scene.n > MOST_BARS ? ". Each bar shows the largest of several states." : ", state by state.");
}

static const char *switching_note(const Report *report)
{
    if (report->system->mode_count == 1)
        return "";
    if (report->witness.weights)
        return " The modes are blended with the weights of the witness.";
    if (report->witness.kind == WITNESS_SCHEDULE)
        return " The modes follow the cycle of the witness.";
    return report_has_witness(report) ? " The mode is always that in which $W$ falls most steeply."
                                      : " The modes switch at random.";
}

static void write_plane(Gallery *gallery)
{
    const Scene *scene = &gallery->scene;
    const System *system = gallery->report->system;
    fputs(scene->dimension == 2 ? "<figure class=\"tall\">" : "<figure>", gallery->page.stream);
    draw_plane(gallery);
    Page *page = begin_caption(gallery);
    if (scene->dimension == 2)
        page_say(page, "The flow in %s, with a small dot at the start of each trajectory.",
                 system->walls > 0 ? words_set(system) : "the plane");
    else
        page_say(page, "The section through %s in which the other states keep their values there%s.",
                 words_point(system), scene->basis ? ", as far as the equalities allow" : "");
    page_say(page, " The black dot is %s.", words_point(system));
    if (scene->on_level) {
        page_say(page, " The outer level set is $V = ");
        page_float(page, scene->level);
        page_say(page, "$.");
    }
    if (system->walls > 0)
        page_say(page, " Trajectories slide along a wall where the field points out through it.");
    if (system->m > system->walls)
        page_say(page, " On a switching line a contact begins to push, or a min, max, abs or sat has its kink.");
    end_figure(gallery, scene->dimension == 2 ? switching_note(gallery->report) : "");
}

static void write_section(Gallery *gallery)
{
    fputs(gallery->scene.stable ? "<figure>" : "<figure class=\"tall\">", gallery->page.stream);
    const long triangles = plot_section(gallery->page.stream, &gallery->tracks);
    Page *page = begin_caption(gallery);
    page_say(page, "The flow of directions, on %s.",
             gallery->report->system->orthant        ? "the simplex"
             : gallery->scene.dynamics->walls.m >= 3 ? "a cross-section of the cone"
                                                     : "an equal-area map of the unit sphere");
    if (triangles > 0)
        page_say(page, " The partitions of the proof have %ld triangle%s in all.", triangles, plural(triangles));
    end_figure(gallery, switching_note(gallery->report));
}

static void write_surface(Gallery *gallery)
{
    fputs("<figure>", gallery->page.stream);
    plot_surface(gallery->page.stream, &gallery->scene);
    page_say(begin_caption(gallery), "%s",
             gallery->report->result->local
                 ? "The boundary of the proved region of attraction, as seen from the origin."
                 : "The unit level set of $V$.");
    end_figure(gallery, " No trajectory crosses it outwards. Each axis has its own scale.");
}

static void write_history(Gallery *gallery, bool of_function)
{
    fputs("<figure>", gallery->page.stream);
    plot_history(gallery->page.stream, &gallery->tracks, of_function);
    Page *page = begin_caption(gallery);
    if (!of_function)
        page_say(page, "The distance from %s along simulated trajectories.", words_point(gallery->report->system));
    else
        page_say(page, "%s along simulated trajectories%s.", gallery->scene.stable ? "$V$" : "$-W$",
                 gallery->scene.stable ? "" : ", where it is positive");
    end_figure(gallery, switching_note(gallery->report));
}

static void write_witness(Gallery *gallery)
{
    static const char *const captions[] = {[WITNESS_RAY] = "The direction of the ray",
                                           [WITNESS_FUNCTION] = "A direction in which $W$ is negative",
                                           [WITNESS_SUM] = "The weights of the sum that grows",
                                           [WITNESS_SCHEDULE] = "The start of the simulated witness"};
    const Report *report = gallery->report;
    fputs("<figure>", gallery->page.stream);
    plot_bars(gallery->page.stream, report->witness.direction, gallery->scene.n, report->system->variables,
              "The witness");
    page_say(begin_caption(gallery), "%s", captions[report->witness.kind]);
    end_bars(gallery);
}

static void write_spectrum(Gallery *gallery, const json_t *eigenvalues)
{
    const int n = gallery->scene.n;
    double *values = ZEROS(double, n);
    for (int i = 0; i < n; i++)
        values[i] = json_number_value(json_array_get(eigenvalues, (size_t)i));
    fputs("<figure>", gallery->page.stream);
    plot_bars(gallery->page.stream, values, n, NULL, "Eigenvalues");
    page_say(begin_caption(gallery), "The spectrum of $P$.");
    end_figure(gallery, values[0] < 0 ? " Directions in which $V$ is negative lie outside the cone." : "");
    flint_free(values);
}

static void write_diagonal(Gallery *gallery)
{
    const FunctionView *function = &gallery->report->function;
    const SparseMatrix *P = &function->P;
    double *values = ZEROS(double, P->columns);
    for (slong i = 0; i < P->rows; i++)
        for (slong k = P->start[i]; k < P->start[i + 1]; k++)
            if (!function->is_quadratic || P->column[k] == i)
                values[P->column[k]] = sparse_matrix_get_d(P, k);
    fputs("<figure>", gallery->page.stream);
    plot_bars(gallery->page.stream, values, gallery->scene.n, NULL, "Weights of the states");
    page_say(begin_caption(gallery), "%s", function->is_quadratic ? "The diagonal of $P$" : "The entries of $p$");
    end_bars(gallery);
    flint_free(values);
}

static void say_share(Gallery *gallery)
{
    const Scene *scene = &gallery->scene;
    Page *page = &gallery->page;
    page_say(page, "The region covers <b>about %d%%</b> of the basin within ", tally_percent(gallery->tally));
    for (int j = 0; j < scene->dimension; j++) {
        const int state = scene->states[j];
        page_say(page, "%s$", j == 0 ? "" : ", ");
        page_rough(page, scene->centre[state] + gallery->coverage.window[j].low);
        page_say(page, " <= ");
        formula_write_variable(page->stream, page->notation, state, gallery->report->system);
        page_say(page, " <= ");
        page_rough(page, scene->centre[state] + gallery->coverage.window[j].high);
        page_say(page, "$");
    }
    page_say(page,
             ". That is an estimate, and no proof: of %d random points there that a simulation brought home, %d lie in "
             "the region.",
             gallery->tally.attracted, gallery->tally.covered);
    page_end(page);
}

static void write_charts(Gallery *gallery)
{
    const Report *report = gallery->report;
    const json_t *eigenvalues = json_object_get(report->spectrum, "eigenvalues");
    if (!gallery->scene.stable)
        write_history(gallery, false);
    if (report->function.kind)
        write_history(gallery, true);
    if (report_has_witness(report) && gallery->scene.dimension != 2 && !has_directions(report))
        write_witness(gallery);
    if ((slong)json_array_size(eigenvalues) == report->system->n)
        write_spectrum(gallery, eigenvalues);
    else if (report->function.kind == &matrix_view)
        write_diagonal(gallery);
}

void html_write_figures(FILE *stream, const Report *report)
{
    Gallery gallery;
    Error error;
    if (!gallery_init(&gallery, stream, report, &error)) {
        fprintf(stream, "<p class=\"note\">There are no figures, because %s.</p>\n", error.message);
        return;
    }
    if (gallery.tally.attracted > 0)
        say_share(&gallery);
    fputs("<div class=\"figures\">\n", stream);
    if (has_directions(report))
        write_section(&gallery);
    else if (gallery.scene.dimension != 2 || !gallery.has_plane)
        trace_without_portrait(&gallery);
    if (gallery.has_plane)
        write_plane(&gallery);
    if (has_directions(report) && gallery.scene.on_level)
        write_surface(&gallery);
    write_charts(&gallery);
    fputs("</div>\n", stream);
    gallery_clear(&gallery);
}

/* The page's first figure. */
bool report_write_svg(FILE *stream, const Report *report, Error *error)
{
    Gallery gallery;
    if (!gallery_init(&gallery, stream, report, error))
        return false;
    if (has_directions(report)) {
        plot_section(stream, &gallery.tracks);
    } else if (gallery.has_plane) {
        draw_plane(&gallery);
    } else {
        trace_without_portrait(&gallery);
        plot_history(stream, &gallery.tracks, gallery.scene.stable);
    }
    gallery_clear(&gallery);
    return true;
}
