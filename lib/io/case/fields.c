/* A case's fields: the first water, the roughness and the infiltration. */
#include "io/case/build.h"

#include <math.h>

/* Lays a key's values over `field`: in a region, or everywhere if that is NULL. */
static swe_status lay_over(case_builder *builder, const case_entry *entry,
                           const case_region *region) {
    TRY(swi_entry_field(entry, builder->mesh, region ? region->reach : ALL_REACHES,
                        region ? builder->layer : builder->field));
    for (size_t k = 0; region && k < region->cell_count; k++)
        builder->field[region->cells[k]] = builder->layer[region->cells[k]];
    return SWE_OK;
}

/* Sets a field of the state where a section has that key, and leaves the other cells alone. */
static swe_status set_in_state(case_builder *builder, const case_section *section, const char *key,
                               const case_region *region) {
    const case_entry *entry = swi_section_entry(section, key);
    if (!entry) return SWE_OK;
    TRY(swe_state_get(builder->state, key, builder->field, builder->cell_count));
    TRY(lay_over(builder, entry, region));
    return for_entry(entry,
                     swe_state_set(builder->state, key, builder->field, builder->cell_count));
}

static swe_status set_water(case_builder *builder, const case_section *section,
                            const case_region *region) {
    TRY(set_in_state(builder, section, "level", region));
    return set_in_state(builder, section, "depth", region);
}

swe_status swi_case_make_state(case_builder *builder) {
    const case_section *initial = swi_case_first(builder->settings, "initial");
    const case_entry *discharge = swi_section_entry(initial, "discharge");
    if (discharge && !has_channel(builder))
        return BAD_ENTRY(discharge, "it is for channels; give 'velocity_x' and 'velocity_y'");
    TRY(swe_state_create(builder->mesh, &builder->state));
    TRY(set_water(builder, initial, NULL));
    for (size_t r = 0; r < builder->region_count; r++)
        TRY(set_water(builder, builder->regions[r].section, &builder->regions[r]));
    /* Last, since a dry cell takes no velocity. */
    TRY(set_in_state(builder, initial, "discharge", NULL));
    TRY(set_in_state(builder, initial, "velocity_x", NULL));
    return set_in_state(builder, initial, "velocity_y", NULL);
}

swe_status swi_case_make_steady(case_builder *builder) {
    const case_entry *steady = swi_case_entry(builder->settings, "initial", "steady");
    bool wanted = false;
    if (steady) TRY(swi_entry_flag(steady, &wanted));
    return wanted ? for_entry(steady, swe_stepper_make_steady(builder->stepper)) : SWE_OK;
}

/* Starts the field from the sections' Manning values, with NaN where there are none. */
static swe_status take_surveyed(case_builder *builder, const case_entry *law, bool *any) {
    bool applies = has_channel(builder) && (!law || same_word(law->text, "manning"));
    if (applies) TRY(swe_mesh_get(builder->mesh, "roughness", builder->field, builder->cell_count));
    for (size_t cell = 0; cell < builder->cell_count; cell++)
        if (applies && builder->field[cell] > 0) *any = true;
        else builder->field[cell] = NAN;
    return SWE_OK;
}

static swe_status check_covered(case_builder *builder, const case_entry *roughness) {
    double *active = builder->layer;
    TRY(swe_mesh_get(builder->mesh, "active", active, builder->cell_count));
    size_t bare = 0;
    for (size_t cell = 0; cell < builder->cell_count; cell++)
        bare += active[cell] != 0 && isnan(builder->field[cell]);
    if (bare == 0) return SWE_OK;
    return BAD_ENTRY(roughness,
                     "the regions leave %zu of the cells without a roughness; give those a "
                     "'roughness' under [physics]",
                     bare);
}

swe_status swi_case_set_roughness(case_builder *builder) {
    const case_entry *law = swi_case_entry(builder->settings, "physics", "friction");
    const case_entry *first = swi_case_entry(builder->settings, "physics", "roughness");
    bool surveyed = false;
    TRY(take_surveyed(builder, law, &surveyed));
    if (first) TRY(lay_over(builder, first, NULL));
    for (size_t r = 0; r < builder->region_count; r++) {
        const case_entry *local = swi_section_entry(builder->regions[r].section, "roughness");
        if (local) TRY(lay_over(builder, local, &builder->regions[r]));
        if (!first) first = local;
    }

    if (law && same_word(law->text, "none")) return SWE_OK;
    if (!first && surveyed) return SWE_OK; /* the stepper takes them from the mesh */
    if (!first) return law ? BAD_ENTRY(law, "the law '%s' needs a 'roughness'", law->text) : SWE_OK;
    TRY(check_covered(builder, first));
    return for_entry(first, swe_stepper_set_field(builder->stepper, "roughness", builder->field,
                                                  builder->cell_count));
}

swe_status swi_case_set_infiltration(case_builder *builder) {
    const case_entry *entry = swi_case_entry(builder->settings, "physics", "infiltration");
    if (!entry) return SWE_OK;
    TRY(lay_over(builder, entry, NULL));
    unit_scale mm_per_hour = swi_default_unit(RAIN_RATE);
    for (size_t cell = 0; cell < builder->cell_count; cell++)
        builder->field[cell] = to_si(builder->field[cell], mm_per_hour);
    return for_entry(entry, swe_stepper_set_field(builder->stepper, "infiltration", builder->field,
                                                  builder->cell_count));
}
