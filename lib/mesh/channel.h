/* A reach of river or canal, or a network of them. */
#ifndef SWI_MESH_CHANNEL_H
#define SWI_MESH_CHANNEL_H

#include "mesh/mesh.h"

#include <swe/channel.h>

enum { UPSTREAM, DOWNSTREAM, ENDS };

/* The highest surveyed bed between two centres, if that is above both. */
typedef struct {
    double rise;  /* above the bed at the upstream centre, or zero if there is none */
    double along; /* the share of the way from there */
    const section *shape;
} crest;

typedef struct {
    double face_x[ENDS];
    const section *shape, *face_shape[ENDS];
    double face_rise[ENDS]; /* of the bed from the centre to each face, on this side of any jump */
    crest crest;            /* between its centre and the next one downstream */
    double bend;            /* how far the bed strays from a straight line around the cell (m) */
    double bank;            /* the depth at the lower of the section's two ends, or infinity */
    double roughness;       /* of the main channel, or zero */
    double span;            /* the surveyed width, on which rain falls, or zero */
    double bare_radii;      /* radii_of() its section without the friction of its end walls */
    size_t reach;
} channel_cell;

typedef struct {
    const char *name;
    size_t first, count;
} reach;

typedef struct {
    size_t cell;
    int end;
} cell_end;

typedef struct {
    size_t first, count; /* in `joined` */
} junction;

typedef struct {
    swe_mesh mesh;
    channel_cell *cells;
    reach *reaches;
    size_t reach_count;
    junction *junctions;
    size_t junction_count;
    cell_end *joined;
    bool has_varied_roughness; /* across some section */
    bool is_halved; /* then refinement moves the beds, and the cells' `face_rise` is only a guide */
} channel;

static inline double length_of(const channel_cell *c) {
    return c->face_x[DOWNSTREAM] - c->face_x[UPSTREAM];
}

static inline double centre_of(const channel_cell *c) {
    return 0.5 * (c->face_x[UPSTREAM] + c->face_x[DOWNSTREAM]);
}

/* The hydraulic radii at two depths, by which a snapshot recognises a section. */
static inline double radii_of(const section *s) {
    return radius_of(swi_section_at(s, 1)) + radius_of(swi_section_at(s, 10));
}

/* NULL if the mesh is of another kind. */
const channel *swi_as_channel(const swe_mesh *mesh);

/* An empty mesh with room for its cells, reaches and ends. */
swe_status swi_channel_allocate(size_t cells, size_t reaches, channel **made);

/* Makes an end of a reach the boundary face of the next boundary. */
void swi_channel_add_boundary(channel *c, const reach *r, int end);

/* Sets each cell's `bend` from the beds and their rises. */
void swi_channel_find_bends(channel *c);

/* Hands the mesh over if `status` is good, and otherwise frees it. */
swe_status swi_channel_finish(channel *c, swe_status status, swe_mesh **mesh);

/* A mesh of the cells' halves, which have their sections and beds. To a host each is its whole
 * cell. */
swe_status swi_channel_halve(const channel *whole, swe_mesh **halved);

/* The geometry of a reach at any chainage. */
typedef struct {
    double bed, bank, roughness, span;
    double jump; /* the bed just upstream less `bed`, which is that just downstream */
    const section *shape;
} reach_point;

typedef struct {
    const double *x, *bed; /* the bed is straight between these */
    size_t count;
    void *context;
    swe_status (*at)(void *context, channel *owner, double x, reach_point *found);
    swe_status (*bare_radii)(void *context, double x, double *radii); /* NULL without end walls */
} reach_geometry;

swe_status swi_reach_create(const reach_geometry *geometry, const double *faces, size_t cells,
                            swe_mesh **mesh);

/* The mesh's own copy of a table, shared with `previous` if that is the same. */
const section *swi_channel_keep_section(channel *c, const section_row *rows, size_t count,
                                        const section *previous);

/* The k for which x[k] ≤ at < x[k + 1], or the last such interval. There must be one. */
size_t swi_interval_of(const double *x, size_t count, double at);

#endif
