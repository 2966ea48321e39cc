/* Shares a sweep among the threads. */
#include "operator/raster/pipeline.h"

/* A strip's fixed costs, in cells: with water, and without. */
enum { WET_STRIP = 32, DRY_STRIP = 1 };

/* Of a thread's share, the last tiles have about this part. */
enum { FINEST_PART = 16 };

size_t swi_most_tasks(const tiling *tiles) {
    return tiles->strips_in_row * ((size_t)tiles->rows / SHORTEST_TASK + 1);
}

static size_t work_in(const sweep *job, const blocks *active, size_t index) {
    if (active && !active[index]) return DRY_STRIP;
    const size_t cells = active ? LANES * (size_t)__builtin_popcountll(active[index])
                                : span_length(job->from->used[index]);
    return cells > 0 ? cells + WET_STRIP : DRY_STRIP;
}

/* Each tile repeats a few rows of its neighbours' work, so each thread's first is large. Each round
 * of tiles takes three quarters of what is left, so that the threads end together (factoring:
 * Hummel, Schonberg and Flynn 1992). */
size_t swi_cut_into_tasks(const tiling *tiles, span rows, const sweep *job, const blocks *active,
                          tile *tasks) {
    const size_t threads = swi_pool_size(job->numerics->pool);
    size_t left = 0, count = 0, wanted = 0, taken = 0, pieces = 0;
    for (size_t k = strip_index(tiles, rows.from, 0); k < strip_index(tiles, rows.to, 0); k++)
        left += work_in(job, active, k);
    const size_t least = threads > 1 ? left / (FINEST_PART * threads) : left;

    for (size_t across = 0; across < tiles->strips_in_row; across++)
        for (int j = rows.from; j < rows.to;) {
            if (taken >= wanted) {
                left -= taken;
                taken = 0;
                if (pieces++ % threads == 0) wanted = 3 * left / (4 * threads);
                if (wanted < least) wanted = least;
            }
            const span tallest = overlap(rows, (span){j, j + TALLEST_TASK});
            while (j < tallest.to && (taken < wanted || j < tallest.from + SHORTEST_TASK))
                taken += work_in(job, active, strip_index(tiles, j++, across));
            tasks[count++] = (tile){swi_tile(tiles, across).columns, {tallest.from, j}, across};
        }
    return count;
}
