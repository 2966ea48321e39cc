/* Lin, Lai and Guo (2003): the partial dam break of §4.3, and the circular one of §4.4. */
#include "lin.h"

enum { SIDE = 40, SQUARE = SIDE * SIDE, FINER = 4 };

/* A basin of 200 m. A dam 10 m thick crosses its middle, with a breach 75 m wide. */
static run break_partly(size_t side, double breach_from, method by) {
    const size_t cells = side * side;
    const double size = 200 / (double)side;
    uint8_t *active = (uint8_t *)new_array(cells);
    double *depth = new_array(cells);
    for (size_t row = 0, k = 0; row < side; row++)
        for (size_t column = 0; column < side; column++, k++) {
            const double x = ((double)column + 0.5) * size, y = ((double)row + 0.5) * size;
            active[k] = fabs(x - 100) > 5 || (y > breach_from && y < breach_from + 75);
            depth[k] = x < 100 ? 10 : 5;
        }
    swe_mesh *mesh = NULL;
    must(swe_mesh_create_raster(side, side, size, size, 0, 0, new_array(cells), active, cells,
                                &mesh));
    const run r = start_run(mesh, by);
    must(swe_state_set(r.state, "depth", depth, cells));
    must(swe_stepper_advance(r.stepper, 7.2));
    return r;
}

void lin_partial_dam_break(void) {
    const run fine = break_partly(SIDE * FINER, 95, (method){.preset = "default"});
    const double *right = coarsen_square(&fine, "depth", SIDE);
    const chart along = {"Depth through the middle of the breach", "x (m)", "m", 0, 0};
    const size_t row = 26 * SIDE;
    for (int s = 0; s < SPLITTINGS; s++) {
        const method by = lin_method(s, 0, 0.2);
        const run r = break_partly(SIDE, 95, by), image = break_partly(SIDE, 30, by);
        const double *depth = read_field(&r, "depth"), *reflected = read_field(&image, "depth");
        double *turned = new_array(SQUARE);
        for (size_t k = 0; k < SQUARE; k++)
            turned[k] = reflected[(SIDE - 1 - k / SIDE) * SIDE + k % SIDE];
        report("Change of volume", by.flux, lost_volume(&r), NAN, TO_ROUNDING);
        report("L2 difference from the mirror image", by.flux, relative_l2(turned, depth, SQUARE),
               NAN, TO_ROUNDING);
        report("L2 difference from a fine run", by.flux, relative_l2(depth, right, SQUARE), NAN,
               at_most(0.03));
        if (s == 0) draw_curve(along, "default, 160 x 160", r.x + row, right + row, SIDE);
        draw_curve(along, by.flux, r.x + row, depth + row, SIDE);
        if (s == LIOU_STEFFEN) draw_map(by.flux, r.x, r.y, read_field(&r, "level"), SQUARE);
    }
    draw_map("default, 160 x 160", fine.x, fine.y, read_field(&fine, "level"), fine.cells);
}

/* The scheme needs quadrilaterals, so a hole takes the place of the paper's first ring. The
 * rarefaction ends 3 m short of it. */
enum { HOLE = 1, RIM = 25, RINGS = RIM - HOLE, SECTORS = 50 };

/* It serves a channel too, whose y is zero. */
static run break_circle(swe_mesh *mesh, method by) {
    const run r = start_run(mesh, by);
    double *depth = new_array(r.cells);
    for (size_t k = 0; k < r.cells; k++) depth[k] = hypot(r.x[k], r.y[k]) < 11 ? 10 : 1;
    must(swe_state_set(r.state, "depth", depth, r.cells));
    must(swe_stepper_advance(r.stepper, 0.69));
    return r;
}

/* Radial flow is that of a channel whose width is the radius. */
static run break_radially(void) {
    const double ends[] = {HOLE, RIM};
    swe_mesh *mesh = NULL;
    must(swe_mesh_create_channel(ends, (double[]){0, 0}, ends, NULL, 2, NULL, 50 * RINGS, &mesh));
    return break_circle(mesh, (method){.preset = "default"});
}

typedef struct {
    run polar;
    double *radius, *depth; /* along the first sector */
    double asymmetry, error;
} rings;

static rings break_rings(size_t count, method by, const run *radial) {
    swe_mesh *mesh = NULL;
    must(swe_mesh_create_polar(0, 0, HOLE, RIM, count, SECTORS, &mesh));
    const run r = break_circle(mesh, by);
    rings found = {r, new_array(count), new_array(count), 0, 0};
    double *depth = read_field(&r, "depth"), *even = new_array(r.cells);
    for (size_t k = 0; k < r.cells; k++) even[k] = depth[k - k % SECTORS];
    for (size_t n = 0; n < count; n++) {
        found.radius[n] = hypot(r.x[n * SECTORS], r.y[n * SECTORS]);
        found.depth[n] = depth[n * SECTORS];
    }
    found.asymmetry = relative_l2(depth, even, r.cells);
    found.error =
        mean_difference(found.depth, sample_field(radial, "depth", found.radius, count), count);
    return found;
}

/* The paper's step of 0.02 s has a Courant number of 1.25 in the innermost of these rings. */
void lin_circular_dam_break(void) {
    const run radial = break_radially();
    const chart along = {"Depth along a radius", "Radius (m)", "m", 0, 0};
    draw_curve(along, "radial, 1,200 cells", radial.x, read_field(&radial, "depth"), radial.cells);
    for (int s = 0; s < SPLITTINGS; s++) {
        const method by = lin_method(s, 0, 0);
        const rings own = break_rings(RINGS, by, &radial),
                    finer = break_rings(2 * RINGS, by, &radial);
        const run *r = &own.polar;
        report("Change of volume", by.flux, lost_volume(r), NAN, TO_ROUNDING);
        report("L2 difference between sectors", by.flux, own.asymmetry, NAN, TO_ROUNDING);
        report("Mean error of depth (m)", by.flux, own.error, NAN, NO_TARGET);
        report("Its order, to twice the rings", by.flux, log2(own.error / finer.error), NAN,
               at_least(0.8));
        draw_curve(along, by.flux, own.radius, own.depth, RINGS);
        if (s == LIOU_STEFFEN) draw_map(by.flux, r->x, r->y, read_field(r, "depth"), r->cells);
    }
    report("Depth at a radius of 14 m (m)", "radial",
           *sample_field(&radial, "depth", (double[]){14}, 1), NAN, near(3.20, 0.032));
}
