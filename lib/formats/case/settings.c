/* Keeping a case's sections and keys. */
#include "formats/case/settings.h"

#include "core/fpmode.h"
#include "core/letters.h"
#include "core/limits.h"
#include "core/memory.h"
#include "formats/case/values.h"
#include "formats/providers.h"

/* "boundary west" or "boundary.west", taken apart. */
typedef struct {
    size_t kind; /* its place among the rules */
    const char *name;
    size_t name_length;
} section_title;

static swe_status split_title(const char *text, size_t length, section_title *title) {
    const char *end = text + length, *kind = skip_blanks(text), *name = kind;
    while (name < end && !is_one_of(*name, " \t.")) name++;
    TRY(FIND_ROW("section", lower_word(kind, (size_t)(name - kind)).text, swi_case_rules,
                 &title->kind));
    while (name < end && is_one_of(*name, " \t.")) name++;
    while (end > name && is_blank(end[-1])) end--;
    if (end - name >= 2 && *name == '"' && end[-1] == '"') {
        name++;
        end--;
    }
    title->name = name;
    title->name_length = (size_t)(end - name);

    const section_rule *rule = &swi_case_rules[title->kind];
    kind = rule->kind;
    if (rule->named && name == end)
        return FAIL(SWE_INVALID, "a %s needs a name, as in [%s NAME]", kind, kind);
    if (!rule->named && name != end) return FAIL(SWE_INVALID, "[%s] takes no name", kind);
    return SWE_OK;
}

/* "SECTION.KEY", taken apart. A section's name may itself hold points. */
static swe_status split_key(const char *text, section_title *title, size_t *key) {
    const char *point = strrchr(text, '.');
    if (!point) return FAIL(SWE_INVALID, "a key is written SECTION.KEY, as in run.end");
    TRY(split_title(text, (size_t)(point - text), title));
    short_word name = lowered(point + 1);
    return swi_case_find_key(&swi_case_rules[title->kind], trim(name.text), key);
}

/* NULL if there is none. */
static case_section *find_section(const swe_case *settings, section_title title) {
    const size_t place =
        swi_name_table_look_up(&settings->names[title.kind], title.name, title.name_length);
    return place == SIZE_MAX ? NULL : settings->by_place[title.kind].items[place];
}

static swe_status append_section(swe_case *settings, section_title title, size_t line,
                                 case_section **added) {
    SCOPED case_section *section = swi_allocate(1, sizeof *section + title.name_length + 1);
    if (!section) return SWE_NO_MEMORY;
    section->rule = &swi_case_rules[title.kind];
    section->path = settings->path;
    section->line = line;
    memcpy(section->name, title.name, title.name_length);
    name_table *names = &settings->names[title.kind];
    names->ignores_case = true;
    RESERVE(settings->by_place[title.kind].items, settings->by_place[title.kind].capacity,
            names->count + 1);
    settings->by_place[title.kind].items[names->count] = section;
    TRY(swi_name_table_add(names, section->name));
    settings->section_count++;
    *(settings->last ? &settings->last->next : &settings->sections) = section;
    *added = settings->last = take_over(&section);
    return SWE_OK;
}

static swe_status check_room(const swe_case *settings) {
    if (settings->section_count < MOST_SECTIONS) return SWE_OK;
    return FAIL(SWE_INVALID, "a case may have at most %d sections", MOST_SECTIONS);
}

static bool clash(const section_rule *rule, size_t one, size_t other) {
    int choice = rule->keys[one].choice;
    return one == other || (choice && choice == rule->keys[other].choice);
}

/* Takes ownership of `text`, and removes the keys that this one excludes. */
static void replace_entry(case_section *section, size_t key, char *text, size_t line) {
    for (size_t k = 0; k < MOST_KEYS; k++)
        if (clash(section->rule, key, k)) {
            free(section->entries[k].text);
            section->entries[k].text = NULL;
        }
    case_entry *entry = &section->entries[key];
    *entry = (case_entry){.section = section, .key = section->rule->keys[key].name, .line = line};
    entry->text = text;
    entry->path = text + strlen(text) + 1;
}

swe_status swi_case_copy_text(const char *case_path, const char *value, size_t length,
                              char **copy) {
    const bool has_drive = is_letter(value[0]) && value[1] == ':' && is_one_of(value[2], "/\\");
    const bool is_absolute = has_drive || is_one_of(*value, "/\\");
    const size_t folder = is_absolute ? 0 : (size_t)(swi_file_name(case_path) - case_path);
    MAKE_ARRAY(*copy, 2 * (length + 1) + folder);
    memcpy(*copy, value, length);
    char *path = memcpy(*copy + length + 1, case_path, folder);
    /* A case that was written on Windows runs anywhere. */
    for (size_t k = 0; k < length; k++)
        path[folder + k] = (char)(value[k] == '\\' ? '/' : value[k]);
    return SWE_OK;
}

/* Without the blanks, and any pair of quotes, around it. In a condition, as in "A" = "B", the
 * quotes at its two ends need be no pair. */
static swe_status copy_value(const char *case_path, const key_rule *key, const char *value,
                             char **copy) {
    value = skip_blanks(value);
    size_t length = strlen(value);
    while (length > 0 && is_blank(value[length - 1])) length--;
    if (length >= 2 && is_one_of(*value, "\"'") && value[length - 1] == *value &&
        !(same_word(key->name, "where") && memchr(value + 1, *value, length - 2))) {
        value++;
        length -= 2;
    }
    if (length == 0) return FAIL(SWE_INVALID, "the value is empty");
    return swi_case_copy_text(case_path, value, length, copy);
}

static section_title title_of(const section_rule *rule, const char *name) {
    return (section_title){(size_t)(rule - swi_case_rules), name, strlen(name)};
}

case_section *swi_case_section(const swe_case *settings, const section_rule *rule,
                               const char *name) {
    return find_section(settings, title_of(rule, name));
}

swe_status swi_case_put_section(swe_case *settings, const case_section *like, const char *name,
                                case_section **section) {
    return append_section(settings, title_of(like->rule, name), like->line, section);
}

swe_status swi_case_put_entry(case_section *section, const case_entry *like, const char *text) {
    char *copy = NULL;
    TRY(swi_case_copy_text(section->path, text, strlen(text), &copy));
    replace_entry(section, (size_t)(like - like->section->entries), copy, like->line);
    return SWE_OK;
}

swe_status swi_case_add_section(swe_case *settings, const char *title, size_t line,
                                case_section **section) {
    section_title parts;
    TRY(split_title(title, strlen(title), &parts));
    const case_section *earlier = find_section(settings, parts);
    if (earlier)
        return FAIL(SWE_INVALID, "[%.100s] was already given on line %zu", title, earlier->line);
    TRY(check_room(settings));
    return append_section(settings, parts, line, section);
}

swe_status swi_case_add_entry(case_section *section, const char *name, const char *value,
                              size_t line) {
    size_t key = 0;
    TRY(swi_case_find_key(section->rule, lowered(name).text, &key));
    for (size_t k = 0; k < MOST_KEYS; k++) {
        const case_entry *earlier = &section->entries[k];
        if (!earlier->text || !clash(section->rule, key, k)) continue;
        if (k == key)
            return FAIL(SWE_INVALID, "'%s' was already given on line %zu", name, earlier->line);
        return FAIL(SWE_INVALID, "give '%s' or '%s' (line %zu), not both", name, earlier->key,
                    earlier->line);
    }
    if (!*skip_blanks(value)) return FAIL(SWE_INVALID, "'%s' has no value", name);
    char *text = NULL;
    TRY(copy_value(section->path, &section->rule->keys[key], value, &text));
    replace_entry(section, key, text, line);
    return SWE_OK;
}

static swe_status override(swe_case *settings, const char *name, const char *value) {
    section_title title;
    size_t key = 0;
    SCOPED char *text = NULL;
    TRY(split_key(name, &title, &key));
    TRY(copy_value(settings->path, &swi_case_rules[title.kind].keys[key], value, &text));
    case_section *section = find_section(settings, title);
    if (!section) TRY(check_room(settings));
    if (!section) TRY(append_section(settings, title, OVERRIDE, &section));
    replace_entry(section, key, take_over(&text), OVERRIDE);
    return SWE_OK;
}

swe_status swe_case_set(swe_case *settings, const char *key, const char *value) {
    REQUIRE(settings);
    REQUIRE(key);
    REQUIRE(value);
    swe_status status = override(settings, key, value);
    if (status == SWE_OK) swi_case_forget_inputs(settings);
    else swi_set_message("the override of %.200s: %s", key, swe_error_message());
    return status;
}

static swe_status look_up(const swe_case *settings, const char *name, const case_entry **entry) {
    section_title title;
    size_t key = 0;
    TRY(split_key(name, &title, &key));
    const case_section *section = find_section(settings, title);
    *entry = section && section->entries[key].text ? &section->entries[key] : NULL;
    return SWE_OK;
}

const char *swe_case_get(const swe_case *settings, const char *key) {
    const case_entry *entry = NULL;
    return settings && key && look_up(settings, key, &entry) == SWE_OK && entry ? entry->text
                                                                                : NULL;
}

swe_status swe_case_get_number(const swe_case *settings, const char *key, double *value) {
    STANDARD_FP_MODE;
    REQUIRE(settings);
    REQUIRE(key);
    REQUIRE(value);
    const case_entry *entry = NULL;
    TRY(look_up(settings, key, &entry));
    if (!entry) return BAD_FILE(settings->path, "%.200s is missing", key);
    return swi_entry_number(entry, ANY_SIGN, value);
}

swe_status swe_case_set_progress(swe_case *settings, swe_progress_callback callback, void *data) {
    REQUIRE(settings);
    settings->progress = callback;
    settings->progress_data = data;
    return SWE_OK;
}

swe_status swe_case_set_formats(swe_case *settings, const swe_formats *formats) {
    REQUIRE(settings);
    swe_formats *held = swi_formats_hold(formats);
    swe_formats_release(settings->formats);
    settings->formats = held;
    swi_case_forget_inputs(settings);
    return SWE_OK;
}

void swe_case_release(swe_case *settings) {
    if (!settings) return;
    while (settings->sections) {
        case_section *section = settings->sections;
        settings->sections = section->next;
        for (size_t k = 0; k < MOST_KEYS; k++) free(section->entries[k].text);
        free(section);
    }
    swi_case_forget_inputs(settings);
    for (size_t k = 0; k < MOST_RULES; k++) {
        swi_name_table_free(&settings->names[k]);
        free(settings->by_place[k].items);
    }
    for (size_t k = 0; k < settings->layers.count; k++)
        swe_features_release(settings->layers.items[k]);
    free((void *)settings->layers.items);
    swe_formats_release(settings->formats);
    free(settings->path);
    free(settings);
}

const case_section *swi_case_first(const swe_case *settings, const char *kind) {
    for (size_t k = 0; k < MOST_RULES; k++)
        if (settings->names[k].count > 0 && strcmp(swi_case_rules[k].kind, kind) == 0)
            return settings->by_place[k].items[0];
    return NULL;
}

const case_section *swi_case_next(const case_section *section) {
    const case_section *next = section->next;
    while (next && next->rule != section->rule) next = next->next;
    return next;
}

const case_entry *swi_section_entry(const case_section *section, const char *key) {
    for (size_t k = 0; section && k < MOST_KEYS; k++)
        if (section->entries[k].text && strcmp(section->entries[k].key, key) == 0)
            return &section->entries[k];
    return NULL;
}

const case_entry *swi_case_entry(const swe_case *settings, const char *kind, const char *key) {
    return swi_section_entry(swi_case_first(settings, kind), key);
}
