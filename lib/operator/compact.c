#include "operator/compact.h"

#include "core/error.h"
#include "core/memory.h"

/* The cells of a wall's mirror image. Padé's coupling falls by 22 a cell, so to 1e-11 over these.
 */
enum { IMAGE_CELLS = 8 };

enum { FLUXES, SHARES, CORRECTED, PLUGIN_WORK, WORK_ARRAYS = PLUGIN_WORK + 4 };

static size_t room_for(size_t cells) { return cells + 2 * (size_t)IMAGE_CELLS + 1; }

swe_status swi_prepare_lines(size_t workers, size_t cells, compact_line **lines, size_t *count) {
    const size_t room = room_for(cells), doubles = (3 + WORK_ARRAYS) * room;
    if (workers <= *count) return SWE_OK;
    compact_line *made =
        swi_allocate(workers, sizeof *made + doubles * sizeof(double) + room * sizeof(size_t));
    if (!made) return SWE_NO_MEMORY;
    double *values = (double *)(made + workers);
    size_t *numbers = (size_t *)(values + workers * doubles);
    for (size_t k = 0; k < workers; k++, values += doubles)
        made[k] = (compact_line){.cell = numbers + k * room,
                                 .share = values,
                                 .net = values + room,
                                 .correction = values + 2 * room,
                                 .work = values + 3 * room};
    free(*lines);
    *lines = made;
    *count = workers;
    return SWE_OK;
}

typedef struct {
    double net, share;
} line_cell;

/* A cell of the line, or of what lies beyond its ends. */
static line_cell cell_at(const compact_line *line, ptrdiff_t i, bool is_normal) {
    const ptrdiff_t count = (ptrdiff_t)line->count;
    double sign = 1;
    while (i < 0 || i >= count) {
        const line_end end = line->ends[i < 0 ? BACK_FACE : FRONT_FACE];
        if (end == LINE_STOPS) return (line_cell){0};
        if (end == LINE_GOES_ON) i += i < 0 ? count : -count;
        else {
            i = (i < 0 ? 0 : 2 * count) - 1 - i;
            sign = is_normal ? -sign : sign;
        }
    }
    return (line_cell){sign * line->net[i], line->share[i]};
}

swe_status swi_correct_line(const numerics *with, const compact_line *line, bool is_normal) {
    const size_t before = line->ends[BACK_FACE] == LINE_MIRRORS ? IMAGE_CELLS : 0,
                 after = line->ends[FRONT_FACE] == LINE_MIRRORS ? IMAGE_CELLS : 0,
                 faces = before + line->count + after + 1;
    double *flux = line->work + FLUXES * faces, *share = line->work + SHARES * faces,
           *corrected = line->work + CORRECTED * faces;
    line_cell behind = cell_at(line, -1 - (ptrdiff_t)before, is_normal);
    for (size_t j = 0; j < faces; j++) {
        const line_cell ahead = cell_at(line, (ptrdiff_t)j - (ptrdiff_t)before, is_normal);
        flux[j] = j > 0 ? flux[j - 1] + behind.net : 0;
        share[j] = lesser(behind.share, ahead.share);
        behind = ahead;
    }
    const plugin *method = &with->scheme->part[RECONSTRUCTION];
    swe_line_batch batch = {.size = sizeof batch,
                            .status = SWE_UNFINISHED,
                            .periodic = line->ends[BACK_FACE] == LINE_GOES_ON,
                            .count = faces,
                            .flux = flux,
                            .share = share,
                            .corrected = corrected,
                            .work = line->work + PLUGIN_WORK * faces};
    method->reconstruction.correct_line(method->data, &batch);
    TRY(slot_outcome("reconstruction", method, batch.status));

    for (size_t j = 0; j <= line->count; j++)
        line->correction[j] = share[before + j] > 0 ? corrected[before + j] - flux[before + j] : 0;
    if (batch.periodic) line->correction[line->count] = line->correction[0];
    if (before > 0 && !is_normal) line->correction[0] = 0;
    if (after > 0 && !is_normal) line->correction[line->count] = 0;
    return SWE_OK;
}
