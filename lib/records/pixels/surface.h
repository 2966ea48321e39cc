/* The water of one coarse cell on its pixels: a tilted plane, and under rain a sheet on the ground
 * above that, which together hold the cell's volume. */
#ifndef SWI_RECORDS_PIXELS_SURFACE_H
#define SWI_RECORDS_PIXELS_SURFACE_H

#include "mesh/subgrid/windows.h"
#include "state/state.h"

typedef struct {
    double x, y; /* from its owner's centre, in cells */
    double bed, pass, roughness, runoff;
} ground_pixel;

/* The pixel at a place in a window's arrays, which a cell of the whole owns. */
ground_pixel swi_ground_pixel(const raster *grid, const pixel_window *window, size_t at);

/* A cell, and all the pixels that it owns. */
typedef struct {
    ground_pixel *pixels;
    size_t count;
    unsigned cuts; /* a bit for each side on which a line parts it from its neighbour */
} cell_ground;

/* The mass of every cell, at one time or at its peak. */
typedef struct {
    const raster *grid;
    double (*mass)(const void *context, size_t cell);
    const void *context;
    bool has_rained;
    bool is_alone; /* no other cell's mass is known */
} cell_masses;

/* Water that pours into a cell over the bank on one side. Without any, the head is zero. */
typedef struct {
    double sill, head;
    size_t side;
} bank_spill;

/* Where no pixel is under the plane, its level is minus infinity. */
typedef struct {
    double level, rise[2]; /* the plane's at the centre, and from one centre to the next */
    double sheet;          /* the least depth on a pixel, over its `runoff` */
    double sheet_share;    /* from 0 for a pool to 1 for a sheet on a slope */
    double deepest, wet;   /* the greatest depth under the plane, and the share of pixels there */
    double joins[SIDES];   /* from 0 to 1: how far it is one surface with each neighbour's */
    double conveyance;     /* the mean of conveyance_of() over the water, if that was asked for */
    double narrowest;      /* the depth of its water if that ran in a strip one pixel wide */
    bank_spill spill;
} cell_surface;

cell_surface swi_fit_surface(const cell_masses *masses, size_t cell, const cell_ground *owned,
                             bool with_conveyance);

static inline double plane_at(const cell_surface *surface, double x, double y) {
    return surface->level + surface->rise[0] * x + surface->rise[1] * y;
}

/* A closed pit fills while the level rises so far above its rim (m), so that a cell's plane can
 * hold any volume. */
#define FILLING_RISE 0.01

static inline double depth_under(const ground_pixel *pixel, double level, double sheet) {
    const double over = level - pixel->pass;
    const double pooled = over >= FILLING_RISE ? level - pixel->bed
                          : over > 0 ? over * (1 + (pixel->pass - pixel->bed) / FILLING_RISE)
                                     : 0;
    return greater(pooled, sheet * pixel->runoff);
}

/* The crest may belong to the cell below it. Flow is critical there, at 2/3 of the head, and thins
 * out down the bank's back. */
static inline double depth_of_spill(const ground_pixel *pixel, bank_spill spill) {
    return 2.0 / 3 * greater(0, spill.head - fabs(pixel->bed - spill.sill));
}

/* Under one friction slope a pixel's speed goes as h^(2/3) / n (Manning). The water in a closed pit
 * does not count. */
double swi_conveyance_of(const ground_pixel *pixel, double level, double sheet);

/* A pixel's speed over the mean speed of a water with this `conveyance` and `narrowest`. No pixel
 * carries more than the whole flow, however deep a pool it holds. */
static inline double speed_ratio(const ground_pixel *pixel, double level, double sheet,
                                 double conveyance, double narrowest) {
    return lesser(swi_conveyance_of(pixel, level, sheet) / greater(conveyance, TINY),
                  narrowest / greater(depth_under(pixel, level, sheet), TINY));
}

#endif
