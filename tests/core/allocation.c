/* Fails each allocation in turn. */
#include "formats/case/river.h"
#include "picture/marks.h"
#include "shortage.h"
#include "support/files.h"

#define MUST PERSIST
#include "support/polder.h"

#include <swe/bmi.h>

static swe_status make_quadrilaterals(swe_mesh **mesh) {
    const double x[] = {0, 3, 6, 0, 2, 6, 0, 3, 6}, y[] = {0, 0, 0, 9, 8, 9, 20, 20, 20},
                 z[9] = {0};
    return swe_mesh_create_body_fitted(2, 2, x, y, z, 9, mesh);
}

static swe_stepper *build(bool on_polygons) {
    enum { COLUMNS = 6, ROWS = 70, CELLS = COLUMNS * ROWS };
    static const double bed[CELLS] = {0}, times[] = {0, 1}, flows[] = {1, -1},
                        small[] = {0.01, 0.02};
    uint8_t active[CELLS];
    for (size_t cell = 0; cell < CELLS; cell++)
        active[cell] = cell % COLUMNS + cell / COLUMNS < ROWS;
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *s = NULL;
    PERSIST(on_polygons
                ? make_quadrilaterals(&mesh)
                : swe_mesh_create_raster(COLUMNS, ROWS, 1, 1, 0, 0, bed, active, CELLS, &mesh));
    PERSIST(swe_state_create(mesh, &state));
    PERSIST(swe_scheme_create("default", &scheme));
    PERSIST(swe_stepper_create(scheme, state, &s));
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    PERSIST(swe_stepper_set_option(s, "threads", 2));
    PERSIST(swe_stepper_set_field(s, "roughness", small, 1));
    PERSIST(swe_stepper_set_field(s, "infiltration", small, 1));
    PERSIST(swe_stepper_set_rain_series(s, times, small, 2));
    PERSIST(swe_stepper_add_boundary(s, "gate", "west", 3, 9));
    PERSIST(swe_stepper_set_boundary_series(s, "gate", "discharge", times, flows, 2));
    const double lines[][4] = {{1.5, 69, 4.5, 66}, {6, 10, 6, 20}};
    PERSIST(swe_stepper_add_boundary_line(s, "sill", lines[on_polygons], 4));
    PERSIST(swe_stepper_add_boundary_rest(s, "others"));
    if (!on_polygons) PERSIST(swe_stepper_set_boundary(s, "others", "weir", small, 1));
    PERSIST(swe_stepper_add_inflow(s, "pump", (size_t[]){2, 3}, 2));
    PERSIST(swe_stepper_set_inflow_series(s, "pump", times, flows, 2));
    return s;
}

static double run(bool on_polygons) {
    swe_stepper *s = build(on_polygons);
    double volume = 0;
    PERSIST(swe_stepper_add_gauge(s, "quay", 1, 5));
    PERSIST(swe_stepper_add_flow_line(s, "reach", (double[]){2, -1, 3, 99}, 4));
    PERSIST(swe_stepper_get_flow(s, "reach", "discharge", &volume, 1, &(size_t){0}));
    PERSIST(swe_stepper_advance(s, 2));
    OK(swe_stepper_get_total(s, "volume_end", &volume));
    swe_stepper_release(s);
    return volume;
}

START_TEST(a_failed_allocation_is_reported_and_loses_nothing) {
    allocations = 0;
    const double volume = run(_i);
    const long count = allocations;
    ck_assert_int_gt(count, 40);
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        ck_assert(run(_i) == volume);
    }
    doomed = -1;
}
END_TEST

static void write_polygon_files(void) {
    write_text("a.2dm", "E3T 1 1 2 3 1\nND 1 0 0 0\nND 2 1 0 0\nND 3 0 1 0\nNS 1 -2 sea\n");
    write_text("a.msh", "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n"
                        "$PhysicalNames\n1\n1 1 \"sea\"\n$EndPhysicalNames\n"
                        "$Entities\n0 1 0 0\n1 0 0 0 1 0 0 1 1 0\n$EndEntities\n"
                        "$Nodes\n1 3 1 3\n2 1 0 3\n1\n2\n3\n0 0 0\n1 0 0\n0 1 0\n$EndNodes\n"
                        "$Elements\n2 2 1 2\n1 1 1 1\n1 1 2\n2 1 2 1\n2 1 2 3\n$EndElements\n");
    write_text("a.asc", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n7\n");
}

/* All of a map but its painting, which is slow. */
static void ready_map(const swe_mesh *mesh) {
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *s = NULL;
    scene *view = NULL;
    map_marks marks = {0};
    PERSIST(swe_state_create(mesh, &state));
    PERSIST(swe_scheme_create("default", &scheme));
    PERSIST(swe_stepper_create(scheme, state, &s));
    PERSIST(swe_stepper_set_option(s, "peak_flow", 1));
    PERSIST(swe_stepper_set_boundary(s, "sea", "open", NULL, 0));
    PERSIST(swi_gather_marks(s, &marks));
    PERSIST(swi_polygon_scene(s, HAZARD_MAP, &view));
    free(view);
    swi_free_marks(&marks);
    swe_stepper_release(s);
    swe_scheme_release(scheme);
    swe_state_release(state);
}

static void use_polygons(void) {
    const double x[] = {0, 1, 0, 1}, y[] = {0, 0, 1, 1};
    swe_mesh *meshes[5] = {0};
    double bed = 0;
    PERSIST(swe_mesh_create_polar(0, 0, 1, 2, 2, 5, &meshes[0]));
    PERSIST(swe_mesh_create_body_fitted(1, 1, x, y, x, 4, &meshes[1]));
    PERSIST(swe_mesh_read("a.2dm", &meshes[2]));
    PERSIST(swe_mesh_read("a.msh", &meshes[3]));
    PERSIST(swe_field_read("a.asc", meshes[3], &bed, 1));
    PERSIST(swe_mesh_copy_with_bed(meshes[3], &bed, 1, &meshes[4]));
    ready_map(meshes[4]);
    ck_assert_str_eq(swe_mesh_boundary_name(meshes[2], 0), "sea");
    ck_assert_str_eq(swe_mesh_boundary_name(meshes[4], 0), "sea");
    for (size_t k = 0; k < LENGTH(meshes); k++) swe_mesh_release(meshes[k]);
}

START_TEST(a_failed_allocation_in_making_or_reading_polygons_is_reported) {
    write_polygon_files();
    allocations = 0;
    use_polygons();
    const long count = allocations;
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        use_polygons();
        ck_assert_int_gt(allocations, count);
    }
    doomed = -1;
}
END_TEST

START_TEST(a_failed_allocation_in_writing_vtk_is_reported) {
    swe_stepper *s = build(false);
    allocations = 0;
    OK(swe_stepper_write_vtk(s, 0, "a.vtu"));
    const long count = allocations;
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        REFUSED(swe_stepper_write_vtk(s, 0, "b.vtu"), SWE_NO_MEMORY, "out of memory");
    }
    doomed = -1;
    swe_stepper_release(s);
}
END_TEST

static void use_river_case(void) {
    swe_stepper *s = NULL;
    PERSIST(build_river("[reach a]\nsections = sections.csv\nfaces = faces\nfrom = 1\nto = 2\n"
                        "[reach b]\nchannel = canal.csv\ncells = 2\nfrom = 2\nto = 3\n"
                        "[region b]\nreach = b\nroughness = table\n[output]\ngauges = table\n"
                        "[structure p]\ntype = pump\nreach = a\nx = 50\ndischarge = 1",
                        &s));
    swe_stepper_release(s);
}

START_TEST(a_failed_allocation_in_building_a_river_is_reported) {
    write_text("faces", "x\n0\n50\n100\n");
    write_text("table", "name,reach,x,roughness\nstaff,b,10,0.03\n");
    allocations = 0;
    use_river_case();
    const long count = allocations;
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        use_river_case();
    }
    doomed = -1;
}
END_TEST

static swe_stepper *build_network(void) {
    const double chainage[] = {0, 0, 0, 50, 50, 50}, station[] = {0, 2, 9, 0, 3, 5},
                 elevation[] = {2, 0, 1, 2, 0, 2};
    swe_mesh *meshes[4] = {0};
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *s = NULL;
    PERSIST(swe_mesh_create_sections(chainage, station, elevation, NULL, NULL, 6, "debord", NULL, 2,
                                     &meshes[0]));
    PERSIST(swe_mesh_create_channel(chainage + 2, elevation + 3, station + 1, NULL, 2, NULL, 2,
                                    &meshes[1]));
    PERSIST(swe_mesh_create_network((const swe_mesh *const *)meshes, (const char *[]){"a", "b"},
                                    (const char *[]){"in", "mid"}, (const char *[]){"mid", "out"},
                                    2, &meshes[2]));
    PERSIST(swe_mesh_copy_with_bed(meshes[2], (double[]){3, 2, 1, 0}, 4, &meshes[3]));
    PERSIST(swe_state_create(meshes[3], &state));
    PERSIST(swe_scheme_create("default", &scheme));
    PERSIST(swe_stepper_create(scheme, state, &s));
    swe_scheme_release(scheme);
    swe_state_release(state);
    for (size_t k = 0; k < LENGTH(meshes); k++) swe_mesh_release(meshes[k]);
    PERSIST(swe_stepper_set_boundary(s, "in", "discharge", &(double){1}, 1));
    PERSIST(swe_stepper_set_boundary(s, "out", "level", &(double){0.5}, 1));
    PERSIST(swe_stepper_add_structure(s, "sill", "weir", 25, 1));
    PERSIST(swe_stepper_set_structure(s, "sill", "crest", 1.5));
    PERSIST(swe_stepper_set_structure(s, "sill", "width", 3));
    return s;
}

static double settle_network(void) {
    swe_stepper *s = build_network();
    double volume = 0;
    PERSIST(swe_stepper_make_steady(s));
    const long before = allocations;
    OK(swe_stepper_advance(s, 20));
    ck_assert(allocations == before);
    OK(swe_stepper_get_total(s, "volume_end", &volume));
    swe_stepper_release(s);
    return volume;
}

START_TEST(a_failed_allocation_in_a_network_or_its_steady_start_loses_nothing) {
    allocations = 0;
    const double volume = settle_network();
    const long count = allocations;
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        ck_assert(settle_network() == volume);
    }
    doomed = -1;
}
END_TEST

START_TEST(a_prepared_stepper_steps_without_allocating) {
    swe_stepper *s = build(_i);
    OK(swe_stepper_prepare(s));
    allocations = 0;
    OK(swe_stepper_advance(s, 2));
    long count = allocations;
    ck_assert_int_eq(count, 0);
    swe_stepper_release(s);
}
END_TEST

static void step_compactly(swe_state *state) {
    swe_scheme *scheme = NULL;
    swe_stepper *s = NULL;
    PERSIST(swe_scheme_create("weno-pade", &scheme));
    PERSIST(swe_stepper_create(scheme, state, &s));
    PERSIST(swe_stepper_prepare(s));
    const long before = allocations;
    OK(swe_stepper_step(s, INFINITY));
    ck_assert(allocations == before);
    swe_stepper_release(s);
    swe_scheme_release(scheme);
}

START_TEST(a_compact_scheme_survives_a_failed_allocation_and_steps_without_any) {
    const double flat[16] = {0};
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    if (_i) OK(swe_mesh_create_raster(4, 4, 1, 1, 0, 0, flat, NULL, 16, &mesh));
    else OK(swe_mesh_create_channel((double[]){0, 8}, flat, NULL, NULL, 2, NULL, 8, &mesh));
    OK(swe_state_create(mesh, &state));
    OK(swe_state_set(state, "depth", &(double){1}, 1));
    allocations = 0;
    step_compactly(state);
    const long count = allocations;
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        step_compactly(state);
    }
    doomed = -1;
    swe_state_release(state);
    swe_mesh_release(mesh);
}
END_TEST

static void step_locally(swe_state *state, int way) {
    static const char *const ways[] = {"frozen-flux", "levels", "off"};
    swe_scheme *scheme = NULL;
    swe_stepper *s = NULL;
    OK(swe_state_set(state, "depth", (double[]){4, 4, 1, 1, 1, 1, 1, 1}, 8));
    PERSIST(swe_scheme_create("default", &scheme));
    OK(swe_scheme_choose(scheme, "local_stepping", ways[way]));
    PERSIST(swe_stepper_create(scheme, state, &s));
    if (way == 2) OK(swe_stepper_set_option(s, "refinement_levels", 3));
    PERSIST(swe_stepper_prepare(s));
    const long before = allocations;
    for (int k = 0; k < 12; k++) OK(swe_stepper_step(s, INFINITY));
    ck_assert(allocations == before);
    swe_stepper_release(s);
    swe_scheme_release(scheme);
}

START_TEST(local_steps_and_refinement_survive_a_failed_allocation_and_step_without_any) {
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    OK(swe_mesh_create_channel((double[]){0, 40}, (double[]){0, 0}, NULL, NULL, 2,
                               (double[]){0, 1, 2, 4, 8, 16, 24, 32, 40}, 8, &mesh));
    OK(swe_state_create(mesh, &state));
    allocations = 0;
    step_locally(state, _i);
    const long count = allocations;
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        step_locally(state, _i);
    }
    doomed = -1;
    swe_state_release(state);
    swe_mesh_release(mesh);
}
END_TEST

static void decay(void *data, swe_rate_batch *batch) {
    (void)data;
    for (size_t k = 0; k < batch->count; k++) batch->rates[k] = -batch->values[k];
    batch->status = SWE_OK;
}

static void solve_a_grid(void) {
    const swe_equations equations = {sizeof equations, 3, 2, 1, 1, .rate = decay};
    swe_solver *solver = NULL;
    double time = 0, values[] = {1, 1, 1, 1, 1, 1};
    PERSIST(swe_solver_create(&equations, NULL, swe_integrator_find("adi"), NULL, &solver));
    OK(swe_solver_set_option(solver, "dt", 0.01));
    OK(swe_solver_advance(solver, &time, 0.1, values, LENGTH(values)));
    ck_assert_double_eq_tol(values[0], exp(-0.1), 1e-5);
    swe_solver_release(solver);
}

START_TEST(a_failed_allocation_in_making_a_solver_is_reported) {
    allocations = 0;
    solve_a_grid();
    const long count = allocations;
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        solve_a_grid();
    }
    doomed = -1;
}
END_TEST

/* The interface has only one status for all failures. */
static swe_status as_shortage(int result) { return result == BMI_SUCCESS ? SWE_OK : SWE_NO_MEMORY; }

static void couple_polygons(void) {
    Bmi m;
    void *depth = NULL;
    int edges = 0;
    swe_bmi_register(&m);
    PERSIST(as_shortage(m.initialize(&m, "a.ini")));
    PERSIST(as_shortage(m.get_value_ptr(&m, "land_surface_water__depth", &depth)));
    PERSIST(as_shortage(m.get_grid_edge_count(&m, 0, &edges)));
    ck_assert_int_ge(edges, 3);
    OK(m.finalize(&m));
}

START_TEST(a_failed_allocation_behind_the_bmi_is_reported) {
    write_polygon_files();
    write_text("a.ini", "[mesh]\npolygons = a.2dm\n[boundary rest]\ntype = open\n[run]\nend = 1\n");
    allocations = 0;
    couple_polygons();
    const long count = allocations;
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        couple_polygons();
    }
    doomed = -1;
}
END_TEST

static void step_polder(void) {
    swe_stepper *s = NULL;
    OK(make_polder(NULL, &s));
    PERSIST(swe_stepper_set_option(s, "gauge_every", 100)); /* since records grow */
    PERSIST(swe_stepper_step(s, 1));
    const long before = allocations;
    for (int k = 0; doomed < 0 && k < 10; k++) OK(swe_stepper_step(s, 3));
    ck_assert(allocations == before);
    swe_stepper_release(s);
}

START_TEST(subgrid_cells_survive_a_failed_allocation_and_step_without_any) {
    allocations = 0;
    step_polder();
    /* Most are repeated for each row or line, so a sample of them will do. */
    const long count = allocations;
    for (doomed = 0; doomed < count; doomed += 5) {
        allocations = 0;
        step_polder();
    }
    doomed = -1;
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, subgrid_cells_survive_a_failed_allocation_and_step_without_any);
    tcase_add_loop_test(
        tests, local_steps_and_refinement_survive_a_failed_allocation_and_step_without_any, 0, 3);
    tcase_add_loop_test(tests, a_compact_scheme_survives_a_failed_allocation_and_steps_without_any,
                        0, 2);
    tcase_add_test(tests, a_failed_allocation_in_making_a_solver_is_reported);
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_failed_allocation_is_reported_and_loses_nothing, 0, 2);
    tcase_add_test(tests, a_failed_allocation_in_making_or_reading_polygons_is_reported);
    tcase_add_test(tests, a_failed_allocation_in_writing_vtk_is_reported);
    tcase_add_test(tests, a_failed_allocation_behind_the_bmi_is_reported);
    tcase_add_test(tests, a_failed_allocation_in_building_a_river_is_reported);
    tcase_add_test(tests, a_failed_allocation_in_a_network_or_its_steady_start_loses_nothing);
    tcase_add_loop_test(tests, a_prepared_stepper_steps_without_allocating, 0, 2);
}
