/* The nodes that a part only reads. Each sweep gets their water at its own time. */
#include "core/kernel.h"
#include "stepper/local/grid.h"

/* With a width that the compiler knows, a node is one vector. */
#define BY_WIDTH(g, function, ...)                                                                 \
    ((g)->graph.shift == 0 ? function(g, 1, __VA_ARGS__) : function(g, LANES, __VA_ARGS__))

static node_list outsiders_of(const grid *g) {
    return (node_list){g->chosen.others, g->chosen.other_count};
}

INLINE double *kept_values(const grid *g, size_t width, size_t outsider, size_t when,
                           size_t field) {
    return g->outsiders + ((outsider * MOMENTS + when) * CONSERVED + field) * width;
}

/* Copies to the kept values or from them. Only a node that is ahead has any after its step. */
INLINE void exchange_with(const grid *g, size_t width, const vector *other, size_t when,
                          bool keeps) {
    const node_list nodes = outsiders_of(g);
    for (size_t k = 0; k < nodes.count; k++) {
        if (when == AFTER && !g->is_ahead[nodes.all[k]]) continue;
        UNROLLED for (size_t n = 0; n < CONSERVED; n++) {
            double *kept = kept_values(g, width, k, when, n),
                   *values = other->water.of[n] + nodes.all[k] * width;
            memcpy(keeps ? kept : values, keeps ? values : kept, width * sizeof *kept);
        }
    }
}

void swi_keep_outsiders(grid *g) {
    g->is_end_filled = false;
    BY_WIDTH(g, exchange_with, start_of(g), BEFORE, true);
    BY_WIDTH(g, exchange_with, end_of(g), AFTER, true);
}

void swi_restore_outsiders(const grid *g) {
    BY_WIDTH(g, exchange_with, start_of(g), BEFORE, false);
    if (g->is_end_filled) BY_WIDTH(g, exchange_with, end_of(g), AFTER, false);
}

INLINE void fill(const grid *g, size_t width, const vector *filled, double time) {
    const node_list nodes = outsiders_of(g);
    for (size_t k = 0; k < nodes.count; k++) {
        const bool is_ahead = g->is_ahead[nodes.all[k]];
        const period step = g->step[nodes.all[k]];
        const double along = is_ahead ? clamp((time - step.from) / (step.to - step.from), 0, 1) : 0;
        UNROLLED for (size_t n = 0; n < CONSERVED; n++) {
            const double *before = kept_values(g, width, k, BEFORE, n),
                         *after = kept_values(g, width, k, is_ahead ? AFTER : BEFORE, n);
            double *values = filled->water.of[n] + nodes.all[k] * width;
            FOR_EACH (i, width) values[i] = before[i] + along * (after[i] - before[i]);
        }
    }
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
    const mesh_part *p = &g->chosen.part;
    for (const crossing *c = p->borders; c < p->borders + p->border_count; c++) {
        follow(g, c->cell, c->other, stage);
        if (!is_1d(g->mesh)) continue;
        const node_list beside = nodes_beside(&g->graph, c->other);
        for (size_t k = 0; k < beside.count; k++)
            if (ring_of(p, beside.all[k]) == 2) follow(g, c->cell, beside.all[k], stage);
    }
}

void swi_fill_outsiders(grid *g, const vector *filled, double time) {
    g->is_end_filled |= filled == end_of(g);
    BY_WIDTH(g, fill, filled, time);
    if (filled != start_of(g) && filled != &g->midway) follow_stage(g, &filled->water);
}
