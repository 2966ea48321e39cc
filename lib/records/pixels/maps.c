#include "records/pixels/maps.h"

#include "core/memory.h"
#include "records/dense_output.h"
#include "records/pixels/blend.h"

typedef struct {
    const mapped_run *run;
    size_t field;
    row_range rows, cell_rows;
    double *values;
    pixel_groups groups;
    cell_sample *now, *start, *peak; /* those that the field needs */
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

static swe_status fit(const mapping *m, double (*mass)(const void *, size_t), cell_sample **cells) {
    const bool is_first = mass == mass_at_start;
    const cell_masses masses = {m->groups.grid, mass, m->run,
                                .has_rained = m->run->has_rained && !is_first};
    *cells = swi_fit_cells(&m->groups, &masses, has_speed(m->field) && !is_first);
    return *cells ? SWE_OK : SWE_NO_MEMORY;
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
    if (!m->peak || m->peak[k].surface.conveyance == 0) return;
    const cell_flow_peaks peaks = peaks_in(m->run, cell);
    m->peak[k].carried[0] = peaks.speed;
    m->peak[k].carried[1] = peaks.hazard / depth_of_mass(mesh, cell, mass_at_peak(m->run, cell));
}

static swe_status fit_all(mapping *m) {
    if (m->field != START_DEPTH_MAP) TRY(fit(m, mass_now, &m->now));
    if (m->field >= START_DEPTH_MAP) TRY(fit(m, mass_at_start, &m->start));
    if (m->field > START_DEPTH_MAP) TRY(fit(m, mass_at_peak, &m->peak));
    for (size_t k = 0; has_speed(m->field) && k < m->groups.count; k++) load_speeds(m, k);
    return SWE_OK;
}

/* A pool was as much lower then as the pixel was shallower, and a sheet had less in proportion. No
 * water is in a pit before it passes the rim. */
static double arrival_at(const mapping *m, size_t at, pixel_water peak, double start) {
    const mapped_run *run = m->run;
    const size_t k = owner_among(&m->groups, at), cell = m->groups.first + k;
    const double needed = start + run->maxima->arrival_depth;
    if (!run->has_stepped || peak.depth < needed || peak.depth == start) return NAN;
    const swe_mesh *mesh = run->state->mesh;
    const double mass = mass_at_peak(run, cell), share = m->peak[k].surface.sheet_share;
    const double spare = lesser(peak.depth - needed, peak.level - m->groups.window->map.pass[at]);
    const double as_pool = depth_of_mass(mesh, cell, mass) - greater(spare, 0);
    const double as_sheet = depth_of_mass(mesh, cell, mass * needed / peak.depth);
    return swi_time_of_depth(&run->maxima->rises, cell, as_pool + share * (as_sheet - as_pool));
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
    default:
        return peak.depth > 0 ? peaks_in(m->run, m->groups.first + owner_among(&m->groups, at)).time
                              : NAN;
    }
}

static double water_at(const mapping *m, size_t at) {
    const pixel_water w = swi_water_on_pixel(&m->groups, m->now, at);
    if (m->field == LEVEL_FIELD) return w.level;
    const cell_fields held = {{w.depth, w.depth * w.carried[0], w.depth * w.carried[1]}};
    return swi_flat_field_value(m->run->state->mesh, m->field, 0, held);
}

static swe_status map_window(const pixel_window *window, void *context) {
    mapping *m = context;
    TRY(swi_group_pixels(swi_as_raster(m->run->state->mesh), window, m->cell_rows, &m->groups));
    TRY(fit_all(m));
    const size_t first = row_in_window(window, m->rows.first);
    for (size_t at = first; at < row_in_window(window, m->rows.end); at++)
        m->values[at - first] = window->map.owner[at] == NO_CELL ? NAN
                                : m->field < FLAT_FIELDS         ? water_at(m, at)
                                                                 : record_at(m, at);
    return SWE_OK;
}

swe_status swi_map_field(const mapped_run *run, size_t field, row_range rows, double *values) {
    const raster *grid = swi_as_raster(run->state->mesh);
    mapping m = {run, field, rows, .cell_rows = swi_cell_rows_over(grid, rows, BLENDING_REACH)};
    m.values = values;
    const unsigned extras =
        (has_speed(field) ? WITH_ROUGHNESS : 0) | (run->has_rained ? WITH_RUNOFF : 0);
    const swe_status status =
        swi_with_pixels(&grid->mesh, swi_pixel_rows_of(grid, m.cell_rows), extras, map_window, &m);
    swi_free_pixel_groups(&m.groups);
    free(m.now);
    free(m.start);
    free(m.peak);
    return status;
}
