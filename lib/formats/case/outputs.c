/* The kinds of file that a case asks for. The host writes them, and can rely on the list once the
 * case is built. */
#include "core/names.h"
#include "formats/case/build.h"

static swe_status check_kind(const case_entry *files, const char *kind, bool is_alone) {
    static const char *const kinds[] = {"grids", "cells", "vtk", "pictures", "none", NULL};
    if (same_word(kind, "netcdf"))
        return BAD_ENTRY(files, "this release cannot write NetCDF; leave 'netcdf' out, and use "
                                "'grids' or 'vtk'");
    if (same_word(kind, "none") && !is_alone)
        return BAD_ENTRY(files, "give 'none' alone, or leave it out");
    return for_entry(files,
                     swi_find_name("kind of file", kind, swi_name_in_array, kinds, &(size_t){0}));
}

swe_status swi_case_check_files(const case_builder *builder) {
    static const char gaps[] = " \t,";
    const case_entry *files = swi_case_entry(builder->settings, "output", "files");
    if (!files) return SWE_OK;
    const char *const first = files->text + strspn(files->text, gaps), *word = first;
    do {
        const size_t length = strcspn(word, gaps);
        const char *next = word + length + strspn(word + length, gaps);
        TRY(check_kind(files, lower_word(word, length).text, word == first && !*next));
        word = next;
    } while (*word);
    return SWE_OK;
}
