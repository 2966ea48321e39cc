/* Refluxing. At an interface, the shorter steps' fluxes count for both cells. The cell with the
 * longer step has a flux register: what it gave in that step, less what they took from it. */
#include "core/kernel.h"
#include "time/local/grid.h"

/* The grid that holds a cell's register: the coarser one if the cell is only a ghost. */
INLINE grid *holder_of(grid *g, size_t *cell) {
    if (!g->coarser || !g->is_ahead[*cell >> g->graph.shift]) return g;
    *cell /= 2;
    return g->coarser;
}

/* A datum is the water that the slower cell had at the start of its step. */
void swi_open_interfaces(grid *g) {
    const subdomain *p = &g->chosen.domain;
    g->system.entry_count = g->model->entry_count + ENTRIES_WITH_MOMENTUM * p->interfaces.count;
    for (size_t k = 0; dimensions_of(g->mesh) == 1 && k < p->interfaces.count; k++) {
        size_t cell = slower_face(p, k).cell;
        const grid *holder = holder_of(g, &cell);
        p->datums[k] = (datum){holder->mesh->bed[cell], depth_in(holder, cell)};
    }
}

INLINE void add_to_register(grid *g, size_t cell, cell_water amount) {
    g = holder_of(g, &cell);
    const size_t node = cell >> g->graph.shift;
    UNROLLED for (size_t n = 0; n < CONSERVED; n++) g->registers[cell].amount.of[n] += amount.of[n];
    g->has_register[node] |= (uint8_t)(1U << (cell - (node << g->graph.shift)));
}

/* The shorter steps' flux is the one that stands. */
void swi_book_interfaces(const grid *g, entry *entries) {
    const subdomain *p = &g->chosen.domain;
    const entry *passed = entries + g->model->entry_count;
    for (size_t k = 0; k < p->interfaces.count; k++, passed += ENTRIES_WITH_MOMENTUM) {
        const face_pair face = pair_in(&p->interfaces, k);
        if (is_beside_line(&g->model->lines, face.own.cell) &&
            g->is_ahead[face.other.cell >> g->graph.shift])
            swi_lines_book_move(&g->model->lines, face.own.cell, face.other.cell, passed->in,
                                entries);
    }
}

void swi_add_to_registers(grid *g, const entry *entries) {
    const subdomain *p = &g->chosen.domain;
    for (size_t k = 0; k < p->interfaces.count; k++, entries += ENTRIES_WITH_MOMENTUM) {
        if (k + FETCHED_AHEAD < p->interfaces.count)
            __builtin_prefetch(&g->registers[slower_face(p, k + FETCHED_AHEAD).cell]);
        add_to_register(g, slower_face(p, k).cell,
                        (cell_water){{entries[0].in, entries[1].in, entries[1].out}});
    }
}

static double velocity_in(const water *all, size_t field, size_t cell) {
    return all->of[MASS][cell] > DRY_DEPTH ? all->of[field][cell] / all->of[MASS][cell] : 0;
}

/* The correction is a difference of flows that may be far more than a film holds. It mixes the
 * cell's water with its neighbours', so the velocity must stay within a wave's speed of theirs. */
static double mixed_velocity(const grid *g, size_t cell, size_t field, double velocity,
                             double wave) {
    const water *now = &start_of(g)->water;
    double least = velocity_in(&end_of(g)->water, field, cell), most = least;
    face_pair sides[MOST_SIDES];
    for (size_t k = 0, count = g->op->kind->pairs(g->op, cell, sides); k < count; k++) {
        least = lesser(least, velocity_in(now, field, sides[k].other.cell));
        most = greater(most, velocity_in(now, field, sides[k].other.cell));
    }
    return clamp(velocity, least - wave, most + wave);
}

static void reflux_cell(const grid *g, size_t cell) {
    double *const *after = end_of(g)->water.of;
    const cell_water correction = g->registers[cell].amount;
    if (correction.of[MASS] == 0 && correction.of[MOMENTUM_X] == 0 &&
        correction.of[MOMENTUM_Y] == 0)
        return;
    const double per_size = g->registers[cell].per_size,
                 mass = after[MASS][cell] + per_size * correction.of[MASS];
    const double depth = depth_of_mass(g->mesh, cell, greater(0, mass));
    const double wave = sqrt(g->numerics.gravity * depth);
    for (size_t n = MOMENTUM_X; n < g->system.fields; n++) {
        double momentum = depth > DRY_DEPTH ? after[n][cell] + per_size * correction.of[n] : 0;
        if (depth > DRY_DEPTH &&
            fabs(momentum - mass * velocity_in(&end_of(g)->water, n, cell)) > mass * wave)
            momentum = mass * mixed_velocity(g, cell, n, momentum / mass, wave);
        after[n][cell] = momentum;
    }
    after[MASS][cell] = mass;
    g->registers[cell].amount = (cell_water){{0}};
}

static size_t first_marked(const grid *g, int node, unsigned bits) {
    return ((size_t)node << g->graph.shift) + (size_t)__builtin_ctz(bits);
}

void swi_grid_reflux(grid *g, node_runs nodes) {
    FOR_SPANS (run, nodes)
        for (span rest = *run; !is_empty(rest);) {
            const span due = next_marked(g->has_register, &rest);
            for (int node = due.from; node < due.to; node++)
                for (unsigned bits = g->has_register[node]; bits != 0; bits &= bits - 1)
                    reflux_cell(g, first_marked(g, node, bits));
        }
}

typedef struct {
    const grid *grid;
    size_t ahead;        /* a cell that was met and cannot give yet, or NO_CELL */
    donor_search *route; /* the search as it was then, if there are flow lines */
} grid_donors;

static void offer_neighbours(void *context, size_t cell, donor_search *search) {
    grid_donors *donors = context;
    const grid *g = donors->grid;
    face_pair sides[MOST_SIDES];
    for (size_t k = 0, count = g->op->kind->pairs(g->op, cell, sides); k < count; k++) {
        if (is_closed_between(g->driver->model->numerics.imposed, cell, sides[k].other.cell))
            continue;
        if (!g->is_ahead[sides[k].other.cell >> g->graph.shift]) {
            swi_offer_donor(search, sides[k].other.cell);
            continue;
        }
        donors->ahead = sides[k].other.cell;
        if (donors->route) *donors->route = *search;
    }
}

/* A refined cell's halves keep the same share. */
static void scale_donor(void *context, size_t cell, double share) {
    const grid *g = ((const grid_donors *)context)->grid;
    for (size_t count = 1; g; g = g->finer, cell *= 2, count *= 2)
        for (size_t n = 0; n < g->system.fields; n++)
            for (size_t k = cell; k < cell + count; k++)
                if (!g->is_ahead[k >> g->graph.shift]) start_of(g)->water.of[n][k] *= share;
}

/* The shorter steps took more than the cell had. If the cells that are not ahead hold too little,
 * the deficit goes into the flux register of one that is. */
static swe_status redistribute(grid *g, size_t cell) {
    double *mass = start_of(g)->water.of[MASS];
    const line_set *lines = g->driver->system.lines;
    donor_search route = {0};
    grid_donors donors = {g, NO_CELL, lines ? &route : NULL};
    const neighbourhood around = {&donors, offer_neighbours, scale_donor, lines,
                                  entries_of_step(g->driver)};
    if (swi_redistribute(&around, g->mesh, mass, cell)) return SWE_OK;
    if (donors.ahead == NO_CELL) return swi_not_valid(g->mesh, &start_of(g)->water, cell);
    const double deficit = -mass[cell] * g->mesh->kind->cell_size(g->mesh, cell);
    add_to_register(g, donors.ahead, (cell_water){{-deficit}});
    if (lines)
        swi_lines_book_move(lines, donors.ahead, route.cells[route.asked], deficit, around.entries);
    swi_book_donation(&around, &route, route.asked, deficit);
    mass[cell] = 0;
    return SWE_OK;
}

swe_status swi_grid_catch_up(grid *g, node_runs nodes) {
    FOR_SPANS (run, nodes)
        copy_cells(&start_of(g)->water, &end_of(g)->water, cells_of_run(&g->graph, *run));
    set_marks(g->is_ahead, nodes, false);
    FOR_SPANS (run, nodes)
        for (span rest = *run; !is_empty(rest);) {
            const span refluxed = next_marked(g->has_register, &rest),
                       cells = cells_of_run(&g->graph, refluxed);
            for (int node = refluxed.from; node < refluxed.to; node++) g->has_register[node] = 0;
            for (int cell = cells.from; cell < cells.to; cell++)
                if (start_of(g)->water.of[MASS][cell] < 0) TRY(redistribute(g, (size_t)cell));
        }
    return SWE_OK;
}
