/* A case's fields: the first water, and the reading of any. */
#include "core/memory.h"
#include "formats/case/pixels.h"

swe_status swi_case_read_field(const case_builder *builder, const case_entry *entry,
                               const case_region *region, double *values) {
    if (!swi_entry_names_file(entry)) {
        double value = 0;
        TRY(swi_entry_uniform(entry, &value));
        for (size_t cell = 0; cell < builder->cell_count; cell++) values[cell] = value;
        return SWE_OK;
    }
    const field_request asked = {.formats = builder->settings->formats,
                                 .path = entry->path,
                                 .held = swi_named_quantity(entry->key),
                                 .heights = builder->terrain.heights,
                                 .reach = region ? region->reach : ALL_REACHES,
                                 .cells = region ? region->cells : NULL,
                                 .cell_count = region ? region->cell_count : 0};
    return for_entry(entry, swi_field_read(&asked, builder->mesh, values));
}

swe_status swi_case_lay_over(case_builder *builder, const case_entry *entry,
                             const case_region *region) {
    if (!region) return swi_case_read_field(builder, entry, NULL, builder->field);
    TRY(swi_case_fill_layer(builder, entry, region));
    for (size_t k = 0; k < region->cell_count; k++)
        builder->field[region->cells[k]] = builder->layer[region->cells[k]];
    return SWE_OK;
}

static swe_status set_everywhere(case_builder *builder, const case_section *initial,
                                 const char *key) {
    const case_entry *entry = swi_section_entry(initial, key);
    if (!entry) return SWE_OK;
    TRY(swi_case_lay_over(builder, entry, NULL));
    return for_entry(entry,
                     swe_state_set(builder->state, key, builder->field, builder->cell_count));
}

/* Sets `key` from the regions, except where a later region gives `rival` in its place. The state is
 * set once for them all, since each setting costs a pass over the mesh. */
static swe_status set_in_regions(case_builder *builder, const char *key, const char *rival) {
    SCRATCH(double, before, builder->cell_count);
    TRY(swe_state_get(builder->state, key, before, builder->cell_count));
    memcpy(builder->field, before, builder->cell_count * sizeof *before);
    const case_entry *last = NULL;
    for (size_t r = 0; r < builder->region_count; r++) {
        const case_region *region = &builder->regions[r];
        const case_entry *entry = swi_section_entry(region->section, key);
        if (entry) TRY(swi_case_lay_over(builder, last = entry, region));
        if (!swi_section_entry(region->section, rival)) continue;
        for (size_t k = 0; k < region->cell_count; k++)
            builder->field[region->cells[k]] = before[region->cells[k]];
    }
    if (!last) return SWE_OK;
    return for_entry(last, swe_state_set(builder->state, key, builder->field, builder->cell_count));
}

swe_status swi_case_set_water(case_builder *builder) {
    const case_section *initial = swi_case_first(builder->settings, "initial");
    TRY(set_everywhere(builder, initial, "level"));
    TRY(set_everywhere(builder, initial, "depth"));
    if (builder->region_count == 0) return SWE_OK;
    TRY(set_in_regions(builder, "level", "depth"));
    return set_in_regions(builder, "depth", "level");
}

swe_status swi_case_fill_state(case_builder *builder) {
    const case_section *initial = swi_case_first(builder->settings, "initial");
    const case_entry *discharge = swi_section_entry(initial, "discharge");
    if (discharge && !has_channel(builder))
        return BAD_ENTRY(discharge, "it is for channels; give 'velocity_x' and 'velocity_y'");
    TRY(builder->pixels ? swi_case_fill_pixels(builder) : swi_case_set_water(builder));
    /* Last, since a dry cell takes no velocity. */
    TRY(set_everywhere(builder, initial, "discharge"));
    TRY(set_everywhere(builder, initial, "velocity_x"));
    return set_everywhere(builder, initial, "velocity_y");
}

swe_status swi_case_make_steady(case_builder *builder) {
    const case_entry *steady = swi_case_entry(builder->settings, "initial", "steady");
    bool wanted = false;
    if (steady) TRY(swi_entry_flag(steady, &wanted));
    if (!wanted) return SWE_OK;
    return for_entry(
        steady, swe_stepper_make_steady_with_progress(builder->stepper, builder->settings->progress,
                                                      builder->settings->progress_data));
}
