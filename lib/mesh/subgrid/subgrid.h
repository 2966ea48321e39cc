/* Sub-grid terrain: a raster of coarse cells, with tables made from the pixels beneath them. The
 * cells start at the pixels' south-west corner, and share a pixel that they split by its area. */
#ifndef SWI_MESH_SUBGRID_SUBGRID_H
#define SWI_MESH_SUBGRID_SUBGRID_H

#include "mesh/raster.h"

/* Rows count from the south. */
typedef struct {
    size_t first_column, first_row, columns, rows;
} pixel_box;

/* A whole terrain, which is read by windows on the calling thread. */
typedef struct {
    size_t columns, rows;
    double dx, dy, west, south;
    grid_frame frame;
    bool has_roughness;
    /* Fills in some whole rows, with NaN in `bed` for no data. `roughness` may be NULL. */
    swe_status (*read)(void *data, size_t first_row, size_t rows, double *bed, double *roughness);
    void (*release)(void *data); /* or NULL */
    void *data;
} pixel_source;

/* A face on the model's edge may have as many rows as a cell. */
enum { MOST_CELL_ROWS = 10, MOST_FACE_ROWS = 5 };

/* A section's row with no moment. Its area follows exactly from the rounded rows below it. */
typedef struct {
    double area;
    float depth, width, widening, perimeter, lengthening;
} storage_row;

/* Its table is for each square metre of the cell's full area, so the table's area is the cell's
 * mass, and its width the wet share. */
typedef struct {
    const storage_row *rows;
    size_t row_count;
    double roughness, mean_bed;
    double cover;    /* the area of its pixels over its full area */
    double top;      /* the level of its highest pixel */
    double slope[2]; /* the mean of its pixels' */
    /* From its centre to where its water lies, in cells: in any ditch, and before any bank. */
    float water_offset[2];
} subgrid_cell;

/* A table is short, and its rows are counted without a branch. */
static inline const storage_row *stored_row(const subgrid_cell *cell, double value, bool by_area) {
    const storage_row *row = cell->rows;
    for (size_t k = 1; k < cell->row_count; k++)
        row += (by_area ? cell->rows[k].area : cell->rows[k].depth) <= value;
    return row;
}

static inline section_row unpacked(const storage_row *r) {
    return (section_row){r->depth,
                         r->width,
                         r->widening,
                         r->area,
                         .perimeter = r->perimeter,
                         .lengthening = r->lengthening};
}

/* The row that holds a depth, or a mass. */
static inline section_row row_of_cell(const subgrid_cell *cell, double value, bool by_area) {
    return unpacked(stored_row(cell, value, by_area));
}

/* A section's row with no conveyance, in a quarter of the room. Both sides of a face read the same
 * one, so its roundings disturb no balance. */
typedef struct {
    float depth, width, widening, area, moment;
} face_row;

/* Its table is for each metre of its full length. If it is closed its sill is infinite. */
typedef struct {
    section opening; /* of a face on the model's edge; any other has `rows` */
    double sill;     /* the level from which the table's depths count */
    /* Water spills over a bank as over a weir. This is the height of the sill over the ground of
     * both cells, or zero if it is no bank. In a gap it is infinite. */
    float bank;
    /* A bank's true length over that of the staircase of its faces. On the model's edge, the true
     * length of its low ground over that which the face shows. */
    float crest_share;
    /* On the model's edge, this share of it may serve the next cell inwards. */
    float set_back_share;
    bool is_set_back;
    uint8_t row_count;
    face_row rows[MOST_FACE_ROWS];
} subgrid_face;

/* The table of any face. It may be written in `room`. */
section swi_opening_of(const subgrid_face *face, section_row room[MOST_FACE_ROWS]);

/* Where a bank cuts a cell, water passes between cells that share no face, or beside their face.
 * The table is for each metre of a face's length. */
typedef struct {
    size_t cells[2]; /* the lower first; they are at most LINK_REACH rows and columns apart */
    subgrid_face face;
    /* A face that is set back has a link too, from the cell that it serves. The water leaves the
     * model by it, without entering the face's own cell, which is at this end. */
    size_t outer_end;
} subgrid_link;

/* The halo has room for a link and then a slope, and for the outermost links' pixels. */
enum { LINK_REACH = 3, SUBGRID_HALO_ROWS = 2 * LINK_REACH + 2 };

/* A cell's edge that is within this share of a pixel from a pixel's edge lies on it. */
#define PIXEL_SLACK 1e-6

/* A mesh and its copies share this. */
typedef struct subgrid {
    atomic_size_t holders;
    pixel_source pixels;
    double ratio[2];             /* the pixels in a cell's length */
    size_t count[2];             /* the columns and rows of cells in the whole */
    bool is_plain;               /* then the cells have no tables, and there are no faces */
    subgrid_cell *cells;         /* those that the mesh holds */
    subgrid_face *faces[2];      /* west and south of each; both have a further column and row */
    LIST_OF(subgrid_link) links; /* in the order of their cells */
    owned_arrays owned;
} subgrid;

void swi_subgrid_release(subgrid *terrain);

#define SUBGRID_PROPERTIES                                                                         \
    "pixel_columns", "pixel_rows", "pixel_dx", "pixel_dy", "pixel_own_row", "pixel_own_rows",      \
        "is_plain"
double swi_subgrid_property(const raster *grid, size_t index);

/* The column or row of the cell over a pixel's centre. */
static inline size_t cell_over_pixel(const subgrid *terrain, size_t axis, size_t pixel) {
    return (size_t)(((double)pixel + 0.5) / terrain->ratio[axis]);
}

/* NULL unless the mesh was made from pixels. */
static inline const subgrid *subgrid_of(const swe_mesh *mesh) {
    const raster *grid = swi_as_raster(mesh);
    return grid ? grid->subgrid : NULL;
}

static inline bool has_subgrid_tables(const swe_mesh *mesh) {
    return subgrid_of(mesh) && has_tables(mesh);
}

/* `towards` is WEST, EAST, SOUTH or NORTH. */
static inline const subgrid_face *face_of_cell(const raster *grid, size_t cell, size_t towards) {
    const size_t row = cell / grid->columns + (towards == NORTH),
                 column = cell % grid->columns + (towards == EAST);
    return &grid->subgrid->faces[towards >= SOUTH][row * (grid->columns + 1) + column];
}

/* A link counts as passing the faces between these cells: those on a shortest way from its first
 * cell to its other, over the lowest sills. */
typedef struct {
    size_t steps, cells[2 * LINK_REACH + 1];
} link_path;

link_path swi_path_of_link(const raster *grid, const size_t cells[2]);

/* Takes over the source, and releases it after a failure. In a team this is collective: each
 * process gives the whole terrain, and gets an even share of the rows. `crs` may be NULL. */
swe_status swi_subgrid_create(const pixel_source *pixels, const char *crs, double cell_size,
                              bool is_plain, swe_team *team, swe_mesh **mesh);

/* How water reaches the pixels of a box. Each array goes by its rows, and any may be NULL. */
typedef struct {
    double *bed; /* NaN for no data */
    /* The cell of the whole that stores the pixel's water, or NO_CELL for no data. It is the cell
     * over the pixel's centre, or for ground behind a bank the neighbour on that side of the bank.
     */
    size_t *owner;
    double *pass;  /* the level above which that cell's water reaches it: its bed, or more */
    double *crest; /* on a bank that divides a cell, the level of its lowest pass; otherwise NaN */
    /* For each column of cells, or NULL for all. The others are not surveyed, and get no banks. */
    bool *is_needed;
} pixel_map;

/* It reads three cells beyond the box, so a box should be many cells high. */
swe_status swi_subgrid_map(const swe_mesh *mesh, pixel_box box, const pixel_map *map);

#endif
