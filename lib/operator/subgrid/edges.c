/* The faces on the model's edge. They are few, and the calling thread solves them. */
#include "mesh/ground.h"
#include "operator/subgrid/operator.h"
#include "physics/fluxes.h"
#include "physics/subgrid.h"

/* An edge is near a diagonal while the squared cosine of its normal is within this of a half. */
#define NEAR_DIAGONAL 0.25

/* The shares of a face that are wet in a ditch, and in a wide stream. */
#define NARROW_STREAM 0.5
#define WIDE_STREAM 1.0

/* A wall reflects the water only where the pixels reach it. */
static void lay_sills(const subgrid_operator *op) {
    const subgrid_arrays *a = &op->at;
    const swe_mesh *mesh = &op->grid->mesh;
    for (size_t slot = 0; slot < a->slots; slot++) a->sill[slot] = CLOSED;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        cell_side sides[MOST_SIDES];
        const size_t count = mesh->active[cell] ? mesh->kind->sides(mesh, cell, sides) : 0;
        const bool is_whole = op->grid->subgrid->cells[cell].cover > 1 - PIXEL_SLACK;
        for (size_t k = 0; k < count; k++)
            a->sill[slot_of_side(a, cell, side_by_number[k])] =
                sides[k].neighbour != NO_CELL
                    ? lesser(CLOSED, face_of_cell(op->grid, cell, side_by_number[k])->sill)
                : is_whole ? WALLED
                           : CLOSED;
    }
    for (size_t link = 0; link < a->first_link[op->grid->rows + 1]; link++)
        if (op->link_faces[link] && !op->link_faces[link]->is_set_back)
            a->sill[AXES * a->places + link] = op->link_faces[link]->sill;
}

/* The slot of the link by which a face that is set back serves a place. */
static size_t link_to_edge(const subgrid_operator *op, size_t place, size_t towards) {
    const subgrid_arrays *a = &op->at;
    size_t link = a->first_link[place / a->stride - (towards == SOUTH)];
    while (a->link_place[towards % 2][link] != OUTSIDE_MODEL ||
           a->link_place[!(towards % 2)][link] != place || a->link_to[towards / 2][link] == 0)
        link++;
    return AXES * a->places + link;
}

/* A face that is set back is an edge of each cell that has a share in it. */
static swe_status add_edge(subgrid_operator *op, size_t index, const boundary_face *face) {
    const subgrid_arrays *a = &op->at;
    const swe_mesh *mesh = &op->grid->mesh;
    const size_t towards = side_by_number[face->key % MOST_SIDES],
                 slot = slot_of_side(a, face->cell, towards),
                 cells[] = {face->cell, swi_cell_at_edge(mesh, face)};
    const subgrid_face *own = face_of_cell(op->grid, face->cell, towards);
    const double set_back = cells[1] != cells[0] ? own->set_back_share : 0,
                 shares[] = {1 - set_back, set_back};
    a->sill[slot] = CLOSED;
    for (size_t n = 0; n < 2 && isfinite(own->sill); n++) {
        if (shares[n] == 0 || cells[n] == NO_CELL) continue;
        const size_t place = place_of_cell(a, cells[n]);
        a->flags[place / CELLS_IN_BLOCK] |= HAS_OPEN_EDGE;
        APPEND(op->edges, ((open_edge){index, face->cell, towards, place,
                                       n ? link_to_edge(op, place, towards) : slot, shares[n],
                                       greater(own->sill, mesh->bed[cells[n]]), false}));
    }
    return SWE_OK;
}

swe_status swi_list_edges(subgrid_operator *op, const numerics *with) {
    const subgrid_arrays *a = &op->at;
    for (const open_edge *e = op->edges.items; e < op->edges.items + op->edges.count; e++)
        a->edge_head[e->slot] = a->flow[e->slot] = 0;
    op->edges.count = 0;
    lay_sills(op);
    for (size_t k = 0; k < with->boundary.count; k++) {
        const boundary_face *face = &with->boundary.faces[k];
        if (with->conditions[k].kind == BC_PERIODIC)
            return FAIL(SWE_UNSUPPORTED, "sub-grid cells cannot be periodic, since the pixels at "
                                         "opposite sides share no face; use plain cells");
        if (with->conditions[k].kind != BC_WALL && face->cell != NO_CELL)
            TRY(add_edge(op, k, face));
    }
    return SWE_OK;
}

static bool is_set_back(const subgrid_arrays *a, const open_edge *e) {
    return e->slot >= AXES * a->places;
}

/* Whether a sheet runs off the edge as if the ground went on. */
static bool lets_sheet_go(const boundary_condition *c, double sill) {
    return c->kind == BC_NORMAL || c->kind == BC_OPEN ||
           (c->kind == BC_DEPTH && c->value[0] <= 0) ||
           ((c->kind == BC_STAGE || c->kind == BC_HEAD || c->kind == BC_LEVEL) &&
            c->value[0] <= sill);
}

/* The pixels may end within the last cell. This is the share of its length that they fill. */
static double filled_length(const subgrid_operator *op, const open_edge *e) {
    const section *opening = &face_of_cell(op->grid, e->cell, e->side)->opening;
    return lesser(1, op->at.cover[e->place] / opening->rows[opening->count - 1].width);
}

/* The level goes on by the gentler of its last two steps, if water joins those cells. Where the
 * boundary may hold the water back, it falls too little to make a sheet. */
void swi_look_beyond_edges(const subgrid_operator *op) {
    const subgrid_arrays *a = &op->at;
    for (const open_edge *e = op->edges.items; e < op->edges.items + op->edges.count; e++) {
        const ptrdiff_t inwards =
            (e->side < SOUTH ? 1 : (ptrdiff_t)a->stride) * (e->side % 2 ? -1 : 1);
        const size_t place = e->place, slot = e->slot;
        if (is_set_back(a, e)) continue;
        const double *level = a->level + place, *sills = a->sill + slot, sill = e->sill;
        a->edge_head[slot] = 0;
        if (!(level[0] > sill && greater(level[0], level[inwards]) > sills[inwards] + DRY_DEPTH &&
              greater(level[inwards], level[2 * inwards]) > sills[2 * inwards] + DRY_DEPTH))
            continue;
        const double rise = minmod((level[0] - level[inwards]) / filled_length(op, e),
                                   level[inwards] - level[2 * inwards]);
        a->edge_head[slot] = level[0] - sill;
        a->edge_rise[slot] = lets_sheet_go(&op->job->numerics->conditions[e->index], sill)
                                 ? rise
                                 : greater(rise, -a->depth[place]);
    }
}

/* A face's frame, or for a staircase that of the true edge. */
typedef struct {
    double normal[AXES], share, cosine;
} edge_frame;

static edge_frame frame_of(const open_edge *e, face_turn turn) {
    const double *own = side_normals[e->side];
    if (!(turn.share > 0)) return (edge_frame){{own[X], own[Y]}, e->share, 1};
    return (edge_frame){
        {turn.cosine * own[X] + turn.sine * own[Y], turn.cosine * own[Y] - turn.sine * own[X]},
        e->share * turn.share,
        turn.cosine};
}

/* An outlet's law holds for each metre of the true edge, which a wide stream shares among the faces
 * of a staircase. A ditch meets only one or two. The lines of pixels that meet the edge more
 * squarely all end near their own faces; the others may miss it, and count only near 45°. */
static double share_of_outlet(const open_edge *e, const subgrid_face *face, edge_frame frame,
                              double wet_width) {
    const double weight = fade(frame.cosine * fabs(frame.cosine), 0.5 - NEAR_DIAGONAL,
                               0.5 + NEAR_DIAGONAL),
                 whole = face->opening.rows[face->opening.count - 1].width;
    return between(e->share * weight * face->crest_share, frame.share,
                   fade(wet_width / greater(TINY, whole), NARROW_STREAM, WIDE_STREAM));
}

/* The water at the last pixels, from which the face's table is made. */
static boundary_state water_at_edge(const subgrid_operator *op, const open_edge *e,
                                    const double *normal, double sill) {
    const subgrid_arrays *a = &op->at;
    const size_t place = e->place, axis = e->side / 2;
    if (!(a->depth[place] > 0 && a->level[place] > sill)) return (boundary_state){0};
    const double to = side_normals[e->side][axis] * 0.5 * a->length[axis] *
                      greater(0, lesser(1, a->cover[place]) - 1 / op->grid->subgrid->ratio[axis]);
    const double u = a->midway[X][place], v = a->midway[Y][place];
    return (boundary_state){
        greater(0, a->midway_level[place] + to * a->level_slope[axis][place] - sill),
        u * normal[X] + v * normal[Y], v * normal[X] - u * normal[Y]};
}

static side side_of(const section *shape, boundary_state w, double g) {
    const wetted within = swi_section_at(shape, w.depth);
    return (side){within.area, w.outward, w.tangential, g * within.moment, celerity_of(within, g)};
}

/* A flow that is given does not follow the level, and one by a law goes as the area to the 5/3. */
static double stiffness_at_edge(const boundary_problem *p, double flow, bool is_outlet) {
    if (p->condition->kind == BC_FLOW || p->within.area <= 0) return 0;
    const double by_waves = p->within.width * (p->c + fabs(p->inside.outward));
    return is_outlet ? lesser(by_waves, 5.0 / 3 * flow * p->within.width / p->within.area)
                     : by_waves;
}

static swe_status solve_edge(const subgrid_operator *op, open_edge *e) {
    const subgrid_arrays *a = &op->at;
    const numerics *with = op->job->numerics;
    const boundary_condition *condition = &with->conditions[e->index];
    const subgrid_face *face = face_of_cell(op->grid, e->cell, e->side);
    const edge_frame frame = frame_of(e, condition->turn);
    const face_set *set = with->sets[BOUNDARY_SET];
    boundary_problem posed = problem_of(&face->opening, water_at_edge(op, e, frame.normal, e->sill),
                                        e->sill, with->gravity);
    boundary_solution solved;
    TRY(set->rule(set->context, e->index, 1, &posed, &solved));
    const side in = side_of(&face->opening, solved.inside, with->gravity),
               out = side_of(&face->opening, solved.outside, with->gravity);
    const face_flux flux = solved.is_at_face
                               ? (face_flux){solved.flow, solved.flow * out.u + out.pressure, 0}
                               : hllc(in, out, true);

    const size_t place = e->place, slot = e->slot, own = slot + (e->side % 2 ? 0 : a->slots);
    const double per_length = 1 / a->length[e->side / 2],
                 head = greater(0, a->level[place] - e->sill);
    const double sheet =
        a->depth[place] > 0 && a->edge_head[slot] > 0 && lets_sheet_go(condition, e->sill)
            ? a->sheet[place]
            : 0;
    e->is_outlet = condition->kind == BC_NORMAL || condition->kind == BC_WEIR;
    const double pool =
        (1 - sheet) * per_length *
        (e->is_outlet ? share_of_outlet(e, face, frame, posed.within.width) : frame.share);
    /* However short the cell, a sheet takes two steps to cross it. */
    const double crossed = clamp(2 * op->job->dt * in.u * per_length, filled_length(op, e), 1);
    const double flow = pool * flux.mass + sheet * frame.share *
                                               sheet_outflow(a->mass[place], head, a->depth[place],
                                                             in.u, per_length / crossed);
    const side carried = flow > 0 ? in : out;
    a->flow[slot] = e->side % 2 ? flow : -flow;
    a->carried[X][slot] = carried.u * frame.normal[X] - carried.v * frame.normal[Y];
    a->carried[Y][slot] = carried.u * frame.normal[Y] + carried.v * frame.normal[X];
    a->thrust[own] = pool * frame.cosine * (flux.momentum - flux.mass * carried.u - in.pressure);
    a->stiffness[own] = pool * stiffness_at_edge(&posed, flux.mass, e->is_outlet);
    a->sweep_rate[own] = pool * in.area * in.c;
    return SWE_OK;
}

swe_status swi_solve_edges(const subgrid_operator *op) {
    const subgrid_arrays *a = &op->at;
    for (open_edge *e = op->edges.items; e < op->edges.items + op->edges.count; e++)
        if (is_swept(a, e->place) && (is_set_back(a, e) || is_swept(a, e->slot % a->places)))
            TRY(solve_edge(op, e));
        else a->flow[e->slot] = 0;
    return SWE_OK;
}

void swi_keep_outlets_one_way(const subgrid_operator *op) {
    for (const open_edge *e = op->edges.items; e < op->edges.items + op->edges.count; e++) {
        double *flow = op->at.flow + e->slot;
        if (e->is_outlet) *flow = e->side % 2 ? greater(0, *flow) : lesser(0, *flow);
    }
}
