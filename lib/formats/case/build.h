/* Building a stepper from a case. build.c calls these stages in order. */
#ifndef SWI_FORMATS_CASE_BUILD_H
#define SWI_FORMATS_CASE_BUILD_H

#include "core/maths.h"
#include "formats/case/values.h"
#include "formats/read/mesh.h"
#include "formats/read/series.h"
#include "formats/view.h"

#include <stdlib.h>

typedef struct {
    const case_section *section;
    size_t *cells, cell_count;
    size_t reach;  /* of a channel */
    bool is_empty; /* in the whole team, as only an item of a layer may be */
} case_region;

static inline bool region_holds(const case_region *region, size_t cell) {
    return bsearch(&cell, region->cells, region->cell_count, sizeof cell, by_index);
}

typedef struct case_pixels case_pixels;

/* It owns all that it points to, but for the case, the team and the pixels. */
typedef struct {
    const swe_case *settings;
    swe_case *expanded; /* NULL, or the case with its layers' items, which is then `settings` */
    swe_team *team;     /* NULL for a process on its own */
    swe_scheme *scheme;
    swe_mesh *mesh;
    terrain_notes terrain;
    case_pixels *pixels;   /* the mesh's, with a `cell_size`; otherwise NULL */
    bool has_rough_pixels; /* so that the cells have their roughness from the mesh */
    swe_state *state;
    swe_stepper *stepper;
    name_table reach_names;
    size_t cell_count;
    double *field, *layer;          /* work space: a field, and what a region lays over it */
    const case_entry *shared_entry; /* NULL, or the last file that was read for a whole layer */
    double *shared;                 /* its field */
    series_rows series;             /* work space too: the last one that was read */
    case_region *regions;
    size_t region_count;
    const case_entry *rough_channel; /* a table of trapezoids with a column of roughness, or NULL */
    bool has_roughness;
    const case_entry *start_entry; /* whatever gave the date of time zero, or NULL */
    instant start;
} case_builder;

static inline bool has_channel(const case_builder *builder) {
    return swe_mesh_reach_name(builder->mesh, 0) != NULL;
}

/* build.c: frees all that it owns, but for the stepper. */
void swi_case_end_builder(case_builder *builder);

/* run.c */
swe_status swi_case_check_times(case_builder *builder);
swe_status swi_case_make_scheme(case_builder *builder);
swe_status swi_case_set_options(case_builder *builder);

/* outputs.c */
swe_status swi_case_check_files(const case_builder *builder);
swe_status swi_case_keep_peaks(const case_builder *builder);

/* mesh.c */
swe_status swi_case_make_mesh(case_builder *builder);

/* regions.c */
swe_status swi_case_find_regions(case_builder *builder);
swe_status swi_case_raise_bed(case_builder *builder);

/* Puts a key's values in `layer`, in the region's cells at least. */
swe_status swi_case_fill_layer(case_builder *builder, const case_entry *entry,
                               const case_region *region);

/* leaks.c */
typedef struct {
    const swe_mesh *mesh;
    double *of[2];            /* the x and y of each cell's centre; NULL until they are needed */
    double least[2], most[2]; /* of those */
} cell_centres;
/* Refuses a region's polygons, of `count` numbers, if its cells leave a gap. Those of a wall need
 * only touch at their corners, but those of a ditch must share their sides. In a layer of many, the
 * compact ones are taken for buildings, and are let pass. */
swe_status swi_case_check_leaks(cell_centres *centres, const case_region *region,
                                const double *corners, size_t count, bool is_ditch,
                                bool is_one_of_many);

/* network.c */
swe_status swi_case_make_channel(case_builder *builder);

/* The reach that a section's key 'reach' names. A lone reach needs no naming. */
swe_status swi_case_reach_of(const case_builder *builder, const case_section *section,
                             size_t *reach);

/* fields.c */
swe_status swi_case_fill_state(case_builder *builder);
swe_status swi_case_set_water(case_builder *builder); /* its depth and level alone */
swe_status swi_case_make_steady(case_builder *builder);

/* A number, a raster or a channel's table, as a value for each cell of the quantity that the key
 * names. A file needs to cover only the region, unless that is NULL. */
swe_status swi_case_read_field(const case_builder *builder, const case_entry *entry,
                               const case_region *region, double *values);

/* Lays a key's values over `field`: in a region, or everywhere if that is NULL. */
swe_status swi_case_lay_over(case_builder *builder, const case_entry *entry,
                             const case_region *region);

/* roughness.c */
swe_status swi_case_set_roughness(case_builder *builder);

/* A region's own table of materials, or else that of [physics]; or NULL. */
const case_entry *swi_case_materials(const case_builder *builder, const case_section *section);

/* The land cover that a key 'land_cover' names, with this table of materials. */
swe_land_cover swi_case_cover(const case_entry *file, const case_entry *materials);

/* Refuses rain that would run down a slope without friction, unless the case asks for that. */
swe_status swi_case_check_runoff(case_builder *builder, const case_entry *rain);

/* losses.c */
swe_status swi_case_set_losses(case_builder *builder);

/* Whether a section's land cover serves the losses, and has no roughness. */
bool swi_case_cover_gives_only_losses(const case_builder *builder, const case_section *section);

/* forcing.c */
swe_status swi_case_set_rain(case_builder *builder);
swe_status swi_case_add_inflows(case_builder *builder);

/* Puts the rows of an entry's file on the case's clock, and refuses them if they miss the run. */
swe_status swi_case_place_series(case_builder *builder, const case_entry *entry, series_rows *rows);

/* Reads a number or a file into `series`, on the case's clock. */
swe_status swi_case_read_series(case_builder *builder, const case_entry *entry,
                                const char *quantity);

/* boundaries.c */
swe_status swi_case_set_boundaries(case_builder *builder);

/* wind.c */
swe_status swi_case_set_wind(case_builder *builder);

/* stations.c: for a section that has them. */
swe_status swi_case_set_stations(case_builder *builder, const case_section *section,
                                 const char *name, const char *type);

/* structures.c */
swe_status swi_case_add_structures(case_builder *builder);

/* Prepares the stepper. If that refuses a structure, the message gives its line of the case. */
swe_status swi_case_prepare(const case_builder *builder);

/* flows.c */
swe_status swi_case_add_flow_lines(case_builder *builder);

/* points.c */
swe_status swi_case_add_gauges(case_builder *builder);

#endif
