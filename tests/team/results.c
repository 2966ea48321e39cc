/* A team writes the files of a single process. */
#include "formats/read/text.h"
#include "support/model.h"
#include "threads.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const cases[] = {
    /* A wave that runs into still water. */
    "[initial]\nlevel = 0.3\n[run]\nend = 3\n",

    "[physics]\nroughness = roughness.asc\n[run]\nend = 4\nthreads = 2\n"
    "[boundary west]\ntype = discharge\nvalue = 30\n[boundary east]\ntype = rating\nvalue = "
    "rating.csv\n"
    "[boundary south]\ntype = open\n[boundary north]\ntype = level\nvalue = 0.6\n",

    "[initial]\nlevel = 0.5\nvelocity_y = 0.3\n[physics]\nroughness = 0.03\n[run]\nend = 2\n"
    "[scheme]\nintegrator = ssp-rk3\nlimiter = koren\nflux = roe\n"
    "[boundary west]\ntype = open\n[boundary east]\ntype = normal-depth\nvalue = 0.01\n"
    "[boundary gap]\nside = west\nrange = 2020 2040\ntype = weir\nvalue = 0.4\n",

    "[physics]\nroughness = 0.03\nrain = 500\ninfiltration = 200\nwind_x = 10\n[run]\nend = 3\n"
    "[region pump]\npolygon = 1010 2010, 1016 2010, 1016 2050, 1010 2050\ninflow = -20\n"
    "[region spring]\ncircle = 1030 2005 2\ninflow = 3\n"
    "[region levee]\npolygon = 1025 2000, 1027 2000, 1027 2070, 1025 2070\nraise = 1\n",

    /* Conduits whose ends lie in different bands, or across two. */
    "[initial]\nlevel = 0.3\n[run]\nend = 3\n"
    "[structure long]\ntype = pipe\nline = 1015 2031, 1030 2060\ninvert = 1\ndiameter = 1\n"
    "[structure wide]\ntype = culvert\nline = 1012 2005, 1016 2033\ninvert = 0.8\nwidth = 3\n"
    "height = 2\n[structure pump]\ntype = pump\nline = 1014 2028, 1005 2044\ndischarge = 2\n"
    "start_level = 1.5\n[levee wall]\nline = 1000 2036, 1045 2022\ncrest = 3\n",

    /* Levees that meet, a bridge and a gate, and breaches that are growing at each snapshot. */
    "[initial]\nlevel = 1.5\n[run]\nend = 3\n"
    "[region lake]\npolygon = 1000 2000, 1012 2000, 1030 2070, 1000 2070\nlevel = 2.5\n"
    "[levee dam]\nline = 1012 2000, 1021.2 2033.4, 1030 2070\ncrest = 2.3\nbreach_at = 1019 2026\n"
    "breach_width = 9\nbreach_crest = 1.2\nbreach_level = 2\nbreach_duration = 2\n"
    "[levee branch]\nline = 1021.2 2033.4, 1045 2040\ncrest = 1.6\nbreach_at = 1035 2037\n"
    "breach_width = 1\nbreach_crest = 1.2\nbreach_time = 0.1\nbreach_duration = 2\n"
    "[structure gate]\ntype = gate\nline = 1023 2041, 1024 2045\nsill = 1\nopening = 0.5\n"
    "[structure bridge]\ntype = bridge\nline = 1006 2005, 1008 2060\nsoffit = 1.8\ndeck = 2.2\n",

    /* A breach in a bank of the terrain, whose toes lie in different bands. */
    "[run]\nend = 3\n[region bank]\npolygon = 1000 2026, 1045 2032, 1045 2042, 1000 2036\nbed = 4\n"
    "[region lake]\npolygon = 1000 2000, 1045 2000, 1045 2039, 1000 2033\nlevel = 3\n"
    "[levee dam]\nline = 999 2031, 1046 2037\ncrest = terrain\nbreach_at = 1012 2033\n"
    "breach_width = 6\nbreach_crest = 2\nbreach_time = 0.5\nbreach_duration = 2\n",

    /* The same on sub-grid cells. */
    "cell_size = 1.5\n[run]\nend = 3\n"
    "[region bank]\npolygon = 1000 2026, 1045 2032, 1045 2042, 1000 2036\nbed = 4\n"
    "[region lake]\npolygon = 1000 2000, 1045 2000, 1045 2034, 1000 2028\nlevel = 3\n"
    "[levee dam]\nline = 999 2031, 1046 2037\ncrest = terrain\nbreach_at = 1012 2033\n"
    "breach_width = 6\nbreach_crest = 2\nbreach_time = 0.5\nbreach_duration = 2\n",

    /* Soils and regions of rain that lie across the bands. */
    "[physics]\nroughness = 0.03\nrain = 900\ninfiltration = 30\nsuction = 20\n"
    "moisture_deficit = 0.2\n[run]\nend = 4\n"
    "[region town]\npolygon = 1005 2010, 1030 2010, 1020 2060\ncurve_number = 99.9\nrain = 3000\n"
    "[region field]\ncircle = 1030 2005 4\ninitial_loss = 0.2\nrain = 400\n",

    /* A soil under pools that are smaller than their cells. */
    "cell_size = 1.5\n[initial]\nlevel = 0.3\n[run]\nend = 3\n"
    "[physics]\nroughness = 0.03\nrain = 900\ninfiltration = 300\nsuction = 20\n"
    "moisture_deficit = 0.2\n",

    /* Staircases across every band, and the edges of the holes. */
    "domain = 1008 2000, 1045 2000, 1032 2067, 1000 2067, 1000 2050\n"
    "[physics]\nroughness = roughness.asc\nrain = 900\n[run]\nend = 3\n"
    "[boundary rest]\ntype = open\n"
    "[boundary creek]\nline = 1008 2000, 1004 2025\ntype = discharge\nvalue = 20\n"
    "[boundary sea]\nline = 1043 2010, 1033 2062\ntype = level\nvalue = 0.5\n[boundary north]\n",

    ("[initial]\nlevel = 0.8\nvelocity_x = 2\n[run]\nend = 1\ndt = 0.02\n"
     "[boundary west]\ntype = periodic\n[boundary east]\ntype = periodic\n")};

static swe_status run_valley(swe_team *team, int rank, void *prefix) {
    (void)rank;
    return run_case(team, "valley.ini", prefix);
}

/* Without the line of the wall time. */
static char *load(const char *prefix, const char *name, size_t *count) {
    char path[64], *bytes = NULL;
    (void)snprintf(path, sizeof path, "%s%s", prefix, name);
    OK(swi_bytes_load(path, &bytes, count));
    char *seconds = strstr(bytes, "\"seconds\"");
    if (!seconds) return bytes;
    const size_t length = strcspn(seconds, "\n");
    memmove(seconds, seconds + length, strlen(seconds + length) + 1);
    *count -= length;
    return bytes;
}

typedef struct {
    const char *from; /* a snapshot, or NULL */
    bool is_loaded;   /* and not resumed */
    int steps;
    const char *to;
} leg;

static swe_status run_leg(swe_team *team, int rank, void *context) {
    (void)rank;
    const leg *run = context;
    swe_case *settings = NULL;
    swe_stepper *built = NULL, *loaded = NULL;
    swe_status status = swe_case_read("valley.ini", &settings);
    if (status == SWE_OK) status = swe_team_build_case(team, settings, &built);
    if (status == SWE_OK && run->from)
        status =
            run->is_loaded
                ? swe_stepper_load(run->from, swe_state_mesh(swe_stepper_state(built)), &loaded)
                : swe_stepper_resume(built, run->from);
    swe_stepper *stepper = loaded ? loaded : built;
    for (int k = 0; k < run->steps && status == SWE_OK; k++) status = swe_stepper_step(stepper, 99);
    if (status == SWE_OK) status = swe_stepper_save(stepper, run->to);
    if (status == SWE_OK) status = swe_stepper_write_summary(stepper, "summary.json");
    if (status == SWE_OK) status = swe_stepper_write_cells(stepper, "final.csv");
    if (status == SWE_OK) status = swe_stepper_write_gauges(stepper, "records.csv");
    if (status == SWE_OK) status = swe_stepper_write_flows(stepper, "flows.csv");
    swe_stepper_release(loaded);
    swe_stepper_release(built);
    swe_case_release(settings);
    return status;
}

START_TEST(a_snapshot_passes_between_teams_of_any_size) {
    static const char *const names[] = {"summary.json", "final.csv", "records.csv", "flows.csv"};
    char *expected[LENGTH(names)];
    size_t count = 0;
    write_valley(cases[_i]);
    OK(run_leg(NULL, 0, &(leg){NULL, false, 24, "whole.swe"}));
    for (size_t k = 0; k < LENGTH(names); k++) expected[k] = load("", names[k], &count);

    OK(run_leg(NULL, 0, &(leg){NULL, false, 6, "run.swe"}));
    OK(run_team(3, run_leg, &(leg){"run.swe", false, 6, "run.swe"}));
    OK(run_team(5, run_leg, &(leg){"run.swe", true, 6, "run.swe"}));
    OK(run_leg(NULL, 0, &(leg){"run.swe", true, 3, "run.swe"}));
    OK(run_team(2, run_leg, &(leg){"run.swe", true, 3, "run.swe"}));
    for (size_t k = 0; k < LENGTH(names); k++) {
        char *found = load("", names[k], &count);
        ck_assert_msg(strcmp(expected[k], found) == 0, "%s differs", names[k]);
        free(expected[k]);
        free(found);
    }
    REFUSED(run_team(3, run_leg, &(leg){"valley.ini", true, 1, "run.swe"}), SWE_BAD_FILE,
            "not a snapshot");
    REFUSED(run_team(3, run_leg, &(leg){NULL, false, 1, "no/run.swe"}), SWE_FILE_ERROR, "no/run");
}
END_TEST

START_TEST(two_three_and_five_processes_write_the_bytes_of_one) {
    static const char *const names[] = {"summary.json", "final.csv", "arrival.asc", "records.csv",
                                        "flows.csv",    "final.vtu", "map.png",     "records.png"};
    write_valley(cases[_i]);
    const char *alone = _i == 0 ? "p1-" : "1-";
    OK(run_case(NULL, "valley.ini", alone));
    for (int ranks = 2; ranks <= MOST_RANKS; ranks += ranks - 1) {
        char prefix[] = "t-";
        if (_i == 0 && ranks == 3) prefix[0] = 'p';
        OK(run_team(ranks, run_valley, prefix));
        for (size_t k = 0; k < LENGTH(names) - (prefix[0] == 'p' ? 0 : 2); k++) {
            size_t expected_count = 0, count = 0;
            char *expected = load(alone, names[k], &expected_count),
                 *found = load(prefix, names[k], &count);
            ck_assert_msg(count == expected_count && memcmp(expected, found, count) == 0,
                          "%s differs on %d ranks", names[k], ranks);
            free(expected);
            free(found);
        }
    }
}
END_TEST

typedef struct {
    double own_row, own_rows, active, whole_south;
    bool knows_its_team;
} band;

static swe_status measure_band(swe_team *team, int rank, void *bands) {
    band *own = (band *)bands + rank;
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    swe_status status = swe_case_read("wedge.ini", &settings);
    if (status == SWE_OK) status = swe_team_build_case(team, settings, &stepper);
    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(stepper));
    if (status == SWE_OK) status = swe_mesh_get_property(mesh, "own_row", &own->own_row);
    if (status == SWE_OK) status = swe_mesh_get_property(mesh, "own_rows", &own->own_rows);
    if (status == SWE_OK) status = swe_mesh_get_property(mesh, "active_cells", &own->active);
    if (status == SWE_OK) status = swe_mesh_get_property(mesh, "whole_south", &own->whole_south);
    own->knows_its_team = swe_mesh_team(mesh) == team;
    swe_stepper_release(stepper);
    swe_case_release(settings);
    return status;
}

/* The southern 20 rows have one active cell each, and the northern 10 have two. */
START_TEST(a_raster_is_split_by_its_active_cells) {
    char grid[1000] = "ncols 2\nnrows 30\nxllcorner 0\nyllcorner 0\ncellsize 10\n";
    for (size_t row = 0, at = strlen(grid); row < 30; row++)
        at += (size_t)snprintf(grid + at, sizeof grid - at, row < 10 ? "0 0\n" : "0 -9999\n");
    write_text("wedge.asc", grid);
    write_text("wedge.ini", "[mesh]\nraster = wedge.asc\n[run]\nend = 1\n");
    band bands[2];
    OK(run_team(2, measure_band, bands));
    ck_assert(bands[0].own_row == 0 && bands[0].own_rows == 20 && bands[0].active == 20 + 3 * 2);
    ck_assert(bands[1].own_row == 20 && bands[1].own_rows == 10 && bands[1].active == 20 + 3);
    ck_assert(bands[1].knows_its_team && bands[1].whole_south == 0);
}
END_TEST

enum { COLUMNS = 40, ROWS = 24, CELLS = COLUMNS * ROWS };
static const char *const turned_fields[] = {"x", "velocity_y", "peak_speed", "peak_hazard",
                                            "peak_time"};

typedef struct {
    size_t ranks;
    double of[LENGTH(turned_fields)][CELLS];
} turned_run;

static swe_status make_turned(swe_team *team, size_t first, size_t count, swe_stepper **stepper) {
    double bed[CELLS];
    for (size_t cell = 0; cell < count; cell++) {
        const size_t row = (first + cell) / COLUMNS;
        bed[cell] = 0.2 * hills((double)(cell % COLUMNS), (double)row);
    }
    swe_mesh *plain = NULL, *mesh = NULL;
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    const bool failed =
        swe_team_create_raster(team, COLUMNS, count / COLUMNS, 1, 1, 100, 200, bed, NULL, count,
                               &plain) ||
        swe_mesh_copy_rotated(plain, 60, &mesh) || swe_state_create(mesh, &state) ||
        swe_scheme_create("default", &scheme) || swe_stepper_create(scheme, state, stepper) ||
        swe_stepper_set_option(*stepper, "peak_flow", 1) ||
        swe_stepper_add_boundary(*stepper, "jet", "west", 85, 95) ||
        swe_stepper_set_boundary(*stepper, "jet", "state", (double[]){0.5, 1, 3}, 3) ||
        swe_stepper_add_gauge(*stepper, "pier", 90, 210);
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    swe_mesh_release(plain);
    return failed ? SWE_INVALID : SWE_OK;
}

static swe_status run_turned(swe_team *team, int rank, void *context) {
    turned_run *run = context;
    const size_t count = CELLS / run->ranks, first = (size_t)rank * count,
                 halo = rank ? 3 * COLUMNS : 0;
    swe_stepper *s = NULL;
    swe_status status = make_turned(team, first, count, &s);
    if (status == SWE_OK) status = swe_stepper_advance(s, 2);
    if (status == SWE_OK) status = swe_stepper_save(s, "turned.swe");
    if (status == SWE_OK) status = swe_stepper_advance(s, 3);
    if (status == SWE_OK) status = swe_stepper_resume(s, "turned.swe");
    if (status == SWE_OK) status = swe_stepper_advance(s, 4);
    for (size_t k = 0; k < LENGTH(turned_fields) && status == SWE_OK; k++)
        status = swe_stepper_sample_range(s, 4, turned_fields[k], halo, run->of[k] + first, count);
    if (status == SWE_OK)
        status = swe_stepper_write_gauges(s, team ? "t-records.csv" : "1-records.csv");
    if (status == SWE_OK)
        status = swe_stepper_write_vtk(s, 4, team ? "t-final.vtu" : "1-final.vtu");
    swe_stepper_release(s);
    return status;
}

START_TEST(a_rotated_raster_and_the_peaks_of_its_flow_are_those_of_one_process) {
    static const char *const names[] = {"records.csv", "final.vtu"};
    static turned_run alone = {.ranks = 1}, shared = {.ranks = 3};
    OK(run_turned(NULL, 0, &alone));
    OK(run_team(3, run_turned, &shared));
    ck_assert_double_gt(largest(alone.of[2], CELLS), 3);
    ck_assert_mem_eq(alone.of, shared.of, sizeof alone.of);
    for (size_t k = 0; k < LENGTH(names); k++) {
        size_t count = 0;
        char *expected = load("1-", names[k], &count), *found = load("t-", names[k], &count);
        ck_assert_msg(strcmp(expected, found) == 0, "%s differs", names[k]);
        free(expected);
        free(found);
    }
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_snapshot_passes_between_teams_of_any_size, 0, LENGTH(cases));
    tcase_add_loop_test(tests, two_three_and_five_processes_write_the_bytes_of_one, 0,
                        LENGTH(cases));
    tcase_add_test(tests, a_rotated_raster_and_the_peaks_of_its_flow_are_those_of_one_process);
    tcase_add_test(tests, a_raster_is_split_by_its_active_cells);
}
