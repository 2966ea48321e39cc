#include "time/system/coupling.h"

#include "core/memory.h"

#include <string.h>

swe_status swi_coupling_allocate(size_t cells, size_t links, bool is_grid, coupling *made) {
    made->beside = (sparsity){cells, swi_allocate(cells + 1, sizeof(size_t)),
                              swi_allocate(links, sizeof(uint32_t))};
    made->direction = is_grid ? swi_allocate(links, 1) : NULL;
    return made->beside.first && made->beside.column && (made->direction || !is_grid)
               ? SWE_OK
               : SWE_NO_MEMORY;
}

void swi_coupling_free(coupling *freed) {
    swi_sparsity_free(&freed->beside);
    free(freed->direction);
    free(freed->size);
    free(freed->outlets);
    *freed = (coupling){0};
}

bool swi_coupling_equal(const coupling *a, const coupling *b) {
    const size_t rows = a->beside.rows;
    return rows == b->beside.rows && a->outlet_count == b->outlet_count &&
           memcmp(a->beside.first, b->beside.first, (rows + 1) * sizeof(size_t)) == 0 &&
           memcmp(a->beside.column, b->beside.column, a->beside.first[rows] * sizeof(uint32_t)) ==
               0 &&
           (a->outlet_count == 0 ||
            memcmp(a->outlets, b->outlets, a->outlet_count * sizeof(outlet)) == 0);
}

/* A search by breadth, which on a grid keeps its direction. `way` is 4 for the cell itself. */
static size_t gather(const coupling *links, uint32_t cell, uint32_t *seen_by, uint32_t *found,
                     uint8_t *way) {
    const sparsity *beside = &links->beside;
    size_t count = 1, done = 0;
    found[0] = seen_by[cell] = cell;
    way[0] = 4;
    for (size_t distance = 0; distance < links->reach; distance++)
        for (const size_t end = count; done < end; done++)
            for (size_t p = beside->first[found[done]]; p < beside->first[found[done] + 1]; p++) {
                const bool turns = links->direction && done > 0 && links->direction[p] != way[done];
                if (turns || seen_by[beside->column[p]] == cell) continue;
                seen_by[beside->column[p]] = cell;
                way[count] = links->direction ? links->direction[p] : 0;
                found[count++] = beside->column[p];
            }
    return count;
}

/* Only counts, until there is room for the stencils. */
static void list_stencils(const coupling *links, uint32_t *scratch, sparsity *stencils,
                          uint8_t *axis) {
    const size_t rows = stencils->rows;
    uint32_t *seen_by = memset(scratch, 0xff, rows * sizeof *scratch), *found = scratch + rows;
    uint8_t *way = (uint8_t *)(found + rows);
    for (uint32_t cell = 0; cell < rows; cell++) {
        const size_t first = stencils->first[cell],
                     count = gather(links, cell, seen_by, found, way);
        stencils->first[cell + 1] = first + count;
        for (size_t k = 0; axis && k < count; k++) {
            stencils->column[first + k] = found[k];
            axis[first + k] = way[k] % 2;
        }
    }
}

swe_status swi_find_stencils(const coupling *links, sparsity *stencils, uint8_t **axis) {
    const size_t rows = links->beside.rows;
    uint32_t *scratch = swi_allocate(3 * rows, sizeof *scratch);
    *stencils = (sparsity){rows, swi_allocate(rows + 1, sizeof(size_t)), NULL};
    if (scratch && stencils->first) {
        list_stencils(links, scratch, stencils, NULL);
        stencils->column = swi_allocate(stencils->first[rows], sizeof(uint32_t));
        *axis = swi_allocate(stencils->first[rows], 1);
    }
    const bool has_room = scratch && stencils->first && stencils->column && *axis;
    if (has_room) list_stencils(links, scratch, stencils, *axis);
    free(scratch);
    return has_room ? SWE_OK : SWE_NO_MEMORY;
}

/* Greedily (Curtis, Powell and Reid 1974). */
size_t swi_colour_cells(const sparsity *stencils, uint32_t *colour, uint32_t *scratch) {
    uint32_t *barred_for = memset(scratch, 0xff, stencils->rows * sizeof *scratch), count = 0;
    for (uint32_t cell = 0; cell < stencils->rows; cell++) {
        for (size_t p = stencils->first[cell]; p < stencils->first[cell + 1]; p++) {
            const uint32_t row = stencils->column[p];
            for (size_t q = stencils->first[row]; q < stencils->first[row + 1]; q++)
                if (stencils->column[q] < cell) barred_for[colour[stencils->column[q]]] = cell;
        }
        for (colour[cell] = 0; barred_for[colour[cell]] == cell;) colour[cell]++;
        if (colour[cell] == count) count++;
    }
    return count;
}

static bool is_within_a_line(const coupling *links, const sparsity *stencils, size_t cell) {
    for (size_t p = stencils->first[cell]; p < stencils->first[cell + 1]; p++)
        if (stencils->column[p] > cell + links->reach || stencils->column[p] + links->reach < cell)
            return false;
    return true;
}

/* The cells within reaches go first, which is a banded solve. Those at junctions follow from the
 * tips of the network inwards, so that a tree fills in nothing more. */
swe_status swi_order_lines(const coupling *links, const sparsity *stencils, uint32_t **order) {
    const size_t rows = stencils->rows;
    uint32_t *queue = swi_allocate(2 * rows, sizeof *queue);
    *order = swi_allocate(rows, sizeof **order);
    if (!queue || !*order) {
        free(queue);
        return SWE_NO_MEMORY;
    }
    uint32_t *is_queued = queue + rows;
    size_t queued = 0, early = 0, late = rows;
    for (uint32_t root = 0, done = 0; root < rows; root++) {
        if (is_within_a_line(links, stencils, root)) (*order)[early++] = root;
        if (!is_queued[root]) queue[queued++] = root;
        for (is_queued[root] = true; done < queued; done++) {
            if (!is_within_a_line(links, stencils, queue[done])) (*order)[--late] = queue[done];
            for (size_t p = links->beside.first[queue[done]];
                 p < links->beside.first[queue[done] + 1]; p++) {
                const uint32_t next = links->beside.column[p];
                if (!is_queued[next]) queue[queued++] = next;
                is_queued[next] = true;
            }
        }
    }
    free(queue);
    return SWE_OK;
}
