/* Runs one case, or without an argument lists them. Each line of the output is a record for
 * bench/papers.py, with tabs between its fields. */
#include "papers.h"
#include "runs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name, *title;
    void (*run)(void);
} cases[] = {
    {"lin-dam-break", "Lin §4.1: dam break on 100 cells", lin_dam_break},
    {"lin-finer", "Lin §4.1: dam break on 400 cells", lin_finer_dam_break},
    {"lin-dry-bed", "Lin §4.1: dry bed", lin_dry_bed},
    {"lin-oblique-jump", "Lin §4.2: oblique jump", lin_oblique_jump},
    {"lin-partial", "Lin §4.3: partial dam break", lin_partial_dam_break},
    {"lin-circular", "Lin §4.4: circular dam break", lin_circular_dam_break},
    {"lin-flume", "Lin §4.5: the WES flume", lin_flume},
    {"chamsri-wet-bed", "Chamsri §5.1: wet bed", chamsri_wet_bed},
    {"chamsri-grids", "Chamsri, tables 5.2 and 5.3: uniform grids", chamsri_uniform_grids},
    {"chamsri-friction", "Chamsri §5.1: friction by fractional steps", chamsri_friction},
    {"chamsri-dry-bed", "Chamsri §5.2: dry bed", chamsri_dry_bed},
    {"chamsri-entropy-fix", "Chamsri §3.7: the entropy fix", chamsri_entropy_fix},
    {"chamsri-small-time", "Chamsri §2.7: the small-time free surface", chamsri_small_time},
    {"crossley-steady", "Crossley §6.1: steady flows", crossley_steady},
    {"crossley-unsteady", "Crossley §6.2: unsteady flows", crossley_unsteady},
    {"crossley-sources", "Crossley §6.3: upwind and pointwise sources", crossley_sources},
};

void report(const char *measure, const char *by, double ours, double paper, target t) {
    printf("figure\t%s\t%s\t%.9g\t%.9g\t%.9g\t%.9g\t%d\n", measure, by, ours, paper, t.least,
           t.most, meets(ours, t));
}

void draw_curve(chart on, const char *label, const double *x, const double *y, size_t count) {
    printf("curve\t%s\t%s\t%s\t%s", on.title, on.x_label, on.y_label, label);
    for (size_t k = 0; k < count; k++)
        if (on.from == on.to || (x[k] >= on.from && x[k] <= on.to))
            printf("\t%.9g\t%.9g", x[k], y[k]);
    printf("\n");
}

void draw_map(const char *title, const double *x, const double *y, const double *values,
              size_t count) {
    printf("map\t%s", title);
    for (size_t k = 0; k < count; k++) printf("\t%.9g\t%.9g\t%.9g", x[k], y[k], values[k]);
    printf("\n");
}

void abandon(const char *reason) {
    (void)fprintf(stderr, "papers: %s\n", reason);
    exit(EXIT_FAILURE);
}

int main(int argc, char **argv) {
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        if (argc == 1) printf("%s\t%s\n", cases[k].name, cases[k].title);
        else if (strcmp(argv[1], cases[k].name) == 0) {
            cases[k].run();
            release_runs();
            return EXIT_SUCCESS;
        }
    }
    if (argc > 1) abandon("no case has that name");
    return EXIT_SUCCESS;
}
