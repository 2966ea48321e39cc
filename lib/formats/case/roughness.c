/* A case's roughness, and the cases that lack one by mistake. */
#include "core/limits.h"
#include "formats/case/shapes.h"
#include "formats/number.h"
#include "formats/read/land_cover.h"

#include <math.h>

#define OR_NO_FRICTION "If no friction is meant, write 'friction = none' under [physics]"

/* Starts the field from the sections' Manning values, with NaN where there are none. */
static swe_status take_surveyed(case_builder *builder, const case_entry *law, bool *any) {
    bool applies = has_channel(builder) && (!law || same_word(law->text, "manning"));
    if (builder->has_rough_pixels)
        return swe_mesh_get(builder->mesh, "roughness", builder->field, builder->cell_count);
    if (applies) TRY(swe_mesh_get(builder->mesh, "roughness", builder->field, builder->cell_count));
    for (size_t cell = 0; cell < builder->cell_count; cell++)
        if (applies && builder->field[cell] > 0) *any = true;
        else builder->field[cell] = NAN;
    return SWE_OK;
}

const case_entry *swi_case_materials(const case_builder *builder, const case_section *section) {
    const case_entry *own = swi_section_entry(section, "materials");
    return own ? own : swi_case_entry(builder->settings, "physics", "materials");
}

static swe_status check_lacks_cover(const case_builder *builder, const case_section *section) {
    const case_entry *stray = swi_section_entry(section, "materials");
    for (size_t r = 0; stray && !*section->name && r < builder->region_count; r++)
        if (swi_section_entry(builder->regions[r].section, "land_cover")) stray = NULL;
    if (!stray) stray = swi_section_entry(section, "land_cover_attribute");
    if (!stray) stray = swi_section_entry(section, "default_class");
    return stray ? BAD_ENTRY(stray, "there is no 'land_cover' for it") : SWE_OK;
}

swe_land_cover swi_case_cover(const case_entry *file, const case_entry *materials) {
    const case_section *section = file->section;
    const case_entry *polygon = swi_section_entry(section, "polygon");
    const case_section *picking = polygon && swi_entry_names_layer(polygon) ? NULL : section;
    return (swe_land_cover){.size = sizeof(swe_land_cover),
                            .path = file->path,
                            .attribute = section_text(section, "land_cover_attribute"),
                            .layer = section_text(picking, "layer"),
                            .where = section_text(picking, "where"),
                            .default_class = section_text(section, "default_class"),
                            .materials = materials->path};
}

/* Lays a section's land cover over `field`: in a region, or everywhere if that is NULL. */
static swe_status lay_cover(case_builder *builder, cover_reader *reader, const case_entry *file,
                            const case_region *region) {
    const case_entry *materials = swi_case_materials(builder, file->section);
    if (!materials)
        return BAD_ENTRY(file, "it needs 'materials': a table of 'class' and 'roughness'");
    const swe_land_cover cover = swi_case_cover(file, materials);
    return for_entry(file, swi_land_cover_lay(reader, &cover, region ? region->cells : NULL,
                                              region ? region->cell_count : builder->cell_count,
                                              builder->field));
}

/* A section's `roughness` fills the gaps of its land cover. Keeps the first key that gave any. */
static swe_status lay_section(case_builder *builder, cover_reader *reader,
                              const case_section *section, const case_region *region,
                              const case_entry **first) {
    const case_entry *roughness = swi_section_entry(section, "roughness");
    const case_entry *cover = swi_section_entry(section, "land_cover");
    const case_entry *fill = swi_section_entry(section, "default_class");
    const bool is_for_losses = cover && swi_case_cover_gives_only_losses(builder, section);
    if (is_for_losses) cover = NULL;
    if (!*first) *first = cover ? cover : roughness;
    if (roughness && cover && fill && roughness->line == OVERRIDE && fill->line != OVERRIDE)
        return BAD_ENTRY(roughness, "it would change nothing, since the land cover and its "
                                    "'default_class' fill every cell; override 'materials'");
    /* The pixels already have their roughness. The files are read again here only to refuse one
     * that misses the whole model, which no single window could tell. */
    static const case_region nowhere = {.is_empty = true};
    if (builder->has_rough_pixels) region = &nowhere;
    if (roughness) TRY(swi_case_lay_over(builder, roughness, region));
    if (is_for_losses) return SWE_OK;
    return cover ? lay_cover(builder, reader, cover, region) : check_lacks_cover(builder, section);
}

/* `layer` holds the mesh's field "active". */
static swe_status check_covered(const case_builder *builder, const case_entry *roughness) {
    const own_cells own = swi_view_own_cells(builder->mesh);
    uint64_t bare = 0;
    for (size_t cell = own.first; cell < own.end; cell++)
        bare += builder->layer[cell] != 0 && isnan(builder->field[cell]);
    TRY(swi_team_count(builder->team, &bare));
    if (bare == 0) return SWE_OK;
    if (same_word(roughness->key, "land_cover"))
        return BAD_ENTRY(roughness,
                         "'%.200s' leaves %zu of the cells without a class; give those a "
                         "'default_class', or a 'roughness' under [physics]",
                         roughness->text, (size_t)bare);
    return BAD_ENTRY(roughness,
                     "the regions leave %zu of the cells without a roughness; give those a "
                     "'roughness' under [physics]",
                     (size_t)bare);
}

static const case_entry *first_sections(const swe_case *settings) {
    const case_entry *file = swi_case_entry(settings, "mesh", "sections");
    for (const case_section *r = swi_case_first(settings, "reach"); r && !file;
         r = swi_case_next(r))
        file = swi_section_entry(r, "sections");
    return file;
}

static swe_status check_none_is_meant(const case_builder *builder, const case_entry *law) {
    if (law) return BAD_ENTRY(law, "the law '%s' needs a 'roughness'", law->text);
    const case_entry *sections = first_sections(builder->settings);
    if (sections)
        return BAD_ENTRY(sections,
                         "'%.200s' has no column named 'manning', and the case no roughness; give "
                         "that column (1/K for a Strickler value K), or a 'roughness' under "
                         "[physics]. " OR_NO_FRICTION,
                         sections->text);
    const case_entry *table = builder->rough_channel;
    if (!table) return SWE_OK;
    return BAD_ENTRY(table,
                     "'%.200s' has a column of roughness, which counts only if the file is also "
                     "given as 'roughness', under [physics] or in a region. " OR_NO_FRICTION,
                     table->text);
}

/* The key by which a section gave a value, or NULL. */
static const case_entry *source_in(const case_builder *builder, const case_section *section,
                                   double value) {
    const case_entry *roughness = swi_section_entry(section, "roughness");
    double uniform = NAN;
    if (!swi_section_entry(section, "land_cover") ||
        swi_case_cover_gives_only_losses(builder, section))
        return roughness;
    if (roughness) (void)swi_parse_number(roughness->text, strlen(roughness->text), &uniform);
    return uniform == value ? roughness : swi_case_materials(builder, section);
}

/* The key that was the last to give a cell its roughness. */
static const case_entry *source_of(const case_builder *builder, size_t cell) {
    const double value = builder->field[cell];
    for (size_t r = builder->region_count; r-- > 0;) {
        const case_region *region = &builder->regions[r];
        const case_entry *local = source_in(builder, region->section, value);
        if (local && (builder->pixels || region_holds(region, cell))) return local;
    }
    const case_entry *whole =
        source_in(builder, swi_case_first(builder->settings, "physics"), value);
    return whole ? whole : first_sections(builder->settings);
}

/* Refuses a cell that is rougher than a building, and a mesh that has no cell as smooth as real
 * ground. Only Manning's and Chézy's laws have known bounds. `layer` is as above. */
static swe_status check_possible(const case_builder *builder) {
    const char *law = swe_scheme_choice(builder->scheme, "friction");
    const bool is_chezy = same_word(law, "chezy");
    if (*law && !is_chezy && !same_word(law, "manning")) return SWE_OK; /* "" is Manning's too */
    const own_cells own = swi_view_own_cells(builder->mesh);
    double greatest = ROUGHEST_GROUND;
    size_t worst = NO_CELL;
    uint64_t smooth = is_window(builder->mesh);
    for (size_t cell = own.first; cell < own.end; cell++) {
        const double value = builder->field[cell];
        if (builder->layer[cell] == 0 || (is_chezy && value == 0)) continue;
        const double n = is_chezy ? 1 / value : value; /* at a depth of 1 m */
        smooth += n < ROUGHEST_GROUND;
        if (!(n > greatest) || greatest > ROUGHEST_BUILDING) continue;
        greatest = n;
        worst = cell;
    }
    TRY(swi_team_count(builder->team, &smooth));
    if (worst == NO_CELL || (smooth > 0 && greatest <= ROUGHEST_BUILDING)) return SWE_OK;
    swi_set_message("%g, in %s, %s", builder->field[worst],
                    swi_view_cell_name(builder->mesh, worst).text,
                    is_chezy ? "is no Chezy value, which is usually from 10 to 100; for a "
                               "Manning value, choose the friction law 'manning'"
                             : IS_NO_MANNING_VALUE);
    const case_entry *entry = source_of(builder, worst);
    if (swi_entry_names_file(entry)) swi_blame_line(entry->text, 0);
    return for_entry(entry, SWE_INVALID);
}

swe_status swi_case_set_roughness(case_builder *builder) {
    const case_entry *law = swi_case_entry(builder->settings, "physics", "friction");
    const case_entry *first = NULL;
    bool surveyed = false;
    TRY(take_surveyed(builder, law, &surveyed));
    SCOPED_BY(swi_cover_reader_free)
    cover_reader reader = {builder->settings->formats, builder->mesh, .column = "roughness"};
    TRY(lay_section(builder, &reader, swi_case_first(builder->settings, "physics"), NULL, &first));
    for (size_t r = 0; r < builder->region_count; r++)
        TRY(lay_section(builder, &reader, builder->regions[r].section, &builder->regions[r],
                        &first));

    builder->has_roughness = first || surveyed;
    if (law && same_word(law->text, "none")) return SWE_OK;
    if (!builder->has_roughness) return check_none_is_meant(builder, law);
    TRY(swe_mesh_get(builder->mesh, "active", builder->layer, builder->cell_count));
    if (first) TRY(check_covered(builder, first));
    TRY(check_possible(builder));
    if (!first || !builder->stepper) return SWE_OK; /* the stepper takes them from the mesh */
    return for_entry(first, swe_stepper_set_field(builder->stepper, "roughness", builder->field,
                                                  builder->cell_count));
}

/* Both the bed and the level fall to a neighbour, so it is no lake at rest. */
static bool is_on_a_slope(const case_builder *builder, size_t cell) {
    const double rounding = 1e-9, *level = builder->field, *bed = builder->layer;
    size_t beyond[MOST_CORNERS] = {cell - 1, cell + 1};
    for (size_t k = has_channel(builder) ? 2 : list_neighbours(builder->mesh, cell, beyond);
         k-- > 0;)
        if (beyond[k] < builder->cell_count && bed[cell] > bed[beyond[k]] + rounding &&
            level[cell] > level[beyond[k]] + rounding)
            return true;
    return false;
}

swe_status swi_case_check_runoff(case_builder *builder, const case_entry *rain) {
    if (builder->has_roughness || swi_case_entry(builder->settings, "physics", "friction"))
        return SWE_OK;
    const own_cells own = swi_view_own_cells(builder->mesh);
    TRY(swe_mesh_get(builder->mesh, "bed", builder->layer, builder->cell_count));
    TRY(swe_state_get(builder->state, "level", builder->field, builder->cell_count));
    uint64_t slopes = 0;
    for (size_t cell = own.first; cell < own.end && slopes == 0; cell++)
        slopes = is_on_a_slope(builder, cell);
    TRY(swi_team_count(builder->team, &slopes));
    if (slopes == 0) return SWE_OK;
    return BAD_ENTRY(rain, "it falls on sloping ground that has no roughness, and would run off "
                           "far too fast; give a 'roughness' under [physics]. " OR_NO_FRICTION);
}
