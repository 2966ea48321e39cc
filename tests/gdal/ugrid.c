/* UGRID meshes, in the forms in which programs write them. */
#include "formats/arrays.h"
#include "formats/view.h"
#include "slots.h"
#include "support/model.h"

#include <swe/gis.h>

static swe_formats *formats;
static swe_mesh *mesh;

static void make_formats(void) {
    OK(swe_formats_create(&formats));
    OK(swe_formats_add(formats, swe_gdal_format(), NULL));
}

static void release_all(void) {
    swe_formats_release(formats);
    swe_mesh_release(take_over(&mesh));
}

static swe_status read_mesh(const char *path) {
    return swe_terrain_read(formats, &(swe_terrain){sizeof(swe_terrain), &path, .path_count = 1},
                            &mesh);
}

/* A square of 10 m and two triangles, on the plane z = x / 10. */
typedef struct {
    double start, pad; /* the latter follows a triangle's corners; 99 repeats the last */
    bool corners_first, names_dimension, y_first, on_faces;
    const char *bed;
    swe_attribute of_bed[3], of_faces, of_mapping, of_x;
    double stored_metre, hole; /* the latter, unless it is zero, is the bed's last value */
    const char *words;         /* of the system, or of the refusal */
} form;

static void put(const array_file *file, array_plan *array, const swe_attribute *extra, size_t count,
                double *values) {
    for (size_t k = 0; k < count && extra[k].name; k++)
        array->attributes[array->attribute_count++] = extra[k];
    OK(swi_array_define(file, array));
    const array_part all = {array->name, array->rank, {0}, {array->lengths[0], array->lengths[1]}};
    if (values) OK(swi_array_write(file, &all, values));
}

static void put_faces(const array_file *file, const form *f) {
    static const double corners[3][4] = {{0, 1, 4, 3}, {1, 5, 2}, {1, 5, 4}};
    double stored[12];
    for (size_t face = 0; face < 3; face++)
        for (size_t k = 0; k < 4; k++)
            stored[f->corners_first ? 3 * k + face : 4 * face + k] =
                k < 3 || face == 0 ? f->start + corners[face][k]
                : f->pad == 99     ? f->start + corners[face][2]
                                   : f->pad;
    array_plan faces = {"nv", .storage = isnan(f->pad) ? SWE_FLOAT64 : SWE_INT32};
    if (f->corners_first) add_dimension(&faces, "corner", 4);
    add_dimension(&faces, "face", 3);
    if (!f->corners_first) add_dimension(&faces, "corner", 4);
    put(file, &faces, &f->of_faces, 1, stored);
}

static const char *write_mesh(const form *f) {
    array_file file;
    OK(swi_arrays_create(formats, "mesh.nc", "mesh.nc", &file));
    array_plan topology = {"Mesh2", .storage = SWE_INT32};
    add_text(&topology, "cf_role", "mesh_topology");
    add_text(&topology, "node_coordinates", f->y_first ? "north  east" : "east north");
    add_text(&topology, "face_node_connectivity", "nv");
    add_text(&topology, "face_dimension", f->names_dimension ? "face" : NULL);
    put(&file, &topology, NULL, 0, NULL);
    put(&file, &(array_plan){.name = "system", .storage = SWE_INT32}, &f->of_mapping, 1, NULL);
    put(&file, &(array_plan){"east", SWE_FLOAT64, 1, {"node"}, .lengths = {6}}, &f->of_x, 1,
        (double[]){0, 10, 20, 0, 10, 20});
    put(&file, &(array_plan){"north", SWE_FLOAT64, 1, {"node"}, .lengths = {6}},
        (swe_attribute[]){{"standard_name", "projection_y_coordinate", 0}, {"units", "km", 0}}, 2,
        (double[]){0, 0, 0, 0.01, 0.01, 0.01});
    put_faces(&file, f);
    double on_nodes[] = {0, 1, 2, 0, 1, 2}, on_faces[] = {0.5, 5.0 / 3, 4.0 / 3};
    double *bed = f->on_faces ? on_faces : on_nodes;
    const size_t count = f->on_faces ? 3 : 6;
    for (size_t k = 0; k < count; k++) bed[k] *= f->stored_metre != 0 ? f->stored_metre : 1;
    if (f->hole != 0) bed[count - 1] = f->hole;
    put(&file,
        &(array_plan){f->bed, SWE_FLOAT64, 1, {f->on_faces ? "face" : "node"}, .lengths = {count}},
        f->of_bed, LENGTH(f->of_bed), bed);
    OK(swi_arrays_close(&file, SWE_OK));
    return "mesh.nc";
}

static const form forms[] = {
    {.pad = -1, .bed = "Mesh2_node_z"},
    {1, 0, .bed = "elevation", .of_faces = {"start_index", NULL, 1}, .on_faces = true},
    {1, -999, true, true, .bed = "z", .of_faces = {"start_index", "1", 0}},
    {.pad = 9999, .bed = "bed", .of_faces = {"_FillValue", NULL, 9999}, .y_first = true},
    {.pad = NAN,
     .bed = "b",
     .of_bed = {{"standard_name", "altitude", 0}, {"units", "ft", 0}},
     .stored_metre = 1 / 0.3048},
    {.pad = 99,
     .bed = "h",
     .of_bed = {{"positive", "Down", 0}, {"unit", "m NAP", 0}},
     .stored_metre = -1},
    {.pad = -1,
     .bed = "b",
     .of_bed = {{"standard_name", "sea_floor_depth_below_geoid", 0}, {"scale_factor", NULL, 0.01}},
     .stored_metre = -100},
    {.pad = -1, .bed = "z", .of_mapping = {"epsg", NULL, 28992}, .words = "Amersfoort"},
    {.pad = -1, .bed = "z", .of_mapping = {"EPSG_code", "EPSG:32760", 0}, .words = "zone 60S"}};

START_TEST(each_form_gives_the_same_mesh) {
    OK(read_mesh(write_mesh(&forms[_i])));
    static const char *const names[] = {"size", "x", "bed"};
    static const double expected[][3] = {
        {100, 50, 50}, {5, 50.0 / 3, 40.0 / 3}, {0.5, 5.0 / 3, 4.0 / 3}};
    for (size_t k = 0; k < LENGTH(names); k++) {
        double values[3];
        OK(swe_mesh_get(mesh, names[k], values, 3));
        ck_assert_double_le(largest_difference(values, expected[k], 3), 1e-12);
    }
    const char *crs = swe_mesh_crs(mesh);
    ck_assert(forms[_i].words ? crs && strstr(crs, forms[_i].words) : !crs);
}
END_TEST

static const form faults[] = {
    {1, -1, .bed = "z", .words = "mesh.nc: face 1 has the node 6, but there are 6, counted from 0"},
    {.pad = -1, .bed = "depth", .words = "is known to be the bed"},
    {.pad = -1, .bed = "z", .of_bed = {{"units", "rods", 0}}, .words = "unit 'rods' of 'z'"},
    {.pad = -1, .bed = "z", .of_x = {"units", "US_survey_foot", 0}, .words = "give height_unit"},
    {.pad = -1,
     .bed = "z",
     .of_bed = {{"_FillValue", NULL, 7}},
     .hole = 7,
     .words = "'z' has no value at node 5"},
    {.pad = -1, .bed = "z", .hole = -9999, .words = "looks like a code for missing data"},
    {.pad = -1, .bed = "z", .of_mapping = {"epsg", NULL, 2965}, .words = "give height_unit"}};

START_TEST(a_fault_is_named) {
    REFUSED(read_mesh(write_mesh(&faults[_i])), SWE_BAD_FILE, faults[_i].words);
}
END_TEST

START_TEST(results_read_back_as_the_same_mesh) {
    const model m = make_model((plan){6, 5, 2, .shape = MIXED, .bed = hills, .level = zero});
    OK(swe_netcdf_create(formats, "results.nc", m.stepper, (double[]){0}, 1));
    OK(swe_netcdf_write_peaks(formats, "results.nc", m.stepper));
    OK(read_mesh("results.nc"));
    static const char *const names[] = {"x", "y", "size", "bed", "node_bed"};
    double *was = make_array(m.cells), *is = make_array(m.cells);
    for (size_t k = 0; k < LENGTH(names); k++) {
        OK(swe_mesh_get(swe_state_mesh(m.state), names[k], was, m.cells));
        OK(swe_mesh_get(mesh, names[k], is, m.cells));
        ck_assert_mem_eq(was, is, m.cells * sizeof *is);
    }
    size_t named = 0;
    for (const char *name; (name = swe_mesh_boundary_name(swe_state_mesh(m.state), named));
         named++) {
        size_t before = 0, after = 0;
        OK(swe_mesh_get_boundary(swe_state_mesh(m.state), name, "x1", was, m.cells, &before));
        OK(swe_mesh_get_boundary(mesh, name, "x1", is, m.cells, &after));
        ck_assert(before == after && memcmp(was, is, after * sizeof *is) == 0);
    }
    ck_assert_uint_eq(named, 4);
}
END_TEST

START_TEST(real_files_are_read_or_refused_by_name) {
    REFUSED(read_mesh(real_data("gis/ugrid_mixed.nc")), SWE_BAD_FILE,
            "sides, but only triangles and quadrilaterals");
    OK(read_mesh(real_data("gis/ugrid_triangles.nc")));
    ck_assert_uint_eq(swe_mesh_cell_count(mesh), 5248);
    ck_assert_double_eq(property_of(mesh, "nodes"), 2790);
}
END_TEST

void add_tests(TCase *tests) {
    use_gdal(tests);
    tcase_add_checked_fixture(tests, make_formats, release_all);
    tcase_add_loop_test(tests, each_form_gives_the_same_mesh, 0, LENGTH(forms));
    tcase_add_loop_test(tests, a_fault_is_named, 0, LENGTH(faults));
    tcase_add_test(tests, results_read_back_as_the_same_mesh);
    if (have_real_data()) tcase_add_test(tests, real_files_are_read_or_refused_by_name);
}
