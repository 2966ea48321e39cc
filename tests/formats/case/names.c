/* Names and paths as people type them, and the greatest numbers of things in a case. */
#include "basin.h"

#include "core/letters.h"
#include "mesh/patchwork.h"

static swe_status try_case(const char *path, swe_stepper **stepper) {
    swe_case *settings = NULL;
    swe_status status = swe_case_read(path, &settings);
    if (status == SWE_OK) status = swe_case_build(settings, stepper);
    swe_case_release(settings);
    return status;
}

#define DITCH "x,bed,width\n0,0,2\n100,0,2\n"
#define RUN "[run]\nend = 1\n"

START_TEST(letter_case_is_ignored_beyond_ascii) {
    ck_assert(same_word("ÉCLUSE ØST ŁÓDŹ ŽĎÁR", "écluse øst łódź žďár"));
    ck_assert(same_word("ВОЛГА ЁЖ ΕΒΡΟΣ", "волга ёж εβρος"));
    ck_assert(!same_word("é", "è") && !same_word("×", "÷") && !same_word("é", "\xe9"));
    ck_assert(!same_word("Ń", "ł") && !same_word("é", "\xc3"));
}
END_TEST

START_TEST(a_name_may_hold_accents_quotes_and_a_hash) {
    write_text("ditch.csv", DITCH);
    write_text("gauges.csv", "name,reach,x\nA,BIEF INFÉRIEUR,5\n");
    write_text("case.ini",
               "[reach \"Mill leat\"]\nchannel = ditch.csv\nfrom = top\nto = Écluse\n"
               "[reach bief inférieur]\nchannel = ditch.csv\nfrom = écluse\nto = sea\n"
               "[structure Gate #2] # the new one [1998]\ntype = weir\nreach = mill leat\nx = 50\n"
               "crest = 1\nwidth = 2\n[output]\ngauges = gauges.csv\n" RUN);
    swe_stepper *stepper = NULL;
    OK(try_case("case.ini", &stepper));
    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(stepper));
    ck_assert_str_eq(swe_mesh_reach_name(mesh, 0), "Mill leat");
    ck_assert_ptr_null(swe_mesh_boundary_name(mesh, 2));
    ck_assert_str_eq(swe_stepper_structure_name(stepper, 0), "Gate #2");
    size_t cell = 0;
    OK(swe_stepper_get_gauge_cell(stepper, "A", &cell));
    ck_assert_double_eq(mesh_field(mesh, "y")[cell], 1);
    swe_stepper_release(stepper);
}
END_TEST

static const char *const mannings[] = {"Manning’s n", "ManningsN", "Manning-n", "MANNING  N",
                                       "Manning's"};

/* If it were missed, the river would have no friction. */
START_TEST(an_optional_column_is_found_however_it_is_joined) {
    char table[128];
    (void)snprintf(table, sizeof table,
                   "chainage,station,elevation,%s\n0,0,1,0.04\n0,2,1,\n9,0,1,0.04\n9,2,1,\n",
                   mannings[_i]);
    write_text("sections.csv", table);
    swe_stepper *stepper = NULL;
    OK(try_case(write_text("case.ini", "[mesh]\nsections = sections.csv\n" RUN), &stepper));
    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(stepper));
    ck_assert_double_eq_tol(mesh_field(mesh, "roughness")[0], 0.04, 1e-12);
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(a_path_may_hold_spaces_and_accents) {
    ck_assert(make_folder("Études 2024") && make_folder("Études 2024/relevé 水"));
    write_text("Études 2024/relevé 水/fossé n°1.csv", DITCH);
    write_text("Études 2024/crue d'été.ini",
               "[mesh]\nchannel = relevé 水\\fossé n°1.csv\ncells = 7\n" RUN);
    swe_stepper *stepper = NULL;
    OK(try_case("Études 2024/crue d'été.ini", &stepper));
    ck_assert_uint_eq(swe_mesh_cell_count(swe_state_mesh(swe_stepper_state(stepper))), 7);
    OK(swe_stepper_write_cells(stepper, "Études 2024/résultat final.csv"));
    swe_stepper_release(stepper);

    write_text("Études 2024/c.ini", "[mesh]\nchannel = Q:\\absent\\a.csv\n" RUN);
    REFUSED(try_case("Études 2024/c.ini", &stepper), SWE_FILE_ERROR, "open Q:/absent/a.csv");
}
END_TEST

static void write_many(const char *path, const char *first, const char *before, const char *after) {
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    (void)fputs(first, file);
    for (int k = 1; k <= 100001; k++) (void)fprintf(file, "%s%d%s\n", before, k, after);
    ck_assert_int_eq(fclose(file), 0);
}

START_TEST(too_many_of_a_thing_are_refused) {
    swe_stepper *stepper = NULL;
    write_many("case.ini", "", "[region ", "]");
    REFUSED(try_case("case.ini", &stepper), SWE_BAD_FILE,
            "line 100001: a case may have at most 100000 sections");

    write_many("gauges.csv", "name,x,y\n", "g", ",5,5");
    swe_case_release(basin_case("[output]\ngauges = gauges.csv"));
    REFUSED(try_case("case.ini", &stepper), SWE_BAD_FILE, "line 100002: a case may have at most");

    write_text("ditch.csv", DITCH);
    write_text("case.ini", "[reach a]\nchannel = ditch.csv\ncells = 6e7\n"
                           "[reach b]\nchannel = ditch.csv\ncells = 6e7\n" RUN);
    REFUSED(try_case("case.ini", &stepper), SWE_BAD_FILE, "reach b: it brings the cells to 12000");
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, letter_case_is_ignored_beyond_ascii);
    tcase_add_test(tests, a_name_may_hold_accents_quotes_and_a_hash);
    tcase_add_loop_test(tests, an_optional_column_is_found_however_it_is_joined, 0,
                        LENGTH(mannings));
    tcase_add_test(tests, a_path_may_hold_spaces_and_accents);
    tcase_add_test(tests, too_many_of_a_thing_are_refused);
}
