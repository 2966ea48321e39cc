/* Which faces a line or the rest takes. */
#include "oblique.h"

enum { MOST_FACES = 400 };

typedef struct {
    size_t count;
    double x0[MOST_FACES], y0[MOST_FACES], x1[MOST_FACES], y1[MOST_FACES];
} face_ends;

static face_ends faces_of(const model *m, const char *name) {
    face_ends f;
    OK(swe_stepper_get_boundary(m->stepper, name, "x0", f.x0, MOST_FACES, &f.count));
    OK(swe_stepper_get_boundary(m->stepper, name, "y0", f.y0, MOST_FACES, &f.count));
    OK(swe_stepper_get_boundary(m->stepper, name, "x1", f.x1, MOST_FACES, &f.count));
    OK(swe_stepper_get_boundary(m->stepper, name, "y1", f.y1, MOST_FACES, &f.count));
    return f;
}

#define ADD_LINE(m, name, ...)                                                                     \
    swe_stepper_add_boundary_line((m).stepper, name, (double[]){__VA_ARGS__},                      \
                                  LENGTH(((double[]){__VA_ARGS__})))

START_TEST(a_rough_line_takes_a_whole_inlet_and_no_wall) {
    for (int degrees = 0; degrees < 90; degrees += 2) {
        const double w = (double[]){2, 4, 12}[_i], off = noise(degrees, w) - 0.5;
        const model m = make_model(oblique_plan((oblique_channel){degrees, 24, w, .dx = 1}));
        const double way = degrees % 4 ? 1 : -1;
        OK(add_line(&m, "in", off + 0.2, way * (w / 2 + 2), off - 0.2, -way * (w / 2 + 2)));
        const face_ends f = faces_of(&m, "in");
        double width = 0;
        for (size_t k = 0; k < f.count; k++) {
            const double own = across(f.x0[k] - f.x1[k], f.y0[k] - f.y1[k]);
            ck_assert_msg(own > 0, "at %d° a face is of a wall", degrees);
            width += own;
        }
        /* Each end of a staircase may be 0.7 cells from its wall, and the wall 0.35 from the true.
         */
        ck_assert_double_eq_tol(width, w, degrees == 0 ? 1e-9 : 2.12);
        REFUSED(add_line(&m, "mid", 12 + off, -w, 12, w), SWE_INVALID, "runs along none of it");
        free_models();
    }
}
END_TEST

START_TEST(a_line_on_a_side_is_a_part_of_it) {
    model m[2];
    for (int k = 0; k < 2; k++) {
        m[k] = make_model((plan){12, 10, 1, .shape = (cell_shape[]){RASTER_CELLS, MIXED}[_i],
                                 .bed = hills, .roughness = 0.03});
        OK(k ? ADD_LINE(m[k], "in", -0.4, 2.1, 0.3, 6.9)
             : swe_stepper_add_boundary(m[k].stepper, "in", "west", 2.1, 6.9));
        if (k) OK(ADD_LINE(m[k], "east", 11.6, -3, 11.5, 14));
        set_boundary(&m[k], "in", "discharge", 9);
        set_open(&m[k], "east");
        take_steps(&m[k], 200);
    }
    ck_assert_double_gt(volume_out(&m[0], "boundary east"), 1);
    expect_same_bits(&m[0], &m[1]);
}
END_TEST

static double gentle(double x, double y) { return -0.001 * x * one(x, y); }

/* However near their far corners, straight walls are no staircase. */
START_TEST(a_frame_of_no_data_changes_nothing) {
    const size_t columns = 3 + 2 * (size_t)_i;
    const model m[] = {
        make_model(
            (plan){columns, 4, 10, .south = -20, .bed = gentle, .depth = one, .roughness = 0.03}),
        make_model(oblique_plan((oblique_channel){0, 10 * (double)columns, 40, 10, .slope = 0.001,
                                                  .roughness = 0.03, .depth = 1}))};
    for (int k = 0; k < 2; k++) {
        add_ends(&m[k]);
        set_boundary(&m[k], "in", "discharge", 40);
        set_boundary(&m[k], "out", "normal-depth", 0.001);
        OK(swe_stepper_advance(m[k].stepper, 60));
    }
    ck_assert_double_eq_tol(volume_out(&m[0], "boundary out"), volume_out(&m[1], "boundary out"),
                            1e-9);
}
END_TEST

START_TEST(short_lines_parts_rings_and_thin_models) {
    model m = make_model((plan){20, 1, .dx = 2});
    OK(ADD_LINE(m, "bank", -5, 0, 50, 0));
    ck_assert_uint_eq(faces_of(&m, "bank").count, 20);
    ck_assert(largest(faces_of(&m, "bank").y0, 20) == 0);
    OK(ADD_LINE(m, "end", 0.5, -3, 0.5, 5));
    OK(ADD_LINE(m, "pipe", 9.2, 2.3, 9.6, 2.3));
    ck_assert(faces_of(&m, "end").count == 1 && faces_of(&m, "pipe").count == 1);
    ck_assert(faces_of(&m, "pipe").x0[0] == 10 && faces_of(&m, "pipe").x1[0] == 8);
    OK(ADD_LINE(m, "two", 20, 2, 24, 2, 24, 2, NAN, NAN, 36, 2, 30, 2));
    ck_assert_uint_eq(faces_of(&m, "two").count, 5);

    m = make_model((plan){9, 7, .dx = 1});
    OK(ADD_LINE(m, "ring", -0.3, -0.3, 9.2, 0.1, 9, 7, 0.2, 6.7, -0.3, -0.3));
    ck_assert_uint_eq(faces_of(&m, "ring").count, 32);
}
END_TEST

START_TEST(bad_lines_are_refused) {
    model m = make_model(oblique_plan((oblique_channel){0, 200, 40, .dx = 10}));
    REFUSED(ADD_LINE(m, "a", -35, -20, -35, 20), SWE_INVALID, "the nearest is 35 m away");
    REFUSED(ADD_LINE(m, "a", 60, -50, 60, 50), SWE_INVALID, "abreast of its middle is 60 m away");
    REFUSED(ADD_LINE(m, "a", 0, 0, 0), SWE_INVALID, "not 3 numbers");
    REFUSED(ADD_LINE(m, "a", 0, 0, 0, 0, NAN, NAN, 0, 5), SWE_INVALID, "two or more different");
    REFUSED(ADD_LINE(m, "a", 0, 0, NAN, 5), SWE_INVALID, "point 2 of the line");
    ck_assert(!swe_stepper_boundary_name(m.stepper, 4) &&
              !swe_stepper_boundary_type(m.stepper, "a"));
    OK(ADD_LINE(m, "west", 0, -20, 0, 20));
    REFUSED(ADD_LINE(m, "west", 0, -20, 0, 20), SWE_INVALID, "exists already");
    OK(swe_stepper_add_boundary_rest(m.stepper, "rest"));
    REFUSED(swe_stepper_add_boundary_rest(m.stepper, "more"), SWE_INVALID, "'rest' has the rest");
    OK(swe_stepper_set_boundary(m.stepper, "west", "periodic", NULL, 0));
    ck_assert_str_eq(swe_stepper_boundary_type(m.stepper, "west"), "periodic");
    REFUSED(swe_stepper_prepare(m.stepper), SWE_UNSUPPORTED, "cannot be periodic");
}
END_TEST

static double vee(double x, double y) { return 0.01 * x + 0.1 * fabs(y - 25); }

START_TEST(a_line_that_strays_inside_may_not_miss_the_lowest_face) {
    const model m = make_model((plan){.columns = 30, .rows = 40, .dx = 1, .bed = vee});
    REFUSED(ADD_LINE(m, "a", 0, 0, 6, 40), SWE_INVALID, "inside the model at (0, 24.5)");
    OK(ADD_LINE(m, "a", 6, 0, 0, 20, 0, 40));
    OK(ADD_LINE(m, "b", 30, 0, 36, 40));
}
END_TEST

static double hilly(double s, double t) { return 0.2 * hills(s, t); }

/* The raster cuts the channel off, so its east and north sides have faces too. */
static model make_cut_canal(int order, const char *preset) {
    plan p = oblique_plan((oblique_channel){30, 200, 14, 1, .slope = 0.02, .roughness = 0.03,
                                            .depth = 0.3, .relief = hilly, .preset = preset});
    p.columns = 24, p.rows = 22;
    const model m = make_model(p);
    for (int k = 0; k < 3; k++) {
        if ((k + order) % 3 == 0) {
            OK(add_line(&m, "in", 0, -9, 0, 9));
            set_boundary(&m, "in", "discharge", 4);
        } else if ((k + order) % 3 == 1) {
            OK(swe_stepper_set_boundary(m.stepper, "north", "wall", NULL, 0));
        } else {
            OK(swe_stepper_add_boundary_rest(m.stepper, "rest"));
            const size_t unopened = faces_of(&m, "rest").count;
            set_open(&m, "rest");
            ck_assert_uint_eq(faces_of(&m, "rest").count, unopened);
        }
    }
    return m;
}

static void expect_same_water(const model *a, const model *b) {
    ck_assert(largest_difference(field(a, "depth"), field(b, "depth"), a->cells) == 0);
    ck_assert(volume_out(a, "boundary rest") == volume_out(b, "boundary rest"));
}

START_TEST(the_rest_is_the_same_in_any_order_and_in_a_clone) {
    static const char *const presets[] = {"default", "high-resolution", "kp3", "river"};
    const int steps = _i == 3 ? 1 : 20;
    const model first = make_cut_canal(0, presets[_i]);
    ck_assert(faces_of(&first, "east").count == 0 && faces_of(&first, "north").count > 0);
    take_steps(&first, 2 * steps);
    ck_assert_double_gt(volume_out(&first, "boundary rest"), 0);
    expect_sound(&first);
    for (int order = 1; order < 3; order++) {
        model m = make_cut_canal(order, presets[_i]);
        take_steps(&m, steps);
        OK(swe_stepper_clone(m.stepper, &m.stepper));
        m.state = swe_stepper_state(m.stepper);
        take_steps(&m, steps);
        expect_same_water(&first, &m);
        swe_stepper_release(m.stepper);
    }
}
END_TEST

/* The first keeps the sea that lies outside it. */
START_TEST(a_line_may_be_added_during_a_run) {
    model m[2];
    for (int k = 0; k < 2; k++) {
        m[k] = make_model(oblique_plan(
            (oblique_channel){30, 20, 8, 1, .roughness = 0.03, .depth = 1, .speed = 0.3,
                              .preset = _i ? "high-resolution" : "default"}));
        OK(add_line(&m[k], "out", 20, -6, 20, 6));
        set_open(&m[k], "out");
        if (k == 0) OK(add_line(&m[k], "in", 0, -6, 0, 6));
        take_steps(&m[k], 20);
        if (k == 1) OK(add_line(&m[k], "in", 0, -6, 0, 6));
        set_boundary(&m[k], "in", "discharge", 3);
        take_steps(&m[k], 20);
    }
    expect_same_bits(&m[0], &m[1]);
}
END_TEST

/* It is wide enough for the one-pass kernel, and has several tiles. */
START_TEST(threads_and_instruction_sets_give_the_same_bits) {
    model m[2];
    for (int k = 0; k < 2; k++) {
        m[k] = make_model(oblique_plan((oblique_channel){
            4, 600, 60, 1, .slope = 0.001, .roughness = 0.03, .depth = 1, .speed = 1}));
        add_ends(&m[k]);
        OK(swe_stepper_add_boundary_rest(m[k].stepper, "banks"));
        set_boundary(&m[k], "in", "discharge", 90);
        set_open(&m[k], "out");
        set_boundary(&m[k], "banks", "weir", 0.5);
        OK(swe_stepper_set_option(m[k].stepper, "threads", 1 + 2 * k));
        if (k) OK(swe_stepper_set_isa(m[k].stepper, "baseline"));
        take_steps(&m[k], 12);
        expect_sound(&m[k]);
    }
    expect_same_bits(&m[0], &m[1]);
}
END_TEST

START_TEST(a_line_on_a_rotated_raster_is_on_the_map) {
    const plan p = oblique_plan((oblique_channel){20, 20, 8, 1, .slope = 0.01, .roughness = 0.03});
    const model plain = make_model(p);
    swe_mesh *mesh = NULL;
    OK(swe_mesh_copy_rotated(swe_state_mesh(plain.state), 90, &mesh));
    const model turned = make_model((plan){.mesh = mesh, .roughness = 0.03});
    const double x = 6 * sine(), y = -6 * cosine(), east = p.west + p.south,
                 north = p.south - p.west;
    OK(ADD_LINE(plain, "in", x, y, -x, -y));
    OK(ADD_LINE(turned, "in", east - y, north + x, east + y, north - x));
    ck_assert_double_eq_tol(faces_of(&turned, "in").x1[2], east - faces_of(&plain, "in").y1[2],
                            1e-9);
    for (int k = 0; k < 2; k++) {
        set_boundary(k ? &turned : &plain, "in", "discharge", 2);
        take_steps(k ? &turned : &plain, 30);
    }
    ck_assert(largest_difference(field(&plain, "depth"), field(&turned, "depth"), plain.cells) ==
              0);
}
END_TEST

static double slanted(double x, double y) { return 0.5 * y * one(x, y); }

START_TEST(a_line_takes_the_edges_of_polygons) {
    const model m = make_model(
        (plan){12, 10, 1, .shape = (cell_shape[]){JITTERED_QUADS, JITTERED_TRIANGLES}[_i],
               .eastward_shift = slanted, .depth = one});
    OK(ADD_LINE(m, "sill", -0.7, -2, 6.4, 12));
    ck_assert(faces_of(&m, "sill").count == 10 && faces_of(&m, "west").count == 0);
    OK(swe_stepper_add_boundary_rest(m.stepper, "rest"));
    ck_assert_uint_eq(faces_of(&m, "rest").count, 0);
    set_boundary(&m, "sill", "discharge", 1);
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary sill", 1), -1, 1e-12);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_rough_line_takes_a_whole_inlet_and_no_wall, 0, 3);
    tcase_add_loop_test(tests, a_line_on_a_side_is_a_part_of_it, 0, 2);
    tcase_add_loop_test(tests, a_frame_of_no_data_changes_nothing, 0, 10);
    tcase_add_test(tests, short_lines_parts_rings_and_thin_models);
    tcase_add_test(tests, bad_lines_are_refused);
    tcase_add_test(tests, a_line_that_strays_inside_may_not_miss_the_lowest_face);
    tcase_add_loop_test(tests, the_rest_is_the_same_in_any_order_and_in_a_clone, 0, 4);
    tcase_add_loop_test(tests, a_line_may_be_added_during_a_run, 0, 2);
    tcase_add_test(tests, threads_and_instruction_sets_give_the_same_bits);
    tcase_add_test(tests, a_line_on_a_rotated_raster_is_on_the_map);
    tcase_add_loop_test(tests, a_line_takes_the_edges_of_polygons, 0, 2);
}
