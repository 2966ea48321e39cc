#include "hydraulics/forcing/rain.h"

#include "mesh/mesh.h"

static void drop_source(rainfall *rain) {
    rain_source *source = take_over(&rain->source);
    if (!source || atomic_fetch_sub(&source->holders, 1) > 1) return;
    if (source->release) source->release(source->data);
    free(source);
}

void swi_rain_free(rainfall *rain) {
    drop_source(rain);
    for (size_t k = 0; k < rain->regions.count; k++) {
        free(rain->regions.items[k].cells);
        swi_series_free(&rain->regions.items[k].zone.rate);
    }
    swi_series_free(&rain->base.rate);
    swi_name_table_free(&rain->names);
    void *arrays[] = {rain->pattern,    rain->frame.rates, rain->regions.items,
                      rain->runs.items, rain->field,       rain->wetted};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

static swe_status set_rate(rain_zone *own, const char *owner, const char *name, const double *times,
                           const double *rates, size_t count) {
    for (size_t k = 0; rates && k < count; k++)
        if (rates[k] < 0)
            return FAIL(SWE_INVALID, "the rain is negative (%g m/s) in row %zu", rates[k], k + 1);
    return swi_series_set(&own->rate, owner, name, times, rates, count, 1);
}

/* Finds the pattern's integral and its greatest value, outside the regions. */
static swe_status measure_base(rainfall *rain, const swe_mesh *mesh) {
    const rain_run whole = {0, mesh->cell_count, NULL};
    const rain_run *runs = rain->runs.count > 0 ? rain->runs.items : &whole;
    running_sum area = {0};
    rain->heaviest = 0;
    rain->base.laid = NAN;
    TRY(swi_ordered_sum_begin(mesh->team, &area, sizeof area));
    for (const rain_run *run = runs; run == runs || run < runs + rain->runs.count; run++)
        for (size_t cell = run->first; !run->region && cell < run->first + run->count; cell++) {
            const double value = rain->pattern[cell];
            if (owns(mesh, cell)) sum_add(&area, value * mesh->kind->cell_size(mesh, cell));
            if (value > rain->heaviest) rain->base.wettest_cell = cell;
            rain->heaviest = greater(rain->heaviest, value);
        }
    TRY(swi_ordered_sum_end(mesh->team, &area, sizeof area));
    rain->base.area = sum_value(area);
    return swi_team_reduce_max(mesh->team, SWE_OK, &rain->heaviest);
}

static swe_status take_pattern(rainfall *rain, const swe_mesh *mesh, const double *values,
                               size_t count) {
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        rain->pattern[cell] = mesh->active[cell] ? host_value(mesh, values, count, cell) : 0;
    return measure_base(rain, mesh);
}

swe_status swi_rain_set(rainfall *rain, const swe_mesh *mesh, const double *pattern,
                        size_t pattern_count, const double *times, const double *scales,
                        size_t count) {
    if (!rain->pattern) rain->pattern = swi_allocate_doubles(mesh->cell_count);
    if (!rain->pattern) return SWE_NO_MEMORY;
    TRY(set_rate(&rain->base, "forcing", "rain", times, scales, count));
    drop_source(rain);
    return take_pattern(rain, mesh, pattern, pattern_count);
}

swe_status swi_rain_set_source(rainfall *rain, const swe_mesh *mesh, rain_source *source) {
    if (!rain->frame.rates) MAKE_ARRAY(rain->frame.rates, mesh->cell_count);
    TRY(swi_rain_set(rain, mesh, &(double){0}, 1, &(double){0}, &(double){1}, 1));
    atomic_fetch_add(&source->holders, 1);
    rain->source = source;
    rain->frame.from = NAN;
    return SWE_OK;
}

static swe_status ask_source(const rain_source *source, const swe_mesh *mesh,
                             swe_rain_query *query) {
    const double time = query->time, *rates = memset(query->rates, 0, query->count * sizeof *rates);
    source->ask(source->data, query);
    const swe_status left = query->status;
    if (left != SWE_OK && query->message)
        return FAIL(left == SWE_RETRY || left == SWE_UNFINISHED ? SWE_HOST_FAILED : left, "%s",
                    query->message);
    if (left != SWE_OK)
        return FAIL(SWE_HOST_FAILED, "the rain's callback %s", callback_fault(left));
    if (!(query->until > time))
        return FAIL(SWE_HOST_FAILED,
                    "the rain's callback gave a frame that ends at %.10g, no later", query->until);
    return swi_mesh_check_input(mesh, "rain", rates, mesh->cell_count, 0) == SWE_OK
               ? SWE_OK
               : FAIL(SWE_HOST_FAILED, "from the rain's callback, %s", swe_error_message());
}

swe_status swi_rain_catch_up(rainfall *rain, const swe_mesh *mesh, double time) {
    const double date = *rain->start_date, asked = rain->frame.start_date;
    if (!rain->source || (time >= rain->frame.from && time < rain->frame.until &&
                          (date == asked || (isnan(date) && isnan(asked)))))
        return SWE_OK;
    swe_rain_query query = {sizeof query,      SWE_UNFINISHED,   time, NAN,
                            rain->frame.rates, mesh->cell_count, date, .is_known = 1};
    swe_status status = ask_source(rain->source, mesh, &query);
    if (status != SWE_OK) swi_set_message("at time %.10g, %s", time, swe_error_message());
    double longest = status == SWE_OK ? query.until - time : 0;
    TRY(swi_team_reduce_max(mesh->team, status, &longest));
    if (longest != query.until - time)
        status =
            FAIL(SWE_HOST_FAILED, "at time %.10g, the processes' frames of rain end apart", time);
    TRY(swi_team_reduce(mesh->team, status));
    rain->frame.from = time;
    rain->frame.until = query.until;
    rain->frame.start_date = date;
    rain->frame.is_known = query.is_known;
    return take_pattern(rain, mesh, rain->frame.rates, mesh->cell_count);
}

/* A region's outline may take in cells that are outside the model. */
static swe_status list_cells(const swe_mesh *mesh, const char *name, const size_t *cells,
                             size_t count, rain_region *region) {
    MAKE_ARRAY(region->cells, count);
    for (size_t k = 0; k < count; k++) {
        if (cells[k] >= mesh->cell_count)
            return FAIL(SWE_INVALID, "rain region '%s': cell %zu lies outside the mesh", name,
                        cells[k]);
        const size_t cell = inner_cell(mesh, cells[k]);
        if (mesh->active[cell]) region->cells[region->count++] = cell;
    }
    swi_sort_cells(region->cells, region->count);
    return SWE_OK;
}

swe_status swi_rain_set_region(rainfall *rain, const swe_mesh *mesh, const char *name,
                               const size_t *cells, size_t cell_count, const double *times,
                               const double *rates, size_t count) {
    size_t index = swi_name_table_place(&rain->names, name);
    if (!cells) {
        TRY(swi_name_table_find(&rain->names, "rain region", name, &index));
        return set_rate(&rain->regions.items[index].zone, "rain region", name, times, rates, count);
    }
    if (!*name) return FAIL(SWE_INVALID, "the name of the rain region is empty");
    rain->runs.count = 0;
    RESERVE(rain->regions.items, rain->regions.capacity, rain->regions.count + 1);
    rain_region made = {0};
    swe_status status = list_cells(mesh, name, cells, cell_count, &made);
    if (status == SWE_OK) status = set_rate(&made.zone, "rain region", name, times, rates, count);
    if (status == SWE_OK && index == SIZE_MAX) status = swi_name_table_add(&rain->names, name);
    rain_region dropped = made;
    if (status == SWE_OK) {
        if (index == SIZE_MAX)
            rain->regions.items[index = rain->regions.count++] = (rain_region){0};
        dropped = rain->regions.items[index];
        rain->regions.items[index] = made;
    }
    free(dropped.cells);
    swi_series_free(&dropped.zone.rate);
    return status;
}

static swe_status find_runs(rainfall *rain, const swe_mesh *mesh, const tiling *tiles) {
    SCRATCH(rain_region *, owners, mesh->cell_count);
    for (rain_region *r = rain->regions.items; r < rain->regions.items + rain->regions.count; r++)
        for (size_t k = 0; k < r->count; k++) owners[r->cells[k]] = r;
    rain->runs.count = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        if (cell % (size_t)tiles->columns % (size_t)tiles->strip_width == 0 ||
            owners[cell] != owners[cell - 1])
            APPEND(rain->runs, ((rain_run){cell, 0, owners[cell]}));
        rain->runs.items[rain->runs.count - 1].count++;
    }
    return SWE_OK;
}

swe_status swi_rain_prepare(rainfall *rain, const swe_mesh *mesh, const tiling *tiles) {
    const size_t count = rain->regions.count;
    if (count == 0) return SWE_OK;
    if (!rain->field) rain->field = swi_allocate_doubles(mesh->cell_count);
    if (!rain->field) return SWE_NO_MEMORY;
    if (!rain->wetted) MAKE_ARRAY(rain->wetted, tiles->strip_count);
    SCRATCH(running_sum, areas, count);
    TRY(find_runs(rain, mesh, tiles));
    TRY(swi_ordered_sum_begin(mesh->team, areas, count * sizeof *areas));
    for (const rain_run *run = rain->runs.items; run < rain->runs.items + rain->runs.count; run++) {
        if (run->region) run->region->zone.wettest_cell = run->first;
        for (size_t cell = run->first; run->region && cell < run->first + run->count; cell++)
            if (owns(mesh, cell))
                sum_add(&areas[run->region - rain->regions.items],
                        mesh->kind->cell_size(mesh, cell));
    }
    TRY(swi_ordered_sum_end(mesh->team, areas, count * sizeof *areas));
    for (size_t k = 0; k < count; k++) {
        rain->regions.items[k].zone.area = sum_value(areas[k]);
        rain->regions.items[k].zone.laid = NAN;
    }
    return rain->pattern ? measure_base(rain, mesh) : SWE_OK;
}

double swi_rain_next_knot(const rainfall *rain, double time) {
    double knot = rain->source ? rain->frame.until : swi_series_next_knot(&rain->base.rate, time);
    for (size_t k = 0; k < rain->regions.count; k++)
        knot = lesser(knot, swi_series_next_knot(&rain->regions.items[k].zone.rate, time));
    return knot;
}

double swi_rain_heaviest(const rainfall *rain, moment when, size_t *cell) {
    double heaviest = rain->heaviest * swi_series_at(&rain->base.rate, when);
    *cell = rain->base.wettest_cell;
    for (size_t k = 0; k < rain->regions.count; k++) {
        const rain_zone *own = &rain->regions.items[k].zone;
        const double rate = own->area > 0 ? swi_series_at(&own->rate, when) : 0;
        if (rate > heaviest) *cell = own->wettest_cell;
        heaviest = greater(heaviest, rate);
    }
    return heaviest;
}

double swi_rain_in(const rainfall *rain, moment when, size_t cell) {
    for (size_t k = rain->regions.count; k-- > 0;) {
        const rain_region *r = &rain->regions.items[k];
        if (r->count > 0 && cell >= r->cells[0] && cell <= r->cells[r->count - 1] &&
            bsearch(&cell, r->cells, r->count, sizeof cell, by_index))
            return swi_series_at(&r->zone.rate, when);
    }
    return rain->pattern ? swi_series_at(&rain->base.rate, when) * rain->pattern[cell] : 0;
}

/* Writes the zones' rates into the field, and finds where it rains. */
static void lay_zones(rainfall *rain, const mesh_operator *op, const span *fed) {
    const tiling *tiles = &op->tiles;
    memcpy(rain->wetted, fed, tiles->strip_count * sizeof *fed);
    for (const rain_run *run = rain->runs.items; run < rain->runs.items + rain->runs.count; run++) {
        const double rate = run->region ? run->region->zone.laid : rain->base.laid;
        double *field = rain->field + run->first;
        if (run->region || rate == 0)
            for (size_t i = 0; i < run->count; i++) field[i] = rate;
        else
            for (size_t i = 0; i < run->count; i++) field[i] = rate * rain->pattern[run->first + i];
        if (rate == 0) continue;
        const int row = (int)(run->first / (size_t)tiles->columns),
                  column = (int)(run->first % (size_t)tiles->columns);
        const size_t index = strip_index(tiles, row, (size_t)(column / tiles->strip_width));
        rain->wetted[index] =
            hull(rain->wetted[index],
                 overlap(op->active[index], (span){column, column + (int)run->count}));
    }
}

void swi_rain_apply(rainfall *rain, const mesh_operator *op, moment when, sweep *job) {
    const double scale = swi_series_at(&rain->base.rate, when) * (rain->heaviest > 0);
    job->rained = scale * rain->base.area;
    if (rain->regions.count == 0) {
        if (scale > 0) job->exchanges[RAIN] = (exchange){rain->pattern, scale, NULL};
        if (scale > 0) job->fed = op->active;
        return;
    }
    bool has_changed = scale != rain->base.laid;
    rain->base.laid = scale;
    for (size_t k = 0; k < rain->regions.count; k++) {
        rain_zone *own = &rain->regions.items[k].zone;
        const double rate = swi_series_at(&own->rate, when);
        has_changed |= rate != own->laid;
        own->laid = rate;
        job->rained += rate * own->area;
    }
    if (has_changed) lay_zones(rain, op, job->fed);
    if (job->rained > 0) job->exchanges[RAIN] = (exchange){rain->field, 1, NULL};
    job->fed = rain->wetted;
}
