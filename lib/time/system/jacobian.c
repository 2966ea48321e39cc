/* The Jacobian, by differences of the rate: one sweep for each colour of cell and each field. So it
 * holds for any plug-in. */
#include "time/system/jacobian.h"

#include "core/error.h"
#include "core/memory.h"

/* The share of a typical value by which it is changed: a little above the root of the rounding. */
#define NUDGE 1e-7

/* A steady discharge is level but for noise, so its limited slopes are all at their kinks. Where
 * every wave runs one way, the derivative of a branch that leans downwind makes Newton's iteration
 * diverge. A change well above that noise gives the upwind secant instead. */
#define WIDE_NUDGE 1e-3

void swi_jacobian_free(jacobian *freed) {
    if (!freed) return;
    swi_sparsity_free(&freed->stencils);
    for (size_t k = 0; k < DIRECTIONS; k++) swi_factors_free(&freed->lu[k]);
    free_owned(&freed->owned);
    free(freed->axis);
    free(freed->order);
    free(freed);
}

static bool is_along_row(const void *axis, size_t place) {
    return ((const uint8_t *)axis)[place] == BY_ROWS;
}

static bool is_along_column(const void *axis, size_t place) { return !is_along_row(axis, place); }

static swe_status plan_factors(const swe_system *system, const coupling *links, jacobian *j) {
    const size_t n = system->fields, values = n * system->cell_count;
    j->plans[0] = (factor_plan){.shape = &j->stencils, .block = n, .context = j->axis};
    j->factor_count = 1;
    if (integrator_is(system, SWE_ALTERNATING)) {
        j->plans[BY_COLUMNS] = j->plans[BY_ROWS];
        j->plans[BY_ROWS].takes = is_along_row;
        j->plans[BY_COLUMNS].takes = is_along_column;
        j->factor_count = DIRECTIONS;
        for (size_t k = 0; k < DIRECTIONS; k++) OWN_DOUBLES(&j->owned, j->diagonals[k], n * values);
    } else if (links->is_flat) {
        j->plans[0].is_incomplete = true;
        OWN_DOUBLES(&j->owned, j->krylov, KRYLOV_VECTORS * values);
    } else {
        TRY(swi_order_lines(links, &j->stencils, &j->order));
        j->plans[0].order = j->order;
    }
    for (size_t k = 0; k < j->factor_count; k++) TRY(swi_factors_create(&j->plans[k], &j->lu[k]));
    return j->owned.status;
}

static swe_status build(const swe_system *system, const coupling *links, jacobian *j) {
    const size_t n = system->fields, cells = system->cell_count, outlets = links->outlet_count;
    TRY(swi_find_stencils(links, &j->stencils, &j->axis));
    const size_t *first = j->stencils.first;
    owned_arrays *o = &j->owned;
    OWN_ITEMS(o, j->first_slope, outlets + 1);
    OWN_ITEMS(o, j->colour, 2 * cells);
    TRY(o->status);
    j->colours = swi_colour_cells(&j->stencils, j->colour, j->colour + cells);
    for (size_t k = 0; k < outlets; k++) {
        const size_t cell = links->outlets[k].cell;
        j->first_slope[k + 1] = j->first_slope[k] + n * (first[cell + 1] - first[cell]);
    }
    OWN_DOUBLES(o, j->blocks, first[cells] * n * n);
    OWN_DOUBLES(o, j->slopes, j->first_slope[outlets]);
    OWN_DOUBLES(o, j->outflows, outlets);
    OWN_DOUBLES(o, j->probed_outflows, outlets);
    OWN_DOUBLES(o, j->x, n * cells);
    OWN_DOUBLES(o, j->rate, n * cells);
    OWN_DOUBLES(o, j->change, cells);
    OWN_DOUBLES(o, j->found_at, cells);
    return plan_factors(system, links, j);
}

swe_status swi_jacobian_create(const swe_system *system, const coupling *links, jacobian **made) {
    jacobian *j = swi_allocate(1, sizeof *j);
    const swe_status status = j ? build(system, links, j) : SWE_NO_MEMORY;
    if (status == SWE_OK) *made = j;
    else swi_jacobian_free(j);
    return status;
}

/* Leaves in `change` the inverse of what was added to each cell of the colour, or zero. */
static void perturb(const swe_system *system, const vector *state, size_t colour, size_t field,
                    double sign) {
    jacobian *j = system->linear;
    vector *probe = &own_vector(system, PROBE)->values;
    for (size_t n = 0; n < system->fields; n++)
        memcpy(probe->water.of[n], state->water.of[n], system->cell_count * sizeof(double));
    swi_vector_use_all(probe, &system->tiles);
    for (size_t cell = 0; cell < system->cell_count && colour < j->colours; cell++) {
        if (j->colour[cell] != colour) continue;
        const cell_water held = water_in_cell(&state->water, cell);
        double *value = &probe->water.of[field][cell];
        const bool is_wide = field != MASS && system->kind->is_supercritical &&
                             system->kind->is_supercritical(system, cell, held);
        *value += sign * (is_wide ? WIDE_NUDGE : NUDGE) * system->kind->typical(held).of[field];
        const double added = (system->is_probed_both_ways ? 2 : 1) * (*value - held.of[field]);
        j->change[cell] = added != 0 ? 1 / added : 0;
    }
}

static void note_differences(const swe_system *system, const water *rate, size_t colour,
                             size_t field) {
    jacobian *j = system->linear;
    const size_t n = system->fields, *first = j->stencils.first;
    const uint32_t *column = j->stencils.column;
    for (size_t cell = 0; cell < system->cell_count; cell++)
        for (size_t p = first[cell]; p < first[cell + 1]; p++)
            for (size_t k = 0; j->colour[column[p]] == colour && k < n; k++)
                j->blocks[(p * n + k) * n + field] =
                    (rate->of[k][cell] - j->rate[cell * n + k]) * j->change[column[p]];
    for (size_t k = 0; k < system->links.outlet_count; k++) {
        const size_t cell = system->links.outlets[k].cell;
        for (size_t p = first[cell]; p < first[cell + 1]; p++)
            if (j->colour[column[p]] == colour)
                j->slopes[j->first_slope[k] + (p - first[cell]) * n + field] =
                    (j->probed_outflows[k] - j->outflows[k]) * j->change[column[p]];
    }
}

/* Subtracts, from the first `rows` rows of each cell's block in `diagonal`, what the cell's values
 * send to other cells and through exits: along one axis, or along any if it is DIRECTIONS. */
static void subtract_sent(const swe_system *system, size_t axis, size_t rows, double *diagonal) {
    const jacobian *j = system->linear;
    const size_t n = system->fields, *first = j->stencils.first;
    const double *size = system->links.size;
    for (size_t cell = 0; cell < system->cell_count; cell++)
        for (size_t p = first[cell] + 1; p < first[cell + 1]; p++) {
            const size_t from = j->stencils.column[p];
            const double share = size ? size[cell] / size[from] : 1;
            for (size_t k = 0; (axis == DIRECTIONS || j->axis[p] == axis) && k < rows * n; k++)
                diagonal[from * rows * n + k] -= share * j->blocks[p * n * n + k];
        }
    for (size_t k = 0; size && k < system->links.exit_count; k++) {
        const outlet *way = &system->links.outlets[k];
        const double *slope = j->slopes + j->first_slope[k];
        for (size_t p = first[way->cell]; p < first[way->cell + 1]; p++)
            for (size_t field = 0; field < n; field++, slope++)
                if (axis == DIRECTIONS || way->axis == axis)
                    diagonal[j->stencils.column[p] * rows * n + field] -=
                        *slope / size[j->stencils.column[p]];
    }
}

/* Clears the entries between basins. Cells of one colour are perturbed together, so an effect from
 * beyond a stencil would otherwise look like a leak through a closed structure. */
static void part_basins(const swe_system *system) {
    const jacobian *j = system->linear;
    const size_t n = system->fields, *first = j->stencils.first;
    for (size_t cell = 0; cell < system->cell_count; cell++)
        for (size_t p = first[cell] + 1; p < first[cell + 1]; p++)
            if (system->basins[j->stencils.column[p]] != system->basins[cell])
                memset(j->blocks + p * n * n, 0, n * n * sizeof *j->blocks);
}

/* What one cell gives, others must get. Differences keep that to seven digits, and the ledger needs
 * all of them. So the diagonal of the conserved field's row is set by that balance. */
static void conserve(const swe_system *system) {
    jacobian *j = system->linear;
    const size_t n = system->fields;
    memset(j->x, 0, n * system->cell_count * sizeof *j->x);
    subtract_sent(system, DIRECTIONS, 1, j->x);
    for (size_t cell = 0; cell < system->cell_count; cell++)
        memcpy(j->blocks + j->stencils.first[cell] * n * n, j->x + cell * n, n * sizeof *j->x);
}

/* Each direction takes the part of the diagonal that balances what is sent along it. What is left
 * comes from walls and forces: it goes with its momentum's direction, or else half to each. */
static void split_diagonal(const swe_system *system) {
    jacobian *j = system->linear;
    const size_t n = system->fields;
    for (size_t axis = 0; axis < DIRECTIONS; axis++) {
        memset(j->diagonals[axis], 0, n * n * system->cell_count * sizeof(double));
        subtract_sent(system, axis, n, j->diagonals[axis]);
    }
    for (size_t cell = 0; cell < system->cell_count; cell++)
        for (size_t k = 0; k < n * n; k++) {
            double *by_rows = &j->diagonals[BY_ROWS][cell * n * n + k],
                   *by_columns = &j->diagonals[BY_COLUMNS][cell * n * n + k];
            const double left =
                j->blocks[j->stencils.first[cell] * n * n + k] - (*by_rows + *by_columns);
            const double share = n == CONSERVED && k / n != MASS ? k / n == MOMENTUM_X : 0.5;
            *by_rows += share * left;
            *by_columns += (1 - share) * left;
        }
}

static double magnitude(const swe_system *system, const water *state, size_t cell) {
    const cell_water typical = system->kind->typical(water_in_cell(state, cell));
    double sum = 0;
    for (size_t n = 0; n < system->fields; n++) sum += typical.of[n];
    return sum;
}

bool swi_jacobian_serves(const swe_system *system, const water *state) {
    const jacobian *j = system->linear;
    for (size_t cell = 0; j->is_known && cell < system->cell_count; cell++) {
        const double now = magnitude(system, state, cell), then = j->found_at[cell];
        if (greater(now, then) > 2 * lesser(now, then) + system->tolerance) return false;
    }
    return j->is_known;
}

/* Keeps the probe's rate and outflows, as those from which differences are taken. */
static swe_status probe_base(swe_system *system, double time, bool perturbed) {
    jacobian *j = system->linear;
    vector *rate = &own_vector(system, PROBE_RATE)->values;
    TRY(system->kind->probe(system, time, perturbed, &own_vector(system, PROBE)->values, rate,
                            j->outflows));
    for (size_t k = 0; k < system->fields * system->cell_count; k++)
        j->rate[k] = rate->water.of[k % system->fields][k / system->fields];
    return SWE_OK;
}

swe_status swi_system_linearise(swe_system *system, double time, system_vector *at) {
    jacobian *j = system->linear;
    vector *state = NULL, *probe = &own_vector(system, PROBE)->values,
           *rate = &own_vector(system, PROBE_RATE)->values;
    j->is_known = false;
    j->gamma = 0;
    TRY(swi_system_usable(system, &at->values, &state));
    perturb(system, state, j->colours, 0, 1);
    TRY(probe_base(system, time, false));
    for (size_t colour = 0; colour < j->colours; colour++)
        for (size_t field = 0; field < system->fields; field++) {
            if (system->is_probed_both_ways) {
                perturb(system, state, colour, field, -1);
                TRY(probe_base(system, time, true));
            }
            perturb(system, state, colour, field, 1);
            TRY(system->kind->probe(system, time, true, probe, rate, j->probed_outflows));
            note_differences(system, &rate->water, colour, field);
        }
    if (system->basins) part_basins(system);
    if (system->links.size) conserve(system);
    if (j->factor_count == DIRECTIONS) split_diagonal(system);
    for (size_t cell = 0; cell < system->cell_count; cell++)
        j->found_at[cell] = magnitude(system, &at->values.water, cell);
    j->is_known = true;
    return SWE_OK;
}
