#include "decode.h"
#include "picture/marks.h"

typedef struct {
    size_t columns, rows;
    double dx, dy, level;
    double (*bed)(double east, double north); /* in shares of the extent; NaN for no data */
} landscape;

/* Takes over the mesh. */
static swe_stepper *flood_mesh(swe_mesh *mesh, double level) {
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    OK(swe_state_create(mesh, &state));
    OK(swe_state_set(state, "level", &level, 1));
    OK(swe_scheme_create("default", &scheme));
    OK(swe_stepper_create(scheme, state, &stepper));
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    return stepper;
}

static swe_stepper *flood(landscape land) {
    size_t count = land.columns * land.rows;
    double *bed = calloc(count, sizeof *bed);
    uint8_t *active = calloc(count, 1);
    for (size_t row = 0, cell = 0; row < land.rows; row++)
        for (size_t column = 0; column < land.columns; column++, cell++) {
            bed[cell] = land.bed(((double)column + 0.5) / (double)land.columns,
                                 ((double)row + 0.5) / (double)land.rows);
            active[cell] = !isnan(bed[cell]);
        }
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_raster(land.columns, land.rows, land.dx, land.dy, 0, 0, bed, active, count,
                              &mesh));
    free(bed);
    free(active);
    return flood_mesh(mesh, land.level);
}

static image picture;
static box map; /* within its frame */

static bool is_colour(const uint8_t *pixel, colour paint) {
    return pixel[0] == paint.red && pixel[1] == paint.green && pixel[2] == paint.blue;
}

static bool is_frame(int x, int y) { return is_colour(pixel_at(&picture, x, y), FRAME_COLOUR); }

/* Draws and reads the picture, finds the map in it, and releases the stepper. */
static void draw_field(swe_stepper *stepper, const char *field) {
    OK(field ? swe_stepper_write_map(stepper, field, "map.png", NULL)
             : swe_stepper_write_picture(stepper, "map.png", "A test"));
    swe_stepper_release(stepper);
    picture = read_png("map.png");
    int middle = picture.width / 2;
    map = (box){middle, 1, middle, 0};
    while (!is_frame(middle, map.top - 1) || !is_frame(middle + 9, map.top - 1)) map.top++;
    while (is_frame(map.left - 2, map.top - 1)) map.left--;
    while (is_frame(map.right + 1, map.top - 1)) map.right++;
    for (map.bottom = map.top; is_frame(map.right, map.bottom + 1);) map.bottom++;
}

static void draw(swe_stepper *stepper) { draw_field(stepper, NULL); }

static void forget_picture(void) {
    free(picture.lines);
    picture.lines = NULL;
}

static const uint8_t *seen_at(double east, double north) {
    return pixel_at(&picture, map.left + (int)(east * (map.right - map.left)),
                    map.bottom - 1 - (int)(north * (map.bottom - map.top)));
}

static bool is_water(const uint8_t *pixel) { return pixel[2] > pixel[0] + 30; }
static bool is_land(const uint8_t *pixel) { return pixel[2] < pixel[0]; }
static int brightness(const uint8_t *pixel) { return pixel[0] + pixel[1] + pixel[2]; }

static double flat(double east, double north) { return 0 * east * north; }

/* It rises to the north, and has no data in the north-east. */
static double beach(double east, double north) { return east > 0.8 && north > 0.8 ? NAN : north; }

static double cone(double east, double north) { return 1 - hypot(east - 0.5, north - 0.5); }

static double ditch(double east, double north) {
    return fabs(east - 0.5001) < 1e-4 ? -1 : 0 * north;
}

START_TEST(water_land_and_no_data_lie_where_they_belong) {
    draw(flood((landscape){40, 20, 1, 1, 0.5, beach}));
    ck_assert(is_water(seen_at(0.5, 0.47)));
    ck_assert(is_land(seen_at(0.5, 0.53)));
    ck_assert(is_land(seen_at(0.1, 0.9)));
    ck_assert(is_colour(seen_at(0.9, 0.9), NO_DATA_COLOUR));
    ck_assert_int_lt(brightness(seen_at(0.5, 0.05)) + 150, brightness(seen_at(0.5, 0.45)));
}
END_TEST

START_TEST(the_sun_shines_from_the_north_west) {
    draw(flood((landscape){50, 30, 1, 1, -1, cone}));
    ck_assert_int_gt(brightness(seen_at(0.3, 0.7)), brightness(seen_at(0.7, 0.3)) + 150);
}
END_TEST

START_TEST(the_peak_is_drawn_after_the_water_has_gone) {
    swe_stepper *stepper = flood((landscape){20, 4, 1, 1, 0.001, flat});
    OK(swe_stepper_set_field(stepper, "infiltration", &(double){0.01}, 1));
    OK(swe_stepper_advance(stepper, 1));
    draw(stepper);
    ck_assert(is_water(seen_at(0.5, 0.5)));
}
END_TEST

START_TEST(the_shore_at_the_start_shows_through_the_flood) {
    swe_stepper *stepper = flood((landscape){40, 10, 1, 1, 0.5, beach});
    OK(swe_stepper_set_field(stepper, "rain", &(double){0.01}, 1));
    OK(swe_stepper_advance(stepper, 20));
    draw(stepper);
    int white = 0;
    for (int k = -10; k <= 10; k++) white += brightness(seen_at(0.3, 0.5 + k * 0.002)) > 690;
    ck_assert_int_gt(white, 0);
    ck_assert(is_water(seen_at(0.3, 0.45)) && is_water(seen_at(0.3, 0.55)));
}
END_TEST

START_TEST(a_gauge_is_a_red_dot) {
    swe_stepper *stepper = flood((landscape){10, 5, 1, 1, -1, flat});
    OK(swe_stepper_add_gauge(stepper, "Weir", 2.5, 3.5));
    draw(stepper);
    const uint8_t *dot = seen_at(0.25, 0.7);
    ck_assert_int_gt(dot[0], 2 * dot[1]);
}
END_TEST

/* Of the pixels in a box, which is in shares of the map. */
static int count_ink(colour ink, double west, double south, double east, double north) {
    const int width = map.right - map.left, height = map.bottom - map.top;
    int count = 0;
    for (int y = (int)(south * height); y < (int)(north * height); y++)
        for (int x = (int)(west * width); x < (int)(east * width); x++) {
            const uint8_t *pixel = pixel_at(&picture, map.left + x, map.bottom - 1 - y);
            count +=
                fabs(pixel[0] - ink.red) + fabs(pixel[1] - ink.green) + fabs(pixel[2] - ink.blue) <
                90;
        }
    return count;
}

START_TEST(a_boundary_is_drawn_and_named_unless_it_is_a_wall) {
    swe_stepper *stepper = flood((landscape){20, 10, 1, 1, -1, flat});
    OK(swe_stepper_add_boundary(stepper, "Outfall", "south", 2, 6));
    OK(swe_stepper_add_boundary(stepper, "Quay", "south", 12, 16));
    OK(swe_stepper_set_boundary(stepper, "Outfall", "open", NULL, 0));
    draw(stepper);
    ck_assert(is_colour(seen_at(0.11, 0), BOUNDARY_COLOUR) &&
              is_colour(seen_at(0.29, 0), BOUNDARY_COLOUR));
    ck_assert_int_gt(count_ink(BOUNDARY_COLOUR, 0.1, 0.01, 0.3, 0.05), 40);
    ck_assert_int_eq(count_ink(BOUNDARY_COLOUR, 0.31, 0, 1, 1), 0);
}
END_TEST

START_TEST(levees_structures_and_breaches_that_have_begun_are_drawn) {
    swe_stepper *s = flood((landscape){20, 10, 1, 1, -1, flat});
    OK(swe_stepper_add_structure_line(s, "Dyke", "levee", (double[]){5, 0.5, 5, 9.5}, 4));
    OK(swe_stepper_add_structure_line(s, "Lift", "pump", (double[]){12, 2, 16, 2}, 4));
    OK(swe_stepper_set_structure(s, "Lift", "discharge", 1));
    static const char *const keys[] = {"crest",        "breach_x",     "breach_y",
                                       "breach_width", "breach_crest", "breach_time"};
    const double values[] = {2, 5, 8, 1, 1, _i ? 1 : 9};
    for (size_t k = 0; k < LENGTH(keys); k++)
        OK(swe_stepper_set_structure(s, "Dyke", keys[k], values[k]));
    OK(swe_stepper_advance(s, 2));
    draw(s);
    ck_assert(is_colour(seen_at(0.25, 0.1), LEVEE_COLOUR));
    ck_assert(is_colour(seen_at(0.7, 0.2), STRUCTURE_COLOUR));
    ck_assert(is_colour(seen_at(0.25, 0.8), _i ? BREACH_COLOUR : LEVEE_COLOUR));
}
END_TEST

/* It runs far beyond the map. To one who looks north, the right is east. */
START_TEST(a_flow_line_has_an_arrow_to_its_right) {
    swe_stepper *stepper = flood((landscape){20, 10, 1, 1, -1, flat});
    OK(swe_stepper_add_flow_line(stepper, "Bridge",
                                 (double[]){10, _i ? 9.6 : -1e6, 10, _i ? -1e6 : 9.6}, 4));
    draw(stepper);
    const int west = count_ink(FLOW_LINE_COLOUR, 0.48, 0.45, 0.497, 0.55),
              east = count_ink(FLOW_LINE_COLOUR, 0.503, 0.45, 0.52, 0.55);
    ck_assert_int_gt(_i ? west : east, 15);
    ck_assert_int_eq(_i ? east : west, 0);
    ck_assert(is_colour(seen_at(0.5, 0.9), FLOW_LINE_COLOUR));
}
END_TEST

START_TEST(hundreds_of_lines_leave_the_flood_in_sight) {
    swe_stepper *stepper = flood((landscape){300, 100, 1, 1, 1, flat});
    for (int k = 1; k < 300; k++) {
        char name[32];
        (void)snprintf(name, sizeof name, "Section %d", k);
        OK(swe_stepper_add_flow_line(stepper, name, (double[]){k, 20, k, 80}, 4));
    }
    draw(stepper);
    const int pixels = (map.right - map.left) * (map.bottom - map.top);
    ck_assert_int_lt(count_ink(FLOW_LINE_COLOUR, 0, 0.2, 1, 0.8), 0.1 * pixels);
    ck_assert_int_gt(count_ink(FLOW_LINE_COLOUR, 0, 0.1, 1, 0.18), 500); /* names */
}
END_TEST

START_TEST(a_river_narrower_than_a_pixel_shows) {
    draw(flood((landscape){5000, 20, 1, 1, 0, ditch}));
    int darkest = 765;
    for (int k = -3; k <= 3; k++) {
        const uint8_t *pixel = seen_at(0.5 + k * 0.0005, 0.5);
        if (pixel[2] > pixel[0] && brightness(pixel) < darkest) darkest = brightness(pixel);
    }
    ck_assert_int_lt(darkest, 550);
}
END_TEST

/* An island with a hole in it, in a sea whose shore has a radius of 6 m. */
START_TEST(polygons_show_their_water_shading_and_holes) {
    swe_mesh *disc = NULL, *mesh = NULL;
    OK(swe_mesh_create_polar(5e5, 6e6, 1, 10, 18, 40, &disc));
    double bed[18 * 40];
    for (size_t cell = 0; cell < LENGTH(bed); cell++) bed[cell] = 9.5 - floor((double)cell / 40);
    OK(swe_mesh_copy_with_bed(disc, bed, LENGTH(bed), &mesh));
    swe_mesh_release(disc);
    draw(flood_mesh(mesh, 0));
    ck_assert(is_land(seen_at(0.5, 0.785)) && is_water(seen_at(0.5, 0.815)));
    ck_assert(is_colour(seen_at(0.5, 0.5), NO_DATA_COLOUR));
    ck_assert(is_colour(seen_at(0.05, 0.05), NO_DATA_COLOUR));
    ck_assert_int_lt(brightness(seen_at(0.98, 0.5)) + 150, brightness(seen_at(0.82, 0.5)));
    ck_assert_int_gt(brightness(seen_at(0.35, 0.65)), brightness(seen_at(0.65, 0.35)) + 150);
}
END_TEST

/* The beach rises to the north-west once it is turned, and its hole is at the top. */
START_TEST(a_rotated_raster_is_drawn_with_north_up) {
    swe_stepper *plain = flood((landscape){20, 20, 1, 1, 0, _i ? cone : beach});
    swe_mesh *mesh = NULL;
    OK(swe_mesh_copy_rotated(swe_state_mesh(swe_stepper_state(plain)), _i ? 180 : 45, &mesh));
    swe_stepper_release(plain);
    draw(flood_mesh(mesh, _i ? -1 : 0.5));
    if (_i) ck_assert_int_gt(brightness(seen_at(0.3, 0.7)), brightness(seen_at(0.7, 0.3)) + 150);
    else {
        ck_assert(is_water(seen_at(0.65, 0.35)) && is_land(seen_at(0.35, 0.65)));
        ck_assert(is_colour(seen_at(0.5, 0.9), NO_DATA_COLOUR) &&
                  is_colour(seen_at(0.2, 0.2), NO_DATA_COLOUR));
    }
}
END_TEST

/* From Table 2 of the guideline. The later ones pass a limit of speed or of the product alone. */
static const struct {
    double depth, speed;
    int class;
} hazards[] = {{0.29, 1, 1},  {0.31, 0, 2}, {0.51, 0, 3},  {1.21, 0, 4},
               {2.1, 0, 5},   {4.1, 0, 6},  {0.2, 1.9, 2}, {0.4, 1.6, 4},
               {0.1, 2.1, 5}, {1, 1.1, 5},  {0.1, 4.1, 6}, {3, 1.4, 6}};

START_TEST(hazard_has_the_classes_of_the_guideline) {
    for (size_t k = 0; k < LENGTH(hazards); k++)
        ck_assert_double_eq(swi_hazard_class(hazards[k].depth, hazards[k].speed,
                                             hazards[k].depth * hazards[k].speed),
                            hazards[k].class);
}
END_TEST

/* Water 0.4 m deep, still in the first of the cells and at 1.6 m/s in the rest. */
START_TEST(speed_and_hazard_are_drawn_where_they_are) {
    const bool on_polygons = _i / 2, is_hazard = _i % 2;
    swe_mesh *disc = NULL;
    if (on_polygons) OK(swe_mesh_create_polar(0, 0, 1, 10, 10, 20, &disc));
    swe_stepper *stepper =
        disc ? flood_mesh(disc, 0.4) : flood((landscape){20, 10, 1, 0.4, 0.4, flat});
    double speed[200] = {0};
    for (size_t cell = 100; cell < LENGTH(speed); cell++) speed[cell] = 1.6;
    OK(swe_state_set(swe_stepper_state(stepper), "velocity_x", speed, LENGTH(speed)));
    const char *field = is_hazard ? "peak_hazard" : "peak_speed";
    REFUSED(swe_stepper_write_map(stepper, field, "map.png", NULL), SWE_INVALID, "'peak_flow'");
    REFUSED(swe_stepper_write_map(stepper, "depth", "map.png", NULL), SWE_UNKNOWN_NAME,
            "peak_depth");
    OK(swe_stepper_set_option(stepper, "peak_flow", 1));
    draw_field(stepper, field);
    const uint8_t *still = seen_at(0.5, 0.35), *fast = seen_at(0.5, 0.9);
    if (is_hazard)
        ck_assert(is_colour(still, swi_hazard_classes[1].paint) &&
                  is_colour(fast, swi_hazard_classes[3].paint));
    else ck_assert_int_gt(brightness(still), brightness(fast) + 300);
}
END_TEST

static const struct {
    landscape land;
    double aspect; /* the map's width over its height */
} shapes[] = {{{1, 1, 1, 1, 2, flat}, 1},
              {{10, 1, 1, 1, -1, flat}, 10},
              {{10, 10, 0.004, 0.001, 1e-4, flat}, 4},
              {{100000, 1, 1, 1, 1, flat}, 19},
              {{1, 3000, 1e4, 1e4, 5000, flat}, 0.064}};

START_TEST(the_map_is_true_to_scale_unless_it_would_be_a_hairline) {
    draw(flood(shapes[_i].land));
    double aspect = (double)(map.right - map.left) / (map.bottom - map.top);
    ck_assert_double_eq_tol(aspect / shapes[_i].aspect, 1, 0.01);
    ck_assert(shapes[_i].land.level > 0 ? is_water(seen_at(0.5, 0.5)) : is_land(seen_at(0.5, 0.5)));
    ck_assert_int_le(picture.width, 1280);
    ck_assert_int_le(picture.height, 1280);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch(tests);
    tcase_add_checked_fixture(tests, NULL, forget_picture);
    tcase_add_test(tests, water_land_and_no_data_lie_where_they_belong);
    tcase_add_test(tests, the_sun_shines_from_the_north_west);
    tcase_add_test(tests, the_peak_is_drawn_after_the_water_has_gone);
    tcase_add_test(tests, the_shore_at_the_start_shows_through_the_flood);
    tcase_add_loop_test(tests, a_rotated_raster_is_drawn_with_north_up, 0, 2);
    tcase_add_test(tests, hazard_has_the_classes_of_the_guideline);
    tcase_add_loop_test(tests, speed_and_hazard_are_drawn_where_they_are, 0, 4);
    tcase_add_test(tests, a_gauge_is_a_red_dot);
    tcase_add_loop_test(tests, levees_structures_and_breaches_that_have_begun_are_drawn, 0, 2);
    tcase_add_test(tests, a_boundary_is_drawn_and_named_unless_it_is_a_wall);
    tcase_add_loop_test(tests, a_flow_line_has_an_arrow_to_its_right, 0, 2);
    tcase_add_test(tests, hundreds_of_lines_leave_the_flood_in_sight);
    tcase_add_test(tests, a_river_narrower_than_a_pixel_shows);
    tcase_add_test(tests, polygons_show_their_water_shading_and_holes);
    tcase_add_loop_test(tests, the_map_is_true_to_scale_unless_it_would_be_a_hairline, 0,
                        LENGTH(shapes));
}
