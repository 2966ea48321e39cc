/* The operator on a raster, from the inside. */
#ifndef SWI_OPERATOR_RASTER_OPERATOR_H
#define SWI_OPERATOR_RASTER_OPERATOR_H

#include "operator/raster/pipeline.h"

typedef struct {
    mesh_operator base;
    const raster *grid;
    built_in_limiter limiter;
    built_in_flux flux;
    bool is_linear;
    edge_map edges;
    bank_map banks;
    imposed_map imposed;
    active_mask mask;
    workspace *workspaces;
    size_t workspace_count;
    tile *tasks;
    tile_result *results;
    double *infiltrated; /* for each strip */
    const sweep *job;
    update_count updated; /* in all its sweeps */
} raster_operator;

#endif
