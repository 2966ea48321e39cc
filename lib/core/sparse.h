/* Sparse matrices of small square blocks, whose pattern is symmetric, and their LU factors. */
#ifndef SWI_CORE_SPARSE_H
#define SWI_CORE_SPARSE_H

#include "core/owned.h"

#include <stdbool.h>

enum { WIDEST_BLOCK = 3 };

/* Row i has the columns column[first[i]] up to column[first[i + 1]]. */
typedef struct {
    size_t rows, *first;
    uint32_t *column;
} sparsity;

void swi_sparsity_free(sparsity *freed);

/* Rows and columns are numbered in the order of elimination, and each row is sorted. */
typedef struct {
    sparsity shape;
    size_t block, *diagonal, *place;
    uint32_t *original, *rank; /* the matrix's own number of each row, and the inverse */
    double *values;            /* blocks by rows; on the diagonal, once factored, the inverse */
    double *work;
    owned_arrays owned;
} factors;

/* Whether the entry at this place of the pattern belongs to the matrix. */
typedef bool (*entry_filter)(const void *context, size_t place);

typedef struct {
    const sparsity *shape;
    size_t block;
    const uint32_t *order; /* of elimination; NULL for the natural one */
    bool is_incomplete;    /* then the factors have no entry that the matrix lacks */
    entry_filter takes;    /* NULL for all */
    const void *context;
} factor_plan;

swe_status swi_factors_create(const factor_plan *plan, factors *made);
void swi_factors_free(factors *freed);

/* Factors I − γ J, where J has `blocks` in the plan's pattern. If `diagonal` is not NULL it gives
 * each row's diagonal block instead. There is no pivoting between blocks. Returns the number of a
 * row that is singular, or else SIZE_MAX. */
size_t swi_factor(const factor_plan *plan, double gamma, const double *blocks,
                  const double *diagonal, factors *lu);

/* Replaces a right-hand side, which has a block's worth of values for each row, by the solution. */
void swi_factors_solve(const factors *lu, double *x);

/* result = x + scale J x */
void swi_add_product(const sparsity *shape, size_t block, const double *blocks, double scale,
                     const double *x, double *result);

#endif
