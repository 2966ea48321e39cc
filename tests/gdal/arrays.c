#include "slots.h"

#include <stdlib.h>

static const char *const dimensions[] = {"time", "y", "x"};
static const size_t lengths[] = {3, 2, 2}, origin[] = {0, 0, 0};

static void define(swe_array_request *file, const char *name, int32_t storage, size_t rank,
                   const swe_attribute *attributes, size_t attribute_count) {
    file->variable = name, file->storage = storage, file->rank = rank;
    file->dimensions = dimensions + 3 - rank, file->lengths = lengths + 3 - rank;
    file->attributes = attributes, file->attribute_count = attribute_count;
    OK(CALL(define_array, file));
}

static void make_file(const char *path) {
    swe_array_request file = {.path = path};
    OK(CALL(create_arrays, &file));
    define(&file, NULL, 0, 0, (swe_attribute[]){{"Conventions", "CF-1.8", 0}, {"g", NULL, 9.81}},
           2);
    define(&file, "mesh", SWE_INT32, 0, (swe_attribute[]){{"topology_dimension", NULL, 2}}, 1);
    file.values = (double[]){7};
    OK(CALL(write_array, &file));
    define(&file, "x", SWE_FLOAT64, 1, NULL, 0);
    file.first = origin, file.counts = file.lengths, file.values = (double[]){0.1, 0.3};
    OK(CALL(write_array, &file));
    define(
        &file, "depth", SWE_FLOAT32, 3,
        (swe_attribute[]){{"units", "m³", 0}, {"_FillValue", NULL, -9}, {"scale_factor", NULL, 2}},
        3);
    file.variable = "other", file.lengths = (size_t[]){4, 2, 2};
    REFUSED(CALL(define_array, &file), SWE_INVALID, "'time'");
    OK(CALL(close_arrays, &file));
}

static const swe_attribute *attribute_of(swe_array_request *file, const char *variable,
                                         const char *name) {
    file->variable = variable;
    OK(CALL(describe_array, file));
    for (size_t k = 0; k < file->attribute_count; k++)
        if (strcmp(file->attributes[k].name, name) == 0) return &file->attributes[k];
    ck_abort_msg("there is no attribute %s", name);
}

START_TEST(variables_are_described_as_they_were_defined) {
    swe_array_request file = {.path = "crue é.nc.part"};
    make_file(file.path);
    OK(CALL(open_arrays, &file));
    ck_assert_uint_eq(file.variable_count, 3);
    ck_assert_str_eq(file.names[0], "mesh");
    ck_assert_str_eq(attribute_of(&file, NULL, "Conventions")->text, "CF-1.8");
    ck_assert_double_eq(attribute_of(&file, NULL, "g")->number, 9.81);
    ck_assert_double_eq(attribute_of(&file, "mesh", "topology_dimension")->number, 2);
    ck_assert(file.rank == 0 && file.attribute_count == 1 && !file.attributes[0].text);
    double value = 0;
    file.values = &value;
    OK(CALL(read_array, &file));
    ck_assert_double_eq(value, 7);
    ck_assert_str_eq(attribute_of(&file, "depth", "units")->text, "m³");
    ck_assert_double_eq(attribute_of(&file, "depth", "_FillValue")->number, -9);
    ck_assert(file.rank == 3 && file.lengths[0] == 3 && strcmp(file.dimensions[2], "x") == 0);
    file.variable = "absent";
    REFUSED(CALL(describe_array, &file), SWE_UNKNOWN_NAME, "'absent'");
    OK(CALL(close_arrays, &file));
}

START_TEST(a_file_is_opened_again_for_each_time) {
    swe_array_request file = {.path = "a.nc", .writes = true, .variable = "depth"};
    make_file(file.path);
    for (size_t time = 0; time < 3; time += 2) {
        OK(CALL(open_arrays, &file));
        file.first = (size_t[]){time, 0, 0}, file.counts = (size_t[]){1, 2, 2};
        file.values = (double[]){0.1, 2, 3, (double)time};
        OK(CALL(write_array, &file));
        OK(CALL(close_arrays, &file));
    }
    double values[12];
    file.writes = false, file.first = origin, file.counts = lengths, file.values = values;
    OK(CALL(open_arrays, &file));
    OK(CALL(read_array, &file));
    const double expected[] = {0.1F, 2, 3, 0, -9, -9, -9, -9, 0.1F, 2, 3, 2};
    for (size_t k = 0; k < LENGTH(expected); k++) ck_assert_double_eq(values[k], expected[k]);
    ck_assert(CALL(write_array, &file) != SWE_OK);
    file.first = (size_t[]){1, 0, 0};
    ck_assert(CALL(read_array, &file) != SWE_OK);
    OK(CALL(close_arrays, &file));
    REFUSED(read_grid("a.nc"), SWE_BAD_FILE, "3 bands");
}

START_TEST(other_files_are_declined) {
    swe_array_request file = {.path = write_text("a.msh", "$MeshFormat\n")};
    REFUSED(CALL(open_arrays, &file), SWE_UNSUPPORTED, "NetCDF");
    file.path = "absent/a.nc";
    REFUSED(CALL(open_arrays, &file), SWE_FILE_ERROR, "No such file");
    REFUSED(CALL(create_arrays, &file), SWE_FILE_ERROR, "absent/a.nc");
}

START_TEST(real_files_read_as_described) {
    enum { COUNT = 23 * 118 * 87 };
    static double rain[COUNT];
    swe_array_request file = {.path = real_data("gis/stage4_rain.nc")};
    OK(CALL(open_arrays, &file));
    attribute_of(&file, "Total_precipitation_surface_1_Hour_Accumulation", "units");
    ck_assert(file.rank == 3 && file.lengths[0] * file.lengths[1] * file.lengths[2] == COUNT);
    file.first = origin, file.counts = file.lengths, file.values = rain;
    OK(CALL(read_array, &file));
    double sum = 0;
    for (size_t k = 0; k < COUNT; k++) sum += rain[k];
    ck_assert_double_eq_tol(sum / (118 * 87), 95.289, 1e-3);
    OK(CALL(close_arrays, &file));

    const char *meshes[] = {"gis/ugrid_triangles.nc", "gis/ugrid_mixed.nc"};
    for (size_t k = 0; k < LENGTH(meshes); k++) {
        file.path = real_data(meshes[k]);
        OK(CALL(open_arrays, &file));
        for (size_t v = 0; v < file.variable_count; v++) {
            file.variable = file.names[v];
            OK(CALL(describe_array, &file));
        }
        ck_assert_str_eq(attribute_of(&file, "mesh2d", "cf_role")->text, "mesh_topology");
        OK(CALL(close_arrays, &file));
    }
}

void add_tests(TCase *tests) {
    use_gdal(tests);
    tcase_add_test(tests, variables_are_described_as_they_were_defined);
    tcase_add_test(tests, a_file_is_opened_again_for_each_time);
    tcase_add_test(tests, other_files_are_declined);
    if (have_real_data()) tcase_add_test(tests, real_files_read_as_described);
    else skip_test("real_files_read_as_described", "SWE_DATA is not set");
}
