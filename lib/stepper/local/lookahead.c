#include "stepper/local/lookahead.h"

#include "core/memory.h"

/* A front on a dry bed runs at u + 2c, where its cell shows u + c. */
#define FRONT_SPEED 1.5

/* A wave crosses a pack of polygons in about so many of its shortest lengths. */
#define PACK_CROSSING 4.0

/* The fastest wave of one pack seldom meets the smallest cell of the next with all its speed. If it
 * does, the step's own check finds that out. */
#define PACK_LEEWAY 1.5

void swi_lookahead_free(lookahead *freed) {
    void *arrays[] = {freed->rates, freed->lengths, freed->nodes, freed->queue};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
    *freed = (lookahead){0};
}

/* Still water that is one deep, under a gravity of one, has waves of unit speed. */
static double length_of_cell(const grid *g, size_t cell) {
    if (is_1d(g->mesh)) return g->mesh->kind->cell_size(g->mesh, cell);
    return 1 / g->op->kind->signal_rate(g->op, 1, cell, (cell_water){{1}});
}

swe_status swi_lookahead_create(lookahead *made, const grid *g) {
    const node_graph *graph = &g->graph;
    g->op->rates = NULL;
    swi_lookahead_free(made);
    *made = (lookahead){g, swi_allocate_doubles(graph->count << graph->shift),
                        swi_allocate_doubles(graph->cell_count),
                        swi_allocate(graph->count, sizeof *made->nodes),
                        swi_allocate(graph->count, sizeof *made->queue)};
    if (!made->rates || !made->lengths || !made->nodes || !made->queue) return SWE_NO_MEMORY;
    for (size_t node = 0; node < graph->count; node++) {
        const span cells = cells_of_node(graph, node);
        made->nodes[node].length = INFINITY;
        for (size_t cell = (size_t)cells.from; cell < (size_t)cells.to; cell++) {
            made->lengths[cell] = length_of_cell(g, cell);
            made->nodes[node].length = lesser(made->nodes[node].length, made->lengths[cell]);
        }
    }
    g->op->rates = made->rates;
    return SWE_OK;
}

void swi_note_waves(const lookahead *waves, size_t node) {
    const span cells = cells_of_node(&waves->grid->graph, node);
    double rate = 0, speed = 0;
    for (int cell = cells.from; cell < cells.to; cell++) {
        rate = greater(rate, waves->rates[cell]);
        speed = greater(speed, waves->rates[cell] * waves->lengths[cell]);
    }
    waves->nodes[node].rate = rate;
    waves->nodes[node].speed = speed;
}

typedef struct {
    const lookahead *waves;
    double most_felt; /* a speed over a length */
    double crossing;  /* in lengths */
    size_t queued;
} search;

static void pass_on(search *s, uint32_t node) {
    node_waves *own = &s->waves->nodes[node];
    own->is_fast = true;
    if (own->is_queued) return;
    own->is_queued = true;
    s->waves->queue[s->queued++] = node;
}

/* A wave goes on only through nodes for which it is too fast. It cannot cross another in time. */
static void offer(search *s, uint32_t node, const node_waves *from, bool is_tied) {
    node_waves *own = &s->waves->nodes[node];
    if (s->waves->grid->is_ahead[node]) return;
    const double across = s->crossing * own->length, range = from->range - across;
    const bool is_news = !own->is_fast || range > own->range + across;
    own->felt = greater(own->felt, from->felt);
    if (!is_news || !(is_tied || own->felt > s->most_felt * own->length)) return;
    own->range = greater(own->range, range);
    pass_on(s, node);
}

void swi_find_fast(const lookahead *waves, node_list nodes, double dt, double courant) {
    const node_graph *graph = &waves->grid->graph;
    const double most_rate = courant / dt;
    search s = graph->shift > 0 ? (search){waves, PACK_LEEWAY * most_rate, PACK_CROSSING, 0}
                                : (search){waves, most_rate, 1, 0};
    for (size_t k = 0; k < nodes.count; k++) {
        const uint32_t node = nodes.all[k];
        const node_list beside = nodes_beside(graph, node);
        node_waves *own = &waves->nodes[node];
        double felt = 0, rate = own->rate;
        for (size_t n = 0; n < beside.count; n++) {
            const node_waves *other = &waves->nodes[beside.all[n]];
            felt = greater(felt, other->speed);
            /* A step's first guess at a flux is made from the neighbour's water too. */
            rate = greater(rate, 0.5 * other->rate);
        }
        own->is_fast = false;
        own->felt = greater(felt, own->speed);
        own->range = FRONT_SPEED * own->felt * dt - s.crossing * own->length;
        if (rate > most_rate || felt > s.most_felt * own->length) pass_on(&s, node);
    }
    while (s.queued > 0) {
        const uint32_t node = waves->queue[--s.queued];
        node_waves *own = &waves->nodes[node];
        const node_list beside = nodes_beside(graph, node);
        own->is_queued = false;
        if (graph->tied[node] != node) offer(&s, graph->tied[node], own, true);
        for (size_t n = 0; own->range > 0 && n < beside.count; n++)
            offer(&s, beside.all[n], own, false);
    }
}
