/* Embankments that are found in the terrain: they hold, they spill, and they dam no river. */
#include "mesh/subgrid/subgrid.h"
#include "terrains.h"

static const double angles[] = {0, 10, 20, 30, 37, 45}, cell_sizes[] = {4, 8, 5.5};
enum { ANGLES = LENGTH(angles), LAYOUTS = ANGLES * LENGTH(cell_sizes) };

/* The formulas below read these. */
static double cosine, sine, gap_width, gap_floor, upper_level, lower_level;

static void turn_to(double degrees) {
    cosine = cos(degrees * PI / 180), sine = sin(degrees * PI / 180);
}

/* Critical flow on a broad crest, for each metre. */
static double weir_law(double head) { return sqrt(G) * pow(2 * head / 3, 1.5); }

static double flow_through(const model *m, double duration) {
    OK(swe_stepper_advance(m->stepper, duration));
    return mean_outflow(m, "boundary east", duration);
}

/* The bank is one pixel wide, and its pixels may meet only at their corners. */
static double beyond_bank(double x, double y) { return (x - 50.4) * cosine - (y - 24) * sine; }
static bool is_on_bank(double x, double y) { return fabs(beyond_bank(x, y)) < cosine / 2; }

static bool is_in_gap(double x, double y) {
    return is_on_bank(x, y) && fabs((x - 50.4) * sine + (y - 24) * cosine - 1.4) < gap_width / 2;
}

static double thin_bank(double x, double y) {
    if (is_on_bank(x, y)) return is_in_gap(x, y) ? gap_floor : 2;
    return 0.1 * noise(x, y) - (beyond_bank(x, y) > 0 ? 1 : 0.1);
}

static double two_levels(double x, double y) {
    return beyond_bank(x, y) < 0 ? upper_level : lower_level;
}

static model between_levels(const terrain *t, double upper, double lower) {
    upper_level = upper, lower_level = lower;
    const model m = model_on(t, two_levels, 0.02);
    set_boundary(&m, "west", "level", upper);
    set_boundary(&m, "east", "level", lower);
    return m;
}

static void expect_dry_beyond(const model *m, const terrain *t, surface beyond) {
    const double *peak = on_pixels(m, t, "peak_depth");
    for (size_t k = 0; k < t->columns * t->rows; k++)
        if (beyond(pixel_x(t, k), pixel_y(t, k)) > 0 && peak[k] > 0)
            ck_abort_msg("(%g, %g) was %g m deep", pixel_x(t, k), pixel_y(t, k), peak[k]);
    ck_assert_double_eq(volume_out(m, "boundary east"), 0);
}

START_TEST(a_thin_bank_holds_to_its_crest_and_then_spills_by_the_weir_law) {
    turn_to(angles[_i % ANGLES]);
    gap_width = 0;
    const terrain t = {96, 48, thin_bank, .cell_size = cell_sizes[_i / ANGLES]};
    const model held = between_levels(&t, 1.999, -2);
    OK(swe_stepper_advance(held.stepper, 30));
    expect_dry_beyond(&held, &t, beyond_bank);
    const model m = between_levels(&t, 2.3, -0.3);
    const double ratio = flow_through(&m, 100) / (weir_law(0.3) * 48 / cosine);
    ck_assert_double_eq_tol(ratio, 1, 0.15);
    expect_sound(&m);
}
END_TEST

static double gap_in(const terrain *t) {
    double pixels = 0;
    for (size_t k = 0; k < t->columns * t->rows; k++)
        pixels += is_in_gap(pixel_x(t, k), pixel_y(t, k));
    return pixels / cosine;
}

/* The gap goes down to the ground, or is a notch above it. */
START_TEST(a_gap_narrower_than_a_cell_passes_its_own_flow) {
    turn_to(angles[_i % ANGLES]);
    gap_width = 2, gap_floor = _i < LAYOUTS ? 0 : 0.8;
    const terrain t = {96, 48, thin_bank, .cell_size = cell_sizes[_i % LAYOUTS / ANGLES]};
    const model m = between_levels(&t, gap_floor + 1, -0.3);
    const double ratio = flow_through(&m, 150) / (weir_law(1) * gap_in(&t));
    ck_assert_double_eq_tol(ratio, 1, 0.2);
}
END_TEST

START_TEST(a_drowned_gap_follows_bernoulli) {
    turn_to(angles[_i]);
    gap_width = 2, gap_floor = 0;
    const terrain t = {96, 48, thin_bank, .cell_size = 8};
    const model m = between_levels(&t, 1, 0.9);
    const double ratio = flow_through(&m, 200) / (0.9 * sqrt(2 * G * 0.1) * gap_in(&t));
    ck_assert_double_eq_tol(ratio, 1, 0.2);
}
END_TEST

START_TEST(the_map_of_crests_follows_the_bank) {
    turn_to(angles[_i % ANGLES]);
    gap_width = 0;
    const terrain t = {96, 48, thin_bank, .cell_size = cell_sizes[_i / ANGLES]};
    const model m = model_on(&t, NULL, 0);
    const double *crest = on_pixels(&m, &t, "crest");
    double found = 0;
    for (size_t k = 0; k < t.columns * t.rows; k++) {
        found += !isnan(crest[k]);
        ck_assert(isnan(crest[k]) || (crest[k] == 2 && is_on_bank(pixel_x(&t, k), pixel_y(&t, k))));
    }
    ck_assert_double_ge(found, 0.9 * (double)t.rows);
}
END_TEST

static double from_centre(double x, double y) { return hypot(x - 30.2, y - 29.6); }
static double beyond_ring(double x, double y) { return from_centre(x, y) - 19.5; }

static double ring(double x, double y) {
    return fabs(beyond_ring(x, y)) <= 0.5 ? 2 : 0.1 * noise(x, y) - (beyond_ring(x, y) > 0);
}

/* An inflow at the centre must rise to the head that spills it all round. The faces may lie half a
 * cell inside the ring, where it is shorter. */
START_TEST(a_ring_spills_on_its_true_length) {
    const terrain t = {60, 60, ring, .cell_size = cell_sizes[_i]};
    const model m = model_on(&t, NULL, 0.02);
    size_t *cells = (size_t *)make_array(m.cells), count = 0;
    for (size_t k = 0; k < m.cells; k++)
        if (from_centre(m.x[k], m.y[k]) < 12) cells[count++] = k;
    set_boundary(&m, "east", "level", -2);
    OK(swe_stepper_add_inflow(m.stepper, "spring", cells, count));
    OK(swe_stepper_set_inflow(m.stepper, "spring", 10));
    OK(swe_stepper_advance(m.stepper, 180));
    expect_dry_beyond(&m, &t, beyond_ring);
    OK(swe_stepper_advance(m.stepper, 500));
    const double *level = on_pixels(&m, &t, "level");
    double head = 0, pixels = 0;
    for (size_t k = 0; k < t.columns * t.rows; k++)
        if (beyond_ring(pixel_x(&t, k), pixel_y(&t, k)) < -1) head += level[k] - 2, pixels++;
    head /= pixels;
    ck_assert_double_eq_tol(10 / (weir_law(head) * 2 * PI * 19.5), 1,
                            0.05 + t.cell_size / 2 / 19.5);
}
END_TEST

enum { CROWDED_COLUMNS = 160, CROWDED_ROWS = 140 };

/* The lowest level at which water from the first pixel reaches each, by side neighbours. */
static double *passes_on_pixels(const double *bed, size_t first) {
    const size_t count = (size_t)CROWDED_COLUMNS * CROWDED_ROWS;
    double *pass = make_array(count);
    for (size_t k = 0; k < count; k++) pass[k] = k == first ? bed[k] : INFINITY;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t n = 0; n < 2 * count; n++) {
            const size_t k = n < count ? n : 2 * count - 1 - n, column = k % CROWDED_COLUMNS;
            const size_t beside[] = {column > 0 ? k - 1 : k,
                                     column + 1 < CROWDED_COLUMNS ? k + 1 : k, k - CROWDED_COLUMNS,
                                     k + CROWDED_COLUMNS};
            for (size_t side = 0; side < SIDES && !isnan(bed[k]); side++)
                if (beside[side] < count && fmax(bed[k], pass[beside[side]]) < pass[k])
                    pass[k] = fmax(bed[k], pass[beside[side]]), has_changed = true;
        }
    }
    return pass;
}

static bool join(double *pass, size_t a, size_t b, double sill) {
    const double level = fmax(sill, fmin(pass[a], pass[b]));
    double *higher = pass[a] > pass[b] ? &pass[a] : &pass[b];
    if (level >= *higher) return false;
    *higher = level;
    return true;
}

/* The same for the cells, by their faces and links. */
static double *passes_on_cells(const raster *grid, size_t first) {
    const size_t count = grid->mesh.cell_count;
    double *pass = make_array(count);
    for (size_t k = 0; k < count; k++) pass[k] = k == first ? -INFINITY : INFINITY;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t k = 0; k < count; k++) {
            if (!grid->mesh.active[k]) continue;
            if (k % grid->columns > 0 && grid->mesh.active[k - 1])
                has_changed |= join(pass, k, k - 1, face_of_cell(grid, k, WEST)->sill);
            if (k >= grid->columns && grid->mesh.active[k - grid->columns])
                has_changed |= join(pass, k, k - grid->columns, face_of_cell(grid, k, SOUTH)->sill);
        }
        for (size_t k = 0; k < grid->subgrid->links.count; k++) {
            const subgrid_link *link = &grid->subgrid->links.items[k];
            if (!link->face.is_set_back)
                has_changed |= join(pass, link->cells[0], link->cells[1], link->face.sill);
        }
    }
    return pass;
}

/* No pixel is reached at a lower level than on the pixels themselves, and few at a higher one. */
START_TEST(crowded_land_neither_leaks_nor_dams) {
    const terrain t = {CROWDED_COLUMNS, CROWDED_ROWS, crowded_land, .cell_size = 3 + 1.5 * _i};
    const model m = model_on(&t, NULL, 0);
    const swe_mesh *mesh = swe_state_mesh(m.state);
    const size_t count = t.columns * t.rows;
    const pixel_map map = {
        .bed = make_array(count), .owner = (size_t *)make_array(count), .pass = make_array(count)};
    OK(swi_subgrid_map(mesh, (pixel_box){0, 0, t.columns, t.rows}, &map));
    size_t lowest = 0;
    for (size_t k = 0; k < count; k++)
        if (!isnan(map.pass[k]) && !(map.pass[k] >= map.pass[lowest])) lowest = k;
    const double *exact = passes_on_pixels(map.bed, lowest),
                 *of_cells = passes_on_cells(swi_as_raster(mesh), map.owner[lowest]);
    double dammed = 0;
    for (size_t k = 0; k < count; k++) {
        if (isnan(map.bed[k])) continue;
        const double pass = fmax(map.pass[k], of_cells[map.owner[k]]);
        ck_assert_msg(pass > exact[k] - 1e-8, "pixel %zu leaks at %g, not %g", k, pass, exact[k]);
        dammed += pass > exact[k] + 0.15;
    }
    ck_assert_double_le(dammed / (double)count, 0.02);
}
END_TEST

static double beyond_dyke(double x, double y) { return (x - 97) * cos(PI / 6) - (y - 48) / 2; }

static double dyke(double x, double y) {
    return 0.5 - 0.002 * x + 2 * (fabs(beyond_dyke(x, y)) < 1.5);
}

static model flood_dyke(model m, double first, double last) {
    size_t *cells = (size_t *)make_array(m.cells), count = 0;
    for (size_t k = 0; k < m.cells; k++)
        if (m.x[k] < 16) cells[count++] = k;
    OK(swe_stepper_add_inflow(m.stepper, "source", cells, count));
    OK(swe_stepper_set_inflow_series(m.stepper, "source", (double[]){0, 1000},
                                     (double[]){first, last}, 2));
    set_boundary(&m, "east", "normal-depth", 0.002);
    OK(swe_stepper_advance(m.stepper, 1500));
    return m;
}

/* Overtopped, the pond stands at the weir's head over the crest, which falls along its length. */
START_TEST(a_dyke_holds_a_small_flood_and_ponds_a_large_one) {
    const terrain t = {192, 96, dyke, .cell_size = 4 << _i};
    const model small = flood_dyke(model_on(&t, NULL, 0.03), 20, 0);
    expect_dry_beyond(&small, &t, beyond_dyke);
    const model large = flood_dyke(model_on(&t, NULL, 0.03), 30, 30);
    const double head = pow(30 / (weir_law(1) * 96 / cos(PI / 6)), 2.0 / 3);
    ck_assert_double_eq_tol(on_pixels(&large, &t, "level")[48 * 192 + 60], dyke(97, 48) + head,
                            0.04);
    ck_assert_double_eq_tol(mean_outflow(&large, "boundary east", 50), 30, 0.5);
}
END_TEST

/* A river of 12 m, then a bank of one pixel, and then a drain that is lower than the river. */
static double across_river(double x, double y) { return (y - 73) * cosine - x * sine; }
static double river_bed(double x, double y) { return 10 - 0.002 * (x * cosine + (y - 73) * sine); }
static double river_section(double r) { return fmin(2, fmax(0, fabs(r) - 4)); }
static double beyond_river(double x, double y) { return across_river(x, y) - 6 - 2.5 * cosine; }

static double drained_valley(double x, double y) {
    const double r = across_river(x, y), beyond = beyond_river(x, y);
    if (fabs(r) > 40) return NAN;
    if (r > 6 && (beyond < 0 || x < 20 || x > 460)) return river_bed(x, y) + 3.5;
    return river_bed(x, y) + (r > 6 && beyond < 3.6 ? -0.5 : river_section(r));
}

static double river_level(double x, double y) {
    return across_river(x, y) > 6 ? 0 : river_bed(x, y) + upper_level;
}

START_TEST(a_drain_behind_a_bank_neither_dams_the_river_nor_fills) {
    turn_to(angles[_i % ANGLES]);
    const bool is_in_bank = _i < 2 * ANGLES;
    const double depth = upper_level = is_in_bank ? 1.5 : 2.5;
    const terrain t = {192, 56 + (size_t)(192 * sine / cosine), drained_valley,
                       .cell_size = _i / ANGLES % 2 ? 20 : 10, .dx = 2.5};
    double discharge = 0, error = 0, count = 0;
    for (int k = 0; k < 4600; k++)
        discharge += 0.01 * pow(fmax(0, depth - river_section(0.01 * k - 39.995)), 5.0 / 3);
    const model m = model_on(&t, river_level, 0.03);
    set_boundary(&m, "west", "discharge", discharge * sqrt(0.002) / 0.03);
    set_boundary(&m, "east", "normal-depth", 0.002 * cosine * cosine);
    OK(swe_stepper_advance(m.stepper, 900));
    const double *depths = on_pixels(&m, &t, "depth"), *peak = on_pixels(&m, &t, "peak_depth");
    for (size_t k = 0; k < t.columns * t.rows; k++) {
        const double x = pixel_x(&t, k), y = pixel_y(&t, k),
                     exact = river_level(x, y) - t.bed(x, y);
        if (beyond_river(x, y) > 0 && x > 20)
            ck_assert_msg(!(peak[k] > 0), "(%g, %g) was %g m deep", x, y, peak[k]);
        if (exact > 0.1 && fabs(x - 220) < 100) error += depths[k] - exact, count++;
    }
    ck_assert_double_le(fabs(error / count / depth), is_in_bank ? 0.1 : 0.06);
}
END_TEST

/* A terrace runs from side to side, with yards behind it. Its houses are solid, or have no data. */
static double roof;

static double terrace(double x, double y) {
    const double r = beyond_bank(x, y), depth = fmod(y, 11) < 6 ? 5 : 1.5;
    return fabs(r) < depth ? roof : 0.1 * noise(x, y);
}

START_TEST(buildings_hold_water_back_and_take_up_its_room) {
    turn_to(angles[_i % ANGLES]);
    roof = _i / ANGLES % 2 ? NAN : 6;
    const terrain t = {96, 48, terrace, .cell_size = cell_sizes[_i / ANGLES]};
    const model m = between_levels(&t, 1.5, -2);
    double volume = 0;
    for (size_t k = 0; k < t.columns * t.rows; k++) {
        const double x = pixel_x(&t, k), y = pixel_y(&t, k);
        volume += fmax(0, two_levels(x, y) - terrace(x, y));
    }
    OK(swe_stepper_advance(m.stepper, 30));
    expect_dry_beyond(&m, &t, beyond_bank);
    ck_assert_double_eq_tol(total(&m, "volume_end") / volume, 1, 0.005);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_thin_bank_holds_to_its_crest_and_then_spills_by_the_weir_law, 0,
                        LAYOUTS);
    tcase_add_loop_test(tests, a_gap_narrower_than_a_cell_passes_its_own_flow, 0, 2 * LAYOUTS);
    tcase_add_loop_test(tests, a_drowned_gap_follows_bernoulli, 0, ANGLES);
    tcase_add_loop_test(tests, the_map_of_crests_follows_the_bank, 0, LAYOUTS);
    tcase_add_loop_test(tests, a_ring_spills_on_its_true_length, 0, LENGTH(cell_sizes));
    tcase_add_loop_test(tests, crowded_land_neither_leaks_nor_dams, 0, 7);
    tcase_add_loop_test(tests, a_dyke_holds_a_small_flood_and_ponds_a_large_one, 0, 2);
    tcase_add_loop_test(tests, a_drain_behind_a_bank_neither_dams_the_river_nor_fills, 0,
                        4 * ANGLES);
    tcase_add_loop_test(tests, buildings_hold_water_back_and_take_up_its_room, 0, LAYOUTS);
}
