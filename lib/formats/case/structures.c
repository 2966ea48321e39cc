/* A case's [structure NAME] and [levee NAME] sections. */
#include <swe/structure.h>

#include "formats/case/structure_values.h"
#include "formats/number.h"

#include <math.h>
#include <stdio.h>

static bool is_levee(const case_section *block) { return same_word(block->rule->kind, "levee"); }

/* Its name in the stepper, to be freed. A levee gives way to a structure of the same name. */
static swe_status name_of(const swe_case *settings, const case_section *block, char **name) {
    const case_section *first = is_levee(block) ? swi_case_first(settings, "structure") : NULL;
    const bool is_taken = first && swi_case_section(settings, first->rule, block->name);
    const size_t size = strlen(block->name) + sizeof "levee ";
    *name = swi_allocate(size, 1);
    if (!*name) return SWE_NO_MEMORY;
    (void)snprintf(*name, size, "%s%s", is_taken ? "levee " : "", block->name);
    return SWE_OK;
}

/* A layer has zero, as often as nothing, for what a feature lacks. */
static bool has_value(const case_entry *entry) {
    double value = NAN;
    if (entry && swi_entry_attribute(entry))
        (void)swi_parse_number(entry->text, strcspn(entry->text, " "), &value);
    return entry && value != 0;
}

/* TUFLOW's layers have the letters. A culvert that has a diameter and no width is a pipe. */
static short_word type_of(const case_entry *type) {
    if (is_any(type->text, WORDS("box", "rectangular", "r"))) return lowered("culvert");
    if (is_any(type->text, WORDS("circular", "round", "c"))) return lowered("pipe");
    const bool is_round = same_word(type->text, "culvert") &&
                          has_value(swi_section_entry(type->section, "diameter")) &&
                          !has_value(swi_section_entry(type->section, "width"));
    return lowered(is_round ? "pipe" : type->text);
}

static bool has_setting(const char *type, const char *key) {
    for (size_t k = 0; swe_structure_setting_name(type, k); k++)
        if (same_word(swe_structure_setting_name(type, k), key)) return true;
    return false;
}

/* In a layer of several types, each feature takes the keys of its own. In a layer of levees, only
 * those with a place for a breach take its keys. */
static bool applies(const case_structure *s, const case_entry *entry) {
    const case_section *block = entry->section;
    if (!entry->text || is_any(entry->key, WORDS("type", "x", "reach", "line", "layer", "where")))
        return false;
    if (is_levee(block))
        return !after_prefix(entry->key, "breach_") || swi_section_entry(block, "breach_at") ||
               !swi_section_entry(block->pattern, "breach_at");
    return has_setting(s->type, entry->key) ||
           (has_value(entry) && !swi_entry_attribute(swi_section_entry(block, "type")));
}

static swe_status set_all(const case_structure *s, const case_section *block) {
    for (const case_entry *entry = block->entries; entry < block->entries + MOST_KEYS; entry++)
        if (applies(s, entry)) TRY(swi_case_set_structure(s, entry));
    return SWE_OK;
}

/* A setting without a default reads as NaN until it is given. */
static swe_status check_complete(const case_structure *s, const case_entry *type) {
    for (size_t k = 0; swe_structure_setting_name(s->type, k); k++) {
        const char *setting = swe_structure_setting_name(s->type, k);
        double value = 0;
        TRY(swe_stepper_get_structure(s->builder->stepper, s->name, setting, &value));
        if (isnan(value) && !is_any(setting, WORDS("start_level", "stop_level")))
            return BAD_ENTRY(type, "a %s needs its '%s'", s->type, setting);
    }
    return SWE_OK;
}

static swe_status add_in_channel(const case_structure *s, const case_entry *type) {
    const case_section *block = type->section;
    const case_entry *place = swi_section_entry(block, "x");
    double x = 0;
    size_t reach = 0;
    TRY(swi_entry_number(place, ANY_SIGN, &x));
    TRY(swi_case_reach_of(s->builder, block, &reach));
    const swe_status status =
        swe_stepper_add_structure(s->builder->stepper, s->name, s->type, x, (double)reach);
    TRY(for_entry(status == SWE_UNKNOWN_NAME ? type : place, status));
    return set_all(s, block);
}

/* `type` is NULL for a [levee]. */
static swe_status add_on_line(case_structure s, const case_entry *line, const case_entry *type) {
    const case_section *block = line->section;
    SCOPED_SHAPE(shape);
    TRY(swi_case_shape(s.builder, line, &shape));
    if (shape.is_one_of_many && !block->features && !same_word(s.type, "levee"))
        return BAD_ENTRY(line,
                         "'%.200s' has several features; name the section after an attribute, as "
                         "in [structure @ID], to make a structure of each, or pick one by 'where'",
                         line->text);
    const swe_status status = swe_stepper_add_structure_line(s.builder->stepper, s.name, s.type,
                                                             shape.numbers, shape.count);
    TRY(for_entry(status == SWE_UNKNOWN_NAME && type ? type : line, status));
    s.line = &shape;
    return set_all(&s, block);
}

static swe_status check_place(const case_builder *builder, const case_section *block) {
    const bool is_1d = has_channel(builder);
    const case_entry *stray = swi_section_entry(block, is_1d ? "line" : "x");
    if (!stray && !is_1d) stray = swi_section_entry(block, "reach");
    if (stray)
        return BAD_ENTRY(stray, is_1d
                                    ? "it is for a mesh in 2D; in a channel, give the chainage 'x'"
                                    : "it is for channels; in 2D, give the structure's 'line'");
    if (swi_section_entry(block, "type") && swi_section_entry(block, is_1d ? "x" : "line"))
        return SWE_OK;
    return BAD_SECTION(block, "it needs a 'type', and %s", is_1d ? "its chainage 'x'" : "a 'line'");
}

static swe_status add_structure(case_builder *builder, const case_section *block) {
    TRY(check_place(builder, block));
    const case_entry *type = swi_section_entry(block, "type");
    const short_word kind = type_of(type);
    const case_structure s = {builder, block->name, kind.text, NULL};
    TRY(has_channel(builder) ? add_in_channel(&s, type)
                             : add_on_line(s, swi_section_entry(block, "line"), type));
    return same_word(s.type, "levee") ? SWE_OK : check_complete(&s, type);
}

/* One that lacks its place or its start would never open. */
static swe_status check_breach(const case_section *block) {
    const case_entry *place = swi_section_entry(block, "breach_at");
    if (place && !swi_section_entry(block, "breach_time") &&
        !swi_section_entry(block, "breach_level"))
        return BAD_ENTRY(place, "a breach needs a 'breach_time' or a 'breach_level' to start it");
    if (place || swi_section_entry(block->pattern, "breach_at")) return SWE_OK;
    for (const case_entry *entry = block->entries; entry < block->entries + MOST_KEYS; entry++)
        if (entry->text && after_prefix(entry->key, "breach_"))
            return BAD_ENTRY(entry, "a breach needs its place, as 'breach_at = x y'");
    return SWE_OK;
}

static swe_status add_levee(case_builder *builder, const case_section *block) {
    const case_entry *line = swi_section_entry(block, "line");
    if (has_channel(builder))
        return BAD_SECTION(block, "a levee needs a mesh in 2D; across a channel, use a weir");
    if (!line || !swi_section_entry(block, "crest"))
        return BAD_SECTION(block, "it needs a 'line', and a 'crest': a level, 'z' or 'terrain'");
    TRY(check_breach(block));
    SCOPED char *name = NULL;
    TRY(name_of(builder->settings, block, &name));
    return add_on_line((case_structure){builder, name, "levee", NULL}, line, NULL);
}

swe_status swi_case_add_structures(case_builder *builder) {
    const case_section *block = swi_case_first(builder->settings, "structure");
    for (; block; block = swi_case_next(block)) TRY(add_structure(builder, block));
    block = swi_case_first(builder->settings, "levee");
    for (; block; block = swi_case_next(block)) TRY(add_levee(builder, block));
    return SWE_OK;
}

/* Only once all are there can the stepper tell that a structure does not fit. Its message then
 * starts with the name. */
swe_status swi_case_prepare(const case_builder *builder) {
    const swe_status status = swe_stepper_prepare(builder->stepper);
    const char *named = status == SWE_OK ? NULL : after_prefix(swe_error_message(), "structure '");
    for (const case_section *block = builder->settings->sections; named && block;
         block = block->next) {
        if (!is_levee(block) && !same_word(block->rule->kind, "structure")) continue;
        SCOPED char *name = NULL;
        TRY(name_of(builder->settings, block, &name));
        const char *rest = after_prefix(named, name);
        if (rest && rest[0] == '\'' && !is_letter(rest[1])) return for_section(block, status);
    }
    return for_case(builder->settings, status);
}
