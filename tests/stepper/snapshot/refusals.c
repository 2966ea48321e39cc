/* Snapshots that cannot be taken up are refused by name, and cost the run nothing. */
#include "runs.h"
#include "seal.h"
#include "support/files.h"

#include <stdlib.h>

#ifndef _WIN32
#include <signal.h>
#include <sys/resource.h>
#endif

static swe_status resume(const model *m, snapshot s) {
    return swe_stepper_resume_from_memory(m->stepper, s.bytes, s.count);
}

START_TEST(the_checksum_has_the_standard_check_value) {
    ck_assert_uint_eq(crc_of("123456789", 9), 0xCBF43926);
}
END_TEST

START_TEST(a_snapshot_that_is_cut_short_anywhere_is_refused) {
    const model m = make_run("river");
    go_on(&m, 5);
    const snapshot s = snapshot_of(&m);
    for (size_t count = 0; count < s.count; count++)
        REFUSED(resume(&m, (snapshot){s.bytes, count}), SWE_BAD_FILE, "truncated");
    REFUSED(resume(&m, (snapshot){s.bytes, s.count + 1}), SWE_BAD_FILE, "altered");
    REFUSED(swe_stepper_resume(m.stepper, write_bytes("cut.swe", s.bytes, s.count / 2)),
            SWE_BAD_FILE, "cut.swe: the snapshot is truncated");

    put_word(s.bytes + LENGTH_AT, UINT64_C(1) << 60);
    REFUSED(swe_stepper_resume(m.stepper, write_bytes("vast.swe", s.bytes, s.count)), SWE_BAD_FILE,
            "truncated");
}
END_TEST

START_TEST(a_snapshot_with_any_byte_altered_is_refused) {
    const model m = make_run("river");
    go_on(&m, 5);
    const snapshot s = snapshot_of(&m);
    for (size_t k = 0; k < s.count; k++) {
        s.bytes[k] ^= 1U << k % 8;
        REFUSED(resume(&m, s), SWE_BAD_FILE,
                k >= LENGTH_AT && k < HEAD ? "should have" : "altered");
        s.bytes[k] ^= 1U << k % 8;
    }
    OK(resume(&m, s));
}
END_TEST

START_TEST(other_files_and_later_formats_are_refused) {
    const model m = make_run("river");
    swe_stepper *loaded = NULL;
    REFUSED(swe_stepper_load(write_text("grid.asc", "ncols 3\n"), swe_state_mesh(m.state), &loaded),
            SWE_BAD_FILE, "grid.asc: it is not a snapshot");
    ck_assert_ptr_null(loaded);
    REFUSED(swe_stepper_resume(m.stepper, "none.swe"), SWE_FILE_ERROR, "none.swe");
    REFUSED(swe_stepper_resume(m.stepper, "."), SWE_FILE_ERROR, "it is a folder");
    const snapshot s = snapshot_of(&m);
    put_word(s.bytes + VERSION_AT, 1000);
    seal(s.bytes, s.count);
    REFUSED(resume(&m, s), SWE_UNSUPPORTED, "version 1000");
}
END_TEST

/* With a right checksum, only the loader's own checks stand between a word and the stepper. */
START_TEST(a_wrong_word_under_a_right_checksum_is_refused_whole_or_is_harmless) {
    static const char *const names[] = {"river-bdf", "river-frozen", "river-refined"};
    const model m = make_run(names[_i]);
    go_on(&m, 6);
    const snapshot old = snapshot_of(&m);
    go_on(&m, 3);
    const snapshot now = snapshot_of(&m);
    uint8_t *after = malloc(now.count);
    size_t refused = 0, count = 0;
    for (size_t at = HEAD; at < old.count - TAIL; at += at < 4000 ? 8 : 56) {
        uint8_t word[8];
        memcpy(word, old.bytes + at, 8);
        put_word(old.bytes + at, at % 16 ? UINT64_MAX : 3);
        seal(old.bytes, old.count);
        swe_stepper *loaded = NULL;
        if (swe_stepper_load_from_memory(old.bytes, old.count, swe_state_mesh(m.state), &loaded) ==
            SWE_OK)
            (void)swe_stepper_step(loaded, swe_state_time(swe_stepper_state(loaded)) + 0.1);
        swe_stepper_release(loaded);
        const bool is_refused = resume(&m, old) != SWE_OK;
        refused += is_refused;
        if (!is_refused) OK(resume(&m, now));
        OK(swe_stepper_save_to_memory(m.stepper, is_refused ? after : now.bytes, now.count,
                                      &count));
        if (is_refused && memcmp(after, now.bytes, now.count) != 0)
            ck_abort_msg("changed by the word at %zu", at);
        memcpy(old.bytes + at, word, 8);
    }
    free(after);
    ck_assert_uint_gt(refused, 50);
}
END_TEST

static double with_a_pebble(double x, double y) { return hills(x, y) + (x < 1 && y < 1) * 1e-6; }
static double with_a_hole(double x, double y) { return x < 1 && y < 1 ? NAN : hills(x, y); }
static double with_roundings(double x, double y) { return nextafter(hills(x, y), 2); }

START_TEST(a_snapshot_of_another_mesh_is_refused) {
    const struct {
        plan other;
        const char *words;
    } cases[] = {{{20, 11, 1, .bed = hills}, "with 200 cells (raster), and this has 220"},
                 {{20, 10, 1, .bed = hills, .shape = RECTANGLES}, "this has 200 (polygons)"},
                 {{10, 20, 1, .bed = hills}, "cells in other places"},
                 {{20, 10, 1, .south = 0.001, .bed = hills}, "cells in other places"},
                 {{20, 10, 1, .bed = with_a_hole}, "other no-data cells"},
                 {{20, 10, 1, .bed = with_a_pebble}, "another mesh, which has another bed"}};
    const model m = make_model((plan){20, 10, 1, .bed = hills, .level = one});
    const snapshot s = snapshot_of(&m);
    for (size_t k = 0; k < LENGTH(cases); k++) {
        const model other = make_model(cases[k].other);
        REFUSED(resume(&other, s), SWE_INVALID, cases[k].words);
    }
    const model alike = make_model((plan){20, 10, 1, .bed = with_roundings});
    OK(resume(&alike, s));

    const model narrow = make_river(make_canal((canal){100, 1, 0, 3, 0, 10}), 0, 0),
                wide = make_river(make_canal((canal){100, 1, 0, 3, 0.1, 10}), 0, 0);
    REFUSED(resume(&wide, snapshot_of(&narrow)), SWE_INVALID, "other cross-sections");
}
END_TEST

static model with_branch(const char *from, const char *to) {
    const canal c = {100, 0, 0, 3, 0, 5};
    return make_river(NETWORK({make_canal(c), "top", "fork"}, {make_canal(c), from, to}), 0, 0);
}

static model with_floodplain(const char *conveyance) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_sections(
        (double[]){0, 0, 0, 0, 0, 99, 99, 99, 99, 99}, (double[]){0, 1, 5, 6, 40, 0, 1, 5, 6, 40},
        (double[]){2, 0, 0, 0.5, 0.6, 2, 0, 0, 0.5, 0.6}, NULL,
        (uint8_t[]){0, 0, 0, 1, 1, 0, 0, 0, 1, 1}, 10, conveyance, NULL, 4, &mesh));
    return make_river(mesh, 0.03, 0);
}

START_TEST(the_same_cells_with_other_junctions_or_conveyance_are_another_mesh) {
    const model onward = with_branch("fork", "sea"), turned = with_branch("sea", "fork"),
                divided = with_floodplain("divided"), debord = with_floodplain("debord");
    REFUSED(resume(&turned, snapshot_of(&onward)), SWE_INVALID, "other junctions");
    REFUSED(resume(&debord, snapshot_of(&divided)), SWE_INVALID, "another conveyance");
}
END_TEST

START_TEST(a_stepper_that_cannot_keep_the_records_is_refused_and_goes_on_as_it_was) {
    const model m = make_run("raster"), twin = make_run("raster"), other = make_run("raster");
    if (_i) OK(swe_stepper_add_inflow(other.stepper, "drain", (size_t[]){1}, 1));
    else OK(swe_stepper_set_option(other.stepper, "arrival_depth", 0.5));
    go_on(&other, 9);
    go_on(&m, 4);
    REFUSED(resume(&m, snapshot_of(&other)), SWE_INVALID, _i ? "'inflow drain'" : "arrival_depth");
    go_on(&m, 4);
    go_on(&twin, 8);
    expect_same_run(&m, &twin);
}
END_TEST

START_TEST(bad_arguments_are_refused) {
    const model m = make_run("river");
    const snapshot s = snapshot_of(&m);
    size_t found = 7;
    swe_stepper *made = NULL;
    REFUSED(swe_stepper_save_to_memory(m.stepper, s.bytes, s.count - 1, &found), SWE_INVALID,
            "capacity");
    ck_assert_uint_eq(found, 7);
    REFUSED(swe_stepper_save(m.stepper, NULL), SWE_INVALID, "'path'");
    REFUSED(swe_stepper_save(m.stepper, "no/folder.swe"), SWE_FILE_ERROR, "no/folder.swe");
    REFUSED(swe_stepper_load_from_memory(s.bytes, s.count, NULL, &made), SWE_INVALID, "'mesh'");
    REFUSED(swe_stepper_clone(NULL, &made), SWE_INVALID, "'stepper'");
    OK(swe_stepper_add_structure(m.stepper, "unset", "weir", 30, 0));
    REFUSED(swe_stepper_clone(m.stepper, &made), SWE_INVALID, "needs a 'crest'");
}
END_TEST

#ifndef _WIN32
START_TEST(a_full_disk_leaves_the_last_good_file) {
    const model m = make_run("raster");
    go_on(&m, 3);
    OK(swe_stepper_save(m.stepper, "run.swe"));
    go_on(&m, 3);
    struct rlimit usual;
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &usual), 0);
    (void)signal(SIGXFSZ, SIG_IGN);
    const int limited = setrlimit(RLIMIT_FSIZE, &(struct rlimit){2000, usual.rlim_max});
    const swe_status status = swe_stepper_save(m.stepper, "run.swe");
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &usual) | limited, 0);
    REFUSED(status, SWE_FILE_ERROR, "run.swe");
    REFUSED(swe_stepper_resume(m.stepper, "run.swe.1.part"), SWE_FILE_ERROR, "No such file");
    OK(swe_stepper_resume(m.stepper, "run.swe"));
    ck_assert_double_eq(total(&m, "steps"), 3);
}
END_TEST
#endif

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, the_checksum_has_the_standard_check_value);
    tcase_add_test(tests, a_snapshot_that_is_cut_short_anywhere_is_refused);
    tcase_add_test(tests, a_snapshot_with_any_byte_altered_is_refused);
    tcase_add_test(tests, other_files_and_later_formats_are_refused);
    tcase_add_loop_test(tests, a_wrong_word_under_a_right_checksum_is_refused_whole_or_is_harmless,
                        0, 3);
    tcase_add_test(tests, a_snapshot_of_another_mesh_is_refused);
    tcase_add_loop_test(
        tests, a_stepper_that_cannot_keep_the_records_is_refused_and_goes_on_as_it_was, 0, 2);
    tcase_add_test(tests, the_same_cells_with_other_junctions_or_conveyance_are_another_mesh);
    tcase_add_test(tests, bad_arguments_are_refused);
#ifndef _WIN32
    tcase_add_test(tests, a_full_disk_leaves_the_last_good_file);
#endif
}
