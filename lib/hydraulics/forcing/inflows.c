#include "hydraulics/forcing/inflows.h"

#include "core/memory.h"
#include "core/names.h"
#include "mesh/mesh.h"

void swi_inflows_free(inflow_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        free(set->all[k].cells);
        swi_series_free(&set->all[k].discharge);
    }
    void *arrays[] = {set->all, set->gains, set->sinks, set->taken};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

static const char *inflow_name(const void *list, size_t index) {
    const inflow_set *set = list;
    return index < set->count ? set->all[index].name : NULL;
}

/* Turns the host's cells into inner ones, and finds their area. */
static swe_status measure_inflow(const swe_mesh *mesh, const char *name, inflow *in) {
    for (size_t k = 0; k < in->count; k++) {
        size_t host = in->cells[k];
        if (host >= mesh->cell_count || !mesh->active[inner_cell(mesh, host)])
            return FAIL(SWE_INVALID, "inflow '%s': cell %zu lies outside the mesh", name, host);
        in->cells[k] = inner_cell(mesh, host);
    }
    swi_sort_cells(in->cells, in->count);
    for (size_t k = 0; k < in->count; k++) {
        size_t cell = in->cells[k];
        if (k > 0 && cell == in->cells[k - 1])
            return FAIL(SWE_INVALID, "inflow '%s': cell %zu is listed twice", name,
                        host_cell(mesh, cell));
    }
    running_sum area = {0};
    TRY(swi_ordered_sum_begin(mesh->team, &area, sizeof area));
    for (size_t k = 0; k < in->count; k++)
        if (owns(mesh, in->cells[k])) sum_add(&area, mesh->kind->cell_size(mesh, in->cells[k]));
    TRY(swi_ordered_sum_end(mesh->team, &area, sizeof area));
    in->area = sum_value(area);
    if (in->area > 0) return SWE_OK;
    return FAIL(SWE_INVALID, "inflow '%s' lies outside the mesh: it has no cell", name);
}

swe_status swi_inflows_add(inflow_set *set, const swe_mesh *mesh, const char *name, size_t account,
                           const size_t *cells, size_t count) {
    inflow *all = swi_reserve(set->all, &set->capacity, set->count + 1, sizeof *all);
    if (!all) return SWE_NO_MEMORY;
    set->all = all;

    inflow added = {name, account, swi_duplicate(cells, count, sizeof *cells), .count = count};
    const swe_status status = added.cells ? measure_inflow(mesh, name, &added) : SWE_NO_MEMORY;
    if (status == SWE_OK) all[set->count++] = added;
    else free(added.cells);
    return status;
}

static swe_status ensure_field(const swe_mesh *mesh, double **field) {
    if (!*field) *field = swi_allocate_doubles(mesh->cell_count);
    return *field ? SWE_OK : SWE_NO_MEMORY;
}

swe_status swi_inflows_set(inflow_set *set, const swe_mesh *mesh, const char *name,
                           const double *times, const double *discharges, size_t count) {
    size_t index = 0;
    TRY(swi_find_name("inflow", name, inflow_name, set, &index));
    for (size_t k = 0; discharges && k < count; k++) {
        if (isgreater(discharges[k], 0)) TRY(ensure_field(mesh, &set->gains));
        if (isless(discharges[k], 0)) {
            TRY(ensure_field(mesh, &set->taken));
            TRY(ensure_field(mesh, &set->sinks));
        }
    }
    return swi_series_set(&set->all[index].discharge, "inflow", name, times, discharges, count, 1);
}

static void clear_cells(const inflow *in, double *field) {
    for (size_t k = 0; field && k < in->count; k++) field[in->cells[k]] = 0;
}

void swi_inflows_apply(inflow_set *set, moment when, sweep *job) {
    for (size_t n = 0; n < set->count; n++) {
        clear_cells(&set->all[n], set->gains);
        clear_cells(&set->all[n], set->sinks);
        clear_cells(&set->all[n], set->taken);
    }
    for (size_t n = 0; n < set->count; n++) {
        const inflow *in = &set->all[n];
        double rate = swi_series_at(&in->discharge, when) / in->area;
        if (rate == 0) continue;
        double *field = rate > 0 ? set->gains : set->sinks;
        for (size_t k = 0; k < in->count; k++) field[in->cells[k]] += fabs(rate);
        if (rate > 0) job->exchanges[INFLOW] = (exchange){field, 1, NULL};
        else job->exchanges[SINK] = (exchange){field, 1, set->taken};
    }
}

/* Sinks that share a cell share what it gave, in proportion to what they asked. */
static swe_status find_taken(const inflow_set *set, const swe_mesh *mesh, const inflow *in,
                             double asked, double *total) {
    running_sum taken = {0};
    TRY(swi_ordered_sum_begin(mesh->team, &taken, sizeof taken));
    for (size_t k = 0; k < in->count && asked / in->area > 0; k++) {
        size_t cell = in->cells[k];
        double share = asked / in->area / set->sinks[cell];
        if (owns(mesh, cell))
            sum_add(&taken, share * set->taken[cell] * mesh->kind->cell_size(mesh, cell));
    }
    TRY(swi_ordered_sum_end(mesh->team, &taken, sizeof taken));
    *total = sum_value(taken);
    return SWE_OK;
}

/* The first of an inflow's cells that is not below `cell`. */
static size_t first_from(const inflow *in, size_t cell) {
    size_t low = 0, high = in->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (in->cells[middle] < cell) low = middle + 1;
        else high = middle;
    }
    return low;
}

static double swept_share(const swe_mesh *mesh, const inflow *in, const subdomain *within,
                          int halvings) {
    if (!within) return 1;
    const run_list *own = &within->zones[OWN];
    running_sum area = {0};
    for (const span *run = own->runs; run < own->runs + own->count; run++)
        for (size_t k = first_from(in, (size_t)run->from >> halvings); k < in->count; k++) {
            const int first = (int)in->cells[k] << halvings;
            const span swept = overlap(*run, (span){first, first + (1 << halvings)});
            if (is_empty(swept)) break;
            sum_add(&area, (double)span_length(swept) * mesh->kind->cell_size(mesh, in->cells[k]));
        }
    return sum_value(area) / (in->area * (1 << halvings));
}

swe_status swi_inflows_book(const inflow_set *set, const swe_mesh *mesh, moment when,
                            const sweep *job, int halvings, entry *rates) {
    for (size_t n = 0; n < set->count; n++) {
        const inflow *in = &set->all[n];
        double discharge = swi_series_at(&in->discharge, when);
        if (discharge >= 0)
            rates[in->account].in =
                discharge * swept_share(mesh, in, job->numerics->within, halvings);
        else TRY(find_taken(set, mesh, in, -discharge, &rates[in->account].out));
    }
    return SWE_OK;
}
