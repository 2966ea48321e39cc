/* The sets of inner faces, whose flux is measured or imposed. A link counts as passing the faces on
 * a path between its cells. */
#include "operator/subgrid/operator.h"

static size_t slot_of_group(const subgrid_arrays *a, const face_set *set, size_t group) {
    const mesh_face own = pair_in(set, group).own;
    return slot_of_side(a, own.cell, side_by_number[own.side]);
}

/* The next cell on a path that keeps to active cells, where it can. */
static size_t step_towards(const raster *grid, size_t from, size_t to) {
    const size_t column = from % grid->columns, goal = to % grid->columns;
    const size_t along = goal > column ? from + 1 : from - 1;
    const bool must_climb = from / grid->columns < to / grid->columns;
    return must_climb && (goal == column || !grid->mesh.active[along]) ? from + grid->columns
                                                                       : along;
}

static swe_status cross_set(const subgrid_operator *op, const face_set *set,
                            link_crossings *found) {
    const subgrid_arrays *a = &op->at;
    found->count = 0;
    for (size_t link = 0; set && link < a->first_link[op->grid->rows + 1]; link++) {
        if (!op->link_faces[link]) continue;
        size_t cell[2];
        for (size_t k = 0; k < 2; k++)
            cell[k] = cell_at_place(a, a->link_place[k][link] / a->stride, a->link_place[k][link]);
        for (size_t next = 0; cell[0] != cell[1]; cell[0] = next) {
            next = step_towards(op->grid, cell[0], cell[1]);
            const size_t lower = next < cell[0] ? next : cell[0];
            const group_range groups = swi_groups_of_cells(set, lower, lower + 1);
            for (size_t k = groups.first; k < groups.end; k++)
                if (pair_in(set, k).other.cell == next + cell[0] - lower)
                    APPEND(*found, ((link_crossing){link, k, lower == next ? -1 : 1}));
        }
    }
    return SWE_OK;
}

/* A link that crosses a barrier and comes back stays on one side of it. */
swe_status swi_list_crossings(subgrid_operator *op, const numerics *with) {
    TRY(cross_set(op, with->measured, &op->measured));
    TRY(cross_set(op, with->imposed, &op->imposed));
    link_crossing *all = op->imposed.items;
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < op->imposed.count; first = end) {
        while (end < op->imposed.count && all[end].link == all[first].link) end++;
        if ((end - first) % 2) all[kept++] = all[first];
    }
    op->imposed.count = kept;
    return SWE_OK;
}

/* Slopes see nothing across a face whose whole flux is imposed. */
void swi_close_imposed_faces(const subgrid_operator *op) {
    const subgrid_arrays *a = &op->at;
    const face_set *set = op->job->numerics->imposed;
    for (size_t k = 0; set && k < set->count; k++) {
        const mesh_face own = pair_in(set, k).own;
        const double sill = face_of_cell(op->grid, own.cell, side_by_number[own.side])->sill;
        a->sill[slot_of_group(a, set, k)] =
            set->imposed[k].weight < 1 ? lesser(CLOSED, sill) : CLOSED;
    }
    for (const link_crossing *c = op->imposed.items;
         set && c < op->imposed.items + op->imposed.count; c++)
        a->sill[AXES * a->places + c->link] =
            set->imposed[c->group].weight < 1 ? op->link_faces[c->link]->sill : CLOSED;
}

static void scale_face(const subgrid_arrays *a, size_t slot, double share) {
    double *const by_side[] = {a->thrust, a->stiffness, a->sweep_rate};
    a->flow[slot] *= share;
    a->least_area[slot] *= share;
    for (size_t k = 0; k < 2 * COUNT_OF(by_side); k++)
        by_side[k / 2][slot + k % 2 * a->slots] *= share;
}

/* The imposed water carries no velocity along the normal, so all its momentum is thrust. */
void swi_impose_fluxes(const subgrid_operator *op) {
    const subgrid_arrays *a = &op->at;
    const face_set *set = op->job->numerics->imposed;
    for (size_t k = 0; set && k < set->count; k++) {
        const imposed_flux *f = &set->imposed[k];
        const size_t slot = slot_of_group(a, set, k), axis = slot / a->places;
        if (f->weight == 0 || !is_swept(a, slot % a->places)) continue;
        scale_face(a, slot, 1 - f->weight);
        const double per_length = f->weight / a->length[axis], own = a->flow[slot],
                     flow = per_length * f->mass;
        const size_t giver = place_of_cell(a, own + flow > 0 ? pair_in(set, k).own.cell
                                                             : pair_in(set, k).other.cell);
        const double before = own * a->carried[axis][slot];
        a->flow[slot] = own + flow;
        for (size_t n = X; n < AXES; n++) a->carried[n][slot] = a->velocity[n][giver];
        for (size_t end = 0; end < 2; end++)
            a->thrust[slot + end * a->slots] +=
                per_length * f->momentum[end] + before - a->flow[slot] * a->carried[axis][slot];
    }
    for (const link_crossing *c = op->imposed.items;
         set && c < op->imposed.items + op->imposed.count; c++)
        scale_face(a, AXES * a->places + c->link, 1 - set->imposed[c->group].weight);
}

/* In m³/s, after the outflow limiter, from the place behind a slot to that ahead. */
static double passed(const subgrid_arrays *a, size_t slot) {
    const size_t axis = slot / a->places, ahead = slot % a->places;
    const bool is_forwards = a->flow[slot] > 0;
    const size_t giver = axis >= AXES  ? a->link_place[!is_forwards][slot - AXES * a->places]
                         : is_forwards ? ahead - (axis == X ? 1 : a->stride)
                                       : ahead;
    return a->flow[slot] * a->share[0][giver] * (a->length[X] * a->length[Y]);
}

static void note_set(const subgrid_operator *op, const face_set *set) {
    for (size_t k = 0; set && k < set->count; k++) {
        const mesh_face own = pair_in(set, k).own;
        const double outwards = side_by_number[own.side] % 2 ? 1 : -1;
        set->flow[k] = owns(&op->grid->mesh, own.cell)
                           ? outwards * passed(&op->at, slot_of_group(&op->at, set, k)) + 0
                           : 0;
    }
}

void swi_note_flows(const subgrid_operator *op) {
    const subgrid_arrays *a = &op->at;
    const numerics *with = op->job->numerics;
    for (const open_edge *e = op->edges.items; e < op->edges.items + op->edges.count; e++)
        if (owns(&op->grid->mesh, e->cell))
            with->sets[BOUNDARY_SET]->flow[e->index] =
                (e->side % 2 ? 1 : -1) * passed(a, slot_of_side(a, e->cell, e->side)) + 0;
    note_set(op, with->imposed);
    note_set(op, with->measured);
    for (const link_crossing *c = op->measured.items;
         with->measured && c < op->measured.items + op->measured.count; c++)
        if (owns(&op->grid->mesh, pair_in(with->measured, c->group).own.cell))
            with->measured->flow[c->group] += c->sign * passed(a, AXES * a->places + c->link);
}
