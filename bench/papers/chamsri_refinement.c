/* Chamsri (2004), chapter IV: four levels over 200 cells, against the 1,600 of the finest. */
#include "dams.h"
#include "papers.h"

enum { BASE_CELLS = 200, LEVELS = 4, FINE_CELLS = BASE_CELLS << (LEVELS - 1) };

static const dam wet = {1, 2, 1, 0.6, 0.8}, dry = {1, 2, 1, 0, 0.45};

static double flat(double x) { return 0 * x; }

static double bump(double x) {
    return fabs(x - 0.35) < 0.15 ? 0.2 * (1 + cos(acos(-1) * (x - 0.35) / 0.15)) : 0;
}

/* The dam's depths are levels here. */
static run start_dam(dam d, double (*bed_at)(double x), size_t cells, int levels) {
    double *x = new_array(2 * cells + 1), *bed = new_array(2 * cells + 1),
           *level = new_array(cells);
    for (size_t k = 0; k <= 2 * cells; k++) {
        x[k] = d.length * ((double)k / (double)(2 * cells) - 0.5);
        bed[k] = bed_at(x[k]);
    }
    swe_mesh *mesh = NULL;
    must(swe_mesh_create_channel(x, bed, NULL, NULL, 2 * cells + 1, NULL, cells, &mesh));
    const run r = start_run(mesh, (method){"high-resolution", .gravity = d.gravity});
    for (size_t k = 0; k < cells; k++) level[k] = r.x[k] < 0 ? d.left : d.right;
    must(swe_state_set(r.state, "level", level, cells));
    must(swe_stepper_set_option(r.stepper, "refinement_levels", levels));
    return r;
}

typedef struct {
    run run;
    size_t count;
    const double *x, *size, *level, *refinement;
} profile;

static const double *read_finest(const run *r, const char *field, size_t *count) {
    must(swe_stepper_get_finest_field(r->stepper, field, NULL, 0, count));
    double *values = new_array(*count);
    must(swe_stepper_get_finest_field(r->stepper, field, values, *count, count));
    return values;
}

static profile solve(dam d, double (*bed_at)(double x), size_t cells, int levels) {
    profile p = {.run = start_dam(d, bed_at, cells, levels)};
    must(swe_stepper_advance(p.run.stepper, d.time));
    p.x = read_finest(&p.run, "x", &p.count);
    p.size = read_finest(&p.run, "size", &p.count);
    p.level = read_finest(&p.run, "level", &p.count);
    p.refinement = read_finest(&p.run, "refinement", &p.count);
    return p;
}

/* The integral of the error at the cells' centres. Without a finer run it is from the exact level.
 */
static double error_of(dam d, const profile *p, const run *finer) {
    const double *right = finer ? sample_field(finer, "level", p->x, p->count)
                                : exact_dam(d, "depth", p->x, p->count);
    double sum = 0;
    for (size_t k = 0; k < p->count; k++) sum += p->size[k] * fabs(p->level[k] - right[k]);
    return sum;
}

static void compare(const char *name, dam d, double (*bed_at)(double x), const run *finer,
                    target error, target fluxes) {
    const profile refined = solve(d, bed_at, BASE_CELLS, LEVELS),
                  fine = solve(d, bed_at, FINE_CELLS, 1), base = solve(d, bed_at, BASE_CELLS, 1);
    const double least = error_of(d, &fine, finer);
    report("L1 error on 1,600 cells", name, least, NAN, NO_TARGET);
    report("Error on 200 cells, over that", name, error_of(d, &base, finer) / least, NAN,
           NO_TARGET);
    report("Error with refinement, over that", name, error_of(d, &refined, finer) / least, NAN,
           error);
    report("Fluxes, of those on 1,600 cells (%)", name,
           100 * read_total(&refined.run, "face_fluxes") / read_total(&fine.run, "face_fluxes"),
           NAN, fluxes);
    report("Finest cells at the end", name, (double)refined.count, NAN, NO_TARGET);
    report("Ledger's error", name, ledger_error(&refined.run), NAN, TO_ROUNDING);

    const chart levels = {name, "x", "Level", 0, 0};
    double *steps = new_array(refined.count);
    for (size_t k = 0; k < refined.count; k++) steps[k] = 0.05 * refined.refinement[k];
    if (finer)
        draw_curve(levels, "6,400 cells", finer->x, read_field(finer, "level"), finer->cells);
    else draw_exact_dam(levels, d, "depth");
    draw_curve(levels, "refined", refined.x, refined.level, refined.count);
    draw_curve(levels, "200 cells", base.x, base.level, base.count);
    draw_curve(levels, "0.05 for each halving", refined.x, steps, refined.count);
}

void chamsri_refinement(void) { compare("Wet bed", wet, flat, NULL, at_most(1.2), at_most(35)); }

/* The thesis has neither. They must gain most of what the fine grid does, for less. */
void chamsri_refined_fronts(void) {
    compare("Dry bed", dry, flat, NULL, at_most(1.5), at_most(60));
    const profile finer = solve(wet, bump, 4 * (size_t)FINE_CELLS, 1);
    compare("Bump", wet, bump, &finer.run, at_most(1.5), at_most(60));
}

/* The least of seven turns each. */
void chamsri_refinement_time(void) {
    double fine = INFINITY, refined = INFINITY;
    for (int turn = 0; turn < 7; turn++) {
        const run all = start_dam(wet, flat, FINE_CELLS, 1),
                  some = start_dam(wet, flat, BASE_CELLS, LEVELS);
        fine = fmin(fine, advance_timed(&all, wet.time));
        refined = fmin(refined, advance_timed(&some, wet.time));
    }
    report("Time, of that on 1,600 cells (%)", "Wet bed", 100 * refined / fine, 57, at_most(100));
}
