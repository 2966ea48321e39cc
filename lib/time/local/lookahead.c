#include "time/local/lookahead.h"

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
    if (dimensions_of(g->mesh) == 1) return g->mesh->kind->cell_size(g->mesh, cell);
    return 1 / g->op->kind->cfl_rate(g->op, 1, cell, (cell_water){{1}});
}

swe_status swi_lookahead_create(lookahead *made, const grid *g) {
    const node_graph *graph = &g->graph;
    g->op->rates = NULL;
    swi_lookahead_free(made);
    *made = (lookahead){.grid = g,
                        .rates = swi_allocate_doubles(graph->count << graph->shift),
                        .lengths = swi_allocate_doubles(graph->count << graph->shift),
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
