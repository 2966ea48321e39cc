/* A host's law along a line gives one discharge for the whole of it, from the mean level on each
 * side. That is shared among its faces as critical flow would be. */
#include "core/root.h"
#include "hydraulics/barriers/layout.h"

enum { LEFT, RIGHT };

/* A little goes to a face whose far cell is above the water, since a law may pump. */
static double supply_of(const traced_face *on, const side_water *from, double ground) {
    const double over = greater(0, from->level - ground);
    return length_of_stretch(on) * (over * sqrt(over) + 1e-6 * from->depth * sqrt(from->depth));
}

static const side_water *water_on(const stretch *s, const face_water *w, size_t side) {
    return (w->way * (double)s->on->sign > 0) == (side == LEFT) ? &w->upper : &w->lower;
}

double swi_host_law_flow(const barrier_set *set, const stretch *s, const face_water *w) {
    const barrier *b = &set->layout->barriers[s->structure];
    if (b->law_flow == 0) return 0;
    const size_t giver = b->law_flow > 0 ? LEFT : RIGHT;
    return w->way * (double)s->on->sign * b->law_flow *
           supply_of(s->on, water_on(s, w, giver), w->ground) /
           set->layout->sums[b->law].supply[giver];
}

static void add_stretch(const barrier_set *set, size_t index, const water *inside, double g) {
    const barrier_layout *layout = set->layout;
    const stretch *s = &layout->stretches[index];
    const size_t face = layout->meters[index].face;
    const face_water w =
        face_water_of(water_beside(set, inside, face, 0), water_beside(set, inside, face, 1),
                      s->on->bed[0], s->on->bed[1], s->on->true_normal, g);
    law_sums *sums = &layout->sums[layout->barriers[s->structure].law];
    const double fullness = swi_fullness_of(set, face, w.upper.level),
                 length = fullness * length_of_stretch(s->on);
    for (size_t side = LEFT; side <= RIGHT; side++) {
        const side_water *own = water_on(s, &w, side);
        sums->volume[side] += length * own->depth;
        sums->moment[side] += length * own->depth * own->level;
        sums->lowest[side] = lesser(sums->lowest[side], own->bed);
        sums->supply[side] += fullness * supply_of(s->on, own, w.ground);
    }
    const double width = fullness * span_of(layout, face);
    sums->admittance += width * greater(w.upper.celerity, w.lower.celerity);
    sums->arriving += width * w.way * (double)s->on->sign * 0.5 * (w.upper.flow + w.lower.flow);
}

typedef struct {
    const structure *structure;
    const law_sums *sums;
    double gravity, impedance; /* on each side */
    double least, most;
    swe_status *status;
} law_search;

/* The law's flow once the left has fallen by `shift`, and the right has risen by as much. */
static double ask(const law_search *p, double shift) {
    double level[2], flow = 0;
    for (size_t side = LEFT; side <= RIGHT; side++) {
        const law_sums *sums = p->sums;
        const double mean =
            sums->volume[side] > 0 ? sums->moment[side] / sums->volume[side] : sums->lowest[side];
        level[side] = greater(sums->lowest[side], side == LEFT ? mean - shift : mean + shift);
    }
    if (*p->status == SWE_OK)
        *p->status = swi_ask_law(p->structure, p->gravity, p->structure->time, level[LEFT],
                                 level[RIGHT], &flow);
    return clamp(flow, p->least, p->most);
}

static double excess_flow(const void *context, double flow) {
    const law_search *p = context;
    return flow - ask(p, p->impedance * (flow - p->sums->arriving));
}

/* As in flow_through(), the waves count only as far as the law is stiff. A side gives no more than
 * critical flow, unless it is a pump's sump. */
static double solve_law(law_search *p) {
    const law_sums *sums = p->sums;
    if (sums->admittance <= 0) return 0;
    const double g = p->gravity;
    p->most = sums->supply[LEFT] > 0
                  ? sums->volume[LEFT] * sqrt(g * (sums->moment[LEFT] / sums->volume[LEFT] -
                                                   sums->lowest[LEFT] + DRY_DEPTH))
                  : 0;
    p->least = sums->supply[RIGHT] > 0
                   ? -sums->volume[RIGHT] * sqrt(g * (sums->moment[RIGHT] / sums->volume[RIGHT] -
                                                      sums->lowest[RIGHT] + DRY_DEPTH))
                   : 0;
    const double flow = ask(p, 0), shift = LEAST_FALL + 0.05 * fabs(flow) / sums->admittance;
    const double slope = (ask(p, -shift) - ask(p, shift)) / (2 * shift);
    p->impedance = greater(0, 1 / sums->admittance - 0.5 / greater(SMALL, slope));
    if (p->impedance == 0) return flow;
    const double low = lesser(flow, sums->arriving), high = greater(flow, sums->arriving);
    return clamp(high > low ? swi_rising_root(excess_flow, p, low, high) : flow, p->least, p->most);
}

swe_status swi_solve_host_laws(const barrier_set *set, const numerics *with, const water *inside) {
    const barrier_layout *layout = set->layout;
    if (layout->law_count == 0) return SWE_OK;
    const size_t bytes = layout->law_count * sizeof *layout->sums;
    for (size_t k = 0; k < layout->law_count; k++)
        layout->sums[k] = (law_sums){.lowest = {INFINITY, INFINITY}};
    TRY(swi_ordered_sum_begin(set->mesh->team, layout->sums, bytes));
    const group_range own = own_faces(set);
    for (size_t k = layout->first[own.first]; k < layout->first[own.end]; k++)
        if (set->structures->all[layout->meters[k].structure].law)
            add_stretch(set, k, inside, with->gravity);
    swe_status status = swi_ordered_sum_end(set->mesh->team, layout->sums, bytes);
    for (size_t k = 0; k < layout->count && status == SWE_OK; k++) {
        const structure *s = &set->structures->all[k];
        if (!s->law || !is_barrier(s)) continue;
        if (with->within)
            return FAIL(SWE_UNSUPPORTED,
                        "structure '%s': a host's law along a line needs the water of all its "
                        "cells at one time, so it cannot have local steps",
                        s->name);
        barrier *b = &layout->barriers[k];
        b->law_flow =
            solve_law(&(law_search){s, &layout->sums[b->law], with->gravity, .status = &status});
    }
    return status;
}
