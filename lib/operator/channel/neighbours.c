/* Which cells are neighbours, and which faces lie between them. */
#include "operator/channel/sweep.h"

static void set_neighbour(channel_operator *op, size_t cell, int end, size_t next) {
    const reach_cells *c = &op->cells;
    const cell_faces *face = &c->face[end];
    const double length = c->length[cell];
    face->neighbour[cell] = next;
    face->boundary_index[cell] = NO_CELL;
    face->scale[cell] = next == NO_CELL ? 0 : 2 * length / (length + c->length[next]);
    if (face->scale[cell] >= EVEN_SCALE) op->is_uneven = true;
}

static void set_face(channel_operator *op, size_t left, size_t right, bool is_plain) {
    set_neighbour(op, left, DOWNSTREAM, is_plain ? right : NO_CELL);
    set_neighbour(op, right, UPSTREAM, is_plain ? left : NO_CELL);
}

static void find_boundary_cells(const reach_cells *c, size_t count) {
    c->next_boundary_cell[count] = count;
    for (size_t cell = count; cell-- > 0;) {
        const bool is_boundary_cell =
            beside(c, cell, UPSTREAM) + 1 != cell || beside(c, cell, DOWNSTREAM) != cell + 1;
        c->next_boundary_cell[cell] = is_boundary_cell ? cell : c->next_boundary_cell[cell + 1];
    }
}

void swi_channel_connect(channel_operator *op, const numerics *with) {
    const channel *c = op->channel;
    const size_t count = c->mesh.cell_count;
    for (size_t cell = 0; cell < count; cell++) {
        op->cells.length[cell] = length_of(&c->cells[cell]);
        op->cells.per_length[cell] = 1 / op->cells.length[cell];
        op->cells.bend[cell] = c->cells[cell].bend;
        if (cell > 0)
            set_face(op, cell - 1, cell, c->cells[cell].reach == c->cells[cell - 1].reach);
    }
    set_face(op, count - 1, 0, false);
    for (size_t k = 0; k < c->mesh.boundary_face_count; k++) {
        const mesh_face at = with->sets[BOUNDARY_SET]->faces[k];
        if (with->conditions[k].kind == BC_PERIODIC) set_face(op, count - 1, 0, true);
        else op->cells.face[at.side].boundary_index[at.cell] = k;
    }
    for (size_t n = BOUNDARY_SET + 1; n < FACE_SETS; n++) {
        const face_set *set = with->sets[n];
        for (size_t k = 0; k < start_of_group(set, set->count); k++)
            set_neighbour(op, set->faces[k].cell, (int)set->faces[k].side, NO_CELL);
    }
    find_boundary_cells(&op->cells, count);
}

/* Whether the sweep finds the flux between a cell, which may be NO_CELL, and the next. */
static bool has_flux_downstream(const channel_strip *s, size_t cell) {
    if (cell == NO_CELL) return false;
    const size_t next = s->cells->face[DOWNSTREAM].neighbour[cell];
    return next != NO_CELL && is_solved(s->with->within, cell, next);
}

face_run swi_channel_next_run(const channel_strip *s, size_t from) {
    size_t end = s->first + s->count;
    while (from < end && !has_flux_downstream(s, from)) from++;
    if (from == end) return (face_run){0};
    if (s->cells->next_boundary_cell[from + 1] < end) end = s->cells->next_boundary_cell[from + 1];
    size_t to = s->with->within ? from + 1 : end;
    while (to < end && is_solved(s->with->within, to, to + 1)) to++;
    return (face_run){from, s->cells->face[DOWNSTREAM].neighbour[from], to - from};
}

void swi_channel_next_faces(const channel_strip *s, face_run run, int end, const double *values,
                            double *found) {
    const size_t last = run.count - 1, outer = end == UPSTREAM ? 0 : last;
    const size_t next = s->cells->face[end].neighbour[run.left + outer];
    if (end == UPSTREAM) memcpy(found + 1, values + run.left, last * sizeof *found);
    else memcpy(found, values + run.right, last * sizeof *found);
    found[outer] = has_flux_downstream(s, next) ? values[next] : 0;
}
