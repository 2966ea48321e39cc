/* The nodes of a mesh, which of them touch, and the subdomains that are made of them. */
#ifndef SWI_TIME_LOCAL_GRAPH_H
#define SWI_TIME_LOCAL_GRAPH_H

#include "time/driver.h"

typedef struct {
    const uint32_t *all;
    size_t count;
} node_list;

/* Nodes as runs of consecutive numbers. A channel's subdomains are a few long ones, so that most of
 * the work on them is done in whole vectors. */
typedef struct {
    const span *all;
    size_t count;
} node_runs;

#define FOR_SPANS(run, nodes)                                                                      \
    for (const span *(run) = (nodes).all; (run) < (nodes).all + (nodes).count; (run)++)

/* A loop over scattered items prefetches the one that is so many places on. */
enum { FETCHED_AHEAD = 16 };

/* Few contacts have more. */
enum { USUAL_PAIRS = 4 };

/* A *contact* is a node's with one neighbour. A node's contacts, and a contact's face pairs, start
 * at its item of the `first` array and end at the next. */
typedef struct {
    size_t count, cell_count;
    int shift;
    uint32_t *first_beside, *beside;
    uint32_t *first_pair;
    face_pair *pairs; /* out of the node; with room for USUAL_CROSSINGS after the last */
    /* The next node around a ring of those that must step together: the cells of a junction or a
     * structure, or of a boundary whose faces share one flow. Most rings hold one. */
    uint32_t *tied;
    /* The first node from each on that is tied, or touches other than the two next in number. */
    uint32_t *next_joint;
    owned_arrays owned;
} node_graph;

/* Replaces the graph. The operator and the boundaries must have been prepared. */
swe_status swi_graph_build(node_graph *graph, const swe_mesh *mesh, const mesh_operator *op,
                           const numerics *with, const boundary_set *set);

static inline node_list nodes_beside(const node_graph *graph, size_t node) {
    return (node_list){graph->beside + graph->first_beside[node],
                       graph->first_beside[node + 1] - graph->first_beside[node]};
}

static inline size_t most_interfaces(const node_graph *graph) {
    return graph->first_pair[graph->first_beside[graph->count]] / 2;
}

/* Those of the nodes from `first` up to `end`. */
static inline span cells_of_nodes(const node_graph *graph, size_t first, size_t end) {
    return overlap((span){(int)(first << graph->shift), (int)(end << graph->shift)},
                   (span){0, (int)graph->cell_count});
}

static inline span cells_of_node(const node_graph *graph, size_t node) {
    return cells_of_nodes(graph, node, node + 1);
}

static inline span cells_of_run(const node_graph *graph, span run) {
    return cells_of_nodes(graph, (size_t)run.from, (size_t)run.to);
}

/* The end of the marks from `first` on that are the same. */
static inline size_t end_of_alike(const uint8_t *marks, size_t first, size_t count) {
    const uint64_t alike = marks[first] * UINT64_C(0x0101010101010101);
    size_t end = first + 1;
    for (uint64_t next = 0; end + sizeof next <= count; end += sizeof next) {
        memcpy(&next, marks + end, sizeof next);
        if (next != alike) break;
    }
    while (end < count && marks[end] == marks[first]) end++;
    return end;
}

/* Takes the next run of nodes with one mark from `rest`. It is empty if there are no more. */
static inline span next_marked(const uint8_t *marks, span *rest) {
    if (!is_empty(*rest) && !marks[rest->from])
        rest->from = (int)end_of_alike(marks, (size_t)rest->from, (size_t)rest->to);
    const int first = rest->from;
    if (!is_empty(*rest)) rest->from = (int)end_of_alike(marks, (size_t)first, (size_t)rest->to);
    return (span){first, rest->from};
}

static inline void set_marks(uint8_t *marks, node_runs nodes, uint8_t value) {
    FOR_SPANS (run, nodes) memset(marks + run->from, value, span_length(*run));
}

/* A subdomain, with its own nodes and the others that it reads. */
typedef struct {
    subdomain domain;
    node_runs own; /* the caller's */
    uint32_t *others;
    size_t other_count;
    uint32_t *contacts; /* those of its own nodes with others */
    span *room;         /* for swi_subdomain_runs() */
    owned_arrays owned;
} listed_subdomain;

swe_status swi_subdomain_allocate(listed_subdomain *made, const node_graph *graph,
                                  const mesh_operator *op);

/* A list as runs, which last until the next call. */
node_runs swi_subdomain_runs(listed_subdomain *chosen, node_list nodes);

/* Starts again with these nodes, and the rings around them. */
void swi_subdomain_choose(listed_subdomain *chosen, const node_graph *graph, node_runs own);

/* Adds a cell, which may be NO_CELL, to those that are read; and of polygons, those around it. */
void swi_subdomain_read(listed_subdomain *chosen, const node_graph *graph, size_t cell);

/* Lists the zones of what has been chosen. Each choice must be closed before the next. */
void swi_subdomain_close(listed_subdomain *chosen, const node_graph *graph, const tiling *tiles);

#endif
