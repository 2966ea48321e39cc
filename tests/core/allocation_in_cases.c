/* Fails each allocation in turn in whole cases, which between them use every reader, every writer,
 * and every kind of stepping on each kind of mesh. */
#include "formats/case/layers.h"
#include "shortage.h"
#include "support/files.h"

#include <stdio.h>

#define RASTER "[mesh]\nraster = bed.asc\n[initial]\nlevel = level.asc\n"
#define POLYGONS "[mesh]\npolygons = mesh.msh\n[initial]\nlevel = level.asc\n"
#define CHANNEL "[mesh]\nchannel = ditch.csv\ncells = 8\n[initial]\nlevel = level.csv\n"
#define STRUCTURES                                                                                 \
    "[levee @name]\nline = dykes.vec\ncrest = z\nbreach_at = 15 15\nbreach_width = @size cm\n"     \
    "breach_crest = 1\nbreach_time = 0\n[structure dyke]\ntype = pipe\nline = 4 25, 26 5\n"        \
    "invert = 0.5\ndiameter = 1\n"
#define SCHEME(key, choice) "[scheme]\n" key " = " choice "\n"

static const char *const cases[] = {
    RASTER "[physics]\nroughness = 0.03\nrain = rain.csv\nwind_x = 5\nlatitude = 50\n"
           "[region a]\ncircle = 15 15 9\nraise = 0.1\nroughness = 0.1\ninflow = 1\n"
           "[boundary gap]\nside = west\nrange = 0 10\ntype = level\nvalue = tide.csv\n"
           "[boundary east]\ntype = rating\nvalue = rating.csv\n[output]\ngauges = gauges.csv\n",
    POLYGONS "[region a]\npolygon = 0 0, 30 0, 30 30\nraise = bed.asc\n"
             "[output]\ngauges = gauges.csv\n",
    CHANNEL "[structure g]\ntype = weir\nx = 15\ncrest = 1\nwidth = 1\n"
            "[output]\ngauges = gauges.csv\n",
    "[mesh]\nraster = bed.asc\ncell_size = 15\n[initial]\nlevel = level.asc\n"
    "[physics]\nroughness = 0.03\nrain = 50\n[region a]\ncircle = 15 15 9\nroughness = 0.1\n"
    "inflow = 1\n[levee a]\nline = 12 0, 18 30\ncrest = 3\n[output]\ngauges = gauges.csv\n",
    RASTER "[boundary west]\ntype = periodic\n[boundary east]\ntype = periodic\n",
    RASTER SCHEME("preset", "high-resolution"),
    RASTER SCHEME("friction_step", "strang") "[physics]\nroughness = 0.03\n",
    RASTER SCHEME("integrator", "dormand-prince"),
    RASTER SCHEME("integrator", "adi"),
    RASTER SCHEME("preset", "river"),
    POLYGONS SCHEME("preset", "kp2"),
    POLYGONS SCHEME("local_stepping", "levels"),
    POLYGONS SCHEME("integrator", "rosenbrock"),
    CHANNEL SCHEME("preset", "roe-upwind"),
    CHANNEL SCHEME("preset", "kp3"),
    CHANNEL SCHEME("preset", "river"),
    CHANNEL "[adapt]\nlevels = 2\n",
    "[mesh]\nraster = coarse.asc, bed.asc\ndomain = lots.vec\n[initial]\nlevel = coarse.asc\n"
    "[physics]\nland_cover = classes.asc\nmaterials = materials.csv\n"
    "[region @name]\npolygon = lots.vec\ndepth = level.asc\nraise = @h\nland_cover = lots.vec\n"
    "land_cover_attribute = class\n[flow @name]\nline = lines.vec\n[boundary rest]\ntype = open\n"
    "[boundary sea]\nline = 0 0, 0 30\ntype = level\nvalue = 2\n[output]\ngauges = points.vec\n",
    RASTER STRUCTURES,
    POLYGONS STRUCTURES,
    "[mesh]\npolygons = mesh.nc\n[initial]\nlevel = level.asc\n",
};
enum { CASES_WITH_GAUGES = 4 };

static void write_inputs(int index) {
#define GRID "ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 10\n"
    write_text("bed.asc", GRID "0 0 0.5\n0 0.25 0\n0 0 0\n");
    write_text("bed.prj", "LOCAL_CS[\"metres\"]");
    write_text("level.asc", GRID "2 2 1.5\n2 2 1.5\n2 2 1.5\n");
    write_text("mesh.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
                           "$Nodes\n4\n1 0 0 0\n2 30 0 0\n3 30 30 0\n4 0 30 0\n$EndNodes\n"
                           "$Elements\n3\n1 1 1 7 1 2\n2 2 0 1 2 3\n3 2 0 1 3 4\n$EndElements\n");
    write_text("ditch.csv", "x,bed,width\n0,0.5,2\n30,0,2\n");
    write_text("level.csv", "x;level\n0;2\n30;1,5\n");
    write_text("rain.csv", "Pluviom\xe8tre\ntime,rain\n0,10\n60,0\n");
    write_text("tide.csv", "time,level\n2024-01-31 06:00,2\n2024-01-31 12:00,3\n");
    write_text("rating.csv", "level,discharge\n1,0\n3,5\n");
    write_text("gauges.csv", "name,x,y\nquay,5,1\n");
    write_text("coarse.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 15\n1 1 1 2\n");
    write_text("classes.asc", "ncols 1\nnrows 2\nxllcorner 0\nyllcorner 0\ndx 30\ndy 15\n1 2\n");
    write_text("materials.csv", "class,roughness\n1,0.03\n2,0.1\n");
    write_text("lots.vec", "MOCK |name|class|h\npolygon 0 0, 20 0, 20 30, 0 30|a|1|0.1\n"
                           "polygon 20 0, 30 0, 30 20, 20 20|a|2|~\n");
    write_text("lines.vec", "MOCK |name\nline 10 0, 10 30|~\n");
    write_text("dykes.vec", "MOCK |name|size\nline 0 0 3, 30 30 1.8|dyke|500\n");
    write_text("points.vec", "MOCK |name\npoint 5 5|quay\n");
    write_text("mesh.nc",
               "ARRAYS\nm||cf_role=mesh_topology|node_coordinates=x y|face_node_connectivity=nv\n"
               "x|0 30 30 0|n:4\ny|0 0 30 30|n:4\nnv|0 1 2 0 2 3|f:2|c:3\nbed|0 1|f:2\n"
               "b|0 1|e:1|two:2|boundary_name=sea\n");
    write_text("case.ini", cases[index]);
}

static swe_formats *formats;

static void make_formats(void) { formats = mock_formats(); }
static void release_formats(void) { swe_formats_release(formats); }

static swe_stepper *run_case(void) {
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    PERSIST(swe_case_read("case.ini", &settings));
    PERSIST(swe_case_set(settings, "run.end", "0.5"));
    OK(swe_case_set_formats(settings, formats));
    PERSIST(swe_case_input_path(settings, 0, &(const char *){NULL}));
    PERSIST(swe_case_build(settings, &stepper));
    swe_case_release(settings);
    PERSIST(swe_stepper_advance(stepper, 0.5));
    return stepper;
}

static double undisturbed_depth[9];

static void run_and_compare(int unused) {
    (void)unused;
    swe_stepper *stepper = run_case();
    const swe_state *state = swe_stepper_state(stepper);
    const size_t count = swe_mesh_cell_count(swe_state_mesh(state));
    double depth[LENGTH(undisturbed_depth)] = {0};
    ck_assert_uint_le(count, LENGTH(depth));
    OK(swe_state_get(state, "depth", doomed < 0 ? undisturbed_depth : depth, count));
    for (size_t k = 0; k < count && doomed >= 0; k++) ck_assert(depth[k] == undisturbed_depth[k]);
    swe_stepper_release(stepper);
}

START_TEST(a_case_ends_with_the_same_water_whichever_allocation_failed) {
    write_inputs(_i);
    fail_each_allocation(run_and_compare, 0);
}
END_TEST

static swe_stepper *finished;

static void expect_the_finished_run(swe_stepper *stepper) {
    size_t count = 0;
    double found[2][2 * LENGTH(undisturbed_depth)] = {{0}};
    for (int k = 0; k < 2; k++)
        OK(swe_stepper_get_finest_field(k ? stepper : finished, "depth", found[k], LENGTH(found[k]),
                                        &count));
    for (size_t k = 0; k < count; k++) ck_assert(found[0][k] == found[1][k]);
    swe_stepper_release(stepper);
}

static void copy_the_run(int unused) {
    (void)unused;
    swe_stepper *clone = NULL, *loaded = NULL;
    PERSIST(swe_stepper_clone(finished, &clone));
    PERSIST(swe_stepper_load("run.swe", swe_state_mesh(swe_stepper_state(finished)), &loaded));
    PERSIST(swe_stepper_advance(loaded, 0.6));
    PERSIST(swe_stepper_resume(loaded, "run.swe"));
    expect_the_finished_run(clone);
    expect_the_finished_run(loaded);
}

START_TEST(a_run_is_cloned_loaded_and_resumed_whichever_allocation_failed) {
    write_inputs(_i);
    finished = run_case();
    OK(swe_stepper_save(finished, "run.swe"));
    fail_each_allocation(copy_the_run, 0);
    swe_stepper_release(finished);
}
END_TEST

enum { SUMMARY, SNAPSHOT, CELLS, GAUGES, HYDROGRAPHS, PICTURE, VTK_SERIES, VTK, FIELD, WRITERS };

static swe_status write_with(int writer) {
    static const double values[9] = {0};
    switch (writer) {
    case SUMMARY: return swe_stepper_write_summary(finished, "out");
    case SNAPSHOT: return swe_stepper_save(finished, "out");
    case CELLS: return swe_stepper_write_cells(finished, "out");
    case GAUGES: return swe_stepper_write_gauges(finished, "out");
    case HYDROGRAPHS: return swe_stepper_write_hydrographs(finished, "out", "A title");
    case PICTURE: return swe_stepper_write_picture(finished, "out", "A title");
    case VTK_SERIES: return swe_vtk_series_write("out", (const char *[]){"a.vtu"}, values, 1);
    case VTK: return swe_stepper_write_vtk(finished, 0.5, "out");
    default: return swe_field_write("out", swe_state_mesh(swe_stepper_state(finished)), values, 9);
    }
}

static void write_over_a_file(int writer) {
    write_text("out", "old");
    const swe_status status = write_with(writer);
    if (doomed < 0) OK(status);
    else REFUSED(status, SWE_NO_MEMORY, "out of memory");
    char start[8] = "";
    FILE *file = fopen("out", "rb");
    ck_assert(file && fread(start, 1, sizeof start - 1, file) > 0 && fclose(file) == 0);
    ck_assert((strcmp(start, "old") == 0) == (doomed >= 0));
}

START_TEST(a_writer_that_runs_out_of_memory_leaves_the_old_file) {
    const int writers[CASES_WITH_GAUGES] = {WRITERS, FIELD, VTK, VTK_SERIES};
    write_inputs(_i);
    finished = run_case();
    for (int writer = 0; writer < writers[_i]; writer++)
        fail_each_allocation(write_over_a_file, writer);
    swe_stepper_release(finished);
}
END_TEST

static void read_series(int unused) {
    (void)unused;
    double times[2], levels[2];
    size_t found = 0;
    PERSIST(swe_series_read("tide.csv", "level", times, levels, 2, &found));
    ck_assert(found == 2 && times[1] == 6 * 3600 && levels[1] == 3);
}

START_TEST(a_host_reads_a_series_whichever_allocation_failed) {
    write_inputs(0);
    fail_each_allocation(read_series, 0);
}
END_TEST

static void use_gis_files(int is_raster) {
    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(finished));
    const size_t count = swe_mesh_cell_count(mesh);
    const swe_land_cover cover = {sizeof cover, "classes.asc", .materials = "materials.csv"};
    double values[9];
    swe_formats *own = NULL;
    swe_features *features = NULL;
    PERSIST(swe_formats_create(&own));
    PERSIST(swe_formats_add(own, &mock_format, NULL));
    write_text("east.vec", "MOCK east|name\nline 1001 1, 1002 2|a\n");
    PERSIST(swe_features_read(own, "east.vec", NULL, "name = 'a'", "home", &features));
    PERSIST(swe_raster_sample(own, "coarse.asc", mesh, "mean", values, count));
    PERSIST(swe_field_sample(own, "coarse.asc", mesh, "depth", values, count));
    PERSIST(swe_land_cover_read(own, &cover, mesh, "roughness", values, count));
    if (is_raster) PERSIST(swe_raster_write(own, "a.tif", mesh, values, count, "m"));
    if (is_raster) PERSIST(swe_raster_write(own, "a.asc", mesh, values, count, "m"));
    if (is_raster) PERSIST(swe_stepper_write_flows(finished, "flows.csv"));
    write_text("a.nc", is_raster ? "ARRAYS\ntime|0.5|t:1\ndepth||t:1|y:3|x:3\n"
                                 : "ARRAYS\ntime|0.5|t:1\ndepth||t:1|f:2\n");
    PERSIST(swe_netcdf_create(own, "b.nc", finished, (double[]){0.5}, 1));
    PERSIST(swe_netcdf_continue(own, "b.nc", "a.nc", finished, (double[]){1}, 1));
    PERSIST(swe_netcdf_write_water(own, "a.nc", finished, 0.5));
    PERSIST(swe_netcdf_write_peaks(own, "a.nc", finished));
    swe_features_release(features);
    swe_formats_release(own);
}

START_TEST(a_host_reads_and_writes_gis_files_whichever_allocation_failed) {
    write_inputs(!_i);
    finished = run_case();
    fail_each_allocation(use_gis_files, _i);
    swe_stepper_release(finished);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_checked_fixture(tests, make_formats, release_formats);
    tcase_add_loop_test(tests, a_host_reads_and_writes_gis_files_whichever_allocation_failed, 0, 2);
    tcase_add_loop_test(tests, a_run_is_cloned_loaded_and_resumed_whichever_allocation_failed, 0,
                        LENGTH(cases));
    tcase_add_loop_test(tests, a_case_ends_with_the_same_water_whichever_allocation_failed, 0,
                        LENGTH(cases));
    tcase_add_loop_test(tests, a_writer_that_runs_out_of_memory_leaves_the_old_file, 0,
                        CASES_WITH_GAUGES);
    tcase_add_test(tests, a_host_reads_a_series_whichever_allocation_failed);
}
