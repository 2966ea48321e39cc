/* Gaussian elimination by rows of blocks. Each loop is compiled for each size of block. */
#include "core/sparse.h"

#include "core/error.h"
#include "core/kernel.h"
#include "core/memory.h"

#include <string.h>

#define FOR_BLOCK(size, function, ...)                                                             \
    ((size) == 1   ? function(1, __VA_ARGS__)                                                      \
     : (size) == 2 ? function(2, __VA_ARGS__)                                                      \
                   : function(WIDEST_BLOCK, __VA_ARGS__))

/* c += scale a b, where b and c have `columns` columns. */
INLINE void multiply_add(size_t n, size_t columns, double scale, const double *a, const double *b,
                         double *restrict c) {
    UNROLLED for (size_t i = 0; i < n; i++) UNROLLED for (size_t j = 0; j < columns; j++) {
        double sum = a[i * n] * b[j];
        UNROLLED for (size_t k = 1; k < n; k++) sum += a[i * n + k] * b[k * columns + j];
        c[i * columns + j] += scale * sum;
    }
}

/* By cofactors, with the block set in a larger identity. */
INLINE bool invert(size_t n, double *block) {
    double m[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, cofactor[3][3];
    UNROLLED for (size_t i = 0; i < n; i++) UNROLLED for (size_t j = 0; j < n; j++) m[i][j] =
        block[i * n + j];
    UNROLLED for (size_t i = 0; i < 3; i++) UNROLLED for (size_t j = 0; j < 3; j++) cofactor[i][j] =
        m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3] -
        m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3];
    const double inverse =
        1 / (m[0][0] * cofactor[0][0] + m[0][1] * cofactor[0][1] + m[0][2] * cofactor[0][2]);
    UNROLLED for (size_t i = 0; i < n; i++) UNROLLED for (size_t j = 0; j < n; j++)
        block[i * n + j] = cofactor[j][i] * inverse;
    return isfinite(inverse) && inverse != 0;
}

typedef struct {
    const factor_plan *plan;
    double gamma;
    const double *blocks, *diagonal;
} shifted_matrix;

/* Leaves the place of each of the row's columns in `place`. */
INLINE void load_row(size_t n, const shifted_matrix *m, factors *lu, size_t i) {
    const sparsity *given = m->plan->shape;
    const size_t own = lu->original[i], first = lu->shape.first[i], end = lu->shape.first[i + 1];
    memset(lu->values + first * n * n, 0, (end - first) * n * n * sizeof(double));
    for (size_t p = first; p < end; p++) lu->place[lu->shape.column[p]] = p;
    for (size_t p = given->first[own]; p < given->first[own + 1]; p++) {
        const bool is_diagonal = given->column[p] == own;
        if (!is_diagonal && m->plan->takes && !m->plan->takes(m->plan->context, p)) continue;
        const double *from =
            is_diagonal && m->diagonal ? m->diagonal + own * n * n : m->blocks + p * n * n;
        double *to = lu->values + lu->place[lu->rank[given->column[p]]] * n * n;
        UNROLLED for (size_t k = 0; k < n * n; k++) to[k] = -m->gamma * from[k];
    }
    UNROLLED for (size_t k = 0; k < n; k++) lu->values[lu->diagonal[i] * n * n + k * n + k] += 1;
}

INLINE size_t eliminate(size_t n, const shifted_matrix *m, factors *lu) {
    const size_t *first = lu->shape.first;
    const uint32_t *column = lu->shape.column;
    for (size_t i = 0; i < lu->shape.rows; i++) {
        load_row(n, m, lu, i);
        for (size_t p = first[i]; p < lu->diagonal[i]; p++) {
            const size_t k = column[p];
            double multiplier[WIDEST_BLOCK * WIDEST_BLOCK] = {0};
            multiply_add(n, n, 1, lu->values + p * n * n, lu->values + lu->diagonal[k] * n * n,
                         multiplier);
            memcpy(lu->values + p * n * n, multiplier, n * n * sizeof(double));
            for (size_t q = lu->diagonal[k] + 1; q < first[k + 1]; q++) {
                const size_t to = lu->place[column[q]];
                if (to >= first[i] && to < first[i + 1] && column[to] == column[q])
                    multiply_add(n, n, -1, multiplier, lu->values + q * n * n,
                                 lu->values + to * n * n);
            }
        }
        if (!invert(n, lu->values + lu->diagonal[i] * n * n)) return lu->original[i];
    }
    return SIZE_MAX;
}

size_t swi_factor(const factor_plan *plan, double gamma, const double *blocks,
                  const double *diagonal, factors *lu) {
    const shifted_matrix m = {plan, gamma, blocks, diagonal};
    return FOR_BLOCK(lu->block, eliminate, &m, lu);
}

INLINE void substitute(size_t n, const factors *lu, double *x) {
    const size_t *first = lu->shape.first;
    const uint32_t *column = lu->shape.column;
    double *y = lu->work, sum[WIDEST_BLOCK];
    for (size_t i = 0; i < lu->shape.rows; i++) {
        memcpy(sum, x + lu->original[i] * n, n * sizeof *sum);
        for (size_t p = first[i]; p < lu->diagonal[i]; p++)
            multiply_add(n, 1, -1, lu->values + p * n * n, y + column[p] * n, sum);
        memcpy(y + i * n, sum, n * sizeof *sum);
    }
    for (size_t i = lu->shape.rows; i-- > 0;) {
        double solved[WIDEST_BLOCK] = {0};
        memcpy(sum, y + i * n, n * sizeof *sum);
        for (size_t p = first[i + 1] - 1; p > lu->diagonal[i]; p--)
            multiply_add(n, 1, -1, lu->values + p * n * n, y + column[p] * n, sum);
        multiply_add(n, 1, 1, lu->values + lu->diagonal[i] * n * n, sum, solved);
        memcpy(y + i * n, solved, n * sizeof *solved);
        memcpy(x + lu->original[i] * n, solved, n * sizeof *solved);
    }
}

void swi_factors_solve(const factors *lu, double *x) { FOR_BLOCK(lu->block, substitute, lu, x); }

INLINE void add_product(size_t n, const sparsity *shape, const double *blocks, double scale,
                        const double *x, double *result) {
    for (size_t i = 0; i < shape->rows; i++) {
        double sum[WIDEST_BLOCK] = {0};
        for (size_t p = shape->first[i]; p < shape->first[i + 1]; p++)
            multiply_add(n, 1, 1, blocks + p * n * n, x + shape->column[p] * n, sum);
        UNROLLED for (size_t k = 0; k < n; k++) result[i * n + k] = x[i * n + k] + scale * sum[k];
    }
}

void swi_add_product(const sparsity *shape, size_t block, const double *blocks, double scale,
                     const double *x, double *result) {
    FOR_BLOCK(block, add_product, shape, blocks, scale, x, result);
}

/* The pattern of LU factors. Row i of L holds the paths that lead up the elimination tree to i from
 * the matrix's own entries in that row (Liu 1986), and U's pattern is the transpose. */

void swi_sparsity_free(sparsity *freed) {
    free(freed->first);
    free(freed->column);
    *freed = (sparsity){0};
}

void swi_factors_free(factors *freed) {
    free_owned(&freed->owned);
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

static swe_status find_shape(const factor_plan *plan, factors *lu) {
    const size_t rows = plan->shape->rows;
    SCRATCH(uint32_t, scratch, 2 * rows);
    size_t *first = lu->shape.first;
    trace(plan, lu, scratch, scratch + rows);
    for (size_t i = 0; i < rows; i++) {
        first[i + 1] = first[i] + lu->diagonal[i] + 1 + lu->place[i];
        lu->diagonal[i] += first[i];
        lu->place[i] = lu->diagonal[i] + 1;
    }
    uint32_t *column = OWN_ITEMS(&lu->owned, lu->shape.column, first[rows]);
    OWN_DOUBLES(&lu->owned, lu->values, first[rows] * plan->block * plan->block);
    TRY(lu->owned.status);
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
    *made = (factors){.shape.rows = rows, .block = plan->block};
    OWN_ITEMS(&made->owned, made->shape.first, rows + 1);
    OWN_ITEMS(&made->owned, made->diagonal, rows);
    OWN_ITEMS(&made->owned, made->place, rows);
    OWN_ITEMS(&made->owned, made->original, rows);
    OWN_ITEMS(&made->owned, made->rank, rows);
    OWN_DOUBLES(&made->owned, made->work, rows * plan->block);
    TRY(made->owned.status);
    for (uint32_t i = 0; i < rows; i++) {
        made->original[i] = plan->order ? plan->order[i] : i;
        made->rank[made->original[i]] = i;
    }
    return find_shape(plan, made);
}
