/* The fluxes that the kernels leave to others: a plug-in's, and those at large steps and edges. */
#include "core/error.h"
#include "operator/raster/pipeline.h"
#include "operator/steps.h"

static swe_status solve_steps(const pipeline *p, int j) {
    row_work *work = p->rows.work;
    row_strips *r = row_at(&p->rows, j);
    const size_t count = work->step_places.count;
    work->step_places.count = 0;
    if (count > 0) TRY(swi_solve_steps(p->job->numerics, count, &work->steps));
    for (size_t k = 0; k < count; k++) {
        const int place = (int)work->step_places.index[k], axis = place & 1, i = place >> 1;
        take_step_fluxes(&work->steps, k, r->step[axis][i], &r->flux[axis], (size_t)i);
    }
    return SWE_OK;
}

/* With the edge's outward normal for a normal. */
static swe_status solve_edge(const pipeline *p, int axis, const edge *e, face_value in,
                             boundary_solution *solved) {
    const double normal = e->outward, tangent = axis == X ? normal : -normal;
    const size_t i = index_of(p, e->column);
    const double bed = p->rows.work->face_bed[e->outward > 0 ? LEFT : RIGHT][i];
    const boundary_state inside = {in.depth, normal * in.normal, tangent * in.tangential};
    return solve_outer_face(p->job->numerics, e->boundary_index, inside, bed, solved);
}

/* Replaces the fluxes at the edges, which were found as if the raster went on. */
static swe_status solve_edges(const pipeline *p, int j, int axis) {
    row_work *work = p->rows.work;
    p->kernels->find_sides(&p->rows, j, axis, &work->at_edges);
    face_fluxes *flux = &row_at(&p->rows, j)->flux[axis];
    boundary_solution solved[WIDEST_WINDOW];
    const edge *wet[WIDEST_WINDOW];
    size_t count = 0;
    for (size_t k = 0; k < work->at_edges.count; k++) {
        const int first = p->rows.origin + work->at_edges.index[k];
        const edge_range edges = edges_in(p->edges, axis, j, (span){first, first + BLOCK});
        for (const edge *e = edges.first; e < edges.end; e++) {
            if (e->column < first || e->column >= first + p->kernels->lanes) continue;
            const size_t i = index_of(p, e->column);
            flux->mass[i] = flux->tangential[i] = flux->momentum[LEFT][i] =
                flux->momentum[RIGHT][i] = 0;
            const face_value in = value_in(&work->faces.side[e->outward > 0 ? LEFT : RIGHT], i);
            if (e->outward == 0 || (e->boundary_index == NO_CELL && in.depth == 0) ||
                (p->rows.banks && e->is_oblique))
                continue;
            wet[count] = e;
            TRY(solve_edge(p, axis, e, in, &solved[count++]));
        }
    }
    if (count == 0) return SWE_OK;

    face_fluxes *outwards = &p->work->at_edges;
    TRY(swi_solve_boundary_faces(p->job->numerics, count, solved, &work->faces, outwards));
    for (size_t k = 0; k < count; k++) {
        const size_t i = index_of(p, wet[k]->column);
        flux->mass[i] = wet[k]->outward * outwards->mass[k];
        flux->tangential[i] = (axis == X ? 1 : -1) * outwards->tangential[k];
        flux->momentum[LEFT][i] = flux->momentum[RIGHT][i] = outwards->momentum[LEFT][k];
    }
    return SWE_OK;
}

/* `was_rough` says whether the last row had a face that may be at a bank, and then this one. */
swe_status swi_find_row_fluxes(const pipeline *p, int j, blocks set, bool *was_rough) {
    const row_sweep *s = &p->rows;
    row_work *work = s->work;
    blocks rough = 0;
    span w;
    work->step_places.count = 0;
    for (int axis = X; axis < AXES; axis++) {
        rough |= p->kernels->solve_faces(s, j, axis);
        if (s->flux == PLUGIN_FLUXES) {
            p->kernels->find_sides(s, j, axis, &work->wet);
            FOR_WINDOWS (set)
                TRY(swi_solve_faces(p->job->numerics, index_of(p, w.from), span_length(w),
                                    &work->faces, &row_at(s, j)->flux[axis]));
        }
        if (work->at_edges.count > 0) TRY(solve_edges(p, j, axis));
        if (work->step_places.count + work->at_steps.count * (size_t)p->kernels->lanes >
            WIDEST_WINDOW)
            TRY(solve_steps(p, j));
        if (s->climbs && work->at_steps.count > 0) p->kernels->list_steps(s, j, axis);
    }
    TRY(solve_steps(p, j));
    if (work->marks) p->kernels->impose(s, j);
    if (s->banks && (rough || *was_rough) && is_in_raster(p, Y, j)) p->kernels->link_banks(s, j);
    if (j >= p->tile.rows.from && j < p->tile.rows.to)
        p->mask->notes[strip_index(p->tiles, j, p->tile.across)].rough |= rough;
    *was_rough = rough != 0;
    return SWE_OK;
}
