/* Opening gridded rain for a stepper, and giving it each frame. */
#include "core/file.h"
#include "core/fpmode.h"
#include "core/maths.h"
#include "formats/rain/gridded.h"
#include "formats/read/date.h"

#include <swe/gis.h>

static void release(void *data) {
    gridded_rain *g = data;
    if (!g) return;
    swe_formats_release(g->formats);
    free_array_info(&g->rain);
    free_array_info(&g->time);
    void *arrays[] = {g->path, g->subject, g->pixels, g->shares.items, g->frames.items, g};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

static void release_at(gridded_rain **g) { release(*g); }
static void free_lattice(pixel_lattice *lattice) { free_owned(&lattice->owned); }

/* A forecast's file may have been replaced by the next. */
static swe_status check_unchanged(const gridded_rain *g, const array_file *file) {
    SCOPED_ARRAY_INFO now = {0};
    TRY(swi_array_describe(file, g->rain.name, &now));
    bool is_same =
        now.rank == g->rain.rank && memcmp(now.lengths, g->rain.lengths, sizeof now.lengths) == 0;
    TRY(swi_array_describe(file, g->time.name, &now));
    is_same &= now.rank == 1 && is_same_text(swi_attribute_text(&now, "units"),
                                             swi_attribute_text(&g->time, "units"));
    double first = NAN;
    if (is_same) TRY(swi_array_read(file, &(array_part){now.name, 1, {0}, {1}}, &first));
    if (first == g->first_time) return SWE_OK;
    return BAD_FILE(g->subject, "it has changed since the run began");
}

typedef struct {
    const gridded_rain *g;
    const rain_frame *frame;
    double *now, *before; /* the values in the window */
    double rounding;      /* by which one may lie below zero */
} frame_values;

static swe_status refuse_pixel(const frame_values *v, size_t pixel, const char *fault,
                               const char *cure) {
    const gridded_rain *g = v->g;
    const size_t across = g->window.counts[g->axes[1]];
    return BAD_FILE(
        g->subject,
        "over the model, '%.100s' %s in the interval up to %s, where %.30s is %zu and %.30s is "
        "%zu, counting from zero; %s",
        g->rain.name, fault, swi_format_date(swi_real_date(g->clock.kind, v->frame->until)).text,
        g->rain.dimensions[g->axes[0]], g->window.first[g->axes[0]] + pixel / across,
        g->rain.dimensions[g->axes[1]], g->window.first[g->axes[1]] + pixel % across, cure);
}

/* The differences of a running total are as rough as its packing, or as a tenth of a millimetre. */
static swe_status depth_in(const frame_values *v, size_t pixel, double *depth) {
    const rain_frame *frame = v->frame;
    const double now = v->now[pixel], before = v->before[pixel];
    if (!(now >= -v->rounding && before >= -v->rounding))
        return refuse_pixel(v, pixel, isnan(now + before) ? "is missing" : "is negative",
                            "fill the gap, with zero if it was dry");
    *depth = frame->weight * now - frame->weight_before * before;
    if (*depth < -1e-4 - 2 * frame->weight * v->rounding)
        return refuse_pixel(v, pixel, "is a running total, but falls",
                            "if it is reset, save its differences");
    *depth = greater(0, *depth);
    return SWE_OK;
}

static swe_status read_frame(const gridded_rain *g, const rain_frame *frame, double *rates) {
    SCRATCH(double, values, 2 * g->pixel_count);
    /* With an offset, packing does not keep a zero exact. */
    const double step = fabs(swi_attribute_number(&g->rain, "add_offset")) > 0
                            ? fabs(swi_attribute_number(&g->rain, "scale_factor"))
                            : 0;
    const frame_values v = {
        g, frame, values, values + g->pixel_count,
        fmax(step, (g->measure < INTERVAL_DEPTH ? 1e-5 / 3600 : 1e-5) / g->scale)};
    SCOPED_ARRAYS file = {0};
    TRY(swi_arrays_open(g->formats, g->path, false, &file));
    TRY(check_unchanged(g, &file));
    TRY(swi_rain_read_window(g, &file, frame->index, v.now));
    if (frame->weight_before > 0) TRY(swi_rain_read_window(g, &file, frame->index - 1, v.before));

    const double duration = frame->until - frame->from;
    double most = 0, depth = 0;
    for (size_t cell = 0; cell < g->cell_count; cell++) {
        if (g->pixels[cell] == NO_PIXEL) continue;
        TRY(depth_in(&v, g->pixels[cell], &depth));
        rates[cell] = depth / duration;
        most = greater(most, depth);
    }
    for (size_t k = 0; k < g->shares.count; k++) {
        const pixel_share *s = &g->shares.items[k];
        TRY(depth_in(&v, s->pixel, &depth));
        rates[s->cell] += s->share * (depth / duration);
        most = greater(most, depth);
    }
    return swi_rain_check_depth(g, frame, most);
}

/* The run's time zero, in the calendar's seconds. */
static swe_status find_origin(const gridded_rain *g, double start_date, double *origin) {
    *origin = isnan(start_date) ? g->frames.items[0].from
                                : swi_date_in_calendar(g->clock.kind, start_date);
    if (!isnan(*origin)) return SWE_OK;
    return BAD_FILE(g->subject, "its calendar lacks the run's start, %s",
                    swi_format_date(start_date).text);
}

static swe_status answer(const gridded_rain *g, swe_rain_query *query) {
    const rain_frame *frames = g->frames.items;
    double origin = 0;
    TRY(find_origin(g, query->start_date, &origin));
    size_t next = 0; /* the first frame that has not ended */
    for (size_t end = g->frames.count; next < end;) {
        const size_t middle = (next + end) / 2;
        if (frames[middle].until - origin > query->time) end = middle;
        else next = middle + 1;
    }
    const double begins = next < g->frames.count ? frames[next].from - origin : INFINITY;
    query->is_known = begins <= query->time;
    query->until = query->is_known ? frames[next].until - origin : begins;
    return query->is_known ? read_frame(g, &frames[next], query->rates) : SWE_OK;
}

static void give_frame(void *data, swe_rain_query *query) {
    const swe_status status = answer(data, query);
    if (status != SWE_OK) query->message = swe_error_message();
    query->status = status;
}

static swe_status open_rain(gridded_rain *g, const swe_mesh *mesh, const char *variable,
                            const char *unit) {
    SCOPED_ARRAYS file = {0};
    SCOPED_BY(free_lattice) pixel_lattice lattice = {0};
    TRY(swi_arrays_open(g->formats, g->subject, false, &file));
    g->path = swi_file_resolve(g->subject);
    if (!g->path) return SWE_NO_MEMORY;
    TRY(swi_rain_find_variable(g, &file, variable, unit));
    TRY(swi_rain_find_lattice(g, &file, mesh, &lattice));
    TRY(swi_rain_find_frames(g, &file));
    return swi_rain_find_shares(g, &lattice, mesh);
}

/* So that a gap is found before the run, and not hours into it. The times are the calendar's. */
static swe_status check_frames(const gridded_rain *g, double from, double until) {
    SCRATCH(double, rates, g->cell_count);
    for (const rain_frame *frame = g->frames.items; frame < g->frames.items + g->frames.count;
         frame++)
        if (frame->until > from && frame->from < until) TRY(read_frame(g, frame, rates));
    return SWE_OK;
}

swe_status swi_stepper_set_rain_file(swe_stepper *stepper, const swe_formats *formats,
                                     const char *path, const char *variable, const char *unit,
                                     double end) {
    if (mesh_is(mesh_of(stepper), "channel"))
        return FAIL(SWE_UNSUPPORTED,
                    "%s: gridded rain needs a mesh in 2D, since a channel has no place on the map",
                    path);
    SCOPED_BY(release_at) gridded_rain *g = NULL;
    MAKE_ARRAY(g, 1);
    g->formats = swi_formats_hold(formats);
    g->subject = swi_duplicate_text(path);
    if (!g->subject) return SWE_NO_MEMORY;
    TRY(open_rain(g, mesh_of(stepper), variable, unit));

    const double from = g->frames.items[0].from, until = g->frames.items[g->frames.count - 1].until;
    double start = NAN, origin = 0;
    TRY(swe_stepper_get_option(stepper, "start_date", &start));
    if (isnan(start)) start = swi_real_date(g->clock.kind, from);
    if (isnan(start))
        return BAD_FILE(path, "it begins on a day that is not real; give the run's start");
    TRY(find_origin(g, start, &origin));
    if (until - origin <= time_of(stepper) || (from - origin >= end && from > origin))
        return BAD_FILE(
            path,
            "its rain lasts from %s to %s UTC, so it misses the whole run, whose time zero is %s",
            swi_format_date(swi_real_date(g->clock.kind, from)).text,
            swi_format_date(swi_real_date(g->clock.kind, until)).text, swi_format_date(start).text);
    if (isfinite(end)) TRY(check_frames(g, origin + time_of(stepper), origin + end));
    TRY(swe_stepper_set_rain_callback(stepper, give_frame, g, release));
    g = NULL;
    return swe_stepper_set_option(stepper, "start_date", start);
}

swe_status swe_stepper_set_rain_file(swe_stepper *stepper, const swe_formats *formats,
                                     const char *path, const char *variable, const char *unit) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    return swi_stepper_set_rain_file(stepper, formats, path, variable, unit, INFINITY);
}
