#include "hydraulics/forcing.h"

#include "core/memory.h"
#include "core/names.h"
#include "mesh/mesh.h"

void swi_forcing_free(forcing *f) {
    for (size_t k = 0; k < f->inflow_count; k++) {
        free(f->inflows[k].cells);
        swi_series_free(&f->inflows[k].discharge);
    }
    swi_series_free(&f->rain);
    void *arrays[] = {f->inflows,      f->gains,        f->sinks, f->taken,
                      f->rain_pattern, f->infiltration, f->fed};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

static const char *inflow_name(const void *list, size_t index) {
    const forcing *f = list;
    return index < f->inflow_count ? f->inflows[index].name : NULL;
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

swe_status swi_forcing_add_inflow(forcing *f, const swe_mesh *mesh, const char *name,
                                  size_t account, const size_t *cells, size_t count) {
    inflow *all = swi_reserve(f->inflows, &f->inflow_capacity, f->inflow_count + 1, sizeof *all);
    if (!all) return SWE_NO_MEMORY;
    f->inflows = all;

    inflow added = {name, account, swi_duplicate(cells, count, sizeof *cells), .count = count};
    const swe_status status = added.cells ? measure_inflow(mesh, name, &added) : SWE_NO_MEMORY;
    if (status == SWE_OK) all[f->inflow_count++] = added;
    else free(added.cells);
    return status;
}

static swe_status ensure_field(const swe_mesh *mesh, double **field) {
    if (!*field) *field = swi_allocate_doubles(mesh->cell_count);
    return *field ? SWE_OK : SWE_NO_MEMORY;
}

swe_status swi_forcing_set_inflow(forcing *f, const swe_mesh *mesh, const char *name,
                                  const double *times, const double *discharges, size_t count) {
    size_t index = 0;
    TRY(swi_find_name("inflow", name, inflow_name, f, &index));
    for (size_t k = 0; discharges && k < count; k++) {
        if (isgreater(discharges[k], 0)) TRY(ensure_field(mesh, &f->gains));
        if (isless(discharges[k], 0)) {
            TRY(ensure_field(mesh, &f->taken));
            TRY(ensure_field(mesh, &f->sinks));
        }
    }
    return swi_series_set(&f->inflows[index].discharge, "inflow", name, times, discharges, count,
                          1);
}

swe_status swi_forcing_set_infiltration(forcing *f, const swe_mesh *mesh, const double *values,
                                        size_t count) {
    double *copy = swi_copy_host_field(mesh, values, count, 0);
    if (!copy) return SWE_NO_MEMORY;
    free(f->infiltration);
    f->infiltration = copy;
    return SWE_OK;
}

swe_status swi_forcing_set_rain(forcing *f, const swe_mesh *mesh, const double *pattern,
                                size_t pattern_count, const double *times, const double *scales,
                                size_t count) {
    for (size_t k = 0; scales && k < count; k++)
        if (scales[k] < 0)
            return FAIL(SWE_INVALID, "the rain is negative (%g m/s) in row %zu", scales[k], k + 1);
    TRY(ensure_field(mesh, &f->rain_pattern));
    TRY(swi_series_set(&f->rain, "forcing", "rain", times, scales, count, 1));
    running_sum area = {0};
    f->heaviest_rain = 0;
    TRY(swi_ordered_sum_begin(mesh->team, &area, sizeof area));
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double value = mesh->active[cell] ? host_value(mesh, pattern, pattern_count, cell) : 0;
        f->rain_pattern[cell] = value;
        if (owns(mesh, cell)) sum_add(&area, value * mesh->kind->cell_size(mesh, cell));
        if (value > f->heaviest_rain) f->wettest_cell = cell;
        f->heaviest_rain = greater(f->heaviest_rain, value);
    }
    TRY(swi_ordered_sum_end(mesh->team, &area, sizeof area));
    f->rain_area = sum_value(area);
    return swi_team_reduce_max(mesh->team, SWE_OK, &f->heaviest_rain);
}

swe_status swi_forcing_prepare(forcing *f, const tiling *tiles) {
    if (!f->fed) f->fed = swi_allocate(tiles->strip_count, sizeof *f->fed);
    if (!f->fed) return SWE_NO_MEMORY;
    memset(f->fed, 0, tiles->strip_count * sizeof *f->fed);
    for (size_t n = 0; n < f->inflow_count; n++)
        for (size_t k = 0; k < f->inflows[n].count; k++)
            swi_spans_include(tiles, f->fed, f->inflows[n].cells[k]);
    return SWE_OK;
}

static void clear_cells(const inflow *in, double *field) {
    for (size_t k = 0; field && k < in->count; k++) field[in->cells[k]] = 0;
}

void swi_forcing_apply(forcing *f, const span *active, moment when, sweep *job) {
    for (size_t n = 0; n < f->inflow_count; n++) {
        clear_cells(&f->inflows[n], f->gains);
        clear_cells(&f->inflows[n], f->sinks);
        clear_cells(&f->inflows[n], f->taken);
    }
    for (size_t n = 0; n < f->inflow_count; n++) {
        const inflow *in = &f->inflows[n];
        double rate = swi_series_at(&in->discharge, when) / in->area;
        if (rate == 0) continue;
        double *field = rate > 0 ? f->gains : f->sinks;
        for (size_t k = 0; k < in->count; k++) field[in->cells[k]] += fabs(rate);
        if (rate > 0) job->exchanges[INFLOW] = (exchange){field, 1, NULL};
        else job->exchanges[SINK] = (exchange){field, 1, f->taken};
    }
    double rain = swi_series_at(&f->rain, when) * (f->heaviest_rain > 0);
    if (rain > 0) job->exchanges[RAIN] = (exchange){f->rain_pattern, rain, NULL};
    job->exchanges[INFILTRATION] = (exchange){f->infiltration, 1, NULL};
    job->rained = rain * f->rain_area;
    job->fed = rain > 0 ? active : f->fed;
}

/* Sinks that share a cell share what it gave, in proportion to what they asked. */
static swe_status find_taken(const forcing *f, const swe_mesh *mesh, const inflow *in, double asked,
                             double *total) {
    running_sum taken = {0};
    TRY(swi_ordered_sum_begin(mesh->team, &taken, sizeof taken));
    for (size_t k = 0; k < in->count && asked / in->area > 0; k++) {
        size_t cell = in->cells[k];
        double share = asked / in->area / f->sinks[cell];
        if (owns(mesh, cell))
            sum_add(&taken, share * f->taken[cell] * mesh->kind->cell_size(mesh, cell));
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

swe_status swi_forcing_book(const forcing *f, const swe_mesh *mesh, moment when, const sweep *job,
                            int halvings, entry *rates) {
    rates[f->rain_account].in = job->rained;
    rates[f->infiltration_account].out = job->infiltrated;
    for (size_t n = 0; n < f->inflow_count; n++) {
        const inflow *in = &f->inflows[n];
        double discharge = swi_series_at(&in->discharge, when);
        if (discharge >= 0)
            rates[in->account].in =
                discharge * swept_share(mesh, in, job->numerics->within, halvings);
        else TRY(find_taken(f, mesh, in, -discharge, &rates[in->account].out));
    }
    return SWE_OK;
}
