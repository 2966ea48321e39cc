#include "time/local/graph.h"

enum { MOST_PAIRS = LANES * MOST_SIDES };

static uint32_t list_pairs(const node_graph *graph, const mesh_operator *op, size_t node,
                           face_pair list[MOST_PAIRS]) {
    const span cells = cells_of_node(graph, node);
    uint32_t count = 0;
    for (int cell = cells.from; cell < cells.to; cell++) {
        face_pair found[MOST_SIDES];
        for (size_t k = 0, sides = op->kind->pairs(op, (size_t)cell, found); k < sides; k++)
            if (found[k].other.cell >> graph->shift != node) list[count++] = found[k];
    }
    return count;
}

/* Sorts the face pairs out of a node into its contacts, which follow the last node's. */
static void list_contacts(node_graph *graph, const mesh_operator *op, size_t node) {
    face_pair rest[MOST_PAIRS];
    uint32_t contact = graph->first_beside[node], end = graph->first_pair[contact];
    for (uint32_t count = list_pairs(graph, op, node, rest), left = 0; count > 0;
         count = left, left = 0) {
        const uint32_t other = graph->beside[contact] = rest[0].other.cell >> graph->shift;
        for (uint32_t k = 0; k < count; k++)
            if (rest[k].other.cell >> graph->shift == other) graph->pairs[end++] = rest[k];
            else rest[left++] = rest[k];
        graph->first_pair[++contact] = end;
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

static void tie_groups(node_graph *graph, const swe_mesh *mesh, const numerics *with,
                       const boundary_set *set) {
    for (size_t n = BOUNDARY_SET + 1; n < FACE_SETS; n++)
        for (size_t k = 0; k < with->sets[n]->count; k++) {
            const face_group group = group_in(with->sets[n], k);
            for (size_t i = 1; i < group.count; i++)
                tie(graph, group.faces[0].cell, group.faces[i].cell);
        }
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        if (b->type == GIVEN_DISCHARGE || b->type == RATING || b->callback)
            for (size_t k = 1; k < b->face_count; k++)
                tie(graph, mesh->boundary_faces[b->faces[k - 1]].cell,
                    mesh->boundary_faces[b->faces[k]].cell);
}

swe_status swi_graph_build(node_graph *graph, const swe_mesh *mesh, const mesh_operator *op,
                           const numerics *with, const boundary_set *set) {
    owned_arrays *o = &graph->owned;
    free_owned(o);
    graph->shift = op->stencil.node_shift;
    graph->cell_count = mesh->cell_count;
    const size_t count = graph->count = ((mesh->cell_count - 1) >> graph->shift) + 1;
    size_t pairs = 0;
    for (size_t node = 0; node < count; node++) {
        face_pair found[MOST_PAIRS];
        pairs += list_pairs(graph, op, node, found);
    }
    OWN_ITEMS(o, graph->first_beside, count + 1);
    OWN_ITEMS(o, graph->tied, count);
    OWN_ITEMS(o, graph->next_joint, count);
    OWN_ITEMS(o, graph->pairs, pairs + USUAL_PAIRS);
    OWN_ITEMS(o, graph->first_pair, pairs + 1);
    OWN_ITEMS(o, graph->beside, pairs);
    TRY(o->status);
    for (uint32_t node = 0; node < count; node++) {
        list_contacts(graph, op, node);
        graph->tied[node] = node;
    }
    tie_groups(graph, mesh, with, set);
    find_joints(graph);
    return SWE_OK;
}

swe_status swi_subdomain_allocate(listed_subdomain *made, const node_graph *graph,
                                  const mesh_operator *op) {
    free_owned(&made->owned);
    *made = (listed_subdomain){.domain = {op->stencil, .interfaces = {"interfaces", .size = 2}}};
    owned_arrays *o = &made->owned;
    OWN_ITEMS(o, made->domain.ring, graph->count);
    OWN_ITEMS(o, made->others, graph->count + 1);
    OWN_ITEMS(o, made->room, graph->count);
    OWN_ITEMS(o, made->domain.interfaces.faces, 2 * (most_interfaces(graph) + USUAL_PAIRS));
    OWN_ITEMS(o, made->domain.interfaces.flow, most_interfaces(graph));
    OWN_ITEMS(o, made->domain.interfaces.momentum, most_interfaces(graph));
    OWN_ITEMS(o, made->domain.datums, most_interfaces(graph));
    OWN_ITEMS(o, made->contacts, most_interfaces(graph) + 1);
    for (zone k = OWN; k < ZONES; k++)
        OWN_ITEMS(o, made->domain.zones[k].runs, most_runs(&op->tiles, op->stencil));
    if (made->domain.ring) memset(made->domain.ring, FAR, graph->count);
    return o->status;
}

node_runs swi_subdomain_runs(listed_subdomain *chosen, node_list nodes) {
    size_t count = 0;
    for (size_t k = 0; k < nodes.count;) {
        const uint32_t first = nodes.all[k];
        uint32_t end = first;
        for (; k < nodes.count && nodes.all[k] == end; k++) end++;
        chosen->room[count++] = (span){(int)first, (int)end};
    }
    return (node_runs){chosen->room, count};
}

/* These lists grow without a branch, which the processor would mispredict. */
static void include(listed_subdomain *chosen, uint32_t node, uint8_t ring) {
    uint8_t *own = &chosen->domain.ring[node];
    chosen->others[chosen->other_count] = node;
    chosen->other_count += *own == FAR;
    *own = *own < ring ? *own : ring;
}

/* Lists those contacts of some own nodes that are with others, after the `count` that are known. */
static size_t add_contacts(listed_subdomain *chosen, const node_graph *graph, uint32_t first_node,
                           uint32_t end_node, size_t count) {
    const uint8_t *ring = chosen->domain.ring;
    const uint32_t end = graph->first_beside[end_node];
    for (uint32_t contact = graph->first_beside[first_node]; contact < end; contact++) {
        chosen->contacts[count] = contact;
        count += ring[graph->beside[contact]] != 0;
    }
    return count;
}

/* Within a run, only a joint can touch another subdomain. Nearly every pack of polygons is one. */
static size_t list_outer_contacts(listed_subdomain *chosen, const node_graph *graph) {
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

/* Lists the interfaces, and the first ring. A copy of fixed length has no branch to wait for. */
static void list_interfaces(listed_subdomain *chosen, const node_graph *graph) {
    const size_t contacts = list_outer_contacts(chosen, graph);
    face_set *set = &chosen->domain.interfaces;
    mesh_face *next = set->faces;
    for (size_t k = 0; k < contacts; k++) {
        if (k + FETCHED_AHEAD < contacts) {
            const face_pair *later =
                graph->pairs + graph->first_pair[chosen->contacts[k + FETCHED_AHEAD]];
            __builtin_prefetch(later);
            __builtin_prefetch(later + USUAL_PAIRS - 1);
        }
        const uint32_t *first = &graph->first_pair[chosen->contacts[k]];
        const size_t count = first[1] - first[0];
        memcpy(next, graph->pairs + first[0], USUAL_PAIRS * sizeof(face_pair));
        if (count > USUAL_PAIRS) memcpy(next, graph->pairs + first[0], count * sizeof(face_pair));
        next += 2 * count;
    }
    set->count = (size_t)(next - set->faces) / 2;
    for (size_t k = 0; k < contacts; k++) include(chosen, graph->beside[chosen->contacts[k]], 1);
}

static void forget_rings(const subdomain *p, int shift) {
    const node_runs read = {p->zones[READ].runs, p->zones[READ].count};
    FOR_SPANS (cells, read) {
        const span nodes = {cells->from >> shift, ((cells->to - 1) >> shift) + 1};
        memset(p->ring + nodes.from, FAR, span_length(nodes));
    }
}

void swi_subdomain_choose(listed_subdomain *chosen, const node_graph *graph, node_runs own) {
    const subdomain *p = &chosen->domain;
    forget_rings(p, graph->shift);
    set_marks(p->ring, own, 0);
    chosen->own = own;
    chosen->other_count = 0;
    list_interfaces(chosen, graph);
    for (size_t k = 0; k < chosen->other_count && p->ring[chosen->others[k]] < p->stencil.read;
         k++) {
        const node_list beside = nodes_beside(graph, chosen->others[k]);
        const uint8_t next = p->ring[chosen->others[k]] + 1;
        for (size_t n = 0; n < beside.count; n++) include(chosen, beside.all[n], next);
    }
}

void swi_subdomain_read(listed_subdomain *chosen, const node_graph *graph, size_t cell) {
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

void swi_subdomain_close(listed_subdomain *chosen, const node_graph *graph, const tiling *tiles) {
    subdomain *p = &chosen->domain;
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
