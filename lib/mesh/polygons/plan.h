/* Making a mesh of polygons, from a host's arrays or a file's. */
#ifndef SWI_MESH_POLYGONS_PLAN_H
#define SWI_MESH_POLYGONS_PLAN_H

#include "mesh/polygons/polygons.h"

#include <swe/polygons.h>

typedef swe_polygon_import polygon_plan;

static inline size_t node_number(const polygon_plan *plan, size_t node) {
    return plan->node_numbers ? plan->node_numbers[node] : node;
}

static inline size_t cell_number(const polygon_plan *plan, size_t cell) {
    return plan->cell_numbers ? plan->cell_numbers[cell] : cell;
}

static inline const char *cell_noun(const polygon_plan *plan) {
    return plan->cell_numbers ? "element" : "cell";
}

/* Joins the cells to their neighbours, lists the boundary's faces, and names their boundaries. */
swe_status swi_polygons_connect(polygon_plan *plan, polygon_mesh *m);

/* Refuses cells that overlap, or that touch by mistake without sharing their nodes. */
swe_status swi_polygons_check_contacts(polygon_plan *plan, const polygon_mesh *m);

#endif
