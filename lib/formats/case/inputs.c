/* The files that a case reads. Any value that names an existing file counts, unless its key takes
 * only words, so that a new key needs no line here. */
#include "core/file.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/name_table.h"
#include "formats/case/values.h"
#include "formats/number.h"

#include <stdatomic.h>
#include <stdio.h>

static void free_inputs(name_table *list) {
    if (list) swi_name_table_free(list);
    free(list);
}

void swi_case_forget_inputs(swe_case *settings) {
    free_inputs(atomic_exchange(&settings->inputs, NULL));
}

static bool is_file(const char *path) {
    const file_kind kind = swi_file_facts(path).kind;
    return kind != NO_FILE && kind != FOLDER;
}

static swe_status add_path(name_table *list, const char *path) {
    return swi_name_table_has(list, path) || !is_file(path) ? SWE_OK
                                                            : swi_name_table_add(list, path);
}

/* Adds the first `length` characters of a path with an ending, in small letters or else capitals.
 */
static swe_status add_beside(name_table *list, const char *path, size_t length,
                             const char *ending) {
    const size_t room = length + strlen(ending) + 1;
    SCRATCH(char, beside, room);
    (void)snprintf(beside, room, "%.*s%s", (int)length, path, ending);
    if (!is_file(beside))
        for (char *at = beside + length; *at; at++)
            if (is_letter(*at)) *at = (char)(*at - 'a' + 'A');
    return add_path(list, beside);
}

/* What GDAL's formats keep beside a file: the system, a world file, a header, attributes and
 * indices. The library's own text files have only the first. */
static swe_status add_with_side_files(name_table *list, const char *path) {
    static const char *const in_place[] = {".prj", ".wld", ".hdr", ".stx", ".rdc", ".sgrd",
                                           ".ige", ".aux", ".rrd", ".shp", ".shx", ".dbf",
                                           ".cpg", ".qix", ".sbn", ".sbx", ".qpj", ".mid",
                                           ".dat", ".map", ".id",  ".tab", ".xsd", ".gfs"};
    static const char *const added[] = {".aux.xml", ".ovr", ".msk", ".hdr", "-wal", "w"};
    if (swi_name_table_has(list, path)) return SWE_OK; /* as for each item of a layer */
    TRY(add_path(list, path));
    const char *dot = extension_of(path), *end = path + strlen(path);
    if (!is_file(path) || same_word(dot, ".csv")) return SWE_OK;
    const size_t stem = (size_t)(dot - path);
    if (is_any(dot, WORDS(".asc", ".msh", ".2dm"))) return add_beside(list, path, stem, ".prj");
    for (size_t k = 0; k < COUNT_OF(in_place); k++) TRY(add_beside(list, path, stem, in_place[k]));
    for (size_t k = 0; k < COUNT_OF(added); k++)
        TRY(add_beside(list, path, (size_t)(end - path), added[k]));
    if (end - dot < 3) return SWE_OK;
    return add_beside(list, path, stem, (char[]){'.', to_lower(dot[1]), to_lower(end[-1]), 'w', 0});
}

static void replace_xml_entities(char *text) {
    static const char *const entities[] = {"&amp;", "&quot;", "&apos;", "&lt;", "&gt;"};
    for (const char *at = text; (*text = *at); text++) {
        size_t k = 0;
        while (k < COUNT_OF(entities) && !after_prefix(at, entities[k])) k++;
        if (k < COUNT_OF(entities)) *text = "&\"'<>"[k];
        at += k < COUNT_OF(entities) ? strlen(entities[k]) : 1;
    }
}

static bool is_relative_to_vrt(const char *tag) {
    for (; *tag; tag++) {
        const char *value = after_prefix(tag, "relativeToVRT");
        if (value) return !is_one_of(value[strspn(value, " =\"'")], "0fFnN");
    }
    return false;
}

/* The path is resolved, so that VRTs which name one another are listed once. */
static swe_status add_source(name_table *list, const char *vrt, const char *name, size_t length) {
    SCOPED char *both = NULL;
    TRY(swi_case_copy_text(vrt, name, length, &both));
    SCOPED char *path = swi_file_resolve(both + length + 1);
    return path ? add_with_side_files(list, path) : SWE_OK;
}

/* GDAL knows a VRT by its first kilobyte, whatever its extension. */
static bool is_vrt(const char *path) {
    char start[1025] = "";
    SCOPED_FILE *file =
        swi_file_facts(path).kind == ORDINARY_FILE ? swi_file_open(path, TO_READ) : NULL;
    return file && fread(start, 1, sizeof start - 1, file) > 0 && strstr(start, "VRTData");
}

/* A source is a path, or has one among its parts, as in NETCDF:"results.nc":level. */
static swe_status add_vrt_sources(name_table *list, const char *path) {
    SCOPED char *vrt = is_vrt(path) ? swi_file_resolve(path) : NULL, *text = NULL;
    if (vrt && swi_bytes_load(vrt, &text, &(size_t){0}) == SWE_NO_MEMORY) return SWE_NO_MEMORY;
    for (char *tag = text; tag && (tag = strchr(tag, '<')); tag++) {
        if (!after_prefix(tag, "<SourceFilename") && !after_prefix(tag, "<SourceDataset") &&
            !after_prefix(tag, "<SrcDataSource"))
            continue;
        char *name = strchr(tag, '>'), *end = name ? strchr(name, '<') : NULL;
        if (!end) break;
        *name++ = *end = '\0';
        name += strspn(name, " \t\r\n");
        replace_xml_entities(name);
        const char *base = is_relative_to_vrt(tag) ? vrt : "";
        TRY(add_source(list, base, name, strcspn(name, "\r\n")));
        for (; *name; name += strspn(name, ":\"")) {
            TRY(add_source(list, base, name, strcspn(name, ":\"")));
            name += strcspn(name, ":\"");
        }
        tag = end;
    }
    return SWE_OK;
}

static swe_status add_entry(name_table *list, const case_entry *entry) {
    if (!same_word(entry->key, "raster")) return add_with_side_files(list, entry->path);
    SCOPED_BY(swi_path_list_free) path_list paths = {0};
    if (swi_entry_paths(entry, &paths) == SWE_NO_MEMORY) return SWE_NO_MEMORY;
    for (size_t k = 0; k < paths.count; k++) TRY(add_with_side_files(list, paths.items[k]));
    return SWE_OK;
}

static bool may_name_file(const case_entry *entry) {
    if (!entry->text || same_word(entry->section->rule->kind, "scheme")) return false;
    if (is_any(entry->key, WORDS("type", "side", "reach", "from", "to", "isa", "friction",
                                 "conveyance", "steady", "files", "format", "layer", "where",
                                 "land_cover_attribute", "default_class", "height_unit", "losses",
                                 "rain_variable", "rain_unit", "inlet", "flap", "subgrid")))
        return false;
    return !swi_parse_number(entry->text, strlen(entry->text), &(double){0});
}

static swe_status list_inputs(const swe_case *settings, name_table *list) {
    TRY(add_path(list, settings->path));
    for (const case_section *section = settings->sections; section; section = section->next)
        for (size_t k = 0; k < MOST_KEYS; k++)
            if (may_name_file(&section->entries[k])) TRY(add_entry(list, &section->entries[k]));
    return SWE_OK;
}

/* Threads may share a case that none of them changes, so the first to finish the list sets it. */
static swe_status find_inputs(swe_case *settings) {
    name_table *list = swi_allocate(1, sizeof *list), *none = NULL;
    /* An attribute may name a file too. A layer that cannot be read is reported by the build. */
    swe_case *items = NULL;
    swe_status status = list ? list_inputs(settings, list) : SWE_NO_MEMORY;
    if (status == SWE_OK && swi_case_expand(settings, NULL, &items) == SWE_NO_MEMORY)
        status = SWE_NO_MEMORY;
    if (items) status = list_inputs(items, list);
    swe_case_release(items);
    for (size_t k = 0; status == SWE_OK && k < list->count; k++)
        status = add_vrt_sources(list, list->names[k]);
    if (status != SWE_OK || !atomic_compare_exchange_strong(&settings->inputs, &none, list))
        free_inputs(list);
    return status;
}

swe_status swe_case_input_path(const swe_case *settings, size_t index, const char **path) {
    STANDARD_FP_MODE;
    REQUIRE(settings);
    REQUIRE(path);
    if (!settings->inputs) TRY(find_inputs((swe_case *)settings));
    const name_table *list = settings->inputs;
    *path = index < list->count ? list->names[index] : NULL;
    return SWE_OK;
}
