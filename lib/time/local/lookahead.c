#include "time/local/lookahead.h"

#include "core/kernel.h"

/* Still water that is one deep, under a gravity of one, has waves of unit speed. */
static double length_of_cell(const grid *g, size_t cell) {
    if (dimensions_of(g->mesh) == 1) return g->mesh->kind->cell_size(g->mesh, cell);
    return 1 / g->op->kind->cfl_rate(g->op, 1, cell, (cell_water){{1}});
}

swe_status swi_lookahead_create(lookahead *made, const grid *g) {
    const node_graph *graph = &g->graph;
    g->op->rates = NULL;
    owned_arrays *o = &made->owned;
    free_owned(o);
    made->grid = g;
    OWN_DOUBLES(o, made->rates, graph->count << graph->shift);
    OWN_DOUBLES(o, made->lengths, graph->count << graph->shift);
    OWN_ITEMS(o, made->is_fast, graph->count);
    OWN_ITEMS(o, made->is_queued, graph->count);
    OWN_ITEMS(o, made->queue, graph->count);
    double **of_nodes[] = {&made->rate, &made->speed, &made->length, &made->felt, &made->range};
    for (size_t k = 0; k < COUNT_OF(of_nodes); k++) OWN_DOUBLES(o, *of_nodes[k], graph->count);
    TRY(o->status);
    for (size_t node = 0; node < graph->count; node++) {
        const span cells = cells_of_node(graph, node);
        made->length[node] = INFINITY;
        for (size_t cell = (size_t)cells.from; cell < (size_t)cells.to; cell++) {
            made->lengths[cell] = length_of_cell(g, cell);
            made->length[node] = lesser(made->length[node], made->lengths[cell]);
        }
    }
    g->op->rates = made->rates;
    return SWE_OK;
}

KERNEL(note_single_cells, (const lookahead *waves, size_t first, size_t count),
       (waves, first, count)) {
    FOR_EACH (i, count) {
        const double rate = greater(0, waves->rates[first + i]);
        waves->rate[first + i] = rate;
        waves->speed[first + i] = greater(0, rate * waves->lengths[first + i]);
    }
}

/* The greatest of a pack's values, by halves. */
INLINE double greatest_of(double values[LANES]) {
    UNROLLED for (size_t half = LANES / 2; half > 0; half /= 2)
        UNROLLED for (size_t i = 0; i < half; i++) values[i] = greater(values[i], values[i + half]);
    return values[0];
}

KERNEL(note_packs, (const lookahead *waves, size_t first, size_t count), (waves, first, count)) {
    for (size_t node = first; node < first + count; node++) {
        double rates[LANES], speeds[LANES];
        FOR_EACH (i, LANES) {
            rates[i] = waves->rates[node * LANES + i];
            speeds[i] = rates[i] * waves->lengths[node * LANES + i];
        }
        waves->rate[node] = greatest_of(rates);
        waves->speed[node] = greatest_of(speeds);
    }
}

void swi_note_waves(const lookahead *waves, span nodes) {
    const grid *g = waves->grid;
    (g->graph.shift == 0 ? note_single_cells : note_packs)(g->numerics.isa, waves,
                                                           (size_t)nodes.from, span_length(nodes));
}

/* A front on a dry bed runs at u + 2c, where its cell shows u + c. */
#define FRONT_SPEED 1.5

/* A wave crosses a pack of polygons in about so many of its shortest lengths. */
#define PACK_CROSSING 4.0

/* The fastest wave of one pack seldom meets the smallest cell of the next with all its speed. If it
 * does, the step's own check finds that out. */
#define PACK_LEEWAY 1.5

/* Kernels copy it, or each store of a mark would have all its members read again. */
typedef struct {
    lookahead waves;
    double dt;
    double most_rate, most_felt; /* speeds over lengths */
    double crossing;             /* in lengths */
} search;

/* From the greatest speed and rate of the nodes beside it. A step's first guess at a flux is made
 * from the neighbour's water too. */
INLINE void feel(const search *s, size_t node, double speed, double rate) {
    const lookahead *w = &s->waves;
    const double felt = greater(speed, w->speed[node]), length = w->length[node];
    const int is_fast =
        (greater(w->rate[node], 0.5 * rate) > s->most_rate) | (speed > s->most_felt * length);
    w->felt[node] = felt;
    w->range[node] = FRONT_SPEED * felt * s->dt - s->crossing * length;
    w->is_fast[node] = (uint8_t)is_fast;
}

KERNEL(feel_in_line, (const search *shared, size_t first, size_t count), (shared, first, count)) {
    const search s = *shared;
    const double *speed = s.waves.speed + first - 1, *rate = s.waves.rate + first - 1;
    FOR_EACH (i, count)
        feel(&s, first + i, greater(speed[i], speed[i + 2]), greater(rate[i], rate[i + 2]));
}

static void feel_neighbours(const search *s, span run) {
    const grid *g = s->waves.grid;
    for (size_t node = (size_t)run.from, end = (size_t)run.to; node < end; node++) {
        const size_t joint = g->graph.next_joint[node] < end ? g->graph.next_joint[node] : end;
        if (joint > node) feel_in_line(g->numerics.isa, s, node, joint - node);
        if (joint == end) return;
        node = joint;
        const node_list beside = nodes_beside(&g->graph, node);
        double speed = 0, rate = 0;
        for (size_t n = 0; n < beside.count; n++) {
            speed = greater(speed, s->waves.speed[beside.all[n]]);
            rate = greater(rate, s->waves.rate[beside.all[n]]);
        }
        feel(s, node, speed, rate);
    }
}

typedef struct {
    double speed, range;
} wave;

/* Whether it would go well beyond the waves that a fast node has. */
INLINE bool outruns(const search *s, size_t node, double range) {
    const double across = s->crossing * s->waves.length[node];
    return range - across > s->waves.range[node] + across;
}

/* A wave goes on only through nodes for which it is too fast. It cannot cross another in time.
 * Returns the queue's new length. */
INLINE size_t offer(const search *s, uint32_t node, wave from, bool is_tied, size_t queued) {
    const lookahead *w = &s->waves;
    if (w->grid->is_ahead[node]) return queued;
    w->felt[node] = greater(w->felt[node], from.speed);
    if (w->is_fast[node] && !outruns(s, node, from.range)) return queued;
    if (!(is_tied || w->felt[node] > s->most_felt * w->length[node])) return queued;
    w->range[node] = greater(w->range[node], from.range - s->crossing * w->length[node]);
    w->is_fast[node] = true;
    if (w->is_queued[node]) return queued;
    w->is_queued[node] = true;
    w->queue[queued] = node;
    return queued + 1;
}

/* Whether the last LANES nodes of the queue are in line between fast ones, and none of their waves
 * outruns a neighbour's. Most are so. */
INLINE bool is_end_calm(const search *s, size_t queued) {
    if (queued < LANES) return false;
    const lookahead *w = &s->waves;
    const uint32_t *nodes = w->queue + queued - LANES;
    const size_t first = nodes[0];
    if (w->grid->graph.next_joint[first] < first + LANES) return false;
    if (!w->is_fast[first - 1] || !w->is_fast[first + LANES]) return false;
    uint32_t any_astray = 0;
    FOR_EACH (i, LANES) any_astray |= nodes[i] ^ (nodes[0] + (uint32_t)i);
    int64_t any_news = 0;
    FOR_EACH (i, LANES) {
        const double range = w->range[first + i];
        any_news |= (int)!(range > 0) | (int)outruns(s, first + i - 1, range) |
                    (int)outruns(s, first + i + 1, range);
    }
    return !any_astray && !any_news;
}

/* All that the offers of such nodes would do, from the last to the first. */
INLINE void pass_through_calm(const lookahead *w, size_t first) {
    double *felt = w->felt + first, fastest = felt[LANES - 1];
    felt[LANES] = greater(felt[LANES], fastest);
    UNROLLED for (size_t k = LANES - 1; k > 0; k--) felt[k] = fastest =
        greater(felt[k - 1], fastest);
    felt[0] = fastest;
    felt[-1] = greater(felt[-1], fastest);
    memset(w->is_queued + first, false, LANES);
}

KERNEL(spread_waves, (const search *shared, size_t queued), (shared, queued)) {
    const search copy = *shared, *s = &copy;
    const lookahead *w = &s->waves;
    const node_graph *graph = &w->grid->graph;
    while (queued > 0) {
        if (is_end_calm(s, queued)) {
            queued -= LANES;
            pass_through_calm(w, w->queue[queued]);
            continue;
        }
        const uint32_t node = w->queue[--queued];
        const wave own = {w->felt[node], w->range[node]};
        const node_list beside = nodes_beside(graph, node);
        w->is_queued[node] = false;
        if (graph->tied[node] != node) queued = offer(s, graph->tied[node], own, true, queued);
        for (size_t n = 0; own.range > 0 && n < beside.count; n++)
            queued = offer(s, beside.all[n], own, false, queued);
    }
}

void swi_find_fast(const lookahead *waves, node_runs nodes, double dt, double courant) {
    const double most_rate = courant / dt;
    const search s = waves->grid->graph.shift > 0
                         ? (search){*waves, dt, most_rate, PACK_LEEWAY * most_rate, PACK_CROSSING}
                         : (search){*waves, dt, most_rate, most_rate, 1};
    size_t queued = 0;
    FOR_SPANS (run, nodes) {
        feel_neighbours(&s, *run);
        for (span rest = *run; !is_empty(rest);) {
            const span fast = next_marked(waves->is_fast, &rest);
            memset(waves->is_queued + fast.from, true, span_length(fast));
            FOR_EACH (i, span_length(fast))
                waves->queue[queued + i] = (uint32_t)fast.from + (uint32_t)i;
            queued += span_length(fast);
        }
    }
    spread_waves(waves->grid->numerics.isa, &s, queued);
}
