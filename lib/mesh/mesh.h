/* A mesh from the inside: what every kind has, and the calls by which the kinds differ. */
#ifndef SWI_MESH_MESH_H
#define SWI_MESH_MESH_H

#include "core/frame.h"
#include "core/name_table.h"
#include "core/owned.h"
#include "core/team.h"
#include "mesh/section.h"

#include <swe/mesh.h>

#include <stdatomic.h>
#include <stdbool.h>

#define NO_CELL SIZE_MAX

/* The true line of a side wall that is a staircase, where it meets a boundary. All zero if there is
 * no such wall. */
typedef struct {
    plane_xy normal;
    double gap; /* outwards, from the boundary's last vertex */
} side_wall;

/* A boundary face, where a boundary condition can be set. */
typedef struct {
    size_t key; /* MOST_SIDES times the number of its cell in the whole, plus which side it is */
    size_t cell;
    size_t inner[2]; /* the next two cells inwards, or NO_CELL */
    size_t side; /* the index of its boundary's name; for a host's line, of a straight stretch */
    size_t opposite; /* the face that a periodic boundary joins it to, or NO_CELL */
    const section *shape;
    double normal_x, normal_y; /* outwards */
    double width;              /* how many times its shape it holds */
    double spacing;            /* from its cell's centre to the next one inwards */
    double stride;             /* between the points at which the ground behind it is surveyed */
    double bed;                /* abreast of it, on a line that runs along its whole side */
    double position; /* its centre's x or y on the map, whichever its side runs more along */
    bool is_skewed;  /* its cell and those behind it do not lie in a row along its normal */

    /* A face of a staircase has the normal and its part of the width of the true edge. */
    bool is_stepped;
    struct {
        double length;       /* its own */
        double cosine, sine; /* its own normal, along the true normal and along the true tangent */
        double offset;       /* of its middle, outwards from the true edge */
        double slope;        /* of the bed, downhill along the true normal */
        side_wall walls[2];  /* at its start and its end */
    } step;
} boundary_face;

static inline double own_length(const boundary_face *face) {
    return face->is_stepped ? face->step.length : face->width;
}

/* A model's boundary faces: the mesh's, and then those beside no-data cells, by rising key. */
typedef struct {
    boundary_face *faces;
    size_t of_mesh, count;
} face_table;

/* The index of one that is not the mesh's, or NO_CELL. */
size_t swi_find_face(const face_table *table, size_t key);

/* One side of a cell in 2D. */
enum { MOST_SIDES = 4 };
typedef struct {
    size_t neighbour;      /* the active cell beyond it, or NO_CELL */
    size_t boundary_index; /* its index in the boundary, or NO_CELL; with neither it is a wall */
    double normal_x, normal_y; /* outwards, and to the bit the opposite of the neighbour's */
    double length;
    double to_x, to_y; /* from the cell's centre to the side's middle */
} cell_side;

#define COMMON_MESH_FIELDS "x", "y", "size", "bed", "active"

typedef struct {
    const char *name;
    const char *const *property_names; /* ends in NULL, as do all lists of names */
    const char *const *field_names;    /* COMMON_MESH_FIELDS, and then its own */
    double (*own_field)(const swe_mesh *mesh, size_t index, size_t cell);
    double (*property)(const swe_mesh *mesh, size_t index);
    void (*centre)(const swe_mesh *mesh, size_t cell, double *x, double *y);
    double (*cell_size)(const swe_mesh *mesh, size_t cell);
    const section *(*cell_section)(const swe_mesh *mesh, size_t cell); /* of a channel */
    /* Where the cells' shapes are tables: the row that holds a depth, or an area. Otherwise NULL.
     */
    section_row (*cell_row)(const swe_mesh *mesh, size_t cell, double value, bool by_area);
    size_t (*locate)(const swe_mesh *mesh, double x, double y); /* or NO_CELL */
    /* In 2D: an active cell's sides, anticlockwise. Returns how many it has. */
    size_t (*sides)(const swe_mesh *mesh, size_t cell, cell_side *sides);
    swe_status (*copy_with_bed)(const swe_mesh *mesh, const double *bed, swe_mesh **copy);
    void (*release)(swe_mesh *mesh); /* what its kind holds beyond its own arrays; or NULL */
} mesh_kind;

struct swe_mesh {
    const mesh_kind *kind;
    atomic_size_t holders;
    size_t cell_count, active_count;
    double *bed; /* zero where inactive */
    uint8_t *active;
    const char *const *boundary_names;
    boundary_face *boundary_faces;
    size_t boundary_face_count;
    size_t *inner_of_host, *host_of_inner; /* NULL unless the cells are renumbered */
    char *crs;                             /* the text of its .prj file, or NULL */
    /* Of a rotated raster. Within the library every place and vector is in the grid's frame, as if
     * it were not rotated; all that cross the API, and those in messages, are on the map. */
    grid_frame frame;

    /* What its pointers and its kind's lead to: memory of its own, and that of other meshes. */
    owned_arrays owned;
    name_table own_boundary_names;
    LIST_OF(swe_mesh *) sources;
    bool is_copy; /* of its one source, with another bed */

    /* All zero unless a team shares it. Every process then has all the boundary faces, with NO_CELL
     * for the cells that it lacks. */
    swe_team *team;
    size_t first_cell;             /* the number of its cell zero in the whole */
    size_t south_halo, north_halo; /* so many cells at each end are the neighbours' */
    size_t others_active;          /* the active cells of the whole that it does not hold */
};

enum { CELLS_BEHIND_FACE = 3 };

/* The process's own cells run from `south_halo` to here. */
static inline size_t own_end(const swe_mesh *mesh) { return mesh->cell_count - mesh->north_halo; }

static inline bool owns(const swe_mesh *mesh, size_t cell) {
    return cell >= mesh->south_halo && cell < own_end(mesh);
}

/* A cell of the whole, or NO_CELL if the process does not hold it. */
static inline size_t held_cell(const swe_mesh *mesh, size_t whole) {
    return whole - mesh->first_cell < mesh->cell_count ? whole - mesh->first_cell : NO_CELL;
}

/* Polygons are stored in an order that suits the cache. Every cell index within the library is an
 * inner one, and every index or array that crosses the API, and every message, has the host's. */
static inline size_t inner_cell(const swe_mesh *mesh, size_t host) {
    return mesh->inner_of_host ? mesh->inner_of_host[host] : host;
}

static inline size_t host_cell(const swe_mesh *mesh, size_t inner) {
    return mesh->host_of_inner ? mesh->host_of_inner[inner] : inner;
}

/* A cell's value in a host's field, which has one value or one for each cell. */
static inline double host_value(const swe_mesh *mesh, const double *values, size_t count,
                                size_t inner) {
    return values[count == 1 ? 0 : host_cell(mesh, inner)];
}

static inline plane_xy centre_on_map(const swe_mesh *mesh, size_t cell) {
    double x = 0, y = 0;
    mesh->kind->centre(mesh, cell, &x, &y);
    return place_on_map(&mesh->frame, x, y);
}

/* How many components of momentum its water has. */
static inline size_t dimensions_of(const swe_mesh *mesh) { return mesh->kind->sides ? 2 : 1; }

/* Whether its cells' shapes are tables. Otherwise they are flat. */
static inline bool has_tables(const swe_mesh *mesh) { return mesh->kind->cell_row != NULL; }

/* A cell stores its volume over its size: its wetted area in 1D, and if it is flat its depth. */
static inline double depth_of_mass(const swe_mesh *mesh, size_t cell, double mass) {
    if (!has_tables(mesh)) return mass;
    const section_row row = mesh->kind->cell_row(mesh, cell, mass, true);
    return wetted_to_area(&row, mass).depth;
}

static inline double level_of_mass(const swe_mesh *mesh, size_t cell, double mass) {
    return mesh->bed[cell] + depth_of_mass(mesh, cell, mass);
}

static inline double mass_of_depth(const swe_mesh *mesh, size_t cell, double depth) {
    if (!has_tables(mesh)) return depth;
    const section_row row = mesh->kind->cell_row(mesh, cell, depth, false);
    return wetted_to_depth(&row, depth).area;
}

/* Hands a new mesh over if `status` is good, and otherwise releases it. */
swe_status swi_mesh_finish(swe_mesh *made, swe_status status, swe_mesh **mesh);

/* Gives a new mesh the boundaries of one whose geometry it will share. */
swe_status swi_mesh_share(swe_mesh *copy, const swe_mesh *mesh);

/* Fills in a new mesh's cells from the host's, and checks the bed. `active` may be NULL. */
swe_status swi_mesh_set_cells(swe_mesh *mesh, const double *bed, const uint8_t *active,
                              size_t count);

/* By the field's place in the kind's names. */
double swi_mesh_field_value(const swe_mesh *mesh, size_t field, size_t cell);

/* Checks the array into which a field will be copied. */
swe_status swi_mesh_check_output(const swe_mesh *mesh, const char *field, const double *values,
                                 size_t count);

/* Checks a host's field: one value or one for each cell, finite, and none below `least`. */
swe_status swi_mesh_check_input(const swe_mesh *mesh, const char *field, const double *values,
                                size_t count, double least);

/* "cell 12 at (x, y)", for messages: the host's number of an inner cell. */
typedef struct {
    char text[96];
} cell_label;
cell_label swi_mesh_label(const swe_mesh *mesh, size_t cell);

void swi_sort_cells(size_t *cells, size_t count);

/* The root of an item's set in a union-find forest, with path halving. */
static inline size_t root_of_set(size_t *parents, size_t item) {
    while (parents[item] != item) item = parents[item] = parents[parents[item]];
    return item;
}

static inline void join_sets(size_t *parents, size_t one, size_t other) {
    const size_t a = root_of_set(parents, one), b = root_of_set(parents, other);
    parents[a > b ? a : b] = a > b ? b : a;
}

#endif
