/* The third stage: the water on both sides of a row's faces, its edges' conditions, and the fluxes.
 */
#include "core/error.h"
#include "flux/hllc.h"
#include "operator/raster/pipeline.h"
#include "source/subcell.h"

/* The cells on one side of the faces, with their slopes towards it. Face i has cell i − back. */
typedef struct {
    int axis;
    size_t back;
    const row_water *water;
    const double *bed;
    strip *slope;
} side_cells;

INLINE side_cells cells_beside(const pipeline *p, int axis, int j, int which) {
    j -= which == LEFT && axis == Y;
    const row *r = row_at(p, j);
    const slopes s = slopes_at(p, axis, j);
    return (side_cells){axis, which == LEFT && axis == X, midway(p, r), r->bed,
                        which == LEFT ? s.upper : s.lower};
}

/* The bed at the face less that at the cell's centre. */
INLINE double bed_rise(const side_cells *cells, int which, size_t face) {
    const side_cells *c = &cells[which];
    return (which == LEFT ? 0.5 : -0.5) *
           (c->slope[LEVEL][face - c->back] - c->slope[DEPTH][face - c->back]);
}

INLINE double step_at(const side_cells *cells, size_t face) {
    return (cells[RIGHT].bed[face] - cells[LEFT].bed[face - cells[LEFT].back]) +
           (bed_rise(cells, RIGHT, face) - bed_rise(cells, LEFT, face));
}

typedef struct {
    double depth, normal, tangential;
} face_value;

INLINE face_value value_at(const side_cells *cells, int which, size_t face) {
    const side_cells *c = &cells[which];
    const double reach = which == LEFT ? 0.5 : -0.5;
    const size_t i = face - c->back;
    return (face_value){greater(0, c->water->depth[i] + reach * c->slope[DEPTH][i]),
                        c->water->velocity[c->axis][i] + reach * c->slope[VELOCITY_X + c->axis][i],
                        c->water->velocity[1 - c->axis][i] +
                            reach * c->slope[VELOCITY_Y - c->axis][i]};
}

INLINE void store(face_side *to, size_t i, face_value value) {
    to->depth[i] = value.depth;
    to->normal[i] = value.normal;
    to->tangential[i] = value.tangential;
}

KERNEL(extend, (size_t first, size_t count, const side_cells *cells, face_water *faces),
       (first, count, cells, faces)) {
    FOR_EACH (k, count) store(&faces->side[LEFT], first + k, value_at(cells, LEFT, first + k));
    FOR_EACH (k, count) store(&faces->side[RIGHT], first + k, value_at(cells, RIGHT, first + k));
    FOR_EACH (k, count) faces->step[first + k] = step_at(cells, first + k);
}

/* Two loops, since a root and then a division are too long a chain for the processor to overlap. */
KERNEL(fused_faces,
       (size_t first, size_t count, double g, const side_cells *cells, face_side *work,
        face_fluxes *found),
       (first, count, g, cells, work, found)) {
    FOR_EACH (k, count) {
        size_t i = first + k;
        double left = value_at(cells, LEFT, i).depth, right = value_at(cells, RIGHT, i).depth;
        double step = step_at(cells, i);
        bed_side beds[] = {subcell(left, right, step), subcell(right, left, -step)};
        UNROLLED for (int n = LEFT; n <= RIGHT; n++) {
            work[n].over[i] = beds[n].over;
            work[n].celerity[i] = unit_side(g, beds[n].over, 0, 0).c;
            found->momentum[n][i] = beds[n].rise;
        }
    }
    FOR_EACH (k, count) {
        size_t i = first + k;
        side s[2];
        UNROLLED for (int n = LEFT; n <= RIGHT; n++) {
            face_value value = value_at(cells, n, i);
            s[n] = unit_side(g, work[n].over[i], value.normal, value.tangential);
            s[n].c = work[n].celerity[i];
        }
        face_flux flux = hllc(s[LEFT], s[RIGHT]);
        found->mass[i] = flux.mass;
        found->tangential[i] = flux.tangential;
        UNROLLED for (int n = LEFT; n <= RIGHT; n++) found->momentum[n][i] =
            momentum_for_side(g, flux.momentum, s[n].area, s[n].pressure, found->momentum[n][i]);
    }
}

/* An edge's face, with its outward normal for a normal, and so the water on its left. */
static rim_solution solve_edge(const pipeline *p, int axis, const edge *e,
                               const side_cells *cells) {
    static const rim_condition wall = {.kind = RIM_WALL};
    const size_t i = index_of(p, e->column);
    const int inner = e->outward > 0 ? LEFT : RIGHT;
    const double normal = e->outward, tangent = axis == X ? normal : -normal;
    const face_value in = value_at(cells, inner, i);
    const rim_condition *condition = e->rim == NO_CELL ? &wall : &p->job->conditions[e->rim];
    const size_t cell = i - cells[inner].back;
    rim_solution solved =
        swi_rim_solve(condition, (rim_water){in.depth, normal * in.normal, tangent * in.tangential},
                      &swi_unit_section, cells[inner].bed[cell] + bed_rise(cells, inner, i),
                      p->job->physics->gravity);
    solved.step = step_beyond(condition, &solved, normal * cells[inner].slope[LEVEL][cell]);
    return solved;
}

static bool is_dry_wall(const pipeline *p, const edge *e, const side_cells *cells) {
    return e->outward == 0 ||
           (e->rim == NO_CELL &&
            value_at(cells, e->outward > 0 ? LEFT : RIGHT, index_of(p, e->column)).depth == 0);
}

/* Replaces the fluxes at the edges, which were found as if the raster went on. */
static swe_status redo_edges(const pipeline *p, int axis, edge_range edges, const side_cells *cells,
                             face_fluxes *flux) {
    rim_solution solved[WIDEST_WINDOW];
    size_t count = 0;
    for (const edge *e = edges.first; e < edges.end; e++)
        if (!is_dry_wall(p, e, cells)) solved[count++] = solve_edge(p, axis, e, cells);
    face_fluxes *outwards = &p->work->at_edges;
    if (count > 0)
        TRY(swi_solve_rim_faces(p->job->physics, count, solved, &p->work->faces, outwards));

    count = 0;
    for (const edge *e = edges.first; e < edges.end; e++) {
        size_t i = index_of(p, e->column);
        bool is_closed = is_dry_wall(p, e, cells);
        flux->mass[i] = is_closed ? 0 : e->outward * outwards->mass[count];
        flux->tangential[i] = is_closed ? 0 : (axis == X ? 1 : -1) * outwards->tangential[count];
        flux->momentum[LEFT][i] = flux->momentum[RIGHT][i] =
            is_closed ? 0 : outwards->momentum[LEFT][count];
        count += !is_closed;
    }
    return SWE_OK;
}

swe_status swi_find_fluxes(const pipeline *p, int axis, int j, span window) {
    const physics *with = p->job->physics;
    const side_cells cells[] = {cells_beside(p, axis, j, LEFT), cells_beside(p, axis, j, RIGHT)};
    face_fluxes *flux = &row_at(p, j)->flux[axis];
    const size_t first = index_of(p, window.from), count = span_length(window);
    if (with->fuses_faces) {
        fused_faces(p->isa, first, count, with->gravity, cells, p->work->faces.side, flux);
    } else {
        extend(p->isa, first, count, cells, &p->work->faces);
        TRY(swi_solve_faces(with, first, count, &p->work->faces, flux));
    }
    const edge_range edges = swi_edges_in(p->edges, axis, j, window);
    return edges.first < edges.end ? redo_edges(p, axis, edges, cells, flux) : SWE_OK;
}
