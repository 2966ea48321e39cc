#include "picture/envelope.h"

#include <stdbool.h>

/* Of equal values, the earlier stays. */
static extremes join(extremes earlier, extremes later) {
    return (extremes){later.low.value < earlier.low.value ? later.low : earlier.low,
                      later.high.value > earlier.high.value ? later.high : earlier.high};
}

void swi_envelope_add(envelope *thinned, timed_value point) {
    if (thinned->count >> thinned->doublings == ENVELOPE_RUNS) {
        for (size_t k = 0; k < ENVELOPE_RUNS / 2; k++)
            thinned->runs[k] = join(thinned->runs[2 * k], thinned->runs[2 * k + 1]);
        thinned->doublings++;
    }
    const size_t run = thinned->count >> thinned->doublings;
    const bool starts_run = run << thinned->doublings == thinned->count;
    const extremes own = {point, point};
    thinned->runs[run] = starts_run ? own : join(thinned->runs[run], own);
    if (thinned->count++ == 0) thinned->first = point;
    thinned->last = point;
}

static size_t append(timed_value point, double *times, double *values, size_t count) {
    if (count > 0 && point.time == times[count - 1]) return count;
    times[count] = point.time;
    values[count] = point.value;
    return count + 1;
}

size_t swi_envelope_points(const envelope *thinned, double *times, double *values) {
    if (thinned->count == 0) return 0;
    size_t count = append(thinned->first, times, values, 0);
    for (size_t k = 0; k <= (thinned->count - 1) >> thinned->doublings; k++) {
        const extremes run = thinned->runs[k];
        const bool rises = run.low.time < run.high.time;
        count = append(rises ? run.low : run.high, times, values, count);
        count = append(rises ? run.high : run.low, times, values, count);
    }
    return append(thinned->last, times, values, count);
}
