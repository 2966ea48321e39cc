/* The halo: the nodes that a subdomain only reads. Each sweep gets their water at its own time. */
#include "core/kernel.h"
#include "time/local/grid.h"

/* With a width that the compiler knows, a node is one vector. */
#define BY_WIDTH(g, function, ...)                                                                 \
    ((g)->graph.shift == 0 ? function(g, 1, __VA_ARGS__) : function(g, LANES, __VA_ARGS__))

INLINE double *kept_values(const grid *g, size_t width, size_t place, size_t when, size_t field) {
    return g->kept + ((place * MOMENTS + when) * CONSERVED + field) * width;
}

/* Copies the nodes that are ahead to the kept values, or from them. */
INLINE void exchange_with(const grid *g, size_t width, water other, size_t when, bool keeps) {
    for (size_t k = 0; k < g->ahead_count; k++) UNROLLED for (size_t n = 0; n < CONSERVED; n++) {
            double *kept = kept_values(g, width, k, when, n),
                   *values = other.of[n] + g->halo[k] * width;
            memcpy(keeps ? kept : values, keeps ? values : kept, width * sizeof *kept);
        }
}

KERNEL(keep, (const grid *g), (g)) {
    BY_WIDTH(g, exchange_with, start_of(g)->water, BEFORE, true);
    BY_WIDTH(g, exchange_with, end_of(g)->water, AFTER, true);
}

KERNEL(restore, (const grid *g), (g)) {
    BY_WIDTH(g, exchange_with, start_of(g)->water, BEFORE, false);
    if (g->is_end_filled) BY_WIDTH(g, exchange_with, end_of(g)->water, AFTER, false);
}

void swi_keep_halo(grid *g) {
    size_t ahead = 0, end = g->chosen.other_count;
    for (size_t k = 0; k < g->chosen.other_count; k++) {
        const uint32_t node = g->chosen.others[k];
        g->halo[ahead] = g->halo[end - 1] = node;
        ahead += g->is_ahead[node];
        end -= !g->is_ahead[node];
    }
    g->ahead_count = ahead;
    g->before = start_of(g)->water;
    g->is_end_filled = false;
    keep(g->numerics.isa, g);
}

void swi_restore_halo(const grid *g) { restore(g->numerics.isa, g); }

INLINE void fill_nodes(const grid *g, size_t width, water filled, double time) {
    for (size_t k = 0; k < g->ahead_count; k++) {
        const period step = g->step[g->halo[k]];
        const double along = clamp((time - step.from) / (step.to - step.from), 0, 1);
        UNROLLED for (size_t n = 0; n < CONSERVED; n++) {
            const double *before = kept_values(g, width, k, BEFORE, n),
                         *after = kept_values(g, width, k, AFTER, n);
            double *values = filled.of[n] + g->halo[k] * width;
            _Pragma("GCC unroll 1") FOR_EACH (i, width) values[i] =
                before[i] + along * (after[i] - before[i]);
        }
    }
    if (filled.of[MASS] == g->before.of[MASS]) return;
    for (size_t k = g->ahead_count; k < g->chosen.other_count; k++)
        UNROLLED for (size_t n = 0; n < CONSERVED; n++) {
            const size_t first = g->halo[k] * width;
            memcpy(filled.of[n] + first, g->before.of[n] + first, width * sizeof(double));
        }
}

KERNEL(fill, (const grid *g, const vector *filled, double time), (g, filled, time)) {
    BY_WIDTH(g, fill_nodes, filled->water, time);
}

static void follow(const grid *g, size_t leader, size_t cell, const water *stage) {
    if (g->is_ahead[cell >> g->graph.shift]) return;
    double *const *start = start_of(g)->water.of;
    const double share = following_share(start[MASS][cell], start[MASS][leader],
                                         stage->of[MASS][leader] - start[MASS][leader]);
    for (size_t n = 0; n < g->system.fields; n++)
        stage->of[n][cell] = start[n][cell] + share * (stage->of[n][leader] - start[n][leader]);
}

/* In a channel the next cell follows too, since the first one's slopes are found from it. */
static void follow_stage(const grid *g, const water *stage) {
    const subdomain *p = &g->chosen.domain;
    for (size_t n = 0; n < p->interfaces.count; n++) {
        const face_pair c = pair_in(&p->interfaces, n);
        follow(g, c.own.cell, c.other.cell, stage);
        if (dimensions_of(g->mesh) == 2) continue;
        const node_list beside = nodes_beside(&g->graph, c.other.cell);
        for (size_t k = 0; k < beside.count; k++)
            if (ring_of(p, beside.all[k]) == 2) follow(g, c.own.cell, beside.all[k], stage);
    }
}

void swi_fill_halo(grid *g, const vector *filled, double time) {
    g->is_end_filled |= filled == end_of(g);
    fill(g->numerics.isa, g, filled, time);
    if (filled != start_of(g) && filled != &g->midway) follow_stage(g, &filled->water);
}
