#include "records/pixels/maps.h"

#include "core/memory.h"
#include "mesh/subgrid/survey.h"
#include "records/dense_output.h"
#include "records/pixels/blend.h"

typedef struct {
    const mapped_run *run;
    size_t field;
    row_range rows, cell_rows;
    double *values;
    pixel_groups groups;
    cell_sample *now, *start, *peak; /* those that the field needs, or NULL */
} mapping;

static cell_fields water_now(const mapped_run *run, size_t cell) {
    return run->time == run->state->time ? fields_in_cell(&run->state->water, cell)
                                         : water_at_time(run->step, cell, run->time);
}

static double mass_now(const void *run, size_t cell) { return water_now(run, cell).of[MASS]; }

static double mass_at_start(const void *context, size_t cell) {
    const mapped_run *run = context;
    return run->has_stepped ? run->maxima->start[cell] : mass_now(run, cell);
}

static double mass_at_peak(const void *context, size_t cell) {
    const mapped_run *run = context;
    return greater(run->has_stepped ? run->maxima->kept.peak[cell] : 0, mass_now(run, cell));
}

static cell_flow_peaks peaks_in(const mapped_run *run, size_t cell) {
    return swi_maxima_flow_in(run->maxima, run->state, run->has_stepped, cell);
}

static bool has_speed(size_t field) {
    return (field > LEVEL_FIELD && field < FLAT_FIELDS) || field == PEAK_SPEED_MAP ||
           field == PEAK_HAZARD_MAP;
}

static void fit(const mapping *m, double (*mass)(const void *, size_t), const cell_ground *ground,
                size_t k, cell_sample *cells) {
    const bool is_first = mass == mass_at_start;
    const cell_masses masses = {m->groups.grid, mass, m->run,
                                .has_rained = m->run->has_rained && !is_first};
    if (cells)
        cells[k].surface =
            swi_fit_surface(&masses, m->groups.first + k, ground, has_speed(m->field) && !is_first);
}

/* The water now carries its velocity. That at the peak carries the greatest speed, and the speed
 * that gives the greatest hazard at the greatest depth. */
static void load_speeds(const mapping *m, size_t k) {
    const size_t cell = m->groups.first + k;
    const swe_mesh *mesh = m->run->state->mesh;
    const cell_fields held = water_now(m->run, cell);
    if (m->now[k].surface.conveyance > 0)
        for (size_t axis = 0; axis < 2; axis++)
            m->now[k].carried[axis] = held.of[MOMENTUM_X + axis] / held.of[MASS];
    const double critical = sqrt(m->run->maxima->model->numerics.gravity);
    const size_t side = m->now[k].surface.spill.side;
    m->now[k].spilled[side / 2] = side % 2 ? -critical : critical;
    if (m->peak) m->peak[k].spilled[0] = m->peak[k].spilled[1] = critical;
    if (!m->peak || m->peak[k].surface.conveyance == 0) return;
    const cell_flow_peaks peaks = peaks_in(m->run, cell);
    m->peak[k].carried[0] = peaks.speed;
    m->peak[k].carried[1] = peaks.hazard / depth_of_mass(mesh, cell, mass_at_peak(m->run, cell));
}

/* A cell that has never been wet stays as zeros. */
static swe_status fit_row(void *context, size_t row, size_t worker) {
    (void)worker;
    const mapping *m = context;
    const size_t columns = m->groups.grid->columns;
    SCRATCH(ground_pixel, room, m->groups.most);
    for (size_t k = row * columns; k < (row + 1) * columns; k++) {
        if (!(mass_at_peak(m->run, m->groups.first + k) > 0)) continue;
        const cell_ground ground = swi_ground_of_cell(&m->groups, k, room);
        fit(m, mass_now, &ground, k, m->now);
        fit(m, mass_at_start, &ground, k, m->start);
        fit(m, mass_at_peak, &ground, k, m->peak);
        if (has_speed(m->field)) load_speeds(m, k);
    }
    return SWE_OK;
}

static size_t cell_of(const mapping *m, const partner *p) {
    return m->groups.first + (size_t)(p->cell - m->peak);
}

/* A pool was as much lower then as the pixel was shallower, and a sheet had less in proportion. No
 * water is in a pit before it passes the rim. A partner counts as far as its own rise went through
 * that depth. */
static double arrival_at(const mapping *m, size_t at, pixel_water peak, double start) {
    const mapped_run *run = m->run;
    const double needed = start + run->maxima->arrival_depth;
    if (!run->has_stepped || peak.depth < needed || peak.depth == start) return NAN;
    const swe_mesh *mesh = run->state->mesh;
    const partners near = swi_find_partners(&m->groups, m->peak, at);
    const double spare = greater(0, lesser(peak.depth - needed, peak.level - near.pixel.pass));
    double sum = 0, total = 0;
    for (const partner *p = near.all; p < near.all + near.count; p++) {
        const size_t cell = cell_of(m, p);
        const double mass = mass_at_peak(run, cell), fullest = depth_of_mass(mesh, cell, mass);
        const double as_pool = fullest - spare,
                     as_sheet = depth_of_mass(mesh, cell, mass * needed / peak.depth),
                     depth = as_pool + p->cell->surface.sheet_share * (as_sheet - as_pool);
        const double time = swi_time_of_depth(&run->maxima->rises, cell, depth),
                     miss = swi_miss_of_rises(&run->maxima->rises, cell, near.pixel.pass, depth);
        const double weight = p->weight * (p == near.all ? 1 : 1 - 4 * miss / fullest);
        if (isnan(time) || !(weight > 0)) continue;
        sum += weight * time;
        total += weight;
    }
    return total > 0 ? sum / total : NAN;
}

/* The times are blended as the levels are. Equal ones stay as they are. */
static double time_of_peak_at(const mapping *m, size_t at) {
    const partners near = swi_find_partners(&m->groups, m->peak, at);
    const double own = peaks_in(m->run, cell_of(m, near.all)).time;
    double excess = 0, total = near.all->weight;
    for (const partner *p = near.all + 1; p < near.all + near.count; p++) {
        const double time = peaks_in(m->run, cell_of(m, p)).time;
        if (isnan(time)) continue;
        excess += p->weight * (time - own);
        total += p->weight;
    }
    return own + excess / total;
}

static pixel_water deeper(pixel_water a, pixel_water b) { return b.depth > a.depth ? b : a; }

/* Slopes differ from one time to another, so the peaks also take in the first and the present
 * water. */
static double record_at(const mapping *m, size_t at) {
    const pixel_water start = swi_water_on_pixel(&m->groups, m->start, at);
    if (m->field == START_DEPTH_MAP) return start.depth;
    const pixel_water now = swi_water_on_pixel(&m->groups, m->now, at),
                      fullest = swi_water_on_pixel(&m->groups, m->peak, at),
                      peak = deeper(deeper(fullest, now), start);
    const double speed = sqrt(now.carried[0] * now.carried[0] + now.carried[1] * now.carried[1]);
    switch (m->field) {
    case PEAK_DEPTH_MAP: return peak.depth;
    case PEAK_LEVEL_MAP: return peak.level;
    case ARRIVAL_MAP: return arrival_at(m, at, peak, start.depth);
    case PEAK_SPEED_MAP: return greater(fullest.carried[0], speed);
    case PEAK_HAZARD_MAP: return greater(fullest.carried[1] * fullest.depth, speed * now.depth);
    default: return peak.depth > 0 ? time_of_peak_at(m, at) : NAN;
    }
}

static double water_at(const mapping *m, size_t at) {
    const pixel_water w = swi_water_on_pixel(&m->groups, m->now, at);
    if (m->field == LEVEL_FIELD) return w.level;
    const cell_fields held = {{w.depth, w.depth * w.carried[0], w.depth * w.carried[1]}};
    return swi_flat_field_value(m->run->state->mesh, m->field, 0, held);
}

static swe_status map_row(void *context, size_t row, size_t worker) {
    (void)worker;
    const mapping *m = context;
    const pixel_window *window = m->groups.window;
    const size_t first = row_in_window(window, m->rows.first + row);
    double *values = m->values + row * window->columns;
    for (size_t at = first; at < first + window->columns; at++)
        values[at - first] = window->map.owner[at] == NO_CELL ? NAN
                             : m->field < FLAT_FIELDS         ? water_at(m, at)
                                                              : record_at(m, at);
    return SWE_OK;
}

static swe_status map_window(const pixel_window *window, void *context) {
    mapping *m = context;
    const swe_mesh *mesh = m->run->state->mesh;
    const size_t rows = m->rows.end - m->rows.first;
    TRY(swi_group_pixels(swi_as_raster(mesh), &m->run->maxima->model->structures, window,
                         m->cell_rows, &m->groups));
    if (m->field != START_DEPTH_MAP) MAKE_ARRAY(m->now, m->groups.count);
    if (m->field >= START_DEPTH_MAP) MAKE_ARRAY(m->start, m->groups.count);
    if (m->field > START_DEPTH_MAP) MAKE_ARRAY(m->peak, m->groups.count);
    SCOPED_BY(destroy_pool_at) thread_pool *pool = NULL;
    TRY(swi_pool_for_pixels(mesh->team, rows * window->columns, &pool));
    TRY(swi_pool_run(pool, m->cell_rows.end - m->cell_rows.first, fit_row, m));
    return swi_pool_run(pool, rows, map_row, m);
}

/* Most of a map's time goes into finding the banks, so that is left out far from any water. What
 * lies beyond this many cells changes neither the owners of a cell's pixels nor their passes. */
enum { BANKS_REACH = 8 };

static void find_needed_columns(const mapping *m, bool *is_needed) {
    const raster *grid = swi_as_raster(m->run->state->mesh);
    for (size_t column = 0; column < grid->columns; column++) {
        size_t row = m->cell_rows.first;
        while (row < m->cell_rows.end &&
               !(mass_at_peak(m->run, (row - grid->first_row) * grid->columns + column) > 0))
            row++;
        for (size_t k = 0; row < m->cell_rows.end && k <= 2 * (size_t)BANKS_REACH; k++)
            if (column + k - BANKS_REACH < grid->columns)
                is_needed[column + k - BANKS_REACH] = true;
    }
}

swe_status swi_map_field(const mapped_run *run, size_t field, row_range rows, double *values) {
    const raster *grid = swi_as_raster(run->state->mesh);
    mapping m = {run, field, rows, .cell_rows = swi_cell_rows_over(grid, rows, BLENDING_REACH)};
    m.values = values;
    const unsigned extras =
        (has_speed(field) ? WITH_ROUGHNESS : 0) | (run->has_rained ? WITH_RUNOFF : 0);
    SCRATCH(bool, is_needed, grid->columns);
    find_needed_columns(&m, is_needed);
    const swe_status status = swi_with_some_pixels(
        &grid->mesh, swi_pixel_rows_of(grid, m.cell_rows), is_needed, extras, map_window, &m);
    swi_free_pixel_groups(&m.groups);
    free(m.now);
    free(m.start);
    free(m.peak);
    return status;
}
