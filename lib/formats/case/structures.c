/* A case's [structure NAME] sections. */
#include <swe/structure.h>

#include "core/names.h"
#include "formats/case/build.h"

#include <math.h>

static bool is_setting(const case_entry *entry) {
    return entry->text && !is_any(entry->key, WORDS("type", "x", "reach"));
}

/* By its name, or by its number in the API. */
static swe_status set_inlet(const case_builder *builder, const case_entry *entry) {
    static const char *const names[] = {
        /* in the order of swe_inlet */
        "square-edge", "bevelled",   "groove-headwall",  "groove-projecting",  "metal-headwall",
        "mitred",      "projecting", "flared-wingwalls", "parallel-wingwalls", NULL};
    size_t named = 0;
    double inlet = 0;
    if (entry->text[0] >= '0' && entry->text[0] <= '9')
        TRY(swi_entry_number(entry, NOT_NEGATIVE, &inlet));
    else {
        TRY(for_entry(entry, swi_find_name("inlet", entry_word(entry).text, swi_name_in_array,
                                           names, &named)));
        inlet = (double)named;
    }
    return for_entry(entry, swe_stepper_set_structure(builder->stepper, entry->section->name,
                                                      entry->key, inlet));
}

static swe_status set_setting(case_builder *builder, const case_entry *entry) {
    if (same_word(entry->key, "inlet")) return set_inlet(builder, entry);
    const series_rows *rows = &builder->series;
    TRY(swi_case_read_series(builder, entry, entry->key));
    return for_entry(entry, swe_stepper_set_structure_series(builder->stepper, entry->section->name,
                                                             entry->key, rows->times, rows->values,
                                                             rows->count));
}

/* A setting without a default reads as NaN until it is given. */
static swe_status check_complete(const case_builder *builder, const case_entry *type) {
    const short_word kind = entry_word(type);
    for (size_t k = 0; swe_structure_setting_name(kind.text, k); k++) {
        const char *setting = swe_structure_setting_name(kind.text, k);
        double value = 0;
        TRY(swe_stepper_get_structure(builder->stepper, type->section->name, setting, &value));
        if (isnan(value)) return BAD_ENTRY(type, "a %s needs its '%s'", kind.text, setting);
    }
    return SWE_OK;
}

static swe_status add_structure(case_builder *builder, const case_section *block) {
    const case_entry *type = swi_section_entry(block, "type");
    const case_entry *place = swi_section_entry(block, "x");
    if (!has_channel(builder)) return BAD_SECTION(block, "structures need a channel");
    if (!type || !place) return BAD_SECTION(block, "it needs a 'type', and its chainage 'x'");
    double x = 0;
    size_t reach = 0;
    TRY(swi_entry_number(place, ANY_SIGN, &x));
    TRY(swi_case_reach_of(builder, block, &reach));
    swe_status status = swe_stepper_add_structure(builder->stepper, block->name,
                                                  entry_word(type).text, x, (double)reach);
    TRY(for_entry(status == SWE_UNKNOWN_NAME ? type : place, status));
    for (size_t k = 0; k < MOST_KEYS; k++)
        if (is_setting(&block->entries[k])) TRY(set_setting(builder, &block->entries[k]));
    return check_complete(builder, type);
}

swe_status swi_case_add_structures(case_builder *builder) {
    const case_section *block = swi_case_first(builder->settings, "structure");
    for (; block; block = swi_case_next(block)) TRY(add_structure(builder, block));
    return SWE_OK;
}
