/* The raster's kernels: loops over the stages of stages.h. One file for each instruction set
 * includes this, with its own REAL_LANES. */
#ifndef SWI_OPERATOR_RASTER_KERNELS_H
#define SWI_OPERATOR_RASTER_KERNELS_H

#include "operator/raster/faces.h"
#include "operator/raster/links.h"
#include "operator/raster/one_pass.h"

/* Deep water at the ends of a window must not pass for a shore. */
INLINE void repeat_ends(row_strips *r, row_run run) {
    UNROLLED for (int n = 0; n < 2; n++) {
        double *values = n ? r->bed : r->start.depth;
        values[run.first - 1] = values[run.first];
        values[run.end] = values[run.end - 1];
    }
}

/* Each kernel copies the sweep, so that the compiler knows that no store changes it. */
ROW_KERNEL void load_row(const row_sweep *tile, row_run run) {
    const row_sweep s = *tile;
    const size_t start = row_start(&s, run.j);
    row_strips *r = row_at(&s, run.j);
    FOR_VECTORS (i, run) load_cells(tile, &s, start, r, i);
    repeat_ends(r, run);
}

/* A dry cell's slopes matter only beside water, or if the predictor wets it. */
ROW_KERNEL void find_wet(const row_sweep *s, row_run run) {
    const three_rows r = rows_round(s, run.j);
    const bool sweeps_dry_land = s->sweeps_dry_land;
    vector_list *wet = &s->work->wet, dry;
    dry.count = 0;
    FOR_VECTORS (i, run) {
        const double *own = r.here->start.depth + i;
        const real nearby = (load(own - 1) + load(own)) +
                            (load(own + 1) + load(r.south->start.depth + i)) +
                            load(r.north->start.depth + i);
        const bool is_wet = MAY_HOLD(nearby > 0) | sweeps_dry_land |
                            ((r.edges[i / BLOCK].open & ~r.edges[i / BLOCK].walls) != 0);
        add_vector(wet, i, is_wet);
        add_vector(&dry, i, !is_wet);
    }
    const real none = REAL(0);
    row_slopes *slopes = slopes_at(s, run.j);
    FOR_LISTED (i, &dry) {
        put_water(&r.here->midway, i, (primitive){none, none, none});
        FOR_AXES (axis) {
            face_fluxes *flux = &r.here->flux[axis];
            double *const cleared[] = {slopes->half[axis][AHEAD][DEPTH],
                                       r.here->force[axis],
                                       flux->mass,
                                       flux->tangential,
                                       flux->momentum[LEFT],
                                       flux->momentum[RIGHT]};
            UNROLLED for (int n = 0; n < 6; n++) store(cleared[n] + i, none);
        }
    }
    /* The window's first face must not pass for a shore either. */
    r.here->midway.depth[run.first - 1] = r.here->start.depth[run.first];
    FOR_VARIABLES (n) slopes->half[X][AHEAD][n][run.first - 1] = 0;
    r.here->flux[X].mass[run.end] = 0; /* a stale one would seem to overdraw the last cell */
}

ROW_KERNEL void find_jumps(const row_sweep *s, row_run run) {
    const three_rows r = rows_round(s, run.j);
    FOR_VECTORS (i, run) {
        const jumps d = jumps_round(s, r, i);
        FOR_AXES (axis) {
            FOR_WAYS (way) put_deltas(s->work->jump[axis][way], i, d.to[axis][way]);
            store(slopes_at(s, run.j)->bed[axis] + i, d.bed[axis][BEHIND] + d.bed[axis][AHEAD]);
        }
        store(s->work->per_depth + i, inverse_depth(load(r.here->start.depth + i)));
        store(s->work->bend + i, greatest_bend(&d));
    }
}

/* The plug-ins leave whole slopes. Returns the mean of a cell's two halves. */
INLINE deltas halve_slopes(const row_sweep *s, strip (*slope)[VARIABLES], size_t i) {
    deltas ahead = scaled_by(REAL(0.5), deltas_in(slope[AHEAD], i));
    put_deltas(slope[AHEAD], i, ahead);
    if (s->is_linear) return ahead;
    const deltas behind = scaled_by(REAL(0.5), deltas_in(slope[BEHIND], i));
    put_deltas(slope[BEHIND], i, behind);
    FOR_VARIABLES (n) ahead.of[n] = 0.5 * (behind.of[n] + ahead.of[n]);
    return ahead;
}

INLINE void shape_vector(built_in_limiter limiter, const row_sweep *s, three_rows r,
                         row_slopes *slopes, size_t i) {
    deltas half[AXES];
    if (limiter == PLUGIN_SLOPES) {
        FOR_AXES (axis) half[axis] = halve_slopes(s, slopes->half[axis], i);
    } else {
        const jumps d = jumps_round(s, r, i);
        FOR_AXES (axis) store(slopes->bed[axis] + i, d.bed[axis][BEHIND] + d.bed[axis][AHEAD]);
        find_slopes(s, limiter, load(r.here->start.depth + i), &d, half);
        FOR_AXES (axis) put_deltas(slopes->half[axis][AHEAD], i, half[axis]);
    }
    const primitive start = water_in(&r.here->start, i);
    put_water(&r.here->midway, i, s->predicts ? predict(s, start, half) : start);
}

/* Friction's roots and division are long chains, so its two halves trail the slopes by a vector
 * each. */
INLINE void reconstruct_by(built_in_limiter limiter, const row_sweep *tile, int j) {
    const row_sweep s = *tile;
    const three_rows r = rows_round(&s, j);
    const size_t start = row_start(&s, j), later = row_start(&s, j + 2), count = s.work->wet.count,
                 slowed = s.predicts && s.roughness ? count : 0;
    const uint16_t *wet = s.work->wet.index;
    row_water *midway = &r.here->midway;
    double *resistance = s.work->bend;
    for (size_t k = 0; k < count + 2; k++) {
        if (k - 2 < slowed) {
            const size_t i = wet[k - 2];
            const real kept = kept_at_depth(load(midway->depth + i), load(resistance + i));
            FOR_AXES (axis)
                store(midway->velocity[axis] + i, load(midway->velocity[axis] + i) * kept);
        }
        if (k < count) {
            fetch_inputs(&s, later, wet[k]);
            shape_vector(limiter, &s, r, slopes_at(&s, j), wet[k]);
        }
        if (k - 1 < slowed) {
            const size_t i = wet[k - 1];
            const primitive w = water_in(midway, i);
            store(resistance + i, friction_depth(w.depth) *
                                      manning_resistance(REAL(s.gravity), REAL(0.5 * s.dt),
                                                         field_at(tile, &s, s.roughness + start, i),
                                                         w.depth, w.u, w.v));
        }
    }
}

/* The default has loops of its own. The other methods share theirs, and branch within it. */
ROW_KERNEL void reconstruct(const row_sweep *s, int j) {
    if (s->limiter == MC) reconstruct_by(MC, s, j);
    else reconstruct_by(s->limiter, s, j);
}

ROW_KERNEL void impose(const row_sweep *s, int j) {
    FOR_MARKED (i, s->work->marks) impose_fluxes(imposed_in(s), row_at(s, j)->flux, i);
}

ROW_KERNEL void clear_imposed(const row_sweep *s) {
    imposed_row *row = imposed_in(s);
    const real none = REAL(0);
    FOR_MARKED (i, s->work->marks)
        FOR_AXES (axis) {
            FOR_WAYS (n) store(row->weight[axis][n] + i, none);
            put_flux(&row->added[axis], i, (face_flux){none, none, none}, none, none);
        }
    s->work->marks = 0;
}

ROW_KERNEL void list_overdrawn(const row_sweep *tile, row_run run, cell_list *found) {
    const row_sweep s = *tile;
    const row_strips *r = row_at(&s, run.j), *north = row_at(&s, run.j + 1);
    const double *held = s.base[0] + row_start(&s, run.j);
    FOR_VECTORS (i, run) {
        const unsigned lanes =
            lanes_where(spare_depth(&s, r, north, i, field_at(tile, &s, held, i)) < 0);
        if (lanes) add_cells(found, lanes, indices_from(i));
    }
}

ROW_KERNEL void balance(const row_sweep *tile, row_run run, cell_list *films) {
    const row_sweep s = *tile;
    const three_rows r = rows_round(&s, run.j);
    const size_t start = row_start(&s, run.j);
    FOR_VECTORS (i, run) {
        const size_t cell = cell_at(&s, start, i), count = run.end - i;
        const conserved held =
            s.base[0] ? stored_water(s.base, cell, count) : (conserved){REAL(0), REAL(0), REAL(0)};
        conserved w = balance_cells(&s, r.here, r.north, i, held);
        const unsigned lanes = s.base[0] ? restrain_films(&s, r, i, held.h, &w) : 0;
        store_water(s.to, cell, count, w);
        if (lanes)
            add_cells(films, count < REAL_LANES ? lanes & ((1U << count) - 1) : lanes,
                      indices_from(i));
    }
}

ROW_KERNEL void finalise(const row_sweep *tile, row_run run, findings *so_far) {
    const row_sweep s = *tile;
    const size_t start = row_start(&s, run.j) + (size_t)s.origin;
    const double *const *to = (const double *const *)s.to;
    vector_list wet;
    wet.count = 0;
    FOR_VECTORS (i, run) {
        const conserved w = stored_water(to, start + i, run.end - i);
        add_vector(&wet, i,
                   MAY_HOLD((fabs(w.h) + load_some(s.from[0] + (start + i), run.end - i)) +
                                (fabs(w.qx) + fabs(w.qy)) !=
                            0));
    }
    if (s.flow_fold) fold_flow_of_listed(tile, run, &wet);
    double *resistance = s.work->bend;
    if (s.roughness)
        FOR_LISTED (i, &wet) {
            const conserved w = stored_water(to, start + i, run.end - i);
            store(resistance + i,
                  manning_resistance(REAL(s.gravity), REAL(s.dt),
                                     load_some(s.roughness + (start + i), run.end - i), w.h, w.qx,
                                     w.qy));
        }
    if (s.roughness)
        FOR_LISTED (i, &wet)
            store(resistance + i,
                  kept_at_depth(load_some(to[0] + (start + i), run.end - i), load(resistance + i)));
    findings found = *so_far;
    real fastest = REAL(found.fastest);
    FOR_LISTED (i, &wet) {
        const conserved w = stored_water(to, start + i, run.end - i);
        const real kept = s.roughness ? load(resistance + i) : REAL(1);
        finalise_cells(&s, start + i, run.end - i, (conserved){w.h, w.qx * kept, w.qy * kept},
                       block_at(i), &found, &fastest);
    }
    found.fastest = greatest_lane(fastest);
    *so_far = found;
}

#define ROW_KERNELS                                                                                \
    {                                                                                              \
        REAL_LANES, one_pass, load_row, find_wet, find_jumps, reconstruct, solve_faces,            \
            find_sides, list_steps, impose, clear_imposed, link_banks, list_overdrawn, balance,    \
            finalise                                                                               \
    }

#endif
