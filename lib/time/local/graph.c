#include "time/local/graph.h"

#include "core/kernel.h"
#include "core/memory.h"
#include "mesh/channel.h"

void swi_graph_free(node_graph *freed) {
    void *arrays[] = {freed->first_beside, freed->beside, freed->first_crossing,
                      freed->crossings,    freed->tied,   freed->next_joint};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
    *freed = (node_graph){0};
}

enum { MOST_CROSSINGS = LANES * MOST_SIDES };

static uint32_t list_crossings(const node_graph *graph, const mesh_operator *op, size_t node,
                               crossing list[MOST_CROSSINGS]) {
    const span cells = cells_of_node(graph, node);
    uint32_t count = 0;
    for (int cell = cells.from; cell < cells.to; cell++) {
        crossing found[MOST_SIDES];
        for (size_t k = 0, sides = op->kind->crossings(op, (size_t)cell, found); k < sides; k++)
            if (found[k].other >> graph->shift != node) list[count++] = found[k];
    }
    return count;
}

/* Sorts the crossings out of a node into its contacts, which follow the last node's. */
static void list_contacts(node_graph *graph, const mesh_operator *op, size_t node) {
    crossing rest[MOST_CROSSINGS];
    uint32_t contact = graph->first_beside[node], end = graph->first_crossing[contact];
    for (uint32_t count = list_crossings(graph, op, node, rest), left = 0; count > 0;
         count = left, left = 0) {
        const uint32_t other = graph->beside[contact] = rest[0].other >> graph->shift;
        for (uint32_t k = 0; k < count; k++)
            if (rest[k].other >> graph->shift == other) graph->crossings[end++] = rest[k];
            else rest[left++] = rest[k];
        graph->first_crossing[++contact] = end;
    }
    graph->first_beside[node + 1] = contact;
}

static void find_joints(node_graph *graph) {
    for (uint32_t node = (uint32_t)graph->count; node-- > 0;) {
        const node_list beside = nodes_beside(graph, node);
        size_t in_line = 0;
        for (size_t k = 0; k < beside.count; k++)
            in_line += beside.all[k] + 1 == node || beside.all[k] == node + 1;
        const bool is_joint = in_line != 2 || beside.count != 2 || graph->tied[node] != node;
        graph->next_joint[node] = is_joint ? node : graph->next_joint[node + 1];
    }
}

/* Two rings become one when two of their nodes swap successors. */
static void tie(node_graph *graph, size_t cell, size_t other) {
    const uint32_t a = (uint32_t)(cell >> graph->shift), b = (uint32_t)(other >> graph->shift);
    uint32_t node = graph->tied[b];
    while (node != a && node != b) node = graph->tied[node];
    if (node == a) return;
    const uint32_t next = graph->tied[a];
    graph->tied[a] = graph->tied[b];
    graph->tied[b] = next;
}

static void tie_links(node_graph *graph, const swe_mesh *mesh, const numerics *with,
                      const boundary_set *set) {
    const channel *c = swi_as_channel(mesh);
    for (size_t k = 0; c && k < c->junction_count; k++) {
        const cell_end *ends = c->joined + c->junctions[k].first;
        for (size_t n = 1; n < c->junctions[k].count; n++) tie(graph, ends[0].cell, ends[n].cell);
    }
    for (size_t k = 0; k < with->cut_count; k++)
        tie(graph, with->cuts[k].cell, with->cuts[k].cell + 1);
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        if (b->type == GIVEN_DISCHARGE || b->type == RATING || b->callback)
            for (size_t k = 1; k < b->face_count; k++)
                tie(graph, mesh->boundary_faces[b->faces[k - 1]].cell,
                    mesh->boundary_faces[b->faces[k]].cell);
}

swe_status swi_graph_build(node_graph *graph, const swe_mesh *mesh, const mesh_operator *op,
                           const numerics *with, const boundary_set *set) {
    swi_graph_free(graph);
    const size_t count = ((mesh->cell_count - 1) >> op->stencil.node_shift) + 1;
    *graph = (node_graph){.count = count,
                          .cell_count = mesh->cell_count,
                          .shift = op->stencil.node_shift,
                          .first_beside = swi_allocate(count + 1, sizeof *graph->first_beside),
                          .tied = swi_allocate(count, sizeof *graph->tied),
                          .next_joint = swi_allocate(count, sizeof *graph->next_joint)};
    if (!graph->first_beside || !graph->tied || !graph->next_joint) return SWE_NO_MEMORY;
    size_t crossings = 0;
    for (size_t node = 0; node < count; node++) {
        crossing found[MOST_CROSSINGS];
        crossings += list_crossings(graph, op, node, found);
    }
    graph->crossings = swi_allocate(crossings + USUAL_CROSSINGS, sizeof *graph->crossings);
    graph->first_crossing = swi_allocate(crossings + 1, sizeof *graph->first_crossing);
    graph->beside = swi_allocate(crossings, sizeof *graph->beside);
    if (!graph->crossings || !graph->first_crossing || !graph->beside) return SWE_NO_MEMORY;
    for (uint32_t node = 0; node < count; node++) {
        list_contacts(graph, op, node);
        graph->tied[node] = node;
    }
    tie_links(graph, mesh, with, set);
    find_joints(graph);
    return SWE_OK;
}
