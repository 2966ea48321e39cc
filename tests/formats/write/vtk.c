#include "decode.h"
#include "mesh/patchwork.h"

static size_t decode_base_64(const char *text, size_t length, uint8_t *bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t count = 0;
    for (uint32_t k = 0, bits = 0; k < length && text[k] != '='; k++) {
        bits = bits << 6 | (uint32_t)(strchr(digits, text[k]) - digits);
        if (k % 4) bytes[count++] = (uint8_t)(bits >> (6 - 2 * (k % 4)));
    }
    return count;
}

/* The array of that name in flood.vtu, which must have that many bytes. */
static const void *array(const char *name, size_t bytes) {
    enum { HEADER_DIGITS = 44 };
    char attribute[64];
    (void)snprintf(attribute, sizeof attribute, "Name=\"%s\"", name);
    const char *text = strstr(contents("flood.vtu", NULL), attribute);
    ck_assert_ptr_nonnull(text);
    text = strchr(text, '\n') + 1;
    uint64_t header[4] = {0};
    ck_assert_uint_eq(decode_base_64(text, HEADER_DIGITS, (uint8_t *)header), sizeof header);
    ck_assert(header[0] == 1 && header[1] == bytes);
    text += HEADER_DIGITS;
    uint8_t *packed = (uint8_t *)make_array(header[3]);
    ck_assert_uint_eq(decode_base_64(text, strcspn(text, "\n"), packed), header[3]);
    uint8_t *plain = inflate(packed, header[3], bytes);
    void *kept = memcpy(make_array(bytes), plain, bytes);
    free(plain);
    return kept;
}

static double holed(double x, double y) { return x < 2 && y < 2 ? NAN : 0.1 * hills(x, y); }
static double gentle(double x, double y) { return 0.1 * hills(x, y); }
static double dam(double x, double y) { return x + 0.3 * y < 8 ? 1 : -1; }

static model make_flood(bool on_polygons) {
    return make_model((plan){.columns = 16,
                             .rows = 16,
                             .dx = 1,
                             .bed = holed,
                             .level = dam,
                             .mesh = on_polygons ? make_patchwork(0, 0, gentle) : NULL});
}

START_TEST(the_cells_are_the_active_ones_in_order_and_anticlockwise) {
    const model m = make_flood(_i);
    OK(swe_stepper_write_vtk(m.stepper, 0, "flood.vtu"));
    const size_t cells = (size_t)total(&m, "cells"), nodes = _i ? PATCH_NODES : PATCH_NODES - 4;
    char piece[64];
    (void)snprintf(piece, sizeof piece, "NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\"", nodes,
                   cells);
    ck_assert_ptr_nonnull(strstr(contents("flood.vtu", NULL), piece));
    const double *points = array("Points", 24 * nodes), *level = field(&m, "level");
    const int64_t *ends = array("offsets", 8 * cells);
    const int64_t *corners = array("connectivity", 8 * (size_t)ends[cells - 1]);
    const uint8_t *types = array("types", cells);
    for (size_t cell = 0, k = 0; cell < m.cells; cell++) {
        if (isnan(level[cell])) continue;
        const int64_t start = k ? ends[k - 1] : 0, count = ends[k] - start;
        ck_assert_int_eq(types[k++], count == 3 ? 5 : 9);
        double area = 0, moment = 0;
        for (int64_t n = 0; n < count; n++) {
            const double *a = points + 3 * corners[start + n];
            const double *b = points + 3 * corners[start + (n + 1) % count];
            area += (a[0] * b[1] - a[1] * b[0]) / 2;
            moment += (a[0] * b[1] - a[1] * b[0]) * (a[0] + b[0]) / 6;
        }
        ck_assert_double_eq_tol(area, m.size[cell], 1e-12);
        ck_assert_double_eq_tol(moment / area, m.x[cell], 1e-10);
    }
}
END_TEST

START_TEST(the_fields_are_those_of_the_time_to_the_bit) {
    const model m = make_flood(_i);
    take_steps(&m, 20);
    const double time = swe_state_time(m.state) - 1e-4;
    OK(swe_stepper_write_vtk(m.stepper, time, "flood.vtu"));
    const size_t bytes = 8 * (size_t)total(&m, "cells");
    double *depth = make_array(m.cells), *v = make_array(m.cells);
    OK(swe_stepper_sample(m.stepper, time, "depth", depth, m.cells));
    OK(swe_stepper_sample(m.stepper, time, "velocity_y", v, m.cells));
    const double *bed = mesh_field(swe_state_mesh(m.state), "bed");
    const double *peak = field(&m, "peak_depth"), *arrival = field(&m, "arrival");
    const double *written[] = {array("depth", bytes),      array("level", bytes),
                               array("bed", bytes),        array("velocity", 3 * bytes),
                               array("peak_depth", bytes), array("arrival", bytes)};
    for (size_t cell = 0, k = 0; cell < m.cells; cell++) {
        if (isnan(bed[cell])) continue;
        INSIST(written[0][k] == depth[cell] && written[1][k] == bed[cell] + depth[cell]);
        INSIST(written[2][k] == bed[cell] && written[4][k] == peak[cell]);
        INSIST(written[3][3 * k + 1] == v[cell] && written[3][3 * k + 2] == 0);
        INSIST(arrival[cell] <= time ? written[5][k] == arrival[cell] : isnan(written[5][k]));
        k++;
    }
    ck_assert_double_gt(largest(v, m.cells), 0.1);
}
END_TEST

START_TEST(a_refused_frame_leaves_no_file) {
    const model m = make_flood(false);
    REFUSED(swe_stepper_write_vtk(m.stepper, 5, "flood.vtu"), SWE_INVALID, "not within the step");
    REFUSED(swe_stepper_write_vtk(m.stepper, 0, "no/flood.vtu"), SWE_FILE_ERROR, "no/flood.vtu");
    REFUSED(swe_vtk_series_write("a.pvd", (const char *[]){"a"}, (double[]){NAN}, 1), SWE_INVALID,
            "not finite");
    REFUSED(swe_vtk_series_write("a.pvd", (const char *[]){NULL}, (double[]){0}, 1), SWE_INVALID,
            "null or empty");
    REFUSED(swe_vtk_series_write("a.pvd", (const char *[]){"a\n"}, (double[]){0}, 1), SWE_INVALID,
            "control character");
    ck_assert_int_eq(remove_files(), 0);
}
END_TEST

START_TEST(the_index_lists_each_file_with_its_time_and_escapes_its_name) {
    OK(swe_vtk_series_write("a.pvd", (const char *[]){"f/0.vtu", "<R&\"D\"> Rh\xF4ne.vtu"},
                            (double[]){0, 0.25}, 2));
    ck_assert_ptr_nonnull(
        strstr(contents("a.pvd", NULL),
               "<Collection>\n<DataSet timestep=\"0\" part=\"0\" file=\"f/0.vtu\"/>\n"
               "<DataSet timestep=\"0.25\" part=\"0\" "
               "file=\"&lt;R&amp;&quot;D&quot;&gt; Rhône.vtu\"/>\n</Collection>\n</VTKFile>\n"));
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch(tests);
    tcase_add_loop_test(tests, the_cells_are_the_active_ones_in_order_and_anticlockwise, 0, 2);
    tcase_add_loop_test(tests, the_fields_are_those_of_the_time_to_the_bit, 0, 2);
    tcase_add_test(tests, a_refused_frame_leaves_no_file);
    tcase_add_test(tests, the_index_lists_each_file_with_its_time_and_escapes_its_name);
}
