#include "operator/vector.h"

#include "core/kernel.h"
#include "core/memory.h"
#include "operator/subdomain.h"

static size_t pieces(size_t length, size_t longest) { return (length + longest - 1) / longest; }

tiling swi_tiling(size_t columns, size_t rows) {
    const size_t widest = rows > 1 ? WIDEST_STRIP : STRIP_WIDTH;
    size_t width = pieces(pieces(columns, pieces(columns, widest)), LANES) * LANES;
    size_t height = pieces(rows, pieces(rows, TILE_HEIGHT)), across = pieces(columns, width);
    return (tiling){.columns = (int)columns,
                    .rows = (int)rows,
                    .strip_width = (int)width,
                    .tile_height = (int)height,
                    .strips_in_row = across,
                    .strip_count = across * rows,
                    .tile_count = across * pieces(rows, height)};
}

static span piece_of(size_t index, int length, int whole) {
    int from = (int)index * length;
    return overlap((span){from, from + length}, (span){0, whole});
}

tile swi_tile(const tiling *tiles, size_t index) {
    size_t across = index % tiles->strips_in_row;
    return (tile){piece_of(across, tiles->strip_width, tiles->columns),
                  piece_of(index / tiles->strips_in_row, tiles->tile_height, tiles->rows), across};
}

void swi_spans_include(const tiling *tiles, span *spans, size_t cell) {
    int row = (int)(cell / (size_t)tiles->columns), column = (int)(cell % (size_t)tiles->columns);
    span *own = &spans[strip_index(tiles, row, (size_t)(column / tiles->strip_width))];
    *own = hull(*own, (span){column, column + 1});
}

span *swi_active_spans(const swe_mesh *mesh, const tiling *tiles) {
    span *spans = swi_allocate(tiles->strip_count, sizeof *spans);
    for (size_t cell = 0; spans && cell < mesh->cell_count; cell++)
        if (mesh->active[cell]) swi_spans_include(tiles, spans, cell);
    return spans;
}

static void zero(vector *v, const tiling *tiles, int row, span cells) {
    if (is_empty(cells)) return;
    for (size_t k = 0; k < CONSERVED; k++)
        memset(v->water.of[k] + cell_index(tiles, row, cells.from), 0,
               span_length(cells) * sizeof(double));
}

void swi_vector_open_strip(vector *v, const tiling *tiles, int row, size_t across, span written) {
    span *used = &v->used[strip_index(tiles, row, across)];
    zero(v, tiles, row, overlap(*used, (span){0, written.from}));
    zero(v, tiles, row, overlap(*used, (span){written.to, tiles->columns}));
    *used = written;
}

void swi_vector_trim_strip(vector *v, const tiling *tiles, int row, size_t across) {
    span *used = &v->used[strip_index(tiles, row, across)];
    const double *mass = v->water.of[MASS] + cell_index(tiles, row, 0);
    while (!is_empty(*used) && mass[used->from] == 0) used->from++;
    while (!is_empty(*used) && mass[used->to - 1] == 0) used->to--;
}

void swi_vector_use_all(vector *v, const tiling *tiles) {
    for (size_t k = 0; k < tiles->strip_count; k++)
        v->used[k] = piece_of(k % tiles->strips_in_row, tiles->strip_width, tiles->columns);
    v->finalised = false;
}

KERNEL(add_scaled, (size_t count, double weight, const double *term, double *sum),
       (count, weight, term, sum)) {
    FOR_EACH (i, count) sum[i] += weight * term[i];
}

static void combine_cells(const combination *job, size_t first, size_t count) {
    for (size_t k = 0; k < job->fields && count > 0; k++) {
        double sum[WIDEST_STRIP];
        memset(sum, 0, count * sizeof *sum);
        for (size_t term = 0; term < job->count; term++)
            add_scaled(job->isa, count, job->weights[term], job->terms[term]->water.of[k] + first,
                       sum);
        memcpy(job->sum->water.of[k] + first, sum, count * sizeof *sum);
    }
}

static swe_status combine_tile(void *context, size_t index, size_t worker) {
    (void)worker;
    const combination *job = context;
    tile t = swi_tile(job->tiles, index);
    for (int row = t.rows.from; row < t.rows.to; row++) {
        span cells = {0};
        for (size_t term = 0; term < job->count; term++)
            cells = hull(cells, job->terms[term]->used[strip_index(job->tiles, row, t.across)]);
        swi_vector_open_strip(job->sum, job->tiles, row, t.across, cells);
        combine_cells(job, cell_index(job->tiles, row, cells.from), span_length(cells));
    }
    return SWE_OK;
}

static swe_status combine_run(void *context, size_t index, size_t worker) {
    (void)worker;
    const combination *job = context;
    const span cells = job->within->zones[OWN].runs[index];
    combine_cells(job, (size_t)cells.from, span_length(cells));
    return SWE_OK;
}

swe_status swi_vector_combine(thread_pool *pool, combination *job) {
    job->sum->finalised = false;
    const run_list *own = job->within ? &job->within->zones[OWN] : NULL;
    if (own) return run_tasks(pool, own->cells, own->count, combine_run, job);
    return swi_pool_run(pool, job->tiles->tile_count, combine_tile, job);
}
