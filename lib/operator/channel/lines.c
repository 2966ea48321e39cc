/* The phase of a compact scheme: each run of cells between two links is a line. */
#include "core/error.h"
#include "operator/channel/sweep.h"

static swe_status correct_from(const channel_strip *s, size_t first) {
    const reach_cells *c = s->cells;
    const cell_faces *in = &c->face[UPSTREAM], *out = &c->face[DOWNSTREAM];
    compact_line *line = s->op->lines;
    size_t cell = first;
    line->count = 0;
    do {
        line->cell[line->count] = cell;
        line->share[line->count] = c->high_share[cell];
        line->net[line->count++] = out->mass[cell] - in->mass[cell];
        cell = out->neighbour[cell];
    } while (cell != NO_CELL && cell != first);
    line->ends[BACK_FACE] = swi_channel_link(s, first, UPSTREAM);
    line->ends[FRONT_FACE] = swi_channel_link(s, line->cell[line->count - 1], DOWNSTREAM);

    TRY(swi_correct_line(s->with, line, false));
    for (size_t i = 0; i < line->count; i++) {
        in->mass[line->cell[i]] += line->correction[i];
        out->mass[line->cell[i]] += line->correction[i + 1];
        line->net[i] = push_on(c, line->cell[i]);
    }
    TRY(swi_correct_line(s->with, line, true));
    for (size_t i = 0; i < line->count; i++)
        c->level_force[line->cell[i]] += line->correction[i + 1] - line->correction[i];
    return SWE_OK;
}

swe_status swi_channel_correct_lines(const channel_strip *s) {
    bool is_ring = true;
    for (size_t cell = 0; cell < s->op->channel->mesh.cell_count; cell++) {
        if (s->cells->face[UPSTREAM].neighbour[cell] != NO_CELL) continue;
        is_ring = false;
        TRY(correct_from(s, cell));
    }
    return is_ring ? correct_from(s, 0) : SWE_OK;
}
