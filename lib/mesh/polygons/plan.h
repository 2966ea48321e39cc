/* Making a mesh of polygons, from a host's arrays or a file's. */
#ifndef SWI_MESH_POLYGONS_PLAN_H
#define SWI_MESH_POLYGONS_PLAN_H

#include "mesh/polygons/polygons.h"

typedef struct {
    /* As for swe_mesh_create_polygons(). */
    const double *x, *y, *z;
    size_t node_count;
    const size_t *corners;
    const uint8_t *corner_counts;
    size_t cell_count;
    const size_t *edge_nodes;
    const char *const *edge_names;
    size_t edge_count;

    const double *bed; /* of each cell, or NULL to take it from the nodes */

    /* A file has its own numbers for messages. It may also name lines that are not on the boundary,
     * and give an edge several names. */
    bool is_from_file;
    const size_t *node_numbers, *cell_numbers;
    const size_t *surfaces; /* of each cell, in a file that was meshed in parts; or NULL */
    size_t blamed_cell;     /* after a failure: the cell that the message is about, or NO_CELL */
} polygon_plan;

swe_status swi_polygons_create(polygon_plan *plan, swe_mesh **mesh);

static inline size_t node_number(const polygon_plan *plan, size_t node) {
    return plan->is_from_file ? plan->node_numbers[node] : node;
}

static inline size_t cell_number(const polygon_plan *plan, size_t cell) {
    return plan->is_from_file ? plan->cell_numbers[cell] : cell;
}

static inline const char *cell_noun(const polygon_plan *plan) {
    return plan->is_from_file ? "element" : "cell";
}

/* One cell's use of the edge between two nodes. */
typedef struct {
    size_t low, high;
    size_t cell, side;
} half_edge;

/* Joins the cells to their neighbours, lists the boundary's faces, and names their boundaries. */
swe_status swi_polygons_connect(polygon_plan *plan, polygon_mesh *m);

/* Searches sorted half edges for one between two nodes. NULL if there is none. */
const half_edge *swi_find_edge(const half_edge *edges, size_t count, size_t a, size_t b);

swe_status swi_polygons_name_boundary(const polygon_plan *plan, polygon_mesh *m,
                                      const half_edge *edges, size_t count);

/* Refuses cells that overlap, or that touch by mistake without sharing their nodes. */
swe_status swi_polygons_check_contacts(polygon_plan *plan, const polygon_mesh *m);

#endif
