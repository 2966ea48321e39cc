/* The pattern of LU factors. Row i of L holds the paths that lead up the elimination tree to i from
 * the matrix's own entries in that row (Liu 1986), and U's pattern is the transpose. */
#include "core/memory.h"
#include "core/sparse.h"

#include <string.h>

void swi_sparsity_free(sparsity *freed) {
    free(freed->first);
    free(freed->column);
    *freed = (sparsity){0};
}

void swi_factors_free(factors *freed) {
    swi_sparsity_free(&freed->shape);
    void *arrays[] = {freed->diagonal, freed->place,  freed->original,
                      freed->rank,     freed->values, freed->work};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
    *freed = (factors){0};
}

/* Counts each row's entries below the diagonal in `diagonal`, and those above it in `place`. Once
 * there is room for them, it writes those above from `place` on. */
static void trace(const factor_plan *plan, factors *lu, uint32_t *parent, uint32_t *seen_by) {
    const sparsity *given = plan->shape;
    memset(parent, 0xff, given->rows * sizeof *parent);
    for (uint32_t i = 0; i < given->rows; i++) {
        seen_by[i] = i;
        for (size_t p = given->first[lu->original[i]]; p < given->first[lu->original[i] + 1]; p++) {
            if (plan->takes && !plan->takes(plan->context, p)) continue;
            for (uint32_t j = lu->rank[given->column[p]]; j < i && seen_by[j] != i; j = parent[j]) {
                seen_by[j] = i;
                if (lu->shape.column) lu->shape.column[lu->place[j]] = i;
                else lu->diagonal[i]++;
                lu->place[j]++;
                if (plan->is_incomplete) break;
                if (parent[j] == UINT32_MAX) parent[j] = i;
            }
        }
    }
}

static swe_status find_shape(const factor_plan *plan, factors *lu, uint32_t *scratch) {
    const size_t rows = plan->shape->rows;
    size_t *first = lu->shape.first;
    trace(plan, lu, scratch, scratch + rows);
    for (size_t i = 0; i < rows; i++) {
        first[i + 1] = first[i] + lu->diagonal[i] + 1 + lu->place[i];
        lu->diagonal[i] += first[i];
        lu->place[i] = lu->diagonal[i] + 1;
    }
    uint32_t *column = lu->shape.column = swi_allocate(first[rows], sizeof *column);
    lu->values = swi_allocate_doubles(first[rows] * plan->block * plan->block);
    if (!column || !lu->values) return SWE_NO_MEMORY;
    trace(plan, lu, scratch, scratch + rows);
    memcpy(lu->place, first, rows * sizeof *first);
    for (uint32_t i = 0; i < rows; i++) {
        column[lu->diagonal[i]] = i;
        for (size_t p = lu->diagonal[i] + 1; p < first[i + 1]; p++)
            column[lu->place[column[p]]++] = i;
    }
    return SWE_OK;
}

swe_status swi_factors_create(const factor_plan *plan, factors *made) {
    const size_t rows = plan->shape->rows;
    *made = (factors){.shape = {rows, swi_allocate(rows + 1, sizeof(size_t)), NULL},
                      .block = plan->block,
                      .diagonal = swi_allocate(rows, sizeof(size_t)),
                      .place = swi_allocate(rows, sizeof(size_t)),
                      .original = swi_allocate(rows, sizeof(uint32_t)),
                      .rank = swi_allocate(rows, sizeof(uint32_t)),
                      .work = swi_allocate_doubles(rows * plan->block)};
    uint32_t *scratch = swi_allocate(2 * rows, sizeof *scratch);
    swe_status status = SWE_NO_MEMORY;
    if (scratch && made->shape.first && made->diagonal && made->place && made->original &&
        made->rank && made->work) {
        for (uint32_t i = 0; i < rows; i++) {
            made->original[i] = plan->order ? plan->order[i] : i;
            made->rank[made->original[i]] = i;
        }
        status = find_shape(plan, made, scratch);
    }
    free(scratch);
    return status;
}
