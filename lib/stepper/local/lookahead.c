#include "stepper/local/lookahead.h"

#include "core/kernel.h"
#include "core/memory.h"

void swi_lookahead_free(lookahead *freed) {
    void *arrays[] = {freed->rates, freed->lengths, freed->rate,    freed->speed,     freed->length,
                      freed->felt,  freed->range,   freed->is_fast, freed->is_queued, freed->queue};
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
    *made = (lookahead){.grid = g,
                        .rates = swi_allocate_doubles(graph->count << graph->shift),
                        .lengths = swi_allocate_doubles(graph->cell_count),
                        .is_fast = swi_allocate(graph->count, sizeof *made->is_fast),
                        .is_queued = swi_allocate(graph->count, sizeof *made->is_queued),
                        .queue = swi_allocate(graph->count, sizeof *made->queue)};
    if (!made->rates || !made->lengths || !made->is_fast || !made->is_queued || !made->queue)
        return SWE_NO_MEMORY;
    double **of_nodes[] = {&made->rate, &made->speed, &made->length, &made->felt, &made->range};
    for (size_t k = 0; k < COUNT_OF(of_nodes); k++) {
        *of_nodes[k] = swi_allocate_doubles(graph->count);
        if (!*of_nodes[k]) return SWE_NO_MEMORY;
    }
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

INLINE void note_node(const lookahead *waves, size_t node, size_t first_cell, size_t cells) {
    double rate = 0, speed = 0;
    for (size_t k = 0; k < cells; k++) {
        rate = greater(rate, waves->rates[first_cell + k]);
        speed = greater(speed, waves->rates[first_cell + k] * waves->lengths[first_cell + k]);
    }
    waves->rate[node] = rate;
    waves->speed[node] = speed;
}

KERNEL(note_single_cells, (const lookahead *waves, size_t first, size_t count),
       (waves, first, count)) {
    FOR_EACH (i, count) note_node(waves, first + i, first + i, 1);
}

void swi_note_waves(const lookahead *waves, span nodes) {
    const grid *g = waves->grid;
    if (g->graph.shift == 0) {
        note_single_cells(g->physics.isa, waves, (size_t)nodes.from, span_length(nodes));
        return;
    }
    for (size_t node = (size_t)nodes.from; node < (size_t)nodes.to; node++) {
        const span cells = cells_of_node(&g->graph, node);
        note_node(waves, node, (size_t)cells.from, span_length(cells));
    }
}
