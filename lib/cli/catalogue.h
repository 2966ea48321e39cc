/* The files that swe-run may write: their kinds, their names and how each begins. */
#ifndef SWE_RUN_CATALOGUE_H
#define SWE_RUN_CATALOGUE_H

#include "folder.h"
#include "formats/read/rows.h"
#include "formats/view.h"

#define CHECKPOINT "checkpoint.swe"
#define SUMMARY "summary.json"
#define GAUGES "gauges.csv"
#define FLOWS "flows.csv"
#define STRUCTURES "structures.csv"
#define STRUCTURES_HEADER "time,name,discharge\n"

/* What a run must have, or be asked for in `output.files`, to write a file. */
typedef unsigned traits;
enum {
    WANTS_GRIDS = 1 << 0,
    WANTS_CELLS = 1 << 1,
    WANTS_VTK = 1 << 2,
    WANTS_PICTURES = 1 << 3,
    ON_RASTER = 1 << 4,
    IN_2D = 1 << 5,
    IN_CHANNEL = 1 << 6,
    HAS_CRS = 1 << 7,
    HAS_GAUGES = 1 << 8,
    HAS_STRUCTURES = 1 << 9,
    HAS_FRAMES = 1 << 10,
    HAS_FLOWS = 1 << 11
};

traits traits_of(const swe_case *settings, const swe_stepper *stepper);

typedef enum {
    SUMMARY_JSON,
    CELL_TABLE,
    PROFILE_TABLE,
    WATER_GRID,
    RECORD_GRID,
    VTK_GRID,
    MAP_OR_PROFILE,
    HYDROGRAPHS,
    FLOW_HYDROGRAPHS,
    GRID_PRJ,
    FIRST_WRITTEN_APART = GRID_PRJ, /* this and those below have writers of their own */
    VTK_INDEX,
    GAUGE_TABLE,
    FLOW_TABLE,
    STRUCTURE_TABLE,
    SNAPSHOT
} output_form;

/* A timed file has the time between its stem and its extension, as in depth_060.asc. */
typedef struct {
    const char *stem, *extension;
    bool is_timed;
    output_form form;
    traits needs;
} output;

/* NULL after the last. */
const output *output_at(size_t index);

static inline bool is_wanted(const output *file, traits run) { return (file->needs & ~run) == 0; }

/* `stamp` is such as "_060", and is for timed files alone. */
file_name name_of_output(const output *file, const char *stamp);

/* The output that has this name, or NULL. `time` gets that of a timed file, and may be NULL. */
const output *output_named(const char *name, double *time);

/* Whether a file has an output's name, and begins as that output does. */
bool looks_like_output(const char *folder, const char *name);

#endif
