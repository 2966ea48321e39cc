/* Taking a map's marks from its stepper. */
#include "picture/marks.h"

void swi_free_marks(map_marks *marks) {
    for (size_t kind = 0; kind < MARK_KINDS; kind++) free(marks->of[kind].items);
    free_owned(&marks->owned);
}

/* `shape` gets room for its numbers. */
static swe_status add_mark(map_marks *marks, mark_kind kind, const char *name, size_t count,
                           double **shape) {
    if (!OWN_ITEMS(&marks->owned, *shape, count)) return SWE_NO_MEMORY;
    APPEND(marks->of[kind], ((mark){name, *shape, count}));
    return SWE_OK;
}

/* A gauge's cell belongs to one process of a team, which tells the others its centre. */
static swe_status gather_gauges(const swe_stepper *stepper, map_marks *marks) {
    const size_t count = count_gauges(stepper);
    double *centre = NULL;
    for (size_t k = 0; k < count; k++)
        TRY(add_mark(marks, GAUGE_MARK, swe_stepper_gauge_name(stepper, k), 2, &centre));
    TRY(swi_team_reduce(team_of(stepper), SWE_OK));
    for (size_t k = 0, cell = 0; k < count; k++) {
        const mark *gauge = &marks->of[GAUGE_MARK].items[k];
        if (swe_stepper_get_gauge_cell(stepper, gauge->name, &cell) == SWE_OK) {
            (void)swe_stepper_sample_range(stepper, time_of(stepper), "x", cell, &gauge->shape[0],
                                           1);
            (void)swe_stepper_sample_range(stepper, time_of(stepper), "y", cell, &gauge->shape[1],
                                           1);
        }
        swi_team_merge(team_of(stepper), gauge->shape, gauge->count);
    }
    return swi_team_end_phase(team_of(stepper));
}

swe_status swi_gather_marks(const swe_stepper *stepper, map_marks *marks) {
    return gather_gauges(stepper, marks);
}
