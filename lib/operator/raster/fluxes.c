/* The third stage: the water on both sides of a row's faces, its edges' conditions, and the fluxes.
 */
#include "core/error.h"
#include "operator/raster/pipeline.h"

/* The cells on one side of the faces, indexed by face, with their slopes towards it. */
typedef struct {
    const double *depth, *normal, *tangential, *bed;
    const double *depth_slope, *level_slope, *normal_slope, *tangential_slope;
} side_cells;

static side_cells cells_beside(const pipeline *p, int axis, int j, int side) {
    const row *r = row_at(p, j - (side == LEFT && axis == Y));
    const row_water *w = midway(p, r);
    const slopes *s = &r->along[axis].slopes;
    double *const *slope = side == LEFT ? s->upper : s->lower;
    const size_t back = side == LEFT && axis == X;
    return (side_cells){w->depth - back,
                        w->velocity[axis] - back,
                        w->velocity[1 - axis] - back,
                        r->bed - back,
                        slope[DEPTH] - back,
                        slope[LEVEL] - back,
                        slope[VELOCITY_X + axis] - back,
                        slope[VELOCITY_Y - axis] - back};
}

INLINE double bed_slope(const side_cells *c, size_t i) {
    return c->level_slope[i] - c->depth_slope[i];
}

KERNEL(extend, (size_t first, size_t count, const side_cells *cells, const face_water *faces),
       (first, count, cells, faces)) {
    const side_cells l = cells[LEFT], r = cells[RIGHT];
    const face_side left = faces->side[LEFT], right = faces->side[RIGHT];
    double *step = faces->step;
    FOR_EACH (k, count) {
        size_t i = first + k;
        step[i] = (r.bed[i] - l.bed[i]) - 0.5 * (bed_slope(&l, i) + bed_slope(&r, i));
        left.depth[i] = greater(0, l.depth[i] + 0.5 * l.depth_slope[i]);
        right.depth[i] = greater(0, r.depth[i] - 0.5 * r.depth_slope[i]);
    }
    FOR_EACH (k, count) {
        size_t i = first + k;
        left.normal[i] = l.normal[i] + 0.5 * l.normal_slope[i];
        right.normal[i] = r.normal[i] - 0.5 * r.normal_slope[i];
        left.tangential[i] = l.tangential[i] + 0.5 * l.tangential_slope[i];
        right.tangential[i] = r.tangential[i] - 0.5 * r.tangential_slope[i];
    }
}

/* The fluxes that an edge's condition sets. NaN leaves one to the scheme's flux. */
typedef struct {
    double mass, momentum;
} set_fluxes;

/* Puts the water beyond an edge into the faces. */
static set_fluxes impose(const pipeline *p, int axis, const edge *e, const side_cells *cells) {
    static const rim_condition wall = {.kind = RIM_WALL};
    const face_water *faces = &p->work->faces;
    const size_t i = index_of(p, e->column);
    faces->step[i] = 0;
    if (e->outward == 0) {
        faces->side[LEFT].depth[i] = faces->side[RIGHT].depth[i] = 0;
        return (set_fluxes){0, NAN};
    }
    const int side = e->outward > 0 ? LEFT : RIGHT;
    const face_side *in = &faces->side[side], *out = &faces->side[1 - side];
    const double normal = e->outward, tangent = axis == X ? normal : -normal;
    rim_solution s = swi_rim_solve(
        e->rim == NO_CELL ? &wall : &p->job->conditions[e->rim],
        (rim_water){in->depth[i], normal * in->normal[i], tangent * in->tangential[i]},
        cells[side].bed[i] + 0.5 * normal * bed_slope(&cells[side], i), p->job->physics->gravity);
    in->depth[i] = s.inside.depth;
    out->depth[i] = s.outside.depth;
    out->normal[i] = normal * s.outside.outward;
    out->tangential[i] = tangent * s.outside.tangential;
    double pressure = 0.5 * p->job->physics->gravity * s.outside.depth * s.outside.depth;
    return (set_fluxes){s.flow_is_set ? normal * s.flow : NAN,
                        s.is_at_face ? s.flow * s.outside.outward + pressure : NAN};
}

swe_status swi_find_fluxes(const pipeline *p, int axis, int j, span window) {
    const side_cells cells[] = {cells_beside(p, axis, j, LEFT), cells_beside(p, axis, j, RIGHT)};
    const face_water *faces = &p->work->faces;
    const face_fluxes *flux = &row_at(p, j)->along[axis].flux;
    const size_t first = index_of(p, window.from), count = span_length(window);
    extend(p->isa, first, count, cells, faces);

    set_fluxes set[STRIP_CAPACITY];
    const edge_range edges = swi_edges_in(p->edges, axis, j, window);
    for (const edge *e = edges.first; e < edges.end; e++)
        set[e - edges.first] = impose(p, axis, e, cells);

    TRY(swi_solve_faces(p->job->physics, first, count, faces, flux));

    for (const edge *e = edges.first; e < edges.end; e++) {
        size_t i = index_of(p, e->column);
        set_fluxes fixed = set[e - edges.first];
        if (!isnan(fixed.momentum)) flux->momentum[i] = fixed.momentum;
        if (isnan(fixed.mass)) continue;
        flux->mass[i] = fixed.mass;
        flux->tangential[i] = fixed.mass * faces->side[fixed.mass > 0 ? LEFT : RIGHT].tangential[i];
    }
    return SWE_OK;
}
