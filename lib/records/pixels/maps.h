/* The fields of a run on its mesh's pixels. */
#ifndef SWI_RECORDS_PIXELS_MAPS_H
#define SWI_RECORDS_PIXELS_MAPS_H

#include "mesh/subgrid/windows.h"
#include "records/maxima.h"

typedef struct {
    const swe_state *state;
    const maxima *maxima;
    const interval *step; /* that holds `time`, unless that is the state's */
    double time;
    bool has_stepped, has_rained;
} mapped_run;

/* The fields of the state keep their numbers, and these follow. */
enum {
    START_DEPTH_MAP = FLAT_FIELDS,
    PEAK_DEPTH_MAP,
    PEAK_LEVEL_MAP,
    ARRIVAL_MAP,
    PEAK_SPEED_MAP,
    PEAK_HAZARD_MAP,
    PEAK_TIME_MAP,
    MAPS
};

swe_status swi_map_field(const mapped_run *run, size_t field, row_range rows, double *values);

#endif
