/* Sorts nodes into those that are too fast for a step, those that take it, and those left dry. */
#include "time/local/levels.h"

/* Of a node that feels no wave. */
static bool is_left_dry(const levels *l, size_t node) {
    const grid *g = &l->grid;
    const forcing *f = &g->driver->model->forcing;
    if (g->graph.tied[node] != node || f->heaviest_rain > 0) return false;
    const span cells = cells_of_node(&g->graph, node);
    const water *now = &start_of(g)->water;
    for (size_t k = 0; k < FIELDS_IN_USE; k++)
        for (int cell = cells.from; cell < cells.to; cell++)
            if (now->of[field_in_use(now, k)][cell] != 0) return false;
    return is_empty(overlap(cells, f->fed[cells.from / g->op->tiles.strip_width]));
}

/* Lists a run's nodes that are not idle from the start of `room` on, and the others back from its
 * end. */
static void set_idle_apart(const levels *l, span run, span *list, span *room) {
    const double *felt = l->waves.felt;
    for (int node = run.from; node < run.to; node++) {
        const int first = node;
        while (node < run.to && (felt[node] > 0 || !is_left_dry(l, (size_t)node))) node++;
        if (node > first) list[room->from++] = (span){first, node};
        if (node < run.to) list[--room->to] = (span){node, node + 1};
    }
}

sorting swi_sort_nodes(const levels *l, node_runs nodes, double dt, span *list) {
    swi_find_fast(&l->waves, nodes, dt, (1 + 1e-3) * swi_driver_courant(l->grid.driver));
    const int capacity = (int)l->grid.graph.count;
    span room = {0, capacity};
    FOR_SPANS (run, nodes)
        for (span rest = *run; !is_empty(rest);) {
            const span fast = next_marked(l->waves.is_fast, &rest);
            if (!is_empty(fast)) list[room.from++] = fast;
        }
    const size_t fast = (size_t)room.from;
    FOR_SPANS (run, nodes)
        for (span rest = *run; !is_empty(rest);) {
            const int first = rest.from;
            set_idle_apart(l, (span){first, next_marked(l->waves.is_fast, &rest).from}, list,
                           &room);
        }
    const size_t idle = (size_t)(capacity - room.to);
    memmove(list + room.from, list + room.to, idle * sizeof *list);
    return (sorting){
        {list, fast}, {list + fast, (size_t)room.from - fast}, {list + room.from, idle}};
}
