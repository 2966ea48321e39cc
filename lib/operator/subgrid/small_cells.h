/* What lets a cell with little water take the whole step: small cells hand on what they cannot
 * hold, and no cell gives more than it holds and surely gets. */
#ifndef SWI_OPERATOR_SUBGRID_SMALL_CELLS_H
#define SWI_OPERATOR_SUBGRID_SMALL_CELLS_H

#include "operator/subgrid/fluxes.h"
#include "physics/positivity.h"

INLINE void set_flag(const subgrid_arrays *a, size_t block, unsigned flag, bool is_set) {
    a->flags[block] = (uint8_t)(is_set ? a->flags[block] | flag : a->flags[block] & ~flag);
}

/* A cell's surface is the mean over the rise that would balance its flows. It may be far less than
 * the present one, if the water is about to sink below its row of the table. */
INLINE bool are_any_small(const subgrid_sweep *s, size_t row, size_t place) {
    const subgrid_arrays *a = &s->at;
    real net = load(a->gain + place), stiffness = {0}, slack = {0};
    FOR_SIDES (a, place, net -= outflow_by(a, by), stiffness += fetch(a->stiffness, by.own))
        ;
    const real foot = load(a->cell_rows[place / CELLS_IN_BLOCK].area + place % CELLS_IN_BLOCK);
    const truth may_narrow = (load(a->mass + place) + s->dt * net < foot) & (stiffness > 0),
                may_be_small = (may_narrow | (s->dt * stiffness > load(a->wet + place))) &
                               (load(a->cover + place) > 0);
    if (MAY_HOLD(may_be_small)) {
        double over_rise[REAL_LANES];
        stiffness = where(may_be_small, stiffness, 1);
        store(over_rise, net / stiffness);
        swi_wet_over_rise(s->op, row, place, lanes_where(may_be_small), over_rise);
        slack = where(may_be_small, slack_of(REAL(s->dt), load(over_rise), stiffness), 0);
    }
    store(a->net + place, net);
    store(a->slack + place, slack);
    store(a->rise[0] + place, slack * net);
    store(a->rise[1] + place, REAL(0));
    return MAY_HOLD(slack > 0);
}

PHASE find_small_cells(const subgrid_sweep *s, size_t row, row_findings *found) {
    found->has_small_cell = false;
    FOR_SWEPT(&s->at, row, block) {
        bool has_any = false;
        FOR_VECTORS (block, place) has_any |= are_any_small(s, row, place);
        set_flag(&s->at, block, HAS_SMALL_CELL, has_any);
        found->has_small_cell |= has_any;
    }
}

/* Half of a red–black sweep, in which a small cell takes in what its neighbours hand on. The last
 * is for both colours, since a link may join two cells of one. */
PHASE relax_small_cells(const subgrid_sweep *s, size_t row, row_findings *found) {
    const subgrid_arrays *a = &s->at;
    if (!found->has_small_cell) return;
    const double *known = a->rise[s->turn];
    const truth is_due = in_lanes(s->is_last_turn                              ? 0xff
                                  : (s->first_row + row + (size_t)s->turn) % 2 ? 0x55
                                                                               : 0xaa);
    FOR_SWEPT(a, row, block)
    if (a->flags[block] & HAS_SMALL_CELL)
        FOR_VECTORS (block, place) {
            real net = load(a->net + place);
            FOR_SIDES (a, place, net += fetch(a->stiffness, by.other) * fetch(known, by.place))
                ;
            store(a->rise[!s->turn] + place,
                  where(is_due, load(a->slack + place) * net, load(known + place)));
        }
}

/* The rise in a small cell adds to its outflows, and by half its pressure to the faces'. The sweeps
 * have not converged, and the smaller of two small cells could not hold what is left over. So their
 * face takes the larger one's rise from before the last sweep, which the smaller has balanced. */
INLINE void feel_rises(const subgrid_sweep *s, face_view f) {
    const subgrid_arrays *a = &s->at;
    const real last[] = {fetch(a->rise[0], f.place[0]), fetch(a->rise[0], f.place[1])};
    if (!MAY_HOLD((last[0] != 0) | (last[1] != 0))) return;
    const truth are_small = (last[0] != 0) & (last[1] != 0),
                is_first_smaller = fetch(a->wet, f.place[0]) < fetch(a->wet, f.place[1]);
    const real rise[] = {
        where(are_small & ~is_first_smaller, fetch(a->rise[1], f.place[0]), last[0]),
        where(are_small & is_first_smaller, fetch(a->rise[1], f.place[1]), last[1])};
    const size_t ahead = f.slot + a->slots;
    const real pressure = 0.5 * s->g * load(a->least_area + f.slot) * (rise[0] - rise[1]);
    store(a->flow + f.slot, load(a->flow + f.slot) + (load(a->stiffness + f.slot) * rise[0] -
                                                      load(a->stiffness + ahead) * rise[1]));
    store(a->thrust + f.slot, load(a->thrust + f.slot) - pressure);
    store(a->thrust + ahead, load(a->thrust + ahead) + pressure);
}

PHASE hand_on(const subgrid_sweep *s, size_t row, row_findings *found) {
    (void)found;
    FOR_FACES(&s->at, row, feel_rises(s, faces));
}

/* What a cell has to give, with the neighbours' shares of its inflows; or if those are NULL, none.
 */
INLINE real share_of_outflows(const subgrid_sweep *s, size_t place, const double *shares) {
    const subgrid_arrays *a = &s->at;
    real in = load(a->gain + place), out = {0};
    FOR_SIDES (a, place, {
        const real flow = outflow_by(a, by);
        out += greater(0, flow);
        if (shares) in += greater(0, -flow) * fetch(shares, by.place);
    })
        ;
    const real held = load(a->mass + place) + s->dt * in;
    const truth is_short = (mass_to_spare(held, s->dt * out) < 0) & (load(a->cover + place) > 0);
    return MAY_HOLD(is_short) ? where(is_short, outflow_share(held, s->dt * out), 1) : REAL(1);
}

PHASE limit_outflows(const subgrid_sweep *s, size_t row, row_findings *found) {
    const subgrid_arrays *a = &s->at;
    found->is_overdrawn = false;
    FOR_SWEPT(a, row, block) {
        bool has_any = false;
        FOR_VECTORS (block, place) {
            const real share = share_of_outflows(s, place, NULL);
            store(a->share[0] + place, share);
            store(a->share[1] + place, share);
            has_any |= MAY_HOLD(share < 1);
        }
        set_flag(a, block, IS_OVERDRAWN, has_any);
        found->is_overdrawn |= has_any;
    }
}

/* The shares only grow, so what is counted here does come. */
PHASE count_inflows(const subgrid_sweep *s, size_t row, row_findings *found) {
    const subgrid_arrays *a = &s->at;
    if (!found->is_overdrawn) return;
    FOR_SWEPT(a, row, block)
    if (a->flags[block] & IS_OVERDRAWN)
        FOR_VECTORS (block, place)
            store(a->share[!s->turn] + place, share_of_outflows(s, place, a->share[s->turn]));
}

#endif
