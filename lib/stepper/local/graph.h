/* The nodes of a mesh, which of them touch, and the parts that are made of them. */
#ifndef SWI_STEPPER_LOCAL_GRAPH_H
#define SWI_STEPPER_LOCAL_GRAPH_H

#include "stepper/stepper.h"

typedef struct {
    const uint32_t *all;
    size_t count;
} node_list;

/* A node's neighbours and crossings start at its item of the `first` array, and end at the next. */
typedef struct {
    size_t count, cell_count;
    int shift;
    uint32_t *first_beside, *beside;
    uint32_t *first_crossing;
    crossing *crossings; /* out of the node */
    /* The next node round a ring of those that must step together: the cells of a junction or a
     * structure, or of a boundary whose faces share one flow. Most rings hold one. */
    uint32_t *tied;
} node_graph;

/* Replaces the graph. The operator and the stepper's boundaries must have been prepared. */
swe_status swi_graph_build(node_graph *graph, const swe_mesh *mesh, const mesh_operator *op,
                           const physics *with, const boundary_set *set);
void swi_graph_free(node_graph *freed);

static inline node_list nodes_beside(const node_graph *graph, size_t node) {
    return (node_list){graph->beside + graph->first_beside[node],
                       graph->first_beside[node + 1] - graph->first_beside[node]};
}

static inline size_t most_borders(const node_graph *graph) {
    return graph->first_crossing[graph->count] / 2;
}

/* Those of the nodes from `first` up to `end`. */
static inline span cells_of_nodes(const node_graph *graph, size_t first, size_t end) {
    return overlap((span){(int)(first << graph->shift), (int)(end << graph->shift)},
                   (span){0, (int)graph->cell_count});
}

static inline span cells_of_node(const node_graph *graph, size_t node) {
    return cells_of_nodes(graph, node, node + 1);
}

/* The cells of the list's nodes from the `k`th on, for as long as those follow one another. */
static inline span next_run(const node_graph *graph, node_list nodes, size_t *k) {
    const size_t first = nodes.all[*k];
    size_t end = first;
    for (; *k < nodes.count && nodes.all[*k] == end; ++*k) end++;
    return cells_of_nodes(graph, first, end);
}

/* A part, with the nodes that it reads: its own, and then the others. */
typedef struct {
    mesh_part part;
    uint32_t *nodes;
    size_t own_count, count;
} listed_part;

swe_status swi_part_allocate(listed_part *made, const node_graph *graph, const mesh_operator *op);
void swi_part_free(listed_part *freed);

/* Starts again with these nodes, and the rings round them. */
void swi_part_choose(listed_part *chosen, const node_graph *graph, node_list own);

/* Adds a cell, which may be NO_CELL, to those that are read; and of polygons, those round it. */
void swi_part_read(listed_part *chosen, const node_graph *graph, size_t cell);

/* Lists the zones of what has been chosen. */
void swi_part_close(listed_part *chosen, const node_graph *graph, const tiling *tiles);

#endif
