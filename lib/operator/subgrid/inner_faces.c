/* The sets of inner faces, whose flux is measured or imposed. A link counts as passing the faces on
 * a path between its cells. */
#include "operator/subgrid/operator.h"

static size_t slot_of_group(const subgrid_arrays *a, const face_set *set, size_t group) {
    const mesh_face own = pair_in(set, group).own;
    return slot_of_side(a, own.cell, side_by_number[own.side]);
}

/* Notes that a link passes the set's faces between two cells. If `to` is NO_FAR_CELL, it leaves the
 * model by `side`. */
static swe_status cross_face(const face_set *set, link_crossing c, size_t from, size_t to,
                             size_t side, link_crossings *found) {
    const size_t lower = to < from ? to : from;
    const group_range groups = swi_groups_of_cells(set, lower, lower + 1);
    c.sign *= lower == from ? 1 : -1;
    for (c.group = groups.first; c.group < groups.end; c.group++) {
        const face_pair pair = pair_in(set, c.group);
        if (pair.other.cell == from + to - lower &&
            (to != NO_FAR_CELL || side_by_number[pair.own.side] == side))
            APPEND(*found, c);
    }
    return SWE_OK;
}

static size_t cell_of_place(const subgrid_arrays *a, size_t place) {
    return cell_at_place(a, place / a->stride, place);
}

static swe_status cross_set(const subgrid_operator *op, const face_set *set,
                            link_crossings *found) {
    const subgrid_arrays *a = &op->at;
    found->count = 0;
    for (size_t link = 0; set && link < a->first_link[op->grid->rows + 1]; link++) {
        if (!op->link_faces[link] || op->link_faces[link]->is_set_back) continue;
        const link_path path =
            swi_path_of_link(op->grid, (size_t[]){cell_of_place(a, a->link_place[0][link]),
                                                  cell_of_place(a, a->link_place[1][link])});
        for (size_t k = 0; k < path.steps; k++)
            TRY(cross_face(set, (link_crossing){link, .sign = 1}, path.cells[k], path.cells[k + 1],
                           SIDES, found));
    }
    return SWE_OK;
}

/* The water of an edge that is set back passes the face's own cell on its way out. */
static swe_status measure_edges(subgrid_operator *op, const face_set *set) {
    const subgrid_arrays *a = &op->at;
    for (const open_edge *e = op->edges.items; set && e < op->edges.items + op->edges.count; e++) {
        if (e->slot < AXES * a->places) continue;
        const link_crossing out = {e->slot - AXES * a->places, .sign = e->side % 2 ? 1 : -1};
        TRY(cross_face(set, out, cell_of_place(a, e->place), e->cell, SIDES, &op->measured));
        TRY(cross_face(set, out, e->cell, NO_FAR_CELL, e->side, &op->measured));
    }
    return SWE_OK;
}

/* A link that crosses a barrier and comes back stays on one side of it. */
swe_status swi_list_crossings(subgrid_operator *op, const numerics *with) {
    TRY(cross_set(op, with->measured, &op->measured));
    TRY(measure_edges(op, with->measured));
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

/* A cell's water at a face. Beside a bank, which a structure may cut, it is the cell's own. */
static wetted water_at(const subgrid_arrays *a, const subgrid_face *face, size_t place) {
    if (!(a->depth[place] > 0)) return (wetted){0};
    if (face->bank > 0)
        return (wetted){.depth = a->depth[place],
                        .area = a->mass[place] / a->cover[place],
                        .width = a->wet[place] / a->cover[place]};
    if (!(a->level[place] > face->sill)) return (wetted){0};
    section_row room[MOST_FACE_ROWS];
    const section opening = swi_opening_of(face, room);
    return swi_section_at(&opening, a->level[place] - face->sill);
}

/* The water carries its giver's velocity, and each cell feels the rest of its imposed momentum:
 * along the normal as thrust, and along the face as a pull. Small cells take the flow to follow the
 * fall, though no faster than waves would make it. */
static void impose(const subgrid_operator *op, size_t slot, face_pair pair, const imposed_flux *f) {
    const subgrid_arrays *a = &op->at;
    const size_t axis = slot / a->places, across = 1 - axis,
                 places[] = {place_of_cell(a, pair.own.cell), place_of_cell(a, pair.other.cell)};
    const subgrid_face *face = face_of_cell(op->grid, pair.own.cell, side_by_number[pair.own.side]);
    scale_face(a, slot, 1 - f->weight);
    /* The water never reaches the face of a bank that passes none, and feels no force there. */
    if (face->bank > 0 && f->mass == 0) return;
    const double per_length = f->weight / a->length[axis], own = a->flow[slot],
                 imposed = per_length * f->mass, before = own * a->carried[axis][slot];
    const double flow = a->flow[slot] = own + imposed,
                 fall = fabs(a->level[places[0]] - a->level[places[1]]);
    for (size_t n = X; n < AXES; n++) a->carried[n][slot] = a->velocity[n][places[flow <= 0]];
    for (size_t end = 0; end < 2; end++) {
        const size_t side = slot + end * a->slots, place = places[end];
        const wetted w = water_at(a, face, place);
        const double c = per_length * sqrt(op->now.g * w.depth),
                     along = (axis == X ? per_length : -per_length) * f->tangential[end] -
                             imposed * a->carried[across][slot];
        a->thrust[side] += per_length * f->momentum[end] + before - flow * a->carried[axis][slot];
        if (a->depth[place] > 0) a->pull[across][place] += end ? along : -along;
        a->sweep_rate[side] += 0.5 * w.area * c;
        a->stiffness[side] += lesser(w.width * c, fabs(imposed) / greater(TINY, fall));
    }
}

void swi_impose_fluxes(const subgrid_operator *op) {
    const subgrid_arrays *a = &op->at;
    const face_set *set = op->job->numerics->imposed;
    for (size_t k = 0; set && k < set->count; k++) {
        const size_t slot = slot_of_group(a, set, k);
        if (set->imposed[k].weight > 0 && is_swept(a, slot % a->places))
            impose(op, slot, pair_in(set, k), &set->imposed[k]);
    }
    for (const link_crossing *c = op->imposed.items;
         set && c < op->imposed.items + op->imposed.count; c++)
        scale_face(a, AXES * a->places + c->link, 1 - set->imposed[c->group].weight);
}

void swi_keep_imposed_ways(const subgrid_operator *op) {
    const face_set *set = op->job->numerics->imposed;
    for (size_t k = 0; set && k < set->count; k++) {
        double *flow = op->at.flow + slot_of_group(&op->at, set, k);
        if (set->imposed[k].weight == 1 && *flow * set->imposed[k].mass < 0) *flow = 0;
    }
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

static void note_set(const subgrid_operator *op, const face_set *set, const link_crossings *links) {
    const subgrid_arrays *a = &op->at;
    const swe_mesh *mesh = &op->grid->mesh;
    if (!set) return;
    for (size_t k = 0; k < set->count; k++) {
        const mesh_face own = pair_in(set, k).own;
        const double outwards = side_by_number[own.side] % 2 ? 1 : -1;
        set->flow[k] =
            owns(mesh, own.cell) ? outwards * passed(a, slot_of_group(a, set, k)) + 0 : 0;
    }
    for (const link_crossing *c = links->items; c < links->items + links->count; c++)
        if (owns(mesh, pair_in(set, c->group).own.cell))
            set->flow[c->group] += c->sign * passed(a, AXES * a->places + c->link);
}

void swi_note_flows(const subgrid_operator *op) {
    const numerics *with = op->job->numerics;
    for (const open_edge *e = op->edges.items; e < op->edges.items + op->edges.count; e++)
        if (owns(&op->grid->mesh, e->cell))
            with->sets[BOUNDARY_SET]->flow[e->index] +=
                (e->side % 2 ? 1 : -1) * passed(&op->at, e->slot) + 0;
    note_set(op, with->imposed, &op->imposed);
    note_set(op, with->measured, &op->measured);
}
