/* A rotated raster gives the plain one's flood, turned. */
#include "support/files.h"
#include "support/model.h"

enum { COLUMNS = 30, ROWS = 20, CELLS = COLUMNS * ROWS };
#define WEST 500000.0
#define SOUTH 6000000.0

static const double angles[] = {30, -110, 90, 180};

typedef struct {
    double x, y;
} pair;

static pair turned(double degrees, double x, double y) {
    const double c = cos(degrees * PI / 180), s = sin(degrees * PI / 180);
    return (pair){c * x - s * y, s * x + c * y};
}

/* From metres along the rows and the columns. */
static pair placed(double degrees, double x, double y) {
    const pair arm = turned(degrees, x, y);
    return (pair){WEST + arm.x, SOUTH + arm.y};
}

static swe_mesh *make_mesh(double degrees) {
    double bed[CELLS];
    uint8_t active[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
        const int column = cell % COLUMNS, row = cell / COLUMNS;
        bed[cell] = 0.05 * hills(2 * column, row) - 0.01 * column;
        active[cell] = column != 20 || row > 5;
    }
    swe_mesh *plain = NULL, *named = NULL, *mesh = NULL;
    OK(swe_mesh_create_raster(COLUMNS, ROWS, 2, 1, WEST, SOUTH, bed, active, CELLS, &plain));
    OK(swe_mesh_copy_with_crs(plain, "EPSG:32631", &named));
    OK(swe_mesh_copy_rotated(named, degrees, &mesh));
    swe_mesh_release(plain);
    swe_mesh_release(named);
    return mesh;
}

/* Drags the water towards a current. */
static void pull(void *current, swe_source_batch *batch) {
    const pair *towards = current;
    for (size_t i = 0; i < batch->count; i++) {
        batch->force_x[i] += 0.05 * batch->depth[i] * (towards->x - batch->velocity_x[i]);
        batch->force_y[i] += 0.05 * batch->depth[i] * (towards->y - batch->velocity_y[i]);
    }
    batch->status = SWE_OK;
}

/* Without a place for the current, it has no source of the host's. */
static model make_flood(double degrees, const char *preset, pair *current) {
    static const swe_source source = {sizeof source, "current", .add = pull};
    const pair wind = turned(degrees, 25, -15), inflow = turned(degrees, 4, 1),
               drift = turned(degrees, 0.2, -0.4), gauge = placed(degrees, 11, 9.5);
    swe_scheme *scheme = make_scheme(preset);
    OK(swe_scheme_choose(scheme, "source", "wind"));
    OK(swe_scheme_set_parameter(scheme, "wind_x", wind.x));
    OK(swe_scheme_set_parameter(scheme, "wind_y", wind.y));
    if (current) *current = turned(degrees, -1, 2);
    if (current) OK(swe_scheme_add_source(scheme, &source, current));
    const model m = make_model(
        (plan){.mesh = make_mesh(degrees), .scheme = scheme, .depth = one, .roughness = 0.03});
    OK(swe_state_set(m.state, "velocity_x", &drift.x, 1));
    OK(swe_state_set(m.state, "discharge_y", &drift.y, 1));
    const pair from = placed(degrees, 0, 6), to = placed(degrees, 0, 13);
    const bool is_by_x = fabs(to.x - from.x) > fabs(to.y - from.y);
    OK(swe_stepper_add_boundary(m.stepper, "jet", "west", is_by_x ? from.x : from.y,
                                is_by_x ? to.x : to.y));
    OK(swe_stepper_set_boundary(m.stepper, "jet", "state", (double[]){1.2, inflow.x, inflow.y}, 3));
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    OK(swe_stepper_add_gauge(m.stepper, "pier", gauge.x, gauge.y));
    return m;
}

static void expect_turned(double degrees, const double *x, const double *y, const double *found_x,
                          const double *found_y, size_t count) {
    ck_assert_double_gt(fmin(largest(x, count), largest(y, count)), 0.1);
    for (size_t k = 0; k < count; k++) {
        const pair expected = turned(degrees, x[k], y[k]);
        if (!(hypot(found_x[k] - expected.x, found_y[k] - expected.y) < 1e-8))
            ck_abort_msg("vector %zu differs", k);
    }
}

static double *gauged(const model *m, const char *name, size_t *count) {
    double *values = make_array(1000);
    OK(swe_stepper_get_gauge(m->stepper, "pier", name, values, 1000, count));
    return values;
}

static double *rates_of(const model *m) {
    static const char *const names[] = {"depth", "discharge_x", "discharge_y"};
    double *values = make_array(3 * m->cells), *rates = make_array(3 * m->cells);
    for (size_t k = 0; k < 3; k++) OK(swe_state_get(m->state, names[k], values + k * CELLS, CELLS));
    OK(swe_stepper_rate(m->stepper, 0, values, rates, 3 * m->cells));
    return rates;
}

START_TEST(a_flood_that_is_turned_as_a_whole_is_the_same_flood) {
    const double degrees = angles[_i];
    const char *preset = _i == 1 ? "kp3" : "default"; /* the former takes the cells as polygons */
    pair currents[2];
    const model a = make_flood(0, preset, &currents[0]),
                b = make_flood(degrees, preset, &currents[1]);
    const double *rates = rates_of(&a) + CELLS, *turned_rates = rates_of(&b) + CELLS;
    expect_turned(degrees, rates, rates + CELLS, turned_rates, turned_rates + CELLS, CELLS);
    OK(swe_stepper_advance(a.stepper, 4));
    OK(swe_stepper_advance(b.stepper, 4));
    ck_assert_double_le(largest_difference(field(&a, "depth"), field(&b, "depth"), CELLS), 1e-8);
    expect_turned(degrees, field(&a, "velocity_x"), field(&a, "velocity_y"),
                  field(&b, "velocity_x"), field(&b, "velocity_y"), CELLS);
    size_t count = 0;
    const double *x = gauged(&a, "discharge_x", &count), *y = gauged(&a, "discharge_y", &count);
    expect_turned(degrees, x, y, gauged(&b, "discharge_x", &count),
                  gauged(&b, "discharge_y", &count), count);
    expect_sound(&b);
}
END_TEST

START_TEST(places_are_on_the_map) {
    const double degrees = angles[_i];
    const model m = make_model((plan){.mesh = make_mesh(degrees)});
    const swe_mesh *mesh = swe_state_mesh(m.state);
    const size_t cell = 7 * COLUMNS + 3;
    const pair centre = placed(degrees, 7, 7.5), corner = placed(degrees, 8, 7),
               outside = placed(degrees, 7, -1);
    ck_assert_double_le(hypot(m.x[cell] - centre.x, m.y[cell] - centre.y), 1e-8);
    double x[4], y[4], rotation = 0;
    size_t found = 0, cells[CELLS];
    OK(swe_mesh_get_property(mesh, "rotation", &rotation));
    ck_assert_double_eq(rotation, degrees);
    OK(swe_mesh_get_sides(mesh, cell, NULL, x, y, 4, &found));
    ck_assert_double_le(hypot(x[0] - corner.x, y[0] - corner.y), 1e-8);
    OK(swe_mesh_locate(mesh, centre.x, centre.y, &found));
    ck_assert_uint_eq(found, cell);
    REFUSED(swe_mesh_locate(mesh, outside.x, outside.y, &found), SWE_INVALID, "outside");

    /* The circle, the square and the range all reach 4.2 m from that centre. */
    const double r = 4.2, w = centre.x - r, e = centre.x + r, s = centre.y - r, n = centre.y + r;
    const struct {
        const char *name;
        size_t count;
        double numbers[8];
    } shapes[] = {{"circle", 3, {centre.x, centre.y, r}},
                  {"polygon", 8, {w, s, e, s, e, n, w, n}},
                  {"range", 2, {w, e}}};
    const double *level = field(&m, "level");
    for (size_t k = 0; k < LENGTH(shapes); k++) {
        OK(swe_mesh_select(mesh, shapes[k].name, shapes[k].numbers, shapes[k].count, cells, CELLS,
                           &found));
        size_t held = 0;
        for (size_t c = 0; c < CELLS; c++) {
            const double dx = fabs(m.x[c] - centre.x), dy = fabs(m.y[c] - centre.y);
            if (!isnan(level[c]) && (double[]){hypot(dx, dy), fmax(dx, dy), dx}[k] < r)
                ck_assert(held < found && cells[held++] == c);
        }
        ck_assert_uint_eq(found, held);
    }
}
END_TEST

START_TEST(copies_and_snapshots_keep_the_rotation_and_the_coordinate_system) {
    const model m = make_flood(30, "default", NULL), other = make_flood(31, "default", NULL);
    take_steps(&m, 5);
    OK(swe_stepper_save(m.stepper, "run.swe"));
    REFUSED(swe_stepper_resume(other.stepper, "run.swe"), SWE_INVALID, "in other places");
    swe_mesh *first = make_mesh(400), *second = NULL, *again = NULL;
    double bed[CELLS];
    OK(swe_mesh_copy_rotated(first, -10, &second));
    OK(swe_mesh_get(second, "bed", bed, CELLS));
    OK(swe_mesh_copy_with_bed(second, bed, CELLS, &again));
    model loaded = m;
    OK(swe_stepper_load("run.swe", again, &loaded.stepper));
    loaded.state = swe_stepper_state(loaded.stepper);
    ck_assert_str_eq(swe_mesh_crs(swe_state_mesh(loaded.state)), "EPSG:32631");
    take_steps(&m, 5);
    take_steps(&loaded, 5);
    expect_same_bits(&m, &loaded);
    size_t cell = 0;
    OK(swe_stepper_get_gauge_cell(loaded.stepper, "pier", &cell));
    ck_assert_uint_eq(cell, 9 * COLUMNS + 5);

    REFUSED(swe_field_write("bed.asc", again, bed, CELLS), SWE_UNSUPPORTED, "rotated by 30");
    REFUSED(swe_mesh_copy_rotated(again, NAN, &first), SWE_INVALID, "not finite");
    swe_stepper_release(loaded.stepper);
    swe_mesh_release(first);
    swe_mesh_release(second);
    swe_mesh_release(again);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_flood_that_is_turned_as_a_whole_is_the_same_flood, 0,
                        LENGTH(angles));
    tcase_add_loop_test(tests, places_are_on_the_map, 0, LENGTH(angles));
    tcase_add_test(tests, copies_and_snapshots_keep_the_rotation_and_the_coordinate_system);
}
