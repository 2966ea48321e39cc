/* Dense output: the water at any time within a step, by the integrator's interpolant. */
#ifndef SWI_RECORDS_DENSE_OUTPUT_H
#define SWI_RECORDS_DENSE_OUTPUT_H

#include "time/driver.h"

/* One cell's part of an interval. */
typedef struct {
    double start, end;
    cell_fields before, after, bends[SWE_MOST_BENDS];
    size_t bend_count;
} cell_course;

static inline cell_course course_of(const interval *step, size_t cell) {
    cell_course course = {step->start, step->end, fields_in_cell(&step->before->water, cell),
                          .after = fields_in_cell(&step->after->water, cell)};
    for (size_t n = 0; n < SWE_MOST_BENDS && step->bends[n]; n++)
        course.bends[course.bend_count++] = fields_in_cell(&step->bends[n]->water, cell);
    return course;
}

static inline cell_fields water_along(const cell_course *course, double time) {
    cell_fields w = course->after;
    if (time >= course->end) return w;
    const cell_fields before = course->before;
    double along = greater(0, (time - course->start) / (course->end - course->start));
    for (size_t k = 0; k < WATER_FIELDS; k++)
        w.of[k] = before.of[k] + along * (w.of[k] - before.of[k]);
    const cell_fields straight = w;
    double weight = along * (1 - along);
    for (size_t n = 0; n < course->bend_count; n++) {
        for (size_t k = 0; k < WATER_FIELDS; k++) w.of[k] += weight * course->bends[n].of[k];
        weight *= along;
    }
    /* At the water's edge a curve may dip under the bed. */
    return w.of[MASS] < 0.5 * straight.of[MASS] ? straight : w;
}

static inline cell_fields water_at_time(const interval *step, size_t cell, double time) {
    if (time >= step->end) return fields_in_cell(&step->after->water, cell);
    const cell_course course = course_of(step, cell);
    return water_along(&course, time);
}

#endif
