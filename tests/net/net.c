/* Prints a hash of all that each kind of run holds after 150 steps. */
#include "stepper/snapshot/runs.h"

#include <stdio.h>

static uint64_t hashed(uint64_t hash, const double *values, size_t count) {
    const unsigned char *bytes = (const unsigned char *)values;
    for (size_t k = 0; k < count * sizeof *values; k++) hash = (hash ^ bytes[k]) * 0x100000001b3;
    return hash;
}

START_TEST(the_bits_of_a_run) {
    const model m = make_run(recipes[_i].name);
    go_on(&m, 150);
    uint64_t water = 1, records = 1;
    for (size_t k = 0; swe_state_field_name(m.state, k); k++)
        water = hashed(water, field(&m, swe_state_field_name(m.state, k)), m.cells);
    records = hashed(records, field(&m, "peak_depth"), m.cells);
    records = hashed(records, field(&m, "arrival"), m.cells);
    records = hashed(records, (double[]){total(&m, "volume_in"), total(&m, "volume_out")}, 2);
    printf("bits %s %016llx %016llx\n", recipes[_i].name, (unsigned long long)water,
           (unsigned long long)records);
    (void)fflush(stdout);
}
END_TEST

void add_tests(TCase *tests) { tcase_add_loop_test(tests, the_bits_of_a_run, 0, RECIPES); }
