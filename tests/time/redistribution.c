/* The rule for negative depths, on a row of cells with known volumes. */
#include "support/suite.h"
#include "time/driver.h"

enum { CELLS = 100 };
static double mass[CELLS];

static void offer(void *context, size_t cell, donor_search *search) {
    (void)context;
    if (cell > 0) swi_offer_donor(search, cell - 1);
    if (cell + 1 < CELLS) swi_offer_donor(search, cell + 1);
}

static void scale(void *context, size_t cell, double share) {
    (void)context;
    mass[cell] *= share;
}

static bool redistribute(size_t cell) {
    const double bed[CELLS] = {0};
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_raster(CELLS, 1, 2, 2, 0, 0, bed, NULL, CELLS, &mesh));
    const bool is_done =
        swi_redistribute(&(neighbourhood){.offer = offer, .scale = scale}, mesh, mass, cell);
    swe_mesh_release(mesh);
    return is_done;
}

START_TEST(the_nearest_rings_that_hold_twice_the_deficit_give_equal_shares) {
    memcpy(mass, (double[]){5, 3, 0.5, -1, 0.5, 0, 7}, 7 * sizeof *mass);
    ck_assert(redistribute(3));
    const double expected[] = {5, 2.25, 0.375, 0, 0.375, 0, 7};
    for (size_t k = 0; k < 7; k++) ck_assert_double_eq(mass[k], expected[k]);
}
END_TEST

START_TEST(a_deficit_with_too_little_water_near_changes_nothing) {
    memset(mass, 0, sizeof mass);
    mass[0] = -1;
    mass[1] = 0.5;
    mass[CELLS - 1] = 10;
    ck_assert(!redistribute(0));
    ck_assert(mass[0] == -1 && mass[1] == 0.5 && mass[CELLS - 1] == 10);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_nearest_rings_that_hold_twice_the_deficit_give_equal_shares);
    tcase_add_test(tests, a_deficit_with_too_little_water_near_changes_nothing);
}
