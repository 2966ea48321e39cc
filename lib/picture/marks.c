/* Taking a map's marks from its stepper. */
#include "picture/marks.h"

#include "formats/read/rows.h"

#include <math.h>
#include <stdio.h>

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
    const size_t count = count_of_kind(&swi_gauge_records, stepper);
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

/* Each face is a part of its own. */
static swe_status gather_boundary(const swe_stepper *stepper, const char *name, map_marks *marks) {
    static const char *const ends[] = {"x0", "y0", "x1", "y1"};
    enum { NUMBERS_FOR_A_FACE = COUNT_OF(ends) + 2 };
    size_t faces = 0;
    double *shape = NULL;
    TRY(swe_stepper_get_boundary(stepper, name, ends[0], NULL, 0, &faces));
    TRY(add_mark(marks, BOUNDARY_MARK, name, NUMBERS_FOR_A_FACE * faces, &shape));
    SCRATCH(double, values, faces);
    for (size_t n = 0; n < NUMBERS_FOR_A_FACE; n++) {
        if (n < COUNT_OF(ends))
            TRY(swe_stepper_get_boundary(stepper, name, ends[n], values, faces, &faces));
        for (size_t k = 0; k < faces; k++)
            shape[NUMBERS_FOR_A_FACE * k + n] = n < COUNT_OF(ends) ? values[k] : NAN;
    }
    return SWE_OK;
}

/* The lines come first among the flows. */
static swe_status gather_flow_lines(const swe_stepper *stepper, map_marks *marks) {
    const char *name = NULL;
    for (size_t k = 0, count = 0; (name = swe_stepper_flow_name(stepper, k)); k++) {
        if (strncmp(name, "boundary ", strlen("boundary ")) == 0) break;
        double *shape = NULL;
        TRY(swe_stepper_get_flow_line(stepper, name, NULL, 0, &count));
        TRY(add_mark(marks, FLOW_MARK, name, count, &shape));
        TRY(swe_stepper_get_flow_line(stepper, name, shape, count, &count));
    }
    return SWE_OK;
}

/* Only a breach that has begun is drawn. */
static swe_status gather_breach(breach gap, map_marks *marks) {
    enum { ROOM = sizeof(caption) + 16 };
    char *title = NULL;
    double *place = NULL;
    if (isnan(gap.start)) return SWE_OK;
    if (!OWN_ITEMS(&marks->owned, title, ROOM)) return SWE_NO_MEMORY;
    (void)snprintf(title, ROOM, "Breach at %s", swi_describe_time(round(gap.start)).text);
    TRY(add_mark(marks, BREACH_MARK, title, 2, &place));
    place[0] = gap.x;
    place[1] = gap.y;
    return SWE_OK;
}

static swe_status gather_structures(const swe_stepper *stepper, map_marks *marks) {
    const char *name = NULL;
    for (size_t k = 0, count = 0; (name = swe_stepper_structure_name(stepper, k)); k++) {
        const bool is_levee = strcmp(swe_stepper_structure_type(stepper, name), "levee") == 0;
        double *shape = NULL;
        TRY(swe_stepper_get_structure_line(stepper, name, NULL, 0, &count));
        TRY(add_mark(marks, is_levee ? LEVEE_MARK : STRUCTURE_MARK, name, count, &shape));
        TRY(swe_stepper_get_structure_line(stepper, name, shape, count, &count));
        TRY(gather_breach(breach_of(stepper, name), marks));
    }
    return SWE_OK;
}

swe_status swi_gather_marks(const swe_stepper *stepper, map_marks *marks) {
    const char *name = NULL;
    for (size_t k = 0; (name = swe_stepper_boundary_name(stepper, k)); k++)
        if (strcmp(swe_stepper_boundary_type(stepper, name), "wall") != 0)
            TRY(gather_boundary(stepper, name, marks));
    TRY(gather_flow_lines(stepper, marks));
    TRY(gather_structures(stepper, marks));
    return gather_gauges(stepper, marks);
}
