/* Frozen fluxes: Crossley's LTS1 (1999, chapter 5), after Zhang and others (1994). Every cell takes
 * the shortest step. One that could take 2ᵏ of them at once has its fluxes found for that long
 * step, and keeps them for so many. At a face, the cell that keeps them for less time decides. */
#include "core/kernel.h"
#include "time/local/graph.h"

enum { MOST_DOUBLINGS = 6 };

/* A cell's fluxes are found early if its water changes by this share. */
#define MOST_CHANGE 0.25

/* Or if waves that have grown would take it beyond the Courant number by this factor. */
#define MOST_GROWTH 1.1

/* It keeps none beside a cell with this many times more water or less, as at a front. */
#define MOST_CONTRAST 4.0

/* It looks so many cells to each side for waves that are coming. */
enum { SIGHT = 2 };

typedef struct {
    double length;
    double age, area; /* since its fluxes were found, and then */
    uint8_t doublings, steps_left;
    bool is_at_boundary;
} kept_cell;

typedef struct {
    node_graph graph;
    listed_subdomain chosen;
    kept_cell *cells;
    double *rates;
    double *speeds; /* with SIGHT more at each end, from the other end */
    uint32_t *due, *group;
    double dt;
    uint64_t steps; /* since all the fluxes were found */

    /* The fluxes are of use only to a step from this state. */
    uint64_t revision;
    double gravity;
    bool is_kept;
} frozen;

static void free_own(void *own) {
    frozen *f = own;
    free_owned(&f->graph.owned);
    free_owned(&f->chosen.owned);
    void *arrays[] = {f->cells, f->rates, f->speeds, f->due, f->group};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

/* A host that steers a boundary has this called at each step, so the fluxes are kept. Those at
 * boundaries are always new, and a new or lost boundary restarts them all. */
static swe_status prepare(time_driver *driver, void *own) {
    frozen *f = own;
    const swe_mesh *mesh = driver->mesh;
    const size_t count = mesh->cell_count;
    if (!f->cells) f->cells = swi_allocate(count, sizeof *f->cells);
    if (!f->rates) f->rates = swi_allocate_doubles(count);
    if (!f->speeds) f->speeds = swi_allocate_doubles(count + 2 * (size_t)SIGHT);
    if (!f->due) f->due = swi_allocate(count, sizeof *f->due);
    if (!f->group) f->group = swi_allocate(count, sizeof *f->group);
    if (!f->cells || !f->rates || !f->speeds || !f->due || !f->group) return SWE_NO_MEMORY;
    TRY(swi_graph_build(&f->graph, mesh, driver->model->op, &driver->model->numerics,
                        &driver->model->boundaries));
    for (size_t cell = 0; cell < count; cell++) {
        const bool is_at_boundary = nodes_beside(&f->graph, cell).count < 2;
        if (is_at_boundary != f->cells[cell].is_at_boundary) f->is_kept = false;
        f->cells[cell].is_at_boundary = is_at_boundary;
        f->cells[cell].length = mesh->kind->cell_size(mesh, cell);
    }
    driver->model->op->rates = f->rates;
    return swi_subdomain_allocate(&f->chosen, &f->graph, driver->model->op);
}

static void note_speeds(frozen *f) {
    const size_t count = f->graph.count;
    double *speeds = f->speeds + SIGHT;
    for (size_t cell = 0; cell < count; cell++)
        speeds[cell] = f->rates[cell] * f->cells[cell].length;
    for (size_t k = 0; k < SIGHT && k < count; k++) {
        f->speeds[SIGHT - 1 - k] = speeds[count - 1 - k];
        speeds[count + k] = speeds[k];
    }
}

static bool is_at_front(const frozen *f, const double *area, size_t cell) {
    const node_list beside = nodes_beside(&f->graph, cell);
    for (size_t k = 0; k < beside.count; k++)
        if (greater(area[cell], area[beside.all[k]]) >
            MOST_CONTRAST * lesser(area[cell], area[beside.all[k]]))
            return true;
    return false;
}

enum { BLOCK = 256 };

/* The fastest wave in sight of each cell. */
KERNEL(look_around, (const double *speeds, size_t count, double *seen), (speeds, count, seen)) {
    FOR_EACH (i, count) {
        double speed = speeds[i];
        UNROLLED for (size_t k = 1; k <= 2 * (size_t)SIGHT; k++) speed =
            greater(speed, speeds[i + k]);
        seen[i] = speed;
    }
}

/* Lists the cells whose fluxes are due, and gives each the steps for which it will keep them. Those
 * end on a multiple of their number, so that cells of one level stay together. */
static node_list find_due(const time_driver *driver, frozen *f, const double *area) {
    const double courant = swi_driver_courant(driver);
    const double limit =
        lesser(MOST_GROWTH * courant, driver->scheme->part[INTEGRATOR].integrator.courant_limit);
    int most = 0;
    while (most < MOST_DOUBLINGS && f->steps % (UINT64_C(2) << most) == 0) most++;
    /* Copies, since a store to a cell's bytes would have the originals read again. */
    const double dt = f->dt, *speeds = f->speeds;
    const bool is_first = f->steps == 0;
    kept_cell *own = f->cells;
    size_t count = 0;
    for (size_t first = 0; first < f->graph.count; first += BLOCK) {
        const size_t length = f->graph.count - first < BLOCK ? f->graph.count - first : BLOCK;
        double seen[BLOCK];
        look_around(driver->model->numerics.isa, speeds + first, length, seen);
        for (size_t i = 0, cell = first; i < length; i++, cell++, own++) {
            const double speed = seen[i], age = own->age += dt;
            if (!is_first && --own->steps_left > 0 && age * speed <= limit * own->length &&
                fabs(area[cell] - own->area) <= MOST_CHANGE * own->area)
                continue;
            int doublings = 0;
            while (doublings < most && (2 << doublings) * dt * speed <= courant * own->length)
                doublings++;
            if (doublings > 0 && (own->is_at_boundary || is_at_front(f, area, cell))) doublings = 0;
            own->doublings = (uint8_t)doublings;
            own->steps_left = (uint8_t)(1 << doublings);
            own->age = dt;
            own->area = area[cell];
            f->due[count++] = (uint32_t)cell;
        }
    }
    return (node_list){f->due, count};
}

static node_list group_of(frozen *f, node_list due, int doublings) {
    size_t count = 0;
    for (size_t k = 0; k < due.count; k++) {
        f->group[count] = due.all[k];
        count += f->cells[due.all[k]].doublings == doublings;
    }
    return (node_list){f->group, count};
}

static swe_status before_sweep(time_driver *driver, void *own, sweep *job) {
    frozen *f = own;
    const node_list due = find_due(driver, f, job->from->water.of[MASS]);
    unsigned present = 0;
    for (size_t k = 0; k < due.count; k++) present |= 1U << f->cells[due.all[k]].doublings;
    numerics within = driver->model->numerics;
    within.within = &f->chosen.domain;
    for (int doublings = MOST_DOUBLINGS; doublings >= 0; doublings--) {
        if (!(present >> doublings & 1)) continue;
        const node_list group = present == 1U << doublings ? due : group_of(f, due, doublings);
        swi_subdomain_choose(&f->chosen, &f->graph, swi_subdomain_runs(&f->chosen, group));
        swi_subdomain_close(&f->chosen, &f->graph, &driver->model->op->tiles);
        sweep ahead = *job;
        ahead.fluxes = FREEZE_FLUXES;
        if (job->mode != SWEEP_RATE) ahead.dt *= 1 << doublings;
        TRY(swi_model_sweep(driver->model, driver->model->op, &within, &ahead));
        driver->system.face_fluxes += ahead.face_fluxes;
    }
    job->fluxes = FROZEN_FLUXES;
    return SWE_OK;
}

static swe_status attempt(time_driver *driver, void *own, double end, int32_t retries,
                          double *shorter) {
    frozen *f = own;
    if (!f->is_kept || f->revision != driver->state->revision ||
        f->gravity != driver->model->numerics.gravity) {
        vector *now = vector_of(driver, SWE_VECTOR_START);
        now->finalised = false;
        TRY(swi_model_check(driver->model, now));
        note_speeds(f);
        f->steps = 0;
    }
    f->is_kept = false;
    f->dt = end - driver->state->time;
    return swi_attempt_globally(driver, NULL, end, retries, shorter);
}

static void commit(time_driver *driver, void *own) {
    frozen *f = own;
    note_speeds(f);
    f->steps++;
    f->revision = driver->state->revision;
    f->gravity = driver->model->numerics.gravity;
    f->is_kept = true;
}

static void forget(void *own) { ((frozen *)own)->is_kept = false; }

/* Returns whether the cell is at a boundary now if and only if it was then. */
static bool keep_cell(archive *a, kept_cell *cell) {
    const uint64_t doublings = swi_pass_word(a, cell->doublings, MOST_DOUBLINGS);
    const uint64_t steps_left = swi_pass_word(a, cell->steps_left, 1U << MOST_DOUBLINGS);
    if (is_storing(a)) {
        cell->doublings = (uint8_t)doublings;
        cell->steps_left = (uint8_t)steps_left;
    }
    swi_keep_numbers(a, &cell->age, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &cell->area, 1, FINITE_NUMBERS);
    return swi_agrees(a, cell->is_at_boundary);
}

static void keep(time_driver *driver, void *own, archive *a) {
    frozen *f = own;
    if (!swi_pass_word(a, f->is_kept && f->revision == driver->state->revision, 1)) return;
    bool has_same_boundaries = true;
    swi_keep_count(a, &f->steps);
    swi_keep_numbers(a, &f->gravity, 1, FINITE_NUMBERS);
    for (size_t cell = 0; cell < f->graph.count; cell++)
        has_same_boundaries &= keep_cell(a, &f->cells[cell]);
    swi_keep_numbers(a, f->speeds, f->graph.count + 2 * (size_t)SIGHT, ANY_NUMBERS);
    driver->model->op->kind->keep_frozen(driver->model->op, a);
    if (!is_storing(a)) return;
    f->revision = driver->state->revision;
    f->is_kept = has_same_boundaries;
}

const strategy_kind swi_frozen_fluxes = {.prepare = prepare,
                                         .attempt = attempt,
                                         .before_sweep = before_sweep,
                                         .commit = commit,
                                         .free_own = free_own,
                                         .own_size = sizeof(frozen),
                                         .memory_name = "frozen-flux",
                                         .forget = forget,
                                         .keep = keep};
