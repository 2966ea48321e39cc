/* The cells of a case's regions, and what they do to the bed. */
#include "core/memory.h"
#include "formats/case/pixels.h"
#include "formats/read/features.h"

#include <float.h>

/* What is needed while the regions' cells are found. */
typedef struct {
    size_t *cells; /* room for them all */
    cell_centres centres;
} region_search;

static swe_status select_cells(const case_builder *builder, region_search *search,
                               const case_entry *place, const char *shape, const double *numbers,
                               size_t count, case_region *region) {
    TRY(for_entry(place, swe_mesh_select(builder->mesh, shape, numbers, count, search->cells,
                                         builder->cell_count, &region->cell_count)));
    region->cells = swi_duplicate(search->cells, region->cell_count, sizeof *region->cells);
    if (!region->cells) return SWE_NO_MEMORY;
    uint64_t held = region->cell_count;
    if (builder->pixels) TRY(swi_case_fit_region(builder, region, &held));
    TRY(swi_team_count(builder->team, &held));
    region->is_empty = held == 0;
    /* A layer may reach beyond the mesh, but an inflow must not be lost. */
    if (held > 0 || (place->section->features && !swi_section_entry(place->section, "inflow")))
        return SWE_OK;
    return BAD_ENTRY(place,
                     "the region holds no cell: it lies outside the mesh, or between the "
                     "centres of its cells%s",
                     swi_entry_names_layer(place) ? swi_crs_advice(builder->mesh) : "");
}

/* A range of a reach, or the whole of one. */
static swe_status find_stretch(const case_builder *builder, region_search *search,
                               case_region *region) {
    const case_entry *range = swi_section_entry(region->section, "range");
    const case_entry *reach = swi_section_entry(region->section, "reach");
    if (!range && !reach)
        return BAD_SECTION(region->section, "in a channel it needs a 'range' or a 'reach'");
    TRY(swi_case_reach_of(builder, region->section, &region->reach));
    double numbers[3] = {-DBL_MAX, DBL_MAX, (double)region->reach};
    if (range) TRY(swi_entry_numbers(range, "x0 x1", numbers, 2));
    return select_cells(builder, search, range ? range : reach, "range", numbers, COUNT_OF(numbers),
                        region);
}

static const case_entry *bed_change(const case_section *section) {
    const case_entry *raise = swi_section_entry(section, "raise");
    return raise ? raise : swi_section_entry(section, "bed");
}

/* Whether a new bed lies below most of a region. `field` holds the mesh's. */
static swe_status is_below_ground(const case_builder *builder, const case_region *region,
                                  double bed, bool *is_below) {
    const own_cells own = swi_view_own_cells(builder->mesh);
    uint64_t lowered = 0, raised = 0;
    for (const size_t *cell = region->cells; cell < region->cells + region->cell_count; cell++)
        if (*cell >= own.first && *cell < own.end) {
            lowered += bed < builder->field[*cell];
            raised += bed > builder->field[*cell];
        }
    TRY(swi_team_count(builder->team, &lowered));
    TRY(swi_team_count(builder->team, &raised));
    *is_below = lowered > raised;
    return SWE_OK;
}

swe_status swi_case_check_width(const case_builder *builder, cell_centres *centres,
                                const case_region *region, const case_entry *polygon,
                                const case_shape *shape) {
    const case_entry *change = bed_change(region->section);
    if (!change || builder->pixels) return SWE_OK;
    bool is_ditch = false;
    if (!swi_entry_names_file(change)) {
        double height = 0;
        TRY(swi_entry_uniform(change, &height));
        is_ditch = height < 0;
        if (same_word(change->key, "bed")) TRY(is_below_ground(builder, region, height, &is_ditch));
        else if (height == 0) return SWE_OK;
    }
    return for_entry(polygon, swi_case_check_leaks(centres, region, shape->numbers, shape->count,
                                                   is_ditch, shape->is_one_of_many));
}

static swe_status find_cells(const case_builder *builder, region_search *search,
                             case_region *region) {
    const case_entry *circle = swi_section_entry(region->section, "circle");
    const case_entry *polygon = swi_section_entry(region->section, "polygon");
    if (has_channel(builder) && (circle || polygon))
        return BAD_ENTRY(circle ? circle : polygon, "a channel's region takes a 'range' instead");
    if (has_channel(builder)) return find_stretch(builder, search, region);
    TRY(swi_case_reach_of(builder, region->section, &region->reach));
    if (circle) {
        double numbers[3] = {0};
        TRY(swi_entry_numbers(circle, "x y radius", numbers, COUNT_OF(numbers)));
        return select_cells(builder, search, circle, "circle", numbers, COUNT_OF(numbers), region);
    }
    if (!polygon) return BAD_SECTION(region->section, "it needs a 'polygon' or a 'circle'");
    SCOPED_SHAPE(shape);
    TRY(swi_case_shape(builder, polygon, &shape));
    TRY(select_cells(builder, search, polygon, "polygon", shape.numbers, shape.count, region));
    return swi_case_check_width(builder, &search->centres, region, polygon, &shape);
}

static swe_status check_sets_anything(const case_section *section) {
    static const char *const keys[] = {
        "level",        "depth",        "roughness", "land_cover",       "raise",
        "bed",          "inflow",       "rain",      "losses",           "infiltration",
        "initial_loss", "curve_number", "suction",   "moisture_deficit", "soil_group"};
    for (size_t k = 0; k < COUNT_OF(keys); k++)
        if (swi_section_entry(section, keys[k])) return SWE_OK;
    return BAD_SECTION(section,
                       "it sets nothing; give it a 'level', 'depth', 'roughness', 'land_cover', "
                       "'raise', 'bed' or 'inflow', or 'rain' or losses%s",
                       section->features
                           ? ". If the feature has no value for that, a 'where' can leave it out"
                           : "");
}

static swe_status check_layer_is_met(const case_builder *builder, const swe_features *layer) {
    const case_section *first = NULL;
    for (size_t r = 0; r < builder->region_count; r++) {
        const case_region *region = &builder->regions[r];
        if (region->section->features != layer) continue;
        if (!region->is_empty) return SWE_OK;
        if (!first) first = region->section;
    }
    if (!first) return SWE_OK;
    return BAD_SECTION(
        first,
        "neither it nor any other region of its layer holds a cell: they lie outside "
        "the mesh, or between the centres of its cells%s",
        swi_crs_advice(builder->mesh));
}

static void end_search(region_search *search) {
    free(search->cells);
    free(search->centres.of[0]);
    free(search->centres.of[1]);
}

swe_status swi_case_find_regions(case_builder *builder) {
    const case_section *first = swi_case_first(builder->settings, "region");
    if (!first) return SWE_OK;
    SCOPED_BY(end_search) region_search search = {.centres.mesh = builder->mesh};
    MAKE_ARRAY(search.cells, builder->cell_count);
    TRY(swe_mesh_get(builder->mesh, "bed", builder->field, builder->cell_count));
    size_t count = 0;
    for (const case_section *section = first; section; section = swi_case_next(section)) count++;
    MAKE_ARRAY(builder->regions, count);
    for (const case_section *section = first; section; section = swi_case_next(section)) {
        case_region *region = &builder->regions[builder->region_count++];
        region->section = section;
        TRY(find_cells(builder, &search, region));
        if (!region->is_empty) TRY(check_sets_anything(section));
    }
    for (size_t k = 0; k < builder->settings->layers.count; k++)
        TRY(check_layer_is_met(builder, builder->settings->layers.items[k]));
    return SWE_OK;
}

/* The entry of the `@` section from which an item has this key unchanged. Otherwise NULL. */
static const case_entry *shared_by(const case_section *item, const char *key) {
    const case_entry *own = swi_section_entry(item, key);
    const case_entry *common = swi_section_entry(item->pattern, key);
    return own && common && strcmp(own->text, common->text) == 0 ? common : NULL;
}

/* Reads a file once for all the items that share it. */
static swe_status read_shared(case_builder *builder, const case_entry *common) {
    if (builder->shared_entry == common) return SWE_OK;
    if (!builder->shared) MAKE_ARRAY(builder->shared, builder->cell_count);
    size_t count = 0;
    for (size_t r = 0; r < builder->region_count; r++) count += builder->regions[r].cell_count;
    SCRATCH(size_t, cells, count);
    case_region all = {common->section, .cells = cells};
    for (size_t r = 0; r < builder->region_count; r++) {
        const case_region *region = &builder->regions[r];
        if (shared_by(region->section, common->key) != common) continue;
        memcpy(cells + all.cell_count, region->cells, region->cell_count * sizeof *cells);
        all.cell_count += region->cell_count;
    }
    builder->shared_entry = common;
    return swi_case_read_field(builder, common, &all, builder->shared);
}

swe_status swi_case_fill_layer(case_builder *builder, const case_entry *entry,
                               const case_region *region) {
    if (region->is_empty) return SWE_OK;
    if (swi_entry_names_file(entry)) {
        const case_entry *common = shared_by(entry->section, entry->key);
        if (!common) return swi_case_read_field(builder, entry, region, builder->layer);
        TRY(read_shared(builder, common));
        for (size_t k = 0; k < region->cell_count; k++)
            builder->layer[region->cells[k]] = builder->shared[region->cells[k]];
        return SWE_OK;
    }
    double value = 0;
    TRY(swi_entry_uniform(entry, &value));
    for (size_t k = 0; k < region->cell_count; k++) builder->layer[region->cells[k]] = value;
    return SWE_OK;
}

swe_status swi_case_raise_bed(case_builder *builder) {
    double *bed = builder->field;
    TRY(swe_mesh_get(builder->mesh, "bed", bed, builder->cell_count));
    const case_entry *last = NULL;
    for (size_t r = 0; r < builder->region_count; r++) {
        const case_region *region = &builder->regions[r];
        const case_entry *change = bed_change(region->section);
        if (!change) continue;
        TRY(swi_case_fill_layer(builder, change, region));
        const bool adds = same_word(change->key, "raise");
        for (const size_t *cell = region->cells; cell < region->cells + region->cell_count; cell++)
            bed[*cell] = adds ? bed[*cell] + builder->layer[*cell] : builder->layer[*cell];
        last = change;
    }
    if (!last) return SWE_OK;

    swe_mesh *raised = NULL;
    TRY(for_entry(last, swe_mesh_copy_with_bed(builder->mesh, bed, builder->cell_count, &raised)));
    swe_mesh_release(builder->mesh);
    builder->mesh = raised;
    return SWE_OK;
}
