/* The last phases: what each cell can give, its balance, and how fast its waves are. */
#include "core/error.h"
#include "operator/polygons/sweep.h"

/* As on a raster, a cell that would give more than it has gives just that. */
swe_status swi_polygons_find_shares(const polygon_strip *s) {
    const double *depth = s->job->base->water.of[MASS];
    const span touched = s->state->touched;
    for (size_t cell = (size_t)touched.from; cell < (size_t)touched.to; cell++) {
        if (!s->op->is_touched[cell]) continue;
        if (s->job->mode >= SWEEP_WAVES) swi_apply_corrections(s, cell);
        double outflow = 0;
        for (size_t k = s->cells->first_side[cell]; k < s->cells->first_side[cell + 1]; k++)
            outflow += s->cells->links[k].length * greater(0, s->op->flux[k].of[WATER_FLUX]);
        const double asked = s->job->dt * s->cells->per_area[cell] * outflow,
                     available = GIVEN_AT_MOST * depth[cell];
        s->op->share[cell] =
            s->job->mode != SWEEP_RATE && asked > available ? available / asked : 1;
    }
    return SWE_OK;
}

/* The water that stays keeps its momentum. The pressure acts for the whole step. */
INLINE side_flux flux_given(const polygon_operator *op, size_t cell, size_t k) {
    const side_link *link = &op->cells.links[k];
    side_flux flux = op->flux[k];
    const double mass = flux.of[WATER_FLUX];
    const size_t giver = mass < 0 ? link->neighbour : cell;
    if (giver == NONE || op->share[giver] == 1 || mass == 0) return flux;
    const double share = op->share[giver];
    flux.of[WATER_FLUX] *= share;
    flux.of[NORMAL_FLUX] -=
        (1 - share) * mass *
        (op->midway_u[giver] * link->normal_x + op->midway_v[giver] * link->normal_y);
    flux.of[TANGENTIAL_FLUX] *= share;
    return flux;
}

static cell_water net_outflow(const polygon_strip *s, size_t cell) {
    cell_water out = {{0}};
    for (size_t k = s->cells->first_side[cell]; k < s->cells->first_side[cell + 1]; k++) {
        const side_link *link = &s->cells->links[k];
        const side_flux flux = flux_given(s->op, cell, k);
        const double normal = flux.of[NORMAL_FLUX], tangential = flux.of[TANGENTIAL_FLUX];
        out.of[MASS] += link->length * flux.of[WATER_FLUX];
        out.of[MOMENTUM_X] +=
            link->length * (normal * link->normal_x - tangential * link->normal_y);
        out.of[MOMENTUM_Y] +=
            link->length * (normal * link->normal_y + tangential * link->normal_x);
        if (link->neighbour == NONE && link->twin != NONE)
            s->job->rim_flow[link->twin] = link->length * flux.of[WATER_FLUX];
    }
    return out;
}

static void balance(const polygon_strip *s, size_t cell) {
    const bool is_rate = s->job->mode == SWEEP_RATE;
    cell_water w = is_rate ? (cell_water){{0}} : water_in_cell(&s->job->base->water, cell);
    if (s->op->is_touched[cell]) {
        const cell_values *own = &s->op->start[cell];
        const double old = greater(w.of[MASS], own->depth);
        const double ratio = s->job->dt * s->cells->per_area[cell];
        const cell_water out = net_outflow(s, cell);
        for (size_t n = 0; n < CONSERVED; n++) w.of[n] -= ratio * out.of[n];
        if (!is_rate && w.of[MASS] < NEARLY_EMPTY * old) {
            w.of[MOMENTUM_X] = momentum_of_last_drop(old, own->u, w.of[MASS], w.of[MOMENTUM_X]);
            w.of[MOMENTUM_Y] = momentum_of_last_drop(old, own->v, w.of[MASS], w.of[MOMENTUM_Y]);
        }
    }
    for (size_t n = 0; n < CONSERVED; n++) s->job->to->water.of[n][cell] = w.of[n];
}

void swi_list_host_cells(const polygon_strip *s, size_t first, size_t count) {
    for (size_t i = 0; i < count; i++) s->work->cell[i] = host_cell(s->cells->mesh, first + i);
}

swe_status swi_polygons_update(const polygon_strip *s) {
    const polygon_operator *op = s->op;
    const size_t first = (size_t)s->state->touched.from, count = span_length(s->state->touched);
    swi_vector_open_strip(s->job->to, &op->base.tiles, 0, s->index, s->state->touched);
    if (count == 0) return SWE_OK;
    for (size_t i = 0; i < count; i++) balance(s, first + i);

    strip *scratch = s->work->scratch;
    double *infiltrated = memset(scratch[CELL_WORK_STRIPS], 0, count * sizeof(double));
    if (s->with->scheme->source_count > 0) swi_list_host_cells(s, first, count);
    const cell_strip run = {first,
                            count,
                            {count, s->work->cell, op->midway_depth + first, op->midway_u + first,
                             op->midway_v + first},
                            {scratch[0], scratch[1]},
                            infiltrated};
    TRY(swi_finish_cells(s->job, &run));
    for (size_t i = 0; i < count && s->job->exchanges[INFILTRATION].field; i++)
        s->state->infiltrated += infiltrated[i] * s->cells->area[first + i];
    return s->job->mode == SWEEP_RATE ? SWE_OK : swi_polygons_settle(s);
}

/* Σ L (|u·n| + c) / 2A, which on a raster is the sum over both directions. */
double swi_polygon_signal_rate(const layout *cells, double gravity, size_t cell, cell_water held) {
    double flow = 0, perimeter = 0;
    for (size_t k = cells->first_side[cell]; k < cells->first_side[cell + 1]; k++) {
        const side_link *link = &cells->links[k];
        flow += link->length *
                fabs(held.of[MOMENTUM_X] * link->normal_x + held.of[MOMENTUM_Y] * link->normal_y);
        perimeter += link->length;
    }
    const double h = held.of[MASS];
    return 0.5 * cells->per_area[cell] *
           (flow / greater(h, DRY_DEPTH) + perimeter * sqrt(gravity * h));
}

swe_status swi_polygons_settle(const polygon_strip *s) {
    vector *state = s->job->to;
    double *const *of = state->water.of, fastest = 0;
    const span used = state->used[s->index];
    for (size_t cell = (size_t)used.from; (int)cell < used.to; cell++) {
        if (!(of[MASS][cell] > DRY_DEPTH)) of[MOMENTUM_X][cell] = of[MOMENTUM_Y][cell] = 0;
        if (of[MASS][cell] == 0) continue;
        const double rate = swi_polygon_signal_rate(s->cells, s->with->gravity, cell,
                                                    water_in_cell(&state->water, cell));
        fastest = greater(fastest, rate >= 0 ? rate : INFINITY);
    }
    s->state->fastest = fastest;
    swi_vector_trim_strip(state, &s->op->base.tiles, 0, s->index);
    return SWE_OK;
}
