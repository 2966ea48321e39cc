/* The factors of networks of lines: exact, and no larger than in proportion to the cells. */
#include "support/model.h"
#include "time/system/coupling.h"

#include <stdlib.h>

enum { LENGTH_OF_LINE = 10 };

static void link(coupling *links, size_t *count, size_t cell) {
    links->beside.column[(*count)++] = (uint32_t)cell;
}

/* Line k > 0 starts from the end of line (k − 1) / 2, and the last one's end closes a loop. */
static coupling make_tree(size_t lines) {
    const size_t cells = lines * LENGTH_OF_LINE;
    coupling links = {.reach = 2};
    OK(swi_coupling_allocate(cells, 4 * cells, false, &links));
    for (size_t cell = 0, count = 0; cell < cells; cell++) {
        const size_t line = cell / LENGTH_OF_LINE, along = cell % LENGTH_OF_LINE;
        if (along > 0) link(&links, &count, cell - 1);
        else link(&links, &count, line > 0 ? ((line - 1) / 2 + 1) * LENGTH_OF_LINE - 1 : cells - 1);
        if (along + 1 < LENGTH_OF_LINE) link(&links, &count, cell + 1);
        for (size_t k = 2 * line + 1; along + 1 == LENGTH_OF_LINE && k <= 2 * line + 2 && k < lines;
             k++)
            link(&links, &count, k * LENGTH_OF_LINE);
        if (cell == cells - 1) link(&links, &count, 0);
        links.beside.first[cell + 1] = count;
    }
    return links;
}

/* Returns the blocks of the factors for each cell. */
static double solve_tree(size_t lines, size_t block) {
    coupling links = make_tree(lines);
    sparsity stencils;
    uint8_t *axis = NULL;
    uint32_t *order = NULL;
    OK(swi_find_stencils(&links, &stencils, &axis));
    OK(swi_order_lines(&links, &stencils, &order));
    const size_t cells = stencils.rows, entries = stencils.first[cells] * block * block;
    double *blocks = make_array(entries), *exact = make_array(cells * block),
           *x = make_array(cells * block);
    for (size_t k = 0; k < entries; k++) blocks[k] = noise((double)k, 1) - 0.5;
    for (size_t k = 0; k < cells * block; k++) exact[k] = noise((double)k, 2);
    swi_add_product(&stencils, block, blocks, -0.2, exact, x);

    const factor_plan how = {.shape = &stencils, .block = block, .order = order};
    factors lu;
    OK(swi_factors_create(&how, &lu));
    ck_assert_uint_eq(swi_factor(&how, 0.2, blocks, NULL, &lu), SIZE_MAX);
    swi_factors_solve(&lu, x);
    ck_assert_double_lt(largest_difference(x, exact, cells * block), 1e-13);
    const double fill = (double)lu.shape.first[cells] / (double)cells;
    swi_factors_free(&lu);
    swi_sparsity_free(&stencils);
    swi_coupling_free(&links);
    free(axis);
    free(order);
    return fill;
}

START_TEST(a_looped_tree_is_solved_exactly_with_factors_that_grow_linearly) {
    const double few = solve_tree(31, (size_t)_i), many = solve_tree(1023, (size_t)_i);
    ck_assert_double_lt(many, 1.1 * few);
    ck_assert_double_lt(many, 12);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_looped_tree_is_solved_exactly_with_factors_that_grow_linearly, 1,
                        WIDEST_BLOCK + 1);
}
