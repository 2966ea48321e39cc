/* The files that swe-run may write: their kinds, their names and how each begins. */
#ifndef SWE_RUN_CATALOGUE_H
#define SWE_RUN_CATALOGUE_H

#include "folder.h"
#include "formats/case/outputs.h"
#include "formats/read/rows.h"
#include "formats/view.h"

#define CHECKPOINT "checkpoint.swe"
#define SUMMARY "summary.json"
#define NETCDF "results.nc"
#define GAUGES "gauges.csv"
#define FLOWS "flows.csv"
#define STRUCTURES "structures.csv"
#define STRUCTURES_HEADER "time,name,discharge\n"

/* What a run must be asked for in [output], or have, to write a file. */
typedef unsigned traits;
enum {
    ON_RASTER = 1 << 16, /* above those of formats/case/outputs.h */
    IN_2D = 1 << 17,
    IN_CHANNEL = 1 << 18,
    HAS_CRS = 1 << 19,
    HAS_PEAK_FLOW = 1 << 20,
    HAS_GAUGES = 1 << 21,
    HAS_STRUCTURES = 1 << 22,
    HAS_FRAMES = 1 << 23,
    HAS_FLOWS = 1 << 24,
    HAS_CRESTS = 1 << 25
};

/* What it has. */
traits traits_of(const swe_case *settings, const swe_stepper *stepper);

typedef enum {
    SUMMARY_JSON,
    CELL_TABLE,
    PROFILE_TABLE,
    WATER_GRID,
    RECORD_GRID,
    FLOW_GRID,
    CREST_GRID,
    GEOTIFF,
    VTK_GRID,
    MAP_OR_PROFILE,
    HAZARD_MAP,
    HYDROGRAPHS,
    FLOW_HYDROGRAPHS,
    GRID_PRJ,
    FIRST_WRITTEN_APART = GRID_PRJ, /* this and those below have writers of their own */
    VTK_INDEX,
    NETCDF_FILE,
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
