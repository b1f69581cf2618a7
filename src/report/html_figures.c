/* Which figures a result gets, and their captions. */
#include "report/html.h"

#include "report/plots.h"

static void begin_caption(FILE *stream, const char *text)
{
    fprintf(stream, "<figcaption>%s", text);
}

static void end_figure(FILE *stream, const char *text)
{
    fprintf(stream, "%s</figcaption></figure>\n", text);
}

static const char *switching_note(const Report *report)
{
    if (report->system->mode_count == 1)
        return "";
    return report_has_witness(report) ? " The modes are blended with the weights of the witness."
                                      : " The modes switch at random.";
}

static void write_plane(FILE *stream, Scene *scene)
{
    fputs("<figure class=\"tall\">", stream);
    plot_plane(stream, scene);
    begin_caption(stream, "The flow in the cone, with a dot at the start of each trajectory.");
    if (scene->stable)
        fprintf(stream, " The outer level set is <i>V</i> = %.4g.", scene->level);
    if (scene->report->system->m > 0)
        fputs(" Trajectories slide along a wall where the field points out through it.", stream);
    end_figure(stream, switching_note(scene->report));
}

static void write_section(FILE *stream, Scene *scene)
{
    const System *system = scene->report->system;
    fputs(scene->stable ? "<figure>" : "<figure class=\"tall\">", stream);
    const long triangles = plot_section(stream, scene);
    begin_caption(stream, system->orthant ? "The flow of directions, on the simplex."
                          : scene->simulation.dynamics.walls.m >= 3
                              ? "The flow of directions, on a cross-section of the cone."
                              : "The flow of directions, on an equal-area map of the unit sphere.");
    if (triangles > 0)
        fprintf(stream, " The partitions of the proof have %ld triangle%s in all.", triangles,
                triangles == 1 ? "" : "s");
    end_figure(stream, switching_note(scene->report));
}

static void write_surface(FILE *stream, const Scene *scene)
{
    fputs("<figure>", stream);
    plot_surface(stream, scene);
    begin_caption(stream, scene->report->result->local ? "The boundary of the proved region of attraction."
                                                       : "The unit level set of <i>V</i>.");
    end_figure(stream, " Trajectories cross it inwards. Each axis has its own scale.");
}

static void write_history(FILE *stream, const Scene *scene, bool of_function)
{
    fputs("<figure>", stream);
    plot_history(stream, scene, of_function);
    begin_caption(stream, !of_function    ? "The distance from the origin along simulated trajectories."
                          : scene->stable ? "<i>V</i> along simulated trajectories."
                                          : "Once <i>W</i> is negative, it falls away from zero.");
    end_figure(stream, switching_note(scene->report));
}

static void write_witness(FILE *stream, const Report *report)
{
    fputs("<figure>", stream);
    plot_bars(stream, report->witness.direction, (int)report->system->n, report->system->variables, "The witness");
    begin_caption(stream,
                  report_has_ray(report) ? "The direction of the ray" : "The point at which <i>W</i> is negative");
    end_figure(stream, ", state by state.");
}

static void write_spectrum(FILE *stream, const Report *report)
{
    const json_t *eigenvalues = json_object_get(report->spectrum, "eigenvalues");
    const int n = (int)report->system->n;
    double *values = ZEROS(double, n);
    for (int i = 0; i < n; i++)
        values[i] = json_number_value(json_array_get(eigenvalues, (size_t)i));
    fputs("<figure>", stream);
    plot_bars(stream, values, n, NULL, "Eigenvalues");
    begin_caption(stream, "The spectrum of the symmetric matrix <i>P</i> with "
                          "<i>V</i> = <i>x</i><sup>T</sup><i>P</i>&#8202;<i>x</i>.");
    end_figure(stream, values[0] < 0 ? " Directions in which <i>V</i> is negative lie outside the cone." : "");
    flint_free(values);
}

static void trace_without_portrait(Scene *scene)
{
    scene_trace_at_random(scene, scene->n == 1 ? 2 : scene->n <= 60 ? 10 : 3);
}

void html_write_figures(FILE *stream, const Report *report)
{
    Scene scene;
    Error error;
    if (!scene_init(&scene, report, &error)) {
        fprintf(stream, "<p class=\"note\">There are no figures, because %s.</p>\n", error.message);
        return;
    }
    fputs("<div class=\"figures\">\n", stream);
    if (scene.n == 2)
        write_plane(stream, &scene);
    else if (scene.n == 3)
        write_section(stream, &scene);
    else
        trace_without_portrait(&scene);
    if (scene.n == 3 && scene.stable)
        write_surface(stream, &scene);
    if (!scene.stable)
        write_history(stream, &scene, false);
    if (report->function.kind)
        write_history(stream, &scene, true);
    if (report_has_witness(report) && scene.n > 3)
        write_witness(stream, report);
    if (report->spectrum)
        write_spectrum(stream, report);
    fputs("</div>\n", stream);
    scene_clear(&scene);
}

/* The page's first figure. */
bool report_write_svg(FILE *stream, const Report *report, Error *error)
{
    Scene scene;
    if (!scene_init(&scene, report, error))
        return false;
    if (scene.n == 2) {
        plot_plane(stream, &scene);
    } else if (scene.n == 3) {
        plot_section(stream, &scene);
    } else {
        trace_without_portrait(&scene);
        plot_history(stream, &scene, scene.stable);
    }
    scene_clear(&scene);
    return true;
}
