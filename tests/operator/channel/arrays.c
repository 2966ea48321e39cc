/* What the vector loops take for granted: their copies of the tables, and who is a neighbour. */
#include "operator/channel/arrays.h"
#include "support/channels.h"

#include <stdlib.h>

/* Half of the depths lie just where a row starts, and each pass jumps anywhere in the table. */
START_TEST(a_copied_row_gives_what_its_table_does_whatever_it_held_before) {
    enum { CELLS = 150, FIRST = 3, COUNT = CELLS - FIRST };
    const model m = make_river(make_wild_reach(CELLS, 1, 1), 0.03, 0);
    reach_cells cells = {0};
    OK(swi_channel_lay_out(swi_as_channel(swe_state_mesh(m.state)), make_scheme("default"),
                           &cells));
    const row_cache *rows = &cells.face[DOWNSTREAM].water_rows;
    double depths[COUNT];
    size_t wrong = 0;
    for (int pass = 0; pass < 20; pass++) {
        for (size_t i = 0; i < COUNT; i++) {
            const section *table = table_of(rows, FIRST + i);
            const double chance = noise((double)i, pass);
            const double start = table->rows[(size_t)(chance * (double)table->count)].depth;
            depths[i] = i % 2 ? start : start + chance;
        }
        swi_follow_rows(SWE_ISA_BASELINE, rows, FIRST, COUNT, depths);
        for (size_t i = 0; i < COUNT; i++) {
            const wetted copied = cached_wetted(rows, FIRST + i, depths[i]),
                         exact = swi_section_at(table_of(rows, FIRST + i), depths[i]);
            wrong += copied.area != exact.area || copied.width != exact.width ||
                     copied.moment != exact.moment;
        }
    }
    free_owned(&cells.owned);
    ck_assert_uint_eq(wrong, 0);
}
END_TEST

enum { RING_CELLS = 300 };

/* A block of water between dry stretches, in a ring of cells that are each a metre long. */
static const double *run_ring(const char *name, size_t start) {
    const model m =
        make_model((plan){.mesh = make_canal((canal){RING_CELLS, 0, 0, 2, 0, RING_CELLS}),
                          .scheme = make_scheme(name),
                          .roughness = 0.02});
    double *depth = make_array(RING_CELLS);
    for (size_t k = 0; k < RING_CELLS; k++)
        depth[(start + k) % RING_CELLS] = k < 12 ? 0.2 + noise((double)k, 0) : 0;
    OK(swe_state_set(m.state, "depth", depth, RING_CELLS));
    set_sides(&m, "periodic");
    take_steps(&m, 40);
    return field(&m, "depth");
}

START_TEST(a_ring_gives_the_same_bits_wherever_it_closes_and_its_strips_meet) {
    const char *name = (const char *[]){"default", "high-resolution", "tvd-maccormack"}[_i];
    const size_t plain_start = 60, starts[] = {135, 150, 282, 295};
    const double *plain = run_ring(name, plain_start);
    ck_assert_double_gt(plain[plain_start + 20], 0);
    for (size_t n = 0; n < LENGTH(starts); n++) {
        const double *moved = run_ring(name, starts[n]);
        size_t wrong = 0;
        for (size_t k = 0; k < RING_CELLS; k++)
            wrong += moved[(starts[n] + k) % RING_CELLS] != plain[(plain_start + k) % RING_CELLS];
        ck_assert_uint_eq(wrong, 0);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_copied_row_gives_what_its_table_does_whatever_it_held_before);
    tcase_add_loop_test(tests, a_ring_gives_the_same_bits_wherever_it_closes_and_its_strips_meet, 0,
                        3);
}
