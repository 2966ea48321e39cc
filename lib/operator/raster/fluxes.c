/* The third stage: the water on both sides of a row's faces, its edges' conditions, and the fluxes.
 */
#include "core/error.h"
#include "operator/raster/sides.h"

KERNEL(extend, (size_t count, const side_cells *cells, face_water *faces), (count, cells, faces)) {
    for (int n = LEFT; n <= RIGHT; n++)
        FOR_EACH (i, count) put_value(&faces->side[n], i, value_at(cells, n, i));
    FOR_EACH (i, count) faces->step[i] = step_at(cells, i);
}

/* An edge's face, with its outward normal for a normal, and so the water on its left. */
static boundary_solution solve_edge(const pipeline *p, int axis, const edge *e,
                                    const side_cells *cells, size_t i) {
    static const boundary_condition wall = {.kind = BC_WALL};
    const int inner = e->outward > 0 ? LEFT : RIGHT;
    const double normal = e->outward, tangent = axis == X ? normal : -normal;
    const face_value in = value_at(cells, inner, i);
    const boundary_condition *condition =
        e->boundary_index == NO_CELL ? &wall : &p->job->conditions[e->boundary_index];
    return swi_solve_boundary(
        condition, (boundary_state){in.depth, normal * in.normal, tangent * in.tangential},
        &swi_unit_section, at_face(inner, cells[inner].bed[i], bed_rise(&cells[inner], i)),
        p->job->numerics->gravity);
}

/* Replaces the fluxes at the edges, which were found as if the raster went on. */
static swe_status redo_edges(const pipeline *p, int axis, int j, span window,
                             const side_cells *cells, face_fluxes *flux) {
    const numerics *with = p->job->numerics;
    const edge_range edges = edges_in(p->edges, axis, j, window);
    boundary_solution solved[WIDEST_WINDOW];
    const edge *wet[WIDEST_WINDOW];
    size_t count = 0;
    for (const edge *e = edges.first; e < edges.end; e++) {
        const size_t i = (size_t)(e->column - window.from);
        flux->mass[i] = flux->tangential[i] = flux->momentum[LEFT][i] = flux->momentum[RIGHT][i] =
            0;
        const face_value in = value_at(cells, e->outward > 0 ? LEFT : RIGHT, i);
        if (e->outward == 0 || (e->boundary_index == NO_CELL && in.depth == 0) || is_dry_bank(p, e))
            continue;
        if (e->boundary_index == NO_CELL && with->fuses_faces) {
            flux->momentum[LEFT][i] = flux->momentum[RIGHT][i] =
                swi_wall_flux_fused(with->gravity, in.depth, e->outward * in.normal);
            continue;
        }
        wet[count] = e;
        solved[count++] = solve_edge(p, axis, e, cells, i);
    }
    if (count == 0) return SWE_OK;

    face_fluxes *outwards = &p->work->at_edges;
    TRY(swi_solve_boundary_faces(with, count, solved, &p->work->faces, outwards));
    for (size_t k = 0; k < count; k++) {
        const size_t i = (size_t)(wet[k]->column - window.from);
        flux->mass[i] = wet[k]->outward * outwards->mass[k];
        flux->tangential[i] = (axis == X ? 1 : -1) * outwards->tangential[k];
        flux->momentum[LEFT][i] = flux->momentum[RIGHT][i] = outwards->momentum[LEFT][k];
    }
    return SWE_OK;
}

swe_status swi_find_fluxes(const pipeline *p, int axis, int j, span window, const upcoming *next) {
    const numerics *with = p->job->numerics;
    const size_t first = index_of(p, window.from), count = span_length(window);
    const side_cells cells[] = {cells_beside(p, axis, j, LEFT, first),
                                cells_beside(p, axis, j, RIGHT, first)};
    face_fluxes *flux = SHIFTED(&row_at(p, j)->flux[axis], first);
    face_blocks rough = ~(face_blocks)0;
    if (with->fuses_faces) {
        rough = swi_fluxes_fused(with, count, cells, p->work->faces.side, flux, next);
    } else {
        ask_for(next, 0, count);
        extend(p->isa, count, cells, &p->work->faces);
        TRY(swi_solve_faces(with, 0, count, &p->work->faces, flux));
    }
    links_at(p, j)->is_rough |= rough != 0;
    if (rough && climbs_steps(with)) TRY(swi_redo_steps(p, axis, j, window, rough, cells, flux));
    return redo_edges(p, axis, j, window, cells, flux);
}
