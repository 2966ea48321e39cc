/* From a list of nodes to a part that an operator can sweep. */
#include "core/memory.h"
#include "time/local/graph.h"

swe_status swi_subdomain_allocate(listed_part *made, const node_graph *graph,
                                  const mesh_operator *op) {
    swi_subdomain_free(made);
    made->part.stencil = op->stencil;
    made->part.ring = swi_allocate(graph->count, sizeof *made->part.ring);
    made->others = swi_allocate(graph->count + 1, sizeof *made->others);
    made->room = swi_allocate(graph->count, sizeof *made->room);
    made->part.borders =
        swi_allocate(most_borders(graph) + USUAL_CROSSINGS, sizeof *made->part.borders);
    made->contacts = swi_allocate(most_borders(graph) + 1, sizeof *made->contacts);
    if (!made->part.ring || !made->others || !made->room || !made->part.borders || !made->contacts)
        return SWE_NO_MEMORY;
    memset(made->part.ring, FAR, graph->count);
    for (zone k = OWN; k < ZONES; k++) {
        made->part.zones[k].runs = swi_allocate(most_runs(&op->tiles, op->stencil), sizeof(span));
        if (!made->part.zones[k].runs) return SWE_NO_MEMORY;
    }
    return SWE_OK;
}

void swi_subdomain_free(listed_part *freed) {
    free(freed->part.ring);
    free(freed->part.borders);
    free(freed->others);
    free(freed->contacts);
    free(freed->room);
    for (zone k = OWN; k < ZONES; k++) free(freed->part.zones[k].runs);
    *freed = (listed_part){0};
}

node_runs swi_subdomain_runs(listed_part *chosen, node_list nodes) {
    size_t count = 0;
    for (size_t k = 0; k < nodes.count;) {
        const uint32_t first = nodes.all[k];
        uint32_t end = first;
        for (; k < nodes.count && nodes.all[k] == end; k++) end++;
        chosen->room[count++] = (span){(int)first, (int)end};
    }
    return (node_runs){chosen->room, count};
}

/* These lists grow without a branch, which could not be foreseen. */
static void include(listed_part *chosen, uint32_t node, uint8_t ring) {
    uint8_t *own = &chosen->part.ring[node];
    chosen->others[chosen->other_count] = node;
    chosen->other_count += *own == FAR;
    *own = *own < ring ? *own : ring;
}

/* Lists those contacts of some own nodes that are with others, after the `count` that are known. */
static size_t add_contacts(listed_part *chosen, const node_graph *graph, uint32_t first_node,
                           uint32_t end_node, size_t count) {
    const uint8_t *ring = chosen->part.ring;
    const uint32_t end = graph->first_beside[end_node];
    for (uint32_t contact = graph->first_beside[first_node]; contact < end; contact++) {
        chosen->contacts[count] = contact;
        count += ring[graph->beside[contact]] != 0;
    }
    return count;
}

/* Within a run, only a joint can touch another part. Nearly every pack of polygons is one. */
static size_t list_contacts(listed_part *chosen, const node_graph *graph) {
    size_t count = 0;
    FOR_SPANS (run, chosen->own) {
        const uint32_t last = (uint32_t)run->to - 1;
        uint32_t node = (uint32_t)run->from;
        while (graph->shift == 0 && node < last) {
            count = add_contacts(chosen, graph, node, node + 1, count);
            node = graph->next_joint[node + 1] < last ? graph->next_joint[node + 1] : last;
        }
        count = add_contacts(chosen, graph, node, last + 1, count);
    }
    return count;
}

/* Lists the borders, and the first ring. A copy of fixed length has no branch to wait for. */
static void list_borders(listed_part *chosen, const node_graph *graph) {
    const size_t contacts = list_contacts(chosen, graph);
    crossing *next = chosen->part.borders;
    for (size_t k = 0; k < contacts; k++) {
        if (k + FETCHED_AHEAD < contacts) {
            const crossing *later =
                graph->crossings + graph->first_crossing[chosen->contacts[k + FETCHED_AHEAD]];
            __builtin_prefetch(later);
            __builtin_prefetch(later + USUAL_CROSSINGS - 1);
        }
        const uint32_t *first = &graph->first_crossing[chosen->contacts[k]];
        const size_t count = first[1] - first[0];
        memcpy(next, graph->crossings + first[0], USUAL_CROSSINGS * sizeof *next);
        if (count > USUAL_CROSSINGS)
            memcpy(next, graph->crossings + first[0], count * sizeof *next);
        next += count;
    }
    chosen->part.border_count = (size_t)(next - chosen->part.borders);
    for (size_t k = 0; k < contacts; k++) include(chosen, graph->beside[chosen->contacts[k]], 1);
}

static void forget_rings(const subdomain *p, int shift) {
    const node_runs read = {p->zones[READ].runs, p->zones[READ].count};
    FOR_SPANS (cells, read) {
        const span nodes = {cells->from >> shift, ((cells->to - 1) >> shift) + 1};
        memset(p->ring + nodes.from, FAR, span_length(nodes));
    }
}

void swi_subdomain_choose(listed_part *chosen, const node_graph *graph, node_runs own) {
    const subdomain *p = &chosen->part;
    forget_rings(p, graph->shift);
    set_marks(p->ring, own, 0);
    chosen->own = own;
    chosen->other_count = 0;
    list_borders(chosen, graph);
    for (size_t k = 0; k < chosen->other_count && p->ring[chosen->others[k]] < p->stencil.read;
         k++) {
        const node_list beside = nodes_beside(graph, chosen->others[k]);
        const uint8_t next = p->ring[chosen->others[k]] + 1;
        for (size_t n = 0; n < beside.count; n++) include(chosen, beside.all[n], next);
    }
}

void swi_subdomain_read(listed_part *chosen, const node_graph *graph, size_t cell) {
    if (cell == NO_CELL) return;
    const uint32_t node = (uint32_t)(cell >> graph->shift);
    const node_list beside = nodes_beside(graph, node);
    include(chosen, node, FAR - 1);
    for (size_t n = 0; graph->shift > 0 && n < beside.count; n++)
        include(chosen, beside.all[n], FAR - 1);
}

/* `strip_end` is that of the strip in which the cells start. */
INLINE void append(run_list *list, int strip_width, int strip_end, span cells) {
    list->cells += span_length(cells);
    if (list->count > 0 && list->runs[list->count - 1].to == cells.from &&
        cells.from != strip_end - strip_width)
        cells.from = list->runs[--list->count].from;
    for (; cells.to > strip_end; cells.from = strip_end, strip_end += strip_width)
        list->runs[list->count++] = (span){cells.from, strip_end};
    list->runs[list->count++] = cells;
}

void swi_subdomain_close(listed_part *chosen, const node_graph *graph, const tiling *tiles) {
    subdomain *p = &chosen->part;
    const int last_ring[ZONES] = {0, p->stencil.near, FAR - 1};
    for (zone k = OWN; k < ZONES; k++) p->zones[k].count = p->zones[k].cells = 0;
    for (size_t first = 0, end = 0; first < graph->count; first = end) {
        end = end_of_alike(p->ring, first, graph->count);
        if (p->ring[first] == FAR) continue;
        const span cells = cells_of_nodes(graph, first, end);
        const int width = tiles->strip_width, strip_end = (cells.from / width + 1) * width;
        for (zone k = OWN; k < ZONES; k++)
            if (p->ring[first] <= last_ring[k]) append(&p->zones[k], width, strip_end, cells);
    }
}
