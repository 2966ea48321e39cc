/* Turning each [KIND @ATTRIBUTE] into one section for each feature of its vector file. The
 * builder's stages then see plain sections, and swi_case_shape() gives each its own feature. */
#include "core/limits.h"
#include "core/platform.h"
#include "formats/case/shapes.h"
#include "formats/providers.h"
#include "formats/read/features.h"

#include <stdio.h>

#define SHAPE_KEYS "line", "polygon"
#define PICKING_KEYS "layer", "where"

static const case_entry *any_entry(const case_section *section, const char *const *keys) {
    const case_entry *entry = NULL;
    for (; *keys && !entry; keys++) entry = swi_section_entry(section, *keys);
    return entry;
}

/* An override of a file by coordinates leaves the file's keys behind, and cannot remove them. */
static swe_status check_picking(const case_section *section, const case_entry *picking) {
    const case_entry *shape = any_entry(section, WORDS(SHAPE_KEYS, "domain"));
    if (!picking || (shape && swi_entry_names_layer(shape)) ||
        any_entry(section, WORDS("land_cover", "gauges", "stations")))
        return SWE_OK;
    if (!shape) shape = any_entry(section, WORDS("circle", "range"));
    if (shape && shape->line == OVERRIDE && picking->line != OVERRIDE) return SWE_OK;
    return BAD_ENTRY(picking, "it picks from a vector file, but the section names none");
}

swe_status swi_case_check_layers(const swe_case *settings) {
    for (const case_section *section = settings->sections; section; section = section->next) {
        TRY(check_picking(section, swi_section_entry(section, "layer")));
        TRY(check_picking(section, swi_section_entry(section, "where")));
    }
    return SWE_OK;
}

/* What follows an '@', or NULL. */
static const char *attribute_in(const char *text) {
    return text[0] == '@' && text[1] ? skip_blanks(text + 1) : NULL;
}

static const char *attribute_of(const case_entry *entry) {
    if (!entry->text || !attribute_in(entry->text)) return NULL;
    if (is_any(entry->key, WORDS(SHAPE_KEYS, PICKING_KEYS))) return NULL;
    return swi_file_facts(entry->path).kind == NO_FILE ? attribute_in(entry->text) : NULL;
}

const char *swi_entry_attribute(const case_entry *entry) {
    const case_entry *given = entry ? swi_section_entry(entry->section->pattern, entry->key) : NULL;
    return given && given->line == entry->line && attribute_in(given->text) ? given->text : NULL;
}

/* The key that names the section's vector file, if its name or a value is an attribute of that. */
static const case_entry *layer_of(const case_section *section) {
    bool has_attribute = attribute_in(section->name);
    for (size_t k = 0; k < MOST_KEYS && !has_attribute; k++)
        has_attribute = attribute_of(&section->entries[k]);
    const case_entry *shape = has_attribute ? any_entry(section, WORDS(SHAPE_KEYS)) : NULL;
    return shape && swi_entry_names_layer(shape) ? shape : NULL;
}

typedef struct {
    const swe_case *given;
    swe_case *made;
    const swe_features *features; /* the current layer */
    size_t item_count;
} expansion;

/* The " mm" of "@DIA mm"; or the attribute's end, if it has no unit. */
static const char *unit_after(const swe_features *features, const char *attribute) {
    const char *last = strrchr(attribute, ' ');
    return last && swi_is_unit(last + 1) && swi_features_look_for(features, attribute) == SIZE_MAX
               ? last
               : attribute + strlen(attribute);
}

/* For each key, the place of the attribute that gives its value, or SIZE_MAX. */
static swe_status find_columns(const expansion *e, const case_section *section, size_t *columns) {
    for (size_t k = 0; k < MOST_KEYS; k++) {
        const case_entry *entry = &section->entries[k];
        const char *attribute = attribute_of(entry);
        columns[k] = SIZE_MAX;
        if (!attribute) continue;
        SCOPED char *name = swi_duplicate_text(attribute);
        if (!name) return SWE_NO_MEMORY;
        name[unit_after(e->features, attribute) - attribute] = '\0';
        TRY(for_entry(entry, swi_features_find(e->features, trim(name), &columns[k])));
    }
    return SWE_OK;
}

static swe_status put_value(case_section *to, const case_entry *like, const char *value) {
    const char *unit = unit_after(to->features, attribute_in(like->text));
    const size_t size = strlen(value) + strlen(unit) + 1;
    SCRATCH(char, text, size);
    (void)snprintf(text, size, "%s%s", value, unit);
    return swi_case_put_entry(to, like, text);
}

/* A key for which the feature has no value is left out. `columns` is NULL for a plain section. */
static swe_status copy_entries(const case_section *from, const size_t *columns, case_section *to) {
    for (size_t k = 0; k < MOST_KEYS; k++) {
        const case_entry *entry = &from->entries[k];
        if (!entry->text) continue;
        if (!columns || columns[k] == SIZE_MAX) {
            TRY(swi_case_put_entry(to, entry, entry->text));
            continue;
        }
        SCOPED char *text = NULL;
        TRY(swi_feature_text(to->features, to->feature, columns[k], &text));
        if (text) TRY(put_value(to, entry, text));
    }
    return SWE_OK;
}

/* A section that has no place of its own does not take a name: it changes the item of that name. */
static bool is_taken(const expansion *e, const section_rule *rule, const char *name) {
    const case_section *item = swi_case_section(e->made, rule, name);
    return (item && item->features) ||
           any_entry(swi_case_section(e->given, rule, name),
                     WORDS(SHAPE_KEYS, "circle", "range", "side", "x", "reach"));
}

/* Replaces a name, or NULL, by "NAME (NUMBER)" or "KIND NUMBER". */
static swe_status add_number(char **name, const char *kind, size_t number) {
    const size_t size = strlen(*name ? *name : kind) + 32;
    SCRATCH(char, longer, size);
    if (*name) (void)snprintf(longer, size, "%s (%zu)", *name, number);
    else (void)snprintf(longer, size, "%s %zu", kind, number);
    free(*name);
    *name = take_over((void *)&longer);
    return SWE_OK;
}

static swe_status add_item(expansion *e, const case_section *section, const size_t *columns,
                           const char *name, size_t feature) {
    case_section *item = swi_case_section(e->made, section->rule, name);
    if (!item) TRY(swi_case_put_section(e->made, section, name, &item));
    item->features = e->features;
    item->feature = feature;
    item->pattern = section;
    TRY(copy_entries(section, columns, item));
    const case_section *changes = swi_case_section(e->given, section->rule, name);
    if (!changes || changes == section) return SWE_OK;
    size_t own_columns[MOST_KEYS];
    TRY(find_columns(e, changes, own_columns));
    return copy_entries(changes, own_columns, item);
}

/* The discharge that a section brings in, as it is written; or NULL. */
static const char *inflow_of(const case_section *section) {
    const char *type = section_text(section, "type");
    return section_text(section, type && same_word(type, "discharge") ? "value" : "inflow");
}

/* They may be two inflows, or the pieces of one. */
static swe_status check_namesakes(const case_section *first, const case_section *item) {
    if (!first || !first->features || !inflow_of(first) || !inflow_of(item) ||
        strcmp(inflow_of(first), inflow_of(item)) != 0)
        return SWE_OK;
    return BAD_SECTION(item,
                       "another feature is named '%.100s' too, and each would bring in all of "
                       "'%.100s'. Merge the pieces of one inflow, or give two their own names",
                       first->name, inflow_of(item));
}

/* As a spreadsheet's empty row is. */
static bool is_empty(const swe_features *features, size_t index) {
    size_t count = 0;
    (void)swe_features_get_shape(features, index, NULL, NULL, &count, NULL);
    const char *attribute = NULL, *text = NULL;
    for (size_t k = 0; count == 0 && (attribute = swe_features_attribute_name(features, k)); k++) {
        (void)swe_features_get_attribute(features, index, attribute, &text);
        if (text && *skip_blanks(text)) return false;
    }
    return count == 0;
}

static swe_status add_items(expansion *e, const case_entry *file, const char *crs) {
    const case_section *section = file->section;
    APPEND(e->made->layers, NULL);
    swe_features **features = &e->made->layers.items[e->made->layers.count - 1];
    TRY(swi_entry_features(e->given->formats, file, crs, features));
    e->features = *features;
    const size_t count = swe_features_count(e->features);
    e->item_count += count;
    if (e->item_count > MOST_ITEMS)
        return BAD_ENTRY(file, "a case's layers may make at most %d items", MOST_ITEMS);
    size_t columns[MOST_KEYS], names = 0;
    TRY(find_columns(e, section, columns));
    if (!attribute_in(section->name)) {
        if (count == 1) return add_item(e, section, columns, section->name, 0);
        return BAD_SECTION(section,
                           "it takes values from attributes, but has %zu features; name it after "
                           "one, as in [%s @%.60s], to make an item of each",
                           count, section->rule->kind, swe_features_attribute_name(e->features, 0));
    }
    TRY(for_section(section, swi_features_find(e->features, attribute_in(section->name), &names)));
    for (size_t feature = 0; feature < count; feature++) {
        if (is_empty(e->features, feature)) continue;
        SCOPED char *name = NULL;
        TRY(swi_feature_text(e->features, feature, names, &name));
        const case_section *namesake = name ? swi_case_section(e->made, section->rule, name) : NULL;
        while (!name || is_taken(e, section->rule, name))
            TRY(add_number(&name, section->rule->kind, feature + 1));
        TRY(add_item(e, section, columns, name, feature));
        TRY(check_namesakes(namesake, swi_case_section(e->made, section->rule, name)));
    }
    return SWE_OK;
}

static swe_status copy_sections(expansion *e, const char *crs) {
    for (const case_section *section = e->given->sections; section; section = section->next) {
        const case_entry *file = layer_of(section);
        if (file) {
            TRY(add_items(e, file, crs));
        } else if (!swi_case_section(e->made, section->rule, section->name)) {
            case_section *copy = NULL;
            TRY(swi_case_put_section(e->made, section, section->name, &copy));
            TRY(copy_entries(section, NULL, copy));
        }
    }
    return SWE_OK;
}

swe_status swi_case_expand(const swe_case *settings, const char *crs, swe_case **expanded) {
    const case_section *first = settings->sections;
    while (first && !layer_of(first)) first = first->next;
    if (!first) return SWE_OK;
    expansion e = {.given = settings};
    MAKE_ARRAY(e.made, 1);
    e.made->formats = swi_formats_hold(settings->formats);
    e.made->progress = settings->progress;
    e.made->progress_data = settings->progress_data;
    e.made->path = swi_duplicate_text(settings->path);
    const swe_status status = e.made->path ? copy_sections(&e, crs) : SWE_NO_MEMORY;
    if (status == SWE_OK) *expanded = e.made;
    else swe_case_release(e.made);
    return status;
}
