/* Builds the tables by bands, from the north as files are stored, with a task for each row. */
#include "mesh/subgrid/build.h"

#include "core/error.h"

/* A band has about so many pixels of its own, and at least so many rows of cells. */
enum { PIXELS_IN_BAND = 4000000, FEWEST_ROWS = 8 };

/* What a row's task leaves. */
typedef struct {
    section_row *rows;
    storage_row *storage;
    stray_pairs strays;
} row_result;

typedef struct {
    subgrid *terrain;
    const raster *shape;
    double *bed;
    band_survey band;
    size_t first_row; /* of the whole, for the first task */
    row_result *results;
} band_job;

static void move_rows(section *s, const section_row *from, const section_row *to) {
    if (s->count > 0) s->rows = to + (s->rows - from);
}

/* The row beyond the last has only faces. */
static swe_status make_row(void *context, size_t index, size_t worker) {
    (void)worker;
    const band_job *job = context;
    const raster *shape = job->shape;
    const size_t columns = shape->columns, held = job->first_row + index - shape->first_row;
    SCRATCH(bed_step, steps, (1 + NEIGHBOURS) * job->band.room);
    SCRATCH(pixel_pair, pairs, job->band.room);
    SCRATCH(section_row, rows, 2 * (columns + 1) * MOST_CELL_ROWS);
    SCRATCH(storage_row, storage, columns * MOST_CELL_ROWS);
    row_result *result = &job->results[index];
    row_tables t = {&job->band, job->first_row + index, steps,   pairs, rows,
                    0,          &result->strays,        storage, 0};
    subgrid_cell *cells = job->terrain->cells + held * columns;
    const size_t cell_count = held < shape->rows ? columns : 0;
    for (size_t i = 0; i < cell_count; i++)
        job->bed[held * columns + i] = swi_make_cell(&t, i, &cells[i]);
    if (job->terrain->is_plain) return SWE_OK;

    subgrid_face *faces[] = {job->terrain->faces[0] + held * (columns + 1),
                             job->terrain->faces[1] + held * (columns + 1)};
    for (size_t i = 0; i <= columns; i++)
        for (size_t axis = 0; axis < 2; axis++) TRY(swi_make_face(&t, i, axis, &faces[axis][i]));
    TRY(swi_reopen_gaps(&t));
    result->rows = swi_duplicate(rows, t.used, sizeof *rows);
    result->storage = swi_duplicate(storage, t.stored, sizeof *storage);
    if (!result->rows || !result->storage) return SWE_NO_MEMORY;
    for (size_t i = 0; i < cell_count; i++)
        if (cells[i].cover > 0) cells[i].rows = result->storage + (cells[i].rows - storage);
    for (size_t i = 0; i <= columns; i++)
        for (size_t axis = 0; axis < 2; axis++)
            move_rows(&faces[axis][i].opening, rows, result->rows);
    return SWE_OK;
}

static swe_status keep_strays(stray_pairs *all, const stray_pairs *more) {
    for (size_t k = 0; k < more->count; k++) APPEND(*all, more->items[k]);
    return SWE_OK;
}

static swe_status make_band(band_job job, thread_pool *pool, size_t count, stray_pairs *strays) {
    subgrid *terrain = job.terrain;
    SCRATCH(row_result, results, count);
    job.results = results;
    swe_status status =
        swi_survey_band(terrain, pool, (ptrdiff_t)job.first_row - 2, job.first_row + count + 2,
                        terrain->pixels.has_roughness, &job.band);
    if (status == SWE_OK) status = swi_pool_run(pool, count, make_row, &job);
    free_survey(&job.band);
    for (size_t k = 0; k < count; k++) {
        if (results[k].rows) own_array(&terrain->owned, results[k].rows);
        if (results[k].storage) own_array(&terrain->owned, results[k].storage);
        if (status == SWE_OK) status = keep_strays(strays, &results[k].strays);
        free(results[k].strays.items);
    }
    return status == SWE_OK ? terrain->owned.status : status;
}

static void free_strays(stray_pairs *strays) { free(strays->items); }

swe_status swi_subgrid_build(subgrid *terrain, const raster *shape, double *bed) {
    OWN_ITEMS(&terrain->owned, terrain->cells, shape->mesh.cell_count);
    for (size_t axis = 0; axis < 2 && !terrain->is_plain; axis++)
        OWN_ITEMS(&terrain->owned, terrain->faces[axis], (shape->columns + 1) * (shape->rows + 1));
    TRY(terrain->owned.status);
    const size_t in_row = (size_t)(terrain->ratio[1] * (double)terrain->pixels.columns),
                 height =
                     FEWEST_ROWS * in_row < PIXELS_IN_BAND ? PIXELS_IN_BAND / in_row : FEWEST_ROWS;
    SCOPED_BY(destroy_pool_at) thread_pool *pool = NULL;
    TRY(swi_pool_for_pixels(shape->mesh.team, shape->rows * in_row, &pool));
    SCOPED_BY(free_strays) stray_pairs strays = {0};
    band_job job = {.terrain = terrain, .shape = shape};
    job.bed = bed;
    for (size_t left = shape->rows + 1, count = 0; left > 0; left -= count) {
        count = left < height ? left : height;
        job.first_row = shape->first_row + left - count;
        TRY(make_band(job, pool, count, &strays));
    }
    return swi_make_links(terrain, shape, &strays);
}
