/* The files that a case reads. Any value that names an existing file counts, unless its key takes
 * only words, so that a new key needs no line here. */
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/name_table.h"
#include "core/platform.h"
#include "formats/case/values.h"
#include "formats/number.h"
#include "formats/read/crs.h"

#include <stdatomic.h>

struct case_inputs {
    LIST_OF(char *) paths;
    name_table known;
};

static void free_inputs(case_inputs *list) {
    if (!list) return;
    for (size_t k = 0; k < list->paths.count; k++) free(list->paths.items[k]);
    free((void *)list->paths.items);
    free(list->known.slots);
    free(list);
}

void swi_case_forget_inputs(swe_case *settings) {
    free_inputs(atomic_exchange(&settings->inputs, NULL));
}

static bool is_file(const char *path) {
    const file_kind kind = swi_file_facts(path).kind;
    return kind != NO_FILE && kind != FOLDER;
}

static swe_status add_path(case_inputs *list, const char *path) {
    if (swi_name_table_has(&list->known, path) || !is_file(path)) return SWE_OK;
    TRY(swi_name_table_reserve(&list->known, list->paths.count + 1));
    APPEND(list->paths, swi_duplicate_text(path));
    const char *kept = list->paths.items[list->paths.count - 1];
    if (!kept) return SWE_NO_MEMORY;
    swi_name_table_add(&list->known, kept);
    return SWE_OK;
}

static swe_status add_with_side_file(case_inputs *list, const char *path) {
    if (!is_file(path)) return SWE_OK;
    TRY(add_path(list, path));
    const char *extension = strrchr(swi_file_name(path), '.');
    if (extension && same_word(extension, ".csv")) return SWE_OK;
    char *prj = NULL;
    TRY(swi_prj_path(path, &prj));
    const swe_status status = add_path(list, prj);
    free(prj);
    return status;
}

static bool may_name_file(const case_entry *entry) {
    static const char *const take_words[] = {"type", "side",     "reach",      "from",   "to",
                                             "isa",  "friction", "conveyance", "steady", "files"};
    if (!entry->text || same_word(entry->section->rule->kind, "scheme")) return false;
    for (size_t k = 0; k < COUNT_OF(take_words); k++)
        if (same_word(entry->key, take_words[k])) return false;
    return !swi_parse_number(entry->text, strlen(entry->text), &(double){0});
}

static swe_status list_inputs(const swe_case *settings, case_inputs *list) {
    TRY(add_path(list, settings->path));
    for (const case_section *section = settings->sections; section; section = section->next)
        for (size_t k = 0; k < MOST_KEYS; k++)
            if (may_name_file(&section->entries[k]))
                TRY(add_with_side_file(list, section->entries[k].path));
    return SWE_OK;
}

/* Threads may share a case that none of them changes, so the first to finish the list sets it. */
static swe_status find_inputs(swe_case *settings) {
    case_inputs *list = swi_allocate(1, sizeof *list), *none = NULL;
    const swe_status status = list ? list_inputs(settings, list) : SWE_NO_MEMORY;
    if (status != SWE_OK || !atomic_compare_exchange_strong(&settings->inputs, &none, list))
        free_inputs(list);
    return status;
}

swe_status swe_case_input_path(const swe_case *settings, size_t index, const char **path) {
    STANDARD_FP_MODE;
    REQUIRE(settings);
    REQUIRE(path);
    if (!settings->inputs) TRY(find_inputs((swe_case *)settings));
    const case_inputs *list = settings->inputs;
    *path = index < list->paths.count ? list->paths.items[index] : NULL;
    return SWE_OK;
}
