/* Polygons are renumbered within the library, and the host must never see it. */
#include "mesh/mesh.h"
#include "mesh/patchwork.h"

#include <stdio.h>

static double gentle(double x, double y) { return 0.1 * hills(x, y); }

/* The same cells, listed from the last to the first. */
static swe_mesh *make_reversed(const swe_mesh *mesh) {
    enum { MOST_CORNERS = 6 * PATCH_NODES };
    const size_t cells = swe_mesh_cell_count(mesh);
    double x[PATCH_NODES], y[PATCH_NODES], z[PATCH_NODES];
    size_t corners[2][MOST_CORNERS], end = 0;
    uint8_t counts[2][2 * PATCH_NODES];
    OK(swe_mesh_get_nodes(mesh, x, y, z, PATCH_NODES));
    OK(swe_mesh_get_corners(mesh, corners[0], MOST_CORNERS, &end, counts[0], cells));
    for (size_t cell = 0, start = 0; cell < cells; start += counts[0][cell++]) {
        end -= counts[1][cells - 1 - cell] = counts[0][cell];
        memcpy(corners[1] + end, corners[0] + start, counts[0][cell] * sizeof(size_t));
    }
    swe_mesh *reversed = NULL;
    OK(swe_mesh_create_polygons(x, y, z, PATCH_NODES, corners[1], counts[1], cells, NULL, NULL, 0,
                                &reversed));
    return reversed;
}

START_TEST(cells_that_follow_one_another_lie_close_together) {
    swe_mesh *mesh = make_patchwork(0, 0, zero);
    const double *x = mesh_field(mesh, "x"), *y = mesh_field(mesh, "y");
    for (size_t cell = 1; cell < mesh->cell_count; cell++) {
        const size_t a = host_cell(mesh, cell - 1), b = host_cell(mesh, cell);
        ck_assert_uint_eq(inner_cell(mesh, b), cell);
        ck_assert_double_lt(hypot(x[a] - x[b], y[a] - y[b]), 3);
    }
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(a_selection_rises_in_the_hosts_order) {
    swe_mesh *mesh = make_patchwork(0, 0, zero);
    const double *x = mesh_field(mesh, "x"), *y = mesh_field(mesh, "y");
    size_t cells[PATCH_NODES], found = 0, expected = 0;
    OK(swe_mesh_select(mesh, "circle", (double[]){8, 7, 4}, 3, cells, PATCH_NODES, &found));
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        if (hypot(x[cell] - 8, y[cell] - 7) <= 4) ck_assert_uint_eq(cells[expected++], cell);
    ck_assert(found == expected && found > 40);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(messages_give_the_hosts_number_and_the_cells_place) {
    const model m = make_model((plan){.mesh = make_patchwork(0, 0, zero)});
    char words[96];
    (void)snprintf(words, sizeof words, "cell 37 at (%.10g, %.10g)", m.x[37], m.y[37]);
    double *values = make_array(3 * m.cells);
    values[37] = values[200] = NAN;
    swe_mesh *copy = NULL;
    REFUSED(swe_mesh_copy_with_bed(swe_state_mesh(m.state), values, m.cells, &copy), SWE_INVALID,
            words);
    REFUSED(swe_state_set(m.state, "depth", values, m.cells), SWE_INVALID, words);
    REFUSED(swe_stepper_set_field(m.stepper, "rain", values, m.cells), SWE_INVALID, words);
    REFUSED(swe_stepper_rate(m.stepper, 0, values, values, 3 * m.cells), SWE_INVALID, words);
    REFUSED(swe_stepper_add_inflow(m.stepper, "a", (size_t[]){37, 5, 37}, 3), SWE_INVALID,
            "cell 37 is listed twice");
    REFUSED(swe_stepper_add_inflow(m.stepper, "a", &m.cells, 1), SWE_INVALID, "outside the mesh");
}
END_TEST

START_TEST(rain_and_an_inflow_fall_on_the_hosts_cells) {
    const model m = make_model((plan){.mesh = make_patchwork(0, 0, zero), .depth = one});
    double *values = make_array(3 * m.cells), *rates = make_array(3 * m.cells);
    OK(swe_stepper_set_field(m.stepper, "rain", m.x, m.cells));
    OK(swe_stepper_add_inflow(m.stepper, "spring", (size_t[]){37}, 1));
    OK(swe_stepper_set_inflow(m.stepper, "spring", 2));
    OK(swe_state_get(m.state, "depth", values, m.cells));
    OK(swe_stepper_rate(m.stepper, 0, values, rates, 3 * m.cells));
    for (size_t cell = 0; cell < m.cells; cell++)
        ck_assert_double_eq_tol(rates[cell], m.x[cell] + (cell == 37 ? 2 / m.size[cell] : 0),
                                1e-12);
    ck_assert(!largest_difference(field(&m, "rain"), m.x, m.cells));
}
END_TEST

static double dam(double x, double y) { return x + 0.3 * y < 8 ? 1 : -1; }

static model run_flood(swe_mesh *mesh) {
    const model m = make_model((plan){.mesh = mesh, .level = dam, .v = gentle});
    double *values = make_array(m.cells);
    for (size_t cell = 0; cell < m.cells; cell++) values[cell] = 0.05 * noise(m.x[cell], m.y[cell]);
    OK(swe_stepper_set_field(m.stepper, "roughness", values, m.cells));
    OK(swe_stepper_set_field(m.stepper, "infiltration", values, m.cells));
    OK(swe_stepper_add_gauge(m.stepper, "post", 7.3, 4.1));
    OK(swe_stepper_advance(m.stepper, 1));
    return m;
}

static void expect_reversed(const double *a, const double *b, size_t count) {
    for (size_t k = 0; k < count; k++)
        ck_assert(a[k] == b[count - 1 - k] || (isnan(a[k]) && isnan(b[count - 1 - k])));
}

START_TEST(the_order_of_the_hosts_cells_changes_no_bit) {
    swe_mesh *mesh = make_patchwork(0, 0, gentle), *reversed = make_reversed(mesh);
    const model runs[] = {run_flood(mesh), run_flood(reversed)};
    const size_t cells = runs[0].cells;
    const char *name = NULL;
    for (size_t k = 0; (name = swe_state_field_name(runs[0].state, k)); k++)
        expect_reversed(field(&runs[0], name), field(&runs[1], name), cells);
    for (size_t k = 0; (name = swe_stepper_field_name(runs[0].stepper, k)); k++)
        expect_reversed(field(&runs[0], name), field(&runs[1], name), cells);

    double *sampled[2], *rates[2];
    for (size_t k = 0; k < 2; k++) {
        const model *m = &runs[k];
        size_t cell = 0, count = 0;
        OK(swe_stepper_get_gauge_cell(m->stepper, "post", &cell));
        ck_assert_double_lt(hypot(m->x[cell] - 7.3, m->y[cell] - 4.1), 0.8);
        double *record = make_array(1000);
        OK(swe_stepper_get_gauge(m->stepper, "post", "depth", record, 1000, &count));
        ck_assert_double_eq(record[count - 1], field(m, "depth")[cell]);
        OK(swe_stepper_sample(m->stepper, 1 - 1e-9, "depth", sampled[k] = make_array(3 * cells),
                              cells));
        OK(swe_stepper_rate(m->stepper, 1, sampled[k], rates[k] = make_array(3 * cells),
                            3 * cells));
    }
    expect_reversed(sampled[0], sampled[1], cells);
    for (size_t k = 0; k < 3; k++)
        expect_reversed(rates[0] + k * cells, rates[1] + k * cells, cells);
}
END_TEST

/* A host that moves the bed in each step must not pile up meshes. */
START_TEST(a_copy_of_a_copy_keeps_only_the_original_alive) {
    swe_mesh *mesh = NULL;
    if (_i == 0) mesh = make_patchwork(0, 0, zero);
    else
        OK(swe_mesh_create_channel((double[]){0, 9}, (double[]){1, 0}, NULL, NULL, 2, NULL, 9,
                                   &mesh));
    const size_t cells = swe_mesh_cell_count(mesh);
    double *bed = make_array(cells), *found = make_array(cells);
    for (size_t cell = 0; cell < cells; cell++) bed[cell] = (double)cell;
    swe_mesh *first = NULL, *second = NULL;
    OK(swe_mesh_copy_with_bed(mesh, found, cells, &first));
    swe_mesh_release(mesh);
    OK(swe_mesh_copy_with_bed(first, bed, cells, &second));
    ck_assert_uint_eq(first->holders, 1);
    swe_mesh_release(first);
    OK(swe_mesh_get(second, "bed", found, cells));
    ck_assert_mem_eq(found, bed, cells * sizeof *bed);
    ck_assert_ptr_nonnull(swe_mesh_boundary_name(second, 0));
    swe_mesh_release(second);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_copy_of_a_copy_keeps_only_the_original_alive, 0, 2);
    tcase_add_test(tests, cells_that_follow_one_another_lie_close_together);
    tcase_add_test(tests, a_selection_rises_in_the_hosts_order);
    tcase_add_test(tests, messages_give_the_hosts_number_and_the_cells_place);
    tcase_add_test(tests, rain_and_an_inflow_fall_on_the_hosts_cells);
    tcase_add_test(tests, the_order_of_the_hosts_cells_changes_no_bit);
}
