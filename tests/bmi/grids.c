/* How the BMI describes each kind of mesh. */
#include "bmi/model.h"
#include "bmi/models.h"

#define EXPECT_ALL(found, ...)                                                                     \
    do {                                                                                           \
        const double expected[] = {__VA_ARGS__};                                                   \
        for (size_t k = 0; k < LENGTH(expected); k++)                                              \
            ck_assert_double_eq_tol((found)[k], expected[k], 1e-12);                               \
    } while (0)

static const char *const brief = "[run]\nend = 1\n";

static int number(int (*get)(Bmi *, int, int *), Bmi *model, int grid) {
    int answer = -1;
    OK(get(model, grid, &answer));
    return answer;
}

static void expect_grid(Bmi *m, const char *name, const char *type, const char *location, int rank,
                        int nodes, int values) {
    char text[BMI_MAX_TYPE_NAME];
    int grid = -1, bytes = 0;
    OK(m->get_var_grid(m, name, &grid));
    OK(m->get_grid_type(m, grid, text));
    ck_assert_str_eq(text, type);
    OK(m->get_var_location(m, name, text));
    ck_assert_str_eq(text, location);
    ck_assert_int_eq(number(m->get_grid_rank, m, grid), rank);
    ck_assert_int_eq(number(m->get_grid_size, m, grid), nodes);
    ck_assert_int_eq(number(m->get_grid_node_count, m, grid), nodes);
    OK(m->get_var_nbytes(m, name, &bytes));
    ck_assert_int_eq(bytes, 8 * values);
}

START_TEST(a_raster_is_its_cells_centres_with_y_before_x) {
    Bmi m = open_pond(brief);
    expect_grid(&m, DEPTH, "uniform_rectilinear", "node", 2, 6, 6);
    int shape[2];
    double found[3];
    OK(m.get_grid_shape(&m, 0, shape));
    EXPECT_ALL(shape, 2, 3);
    OK(m.get_grid_spacing(&m, 0, found));
    EXPECT_ALL(found, 20, 10);
    OK(m.get_grid_origin(&m, 0, found));
    EXPECT_ALL(found, 510, 105);
    OK(m.get_grid_x(&m, 0, found));
    EXPECT_ALL(found, 105, 115, 125);
    OK(m.get_grid_y(&m, 0, found));
    EXPECT_ALL(found, 510, 530);
    FAILS(m.get_grid_z(&m, 0, found), "uniform_rectilinear, and has no z");
    FAILS(m.get_grid_edge_count(&m, 0, shape), "has no edges");
    FAILS(m.get_grid_rank(&m, 2, shape), "no grid 2");
    FAILS(m.get_grid_shape(&m, 0, NULL), "shape is null");
    OK(m.finalize(&m));
}
END_TEST

/* Only a provider reads a rotated terrain, so the model is lent such a mesh for a while. */
START_TEST(a_rotated_raster_gives_the_place_of_every_node) {
    Bmi m = open_pond(brief);
    const swe_mesh **mesh = &((bmi_model *)m.data)->mesh, *own = *mesh;
    swe_mesh *rotated = NULL;
    OK(swe_mesh_copy_rotated(own, 90, &rotated));
    *mesh = rotated;
    expect_grid(&m, DEPTH, "structured_quadrilateral", "node", 2, 6, 6);
    int shape[2];
    double found[6];
    OK(m.get_grid_shape(&m, 0, shape));
    EXPECT_ALL(shape, 2, 3);
    OK(m.get_grid_x(&m, 0, found));
    EXPECT_ALL(found, 90, 90, 90, 70, 70, 70);
    OK(m.get_grid_y(&m, 0, found));
    EXPECT_ALL(found, 505, 515, 525, 505, 515, 525);
    FAILS(m.get_grid_origin(&m, 0, found), "has no origin");
    *mesh = own;
    swe_mesh_release(rotated);
    OK(m.finalize(&m));
}
END_TEST

START_TEST(polygons_share_their_common_edge) {
    Bmi m = open_polygons(brief);
    expect_grid(&m, DEPTH, "unstructured", "face", 2, 5, 2);
    double found[5];
    OK(m.get_grid_x(&m, 0, found));
    EXPECT_ALL(found, 0, 1, 1, 0, 2);
    OK(m.get_grid_y(&m, 0, found));
    EXPECT_ALL(found, 0, 0, 1, 1, 0);
    OK(m.get_grid_z(&m, 0, found));
    EXPECT_ALL(found, 1, 2, 3, 4, 5);
    ck_assert_int_eq(number(m.get_grid_face_count, &m, 0), 2);
    ck_assert_int_eq(number(m.get_grid_edge_count, &m, 0), 6);

    int counts[2], nodes[7], edges[7], ends[12];
    OK(m.get_grid_nodes_per_face(&m, 0, counts));
    EXPECT_ALL(counts, 4, 3);
    OK(m.get_grid_face_nodes(&m, 0, nodes));
    EXPECT_ALL(nodes, 0, 1, 2, 3, 1, 4, 2);
    OK(m.get_grid_edge_nodes(&m, 0, ends));
    EXPECT_ALL(ends, 0, 1, 0, 3, 1, 2, 1, 4, 2, 3, 2, 4);
    OK(m.get_grid_face_edges(&m, 0, edges));
    EXPECT_ALL(edges, 0, 2, 4, 1, 3, 5, 2);
    FAILS(m.get_grid_shape(&m, 0, counts), "unstructured, and has no shape");
    OK(m.finalize(&m));
}
END_TEST

START_TEST(a_network_links_the_cells_within_each_reach) {
    write_text("reach.csv", "x,bed,width\n0,0,2\n60,0,2\n");
    Bmi m = open_case("[reach a]\nchannel = reach.csv\ncells = 3\nfrom = top\nto = middle\n"
                      "[reach b]\nchannel = reach.csv\ncells = 2\nfrom = middle\nto = foot\n",
                      brief);
    expect_grid(&m, DEPTH, "unstructured", "node", 2, 5, 5);
    double found[5];
    OK(m.get_grid_x(&m, 0, found));
    EXPECT_ALL(found, 10, 30, 50, 15, 45);
    OK(m.get_grid_y(&m, 0, found));
    EXPECT_ALL(found, 0, 0, 0, 1, 1);
    ck_assert_int_eq(number(m.get_grid_face_count, &m, 0), 0);
    ck_assert_int_eq(number(m.get_grid_edge_count, &m, 0), 3);
    int ends[6];
    OK(m.get_grid_edge_nodes(&m, 0, ends));
    EXPECT_ALL(ends, 0, 1, 1, 2, 3, 4);
    OK(m.get_grid_face_nodes(&m, 0, NULL)); /* as an empty std::vector gives */
    FAILS(m.get_grid_edge_nodes(&m, 0, NULL), "edges is null");
    OK(m.finalize(&m));
}
END_TEST

START_TEST(a_boundarys_flow_is_a_scalar) {
    Bmi m = open_polygons("[boundary rest]\ntype = open\n[run]\nend = 1\n");
    expect_grid(&m, "land_surface_water_outlet~rest__volume_flow_rate", "scalar", "node", 0, 1, 1);
    ck_assert_int_eq(number(m.get_grid_edge_count, &m, 1), 0);
    ck_assert_int_eq(number(m.get_grid_face_count, &m, 1), 0);
    FAILS(m.get_grid_x(&m, 1, &(double){0}), "scalar, and has no x");
    OK(m.finalize(&m));
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, a_raster_is_its_cells_centres_with_y_before_x);
    tcase_add_test(tests, a_rotated_raster_gives_the_place_of_every_node);
    tcase_add_test(tests, polygons_share_their_common_edge);
    tcase_add_test(tests, a_network_links_the_cells_within_each_reach);
    tcase_add_test(tests, a_boundarys_flow_is_a_scalar);
}
