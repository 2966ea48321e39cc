#include "hydraulics/series.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"

swe_status swi_series_set(series *s, const char *owner, const char *name, const double *x,
                          const double *y, size_t count, size_t stride) {
    if (!x || !y) return FAIL(SWE_INVALID, "%s '%s': an array of its series is null", owner, name);
    if (count == 0) return FAIL(SWE_INVALID, "%s '%s': its series has no rows", owner, name);
    for (size_t k = 0; k < count; k++) {
        double here = x[k * stride], value = y[k * stride];
        if (count == 1 && !isfinite(value))
            return FAIL(SWE_INVALID, "%s '%s': the value is not finite (%g)", owner, name, value);
        if (!isfinite(here) || !isfinite(value))
            return FAIL(SWE_INVALID, "%s '%s': row %zu (%g, %g) is not finite", owner, name, k + 1,
                        here, value);
        if (k > 0 && here < x[(k - 1) * stride])
            return FAIL(SWE_INVALID, "%s '%s': row %zu goes back from %.10g to %.10g", owner, name,
                        k + 1, x[(k - 1) * stride], here);
    }
    double *rows = swi_allocate(count, 2 * sizeof *rows);
    if (!rows) return SWE_NO_MEMORY;
    for (size_t k = 0; k < count; k++) {
        rows[k] = x[k * stride];
        rows[count + k] = y[k * stride];
    }
    free(s->x);
    *s = (series){count, rows, rows + count};
    return SWE_OK;
}

void swi_series_free(series *s) {
    free(s->x);
    *s = (series){0};
}

static size_t first_row_after(const series *s, double x) {
    size_t low = 0, high = s->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (s->x[middle] > x) high = middle;
        else low = middle + 1;
    }
    return low;
}

static double on_segment(const series *s, size_t end, double x) {
    double along = (x - s->x[end - 1]) / (s->x[end] - s->x[end - 1]);
    return s->y[end - 1] + along * (s->y[end] - s->y[end - 1]);
}

double swi_series_at(const series *s, moment when) {
    if (s->count == 0) return 0;
    size_t end = first_row_after(s, when.step_start);
    if (end == 0 || end == s->count) return s->y[end == 0 ? 0 : end - 1];
    return on_segment(s, end, clamp(when.time, s->x[end - 1], s->x[end]));
}

double swi_series_extended(const series *s, double x) {
    size_t end = first_row_after(s, x);
    return end == 0 ? s->y[0] : on_segment(s, end < s->count ? end : end - 1, x);
}

double swi_series_next_knot(const series *s, double time) {
    size_t next = first_row_after(s, time);
    return s->count > 1 && next < s->count ? s->x[next] : INFINITY;
}
