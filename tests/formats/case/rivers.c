#include "river.h"

enum { CELLS = 4 };

typedef double field[CELLS];

static swe_stepper *stepper;

static void release(void) {
    swe_stepper_release(stepper);
    stepper = NULL;
}

static const swe_mesh *build(const char *sections) {
    release();
    OK(build_river(sections, &stepper));
    return swe_state_mesh(swe_stepper_state(stepper));
}

static void expect_values(const field values, const field expected) {
    for (size_t cell = 0; cell < CELLS; cell++)
        ck_assert_double_eq_tol(values[cell], expected[cell], 1e-12);
}

/* A field of the state, the stepper or the mesh. */
static void expect_field(const char *name, const field expected) {
    const swe_state *state = swe_stepper_state(stepper);
    field values;
    if (swe_state_get(state, name, values, CELLS) != SWE_OK &&
        swe_stepper_get_field(stepper, name, values, CELLS) != SWE_OK)
        OK(swe_mesh_get(swe_state_mesh(state), name, values, CELLS));
    expect_values(values, expected);
}

static double of_section(const swe_mesh *mesh, double depth, const char *quantity) {
    double value = NAN;
    OK(swe_mesh_get_section(mesh, 0, depth, quantity, &value));
    return value;
}

static double of_structure(const char *name, const char *quantity) {
    double value = NAN;
    OK(swe_stepper_get_structure(stepper, name, quantity, &value));
    return value;
}

START_TEST(a_channel_is_read_in_any_order_and_unit) {
    write_text("data", "Side slope (-);Bed level (cm);note;Chainage (km);Bottom width\n"
                       "1,5;400;start;0;2\n1,5;0;end;0,1;2\n");
    const swe_mesh *mesh = build("[mesh]\nchannel = data\ncells = 4");
    expect_field("bed", (field){3.5, 2.5, 1.5, 0.5});
    ck_assert_double_eq_tol(of_section(mesh, 2, "area"), 10, 1e-12);

    write_text("data", "x,bed\n0,0\n100,0\n");
    ck_assert_double_eq(of_section(build("[mesh]\nchannel = data"), 2, "area"), 2);
}
END_TEST

START_TEST(cells_come_from_faces_a_count_a_length_or_a_default) {
    write_text("data", "x\n0\n10\n30\n60\n100\n");
    build("[mesh]\nchannel = canal.csv\nfaces = data");
    expect_field("size", (field){10, 20, 30, 40});
    build("[mesh]\nchannel = canal.csv\ncell_length = 24");
    expect_field("size", (field){25, 25, 25, 25});
    ck_assert_uint_eq(swe_mesh_cell_count(build("[mesh]\nchannel = canal.csv")), 200);

    write_text("data", "x,bed,width\n0,0,2\n300,0,2\n");
    build("[mesh]\ncell_length = 150\n[reach a]\nchannel = canal.csv\nfrom = 1\nto = 2\n"
          "[reach b]\nchannel = data\nfrom = 2\nto = 3");
    expect_field("size", (field){50, 50, 150, 150});
}
END_TEST

/* At a depth of 2 m the channel has A = 20 m² and P = 11 m, and the floodplain 20 m² and 20 m. */
START_TEST(sections_bring_their_roughness_and_their_zones) {
    const double in_channel = 20 * pow(20.0 / 11, 2.0 / 3), a = 0.9 * pow(0.5, 1.0 / 6);
    ck_assert_double_eq_tol(of_section(build(SURVEYED), 2, "conveyance"), in_channel + 10, 0.02);
    expect_field("roughness", (field){0.02, 0.02, 0.02, 0.02});

    const swe_mesh *mesh = build(SURVEYED "[physics]\nfriction = manning\nconveyance = Debord");
    ck_assert_double_eq_tol(of_section(mesh, 2, "conveyance"),
                            a * in_channel + 10 * sqrt(2 - a * a), 0.02);

    mesh = build(SURVEYED "[region weed]\nrange = 20 50\nroughness = 0.05");
    expect_field("roughness", (field){0.02, 0.05, 0.02, 0.02});
    ck_assert_double_eq_tol(of_section(mesh, 2, "conveyance"), in_channel + 10, 0.02);

    mesh = build(SURVEYED "[physics]\nroughness = 0.03");
    expect_field("roughness", (field){0.03, 0.03, 0.03, 0.03});
    ck_assert_double_eq_tol(of_section(mesh, 2, "conveyance"), in_channel + 20, 0.02);
}
END_TEST

START_TEST(a_field_is_linear_between_rows_jumps_and_is_held) {
    write_text("data", "Q (l/s),x,Level (cm),infiltration (mm/min)\n"
                       "1000,25,100,1\n2000,50,200,1\n2000,50,50,2\n3000,75,70,2\n");
    build(CANAL "[initial]\nlevel = data\ndischarge = data\n[physics]\ninfiltration = data");
    expect_field("depth", (field){1, 1.5, 0.6, 0.7});
    expect_field("discharge", (field){1, 1.5, 2.5, 3});
    expect_field("infiltration", (field){1 / 60e3, 1 / 60e3, 2 / 60e3, 2 / 60e3});
}
END_TEST

START_TEST(a_host_reads_a_field_along_a_channel) {
    const swe_mesh *mesh = build(CANAL);
    field values;
    OK(swe_field_read(write_text("data", "x,pump (l/s)\n0,0\n100,8000\n"), mesh, values, CELLS));
    expect_values(values, (field){1, 3, 5, 7});
    REFUSED(swe_field_read(write_text("data", "x,a,b\n0,0,0\n"), mesh, values, CELLS), SWE_BAD_FILE,
            "there is no 'value' column");
    REFUSED(swe_field_read(write_text("data", "x,a (furlongs)\n0,0\n"), mesh, values, CELLS),
            SWE_BAD_FILE, "unknown unit 'furlongs'");
    expect_values(values, (field){1, 3, 5, 7});
}
END_TEST

START_TEST(a_network_names_its_reaches_in_fields_regions_and_gauges) {
    write_text("levels", "reach,x,level\nlower,0,3\nupper,0,1\nUPPER,100,5\n");
    write_text("own", "x,n\n0,0.01\n100,0.05\n");
    write_text("gauges", "name,reach,chainage\nbridge,Lower,10\n");
    const swe_mesh *mesh =
        build(NETWORK "[initial]\nlevel = levels\n[physics]\nroughness = 0.03\n"
                      "[region all]\nreach = lower\nroughness = own\n"
                      "[region bar]\nreach = upper\nrange = 50 100\nraise = 0.5\n"
                      "[boundary Mouth]\ntype = open\n[output]\ngauges = gauges");
    expect_field("depth", (field){2, 3.5, 3, 3});
    expect_field("roughness", (field){0.03, 0.03, 0.02, 0.04});
    ck_assert_ptr_null(swe_mesh_boundary_name(mesh, 2));
    size_t cell = 0;
    OK(swe_stepper_get_gauge_cell(stepper, "bridge", &cell));
    ck_assert_uint_eq(cell, 2);
}
END_TEST

START_TEST(a_structure_takes_numbers_and_series) {
    write_text("data", "time (min),opening (cm)\n0,10\n1,70\n");
    build(NETWORK "[structure sluice]\ntype = Gate\nreach = lower\nx = 45\nsill = -0.5\nwidth = 2\n"
                  "opening = data");
    OK(swe_stepper_advance(stepper, 30));
    ck_assert_double_eq(of_structure("sluice", "x"), 50);
    ck_assert_double_eq(of_structure("sluice", "y"), 1);
    ck_assert_double_eq(of_structure("sluice", "sill"), -0.5);
    ck_assert_double_eq_tol(of_structure("sluice", "opening"), 0.4, 1e-12);
}
END_TEST

/* Each its own, and none out of its range. */
static double value_for(const char *setting, size_t index) {
    if (strcmp(setting, "flap") == 0) return 1;
    const bool is_small = strstr("coefficient blockage stop_level", setting);
    return ((double)index + 1) / (is_small ? 16 : 1);
}

START_TEST(every_setting_of_every_structure_has_a_key) {
    for (size_t t = 0; swe_structure_type_name(t); t++) {
        const char *type = swe_structure_type_name(t), *key = NULL;
        if (strcmp(type, "levee") == 0) continue; /* which has a section of its own, in 2D */
        char text[512];
        int used = snprintf(text, sizeof text, CANAL "[structure s]\nx = 50\ntype = %s\n", type);
        for (size_t k = 0; (key = swe_structure_setting_name(type, k)); k++)
            used += snprintf(text + used, sizeof text - (size_t)used, "%s = %g\n", key,
                             value_for(key, k));
        build(text);
        for (size_t k = 0; (key = swe_structure_setting_name(type, k)); k++)
            ck_assert_double_eq(of_structure("s", key), value_for(key, k));
    }
}
END_TEST

START_TEST(an_inlet_goes_by_its_name_and_a_run_may_have_a_max_step) {
    build(CANAL "[structure s]\nx = 50\ntype = pipe\ninvert = 0\ndiameter = 1\nlength = 9\n"
                "inlet = Mitred");
    ck_assert_double_eq(of_structure("s", "inlet"), SWE_INLET_MITRED);
    ck_assert_double_eq(of_structure("s", "entrance_loss"), 0.7);

    release();
    swe_case *settings = NULL;
    OK(swe_case_read("case.ini", &settings));
    OK(swe_case_set(settings, "run.max_step", "7"));
    OK(swe_case_build(settings, &stepper));
    swe_case_release(settings);
    double longest = 0;
    OK(swe_stepper_get_option(stepper, "max_step", &longest));
    ck_assert_double_eq(longest, 7);
}
END_TEST

/* 2 m²/s on a slope of 0.001 with Manning 0.03 are (q n / √S)^0.6 deep. */
START_TEST(a_steady_start_has_the_normal_depth) {
    write_text("data", "x,bed\n0,0.1\n100,0\n");
    build(
        "[mesh]\nchannel = data\ncells = 4\n[physics]\nroughness = 0.03\n[initial]\nsteady = Yes\n"
        "[boundary upstream]\ntype = discharge\nvalue = 2\n"
        "[boundary downstream]\ntype = normal-depth\nvalue = 0.001");
    field depths;
    OK(swe_state_get(swe_stepper_state(stepper), "depth", depths, CELLS));
    for (size_t cell = 0; cell < CELLS; cell++)
        ck_assert_double_eq_tol(depths[cell], pow(0.06 / sqrt(0.001), 0.6), 1e-3);

    build(CANAL "[initial]\nsteady = no\n[boundary upstream]\ntype = level\nvalue = 2");
    expect_field("depth", (field){0, 0, 0, 0});
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_checked_fixture(tests, NULL, release);
    tcase_add_test(tests, a_channel_is_read_in_any_order_and_unit);
    tcase_add_test(tests, cells_come_from_faces_a_count_a_length_or_a_default);
    tcase_add_test(tests, sections_bring_their_roughness_and_their_zones);
    tcase_add_test(tests, a_field_is_linear_between_rows_jumps_and_is_held);
    tcase_add_test(tests, a_host_reads_a_field_along_a_channel);
    tcase_add_test(tests, a_network_names_its_reaches_in_fields_regions_and_gauges);
    tcase_add_test(tests, a_structure_takes_numbers_and_series);
    tcase_add_test(tests, every_setting_of_every_structure_has_a_key);
    tcase_add_test(tests, an_inlet_goes_by_its_name_and_a_run_may_have_a_max_step);
    tcase_add_test(tests, a_steady_start_has_the_normal_depth);
}
