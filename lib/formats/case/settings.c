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
    if (settings->section_count == MOST_SECTIONS)
        return FAIL(SWE_INVALID, "a case may have at most %d sections", MOST_SECTIONS);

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

/* Without the blanks, and any pair of quotes, around it. Its form as a path follows its zero. */
static swe_status copy_value(const char *case_path, const char *value, char **copy) {
    value = skip_blanks(value);
    size_t length = strlen(value);
    while (length > 0 && is_blank(value[length - 1])) length--;
    if (length >= 2 && is_one_of(*value, "\"'") && value[length - 1] == *value) {
        value++;
        length -= 2;
    }
    if (length == 0) return FAIL(SWE_INVALID, "the value is empty");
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

swe_status swi_case_add_section(swe_case *settings, const char *title, size_t line,
                                case_section **section) {
    section_title parts;
    TRY(split_title(title, strlen(title), &parts));
    const case_section *earlier = find_section(settings, parts);
    if (earlier)
        return FAIL(SWE_INVALID, "[%.100s] was already given on line %zu", title, earlier->line);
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
    TRY(copy_value(section->path, value, &text));
    replace_entry(section, key, text, line);
    return SWE_OK;
}

static swe_status override(swe_case *settings, const char *name, const char *value) {
    section_title title;
    size_t key = 0;
    SCOPED char *text = NULL;
    TRY(split_key(name, &title, &key));
    TRY(copy_value(settings->path, value, &text));
    case_section *section = find_section(settings, title);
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

swe_status swe_case_set_formats(swe_case *settings, const swe_formats *formats) {
    REQUIRE(settings);
    swe_formats *held = swi_formats_hold(formats);
    swe_formats_release(settings->formats);
    settings->formats = held;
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
    swe_formats_release(settings->formats);
    free(settings->path);
    free(settings);
}

static const case_section *skip_to_kind(const case_section *section, const char *kind) {
    while (section && strcmp(section->rule->kind, kind) != 0) section = section->next;
    return section;
}

const case_section *swi_case_first(const swe_case *settings, const char *kind) {
    return skip_to_kind(settings->sections, kind);
}

const case_section *swi_case_next(const case_section *section) {
    return skip_to_kind(section->next, section->rule->kind);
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
