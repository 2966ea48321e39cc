#include "formats/case/outputs.h"

#include "core/names.h"
#include "formats/case/build.h"
#include "formats/read/grid.h"

/* In the order of the flags. */
static const char *const kinds[] = {"grids", "cells", "vtk", "pictures", "netcdf", "none", NULL};
static const char *const grid_formats[] = {"asc", "tif", NULL};

static swe_status add_kind(const case_entry *files, const char *kind, bool is_alone,
                           unsigned *wanted) {
    size_t index = 0;
    TRY(for_entry(files, swi_find_name("kind of file", kind, swi_name_in_array, kinds, &index)));
    if (!same_word(kind, "none")) *wanted |= (unsigned)WANTS_GRIDS << index;
    else if (!is_alone) return BAD_ENTRY(files, "give 'none' alone, or leave it out");
    return SWE_OK;
}

static swe_status read_kinds(const case_entry *files, unsigned *wanted) {
    static const char gaps[] = " \t,";
    const char *const first = files->text + strspn(files->text, gaps), *word = first;
    do {
        const size_t length = strcspn(word, gaps);
        const char *next = word + length + strspn(word + length, gaps);
        TRY(add_kind(files, lower_word(word, length).text, word == first && !*next, wanted));
        word = next;
    } while (*word);
    return SWE_OK;
}

static swe_status read_format(const case_entry *format, unsigned *wanted) {
    size_t index = 0;
    TRY(for_entry(format, swi_find_name("format of grid", entry_word(format).text,
                                        swi_name_in_array, grid_formats, &index)));
    *wanted |= (unsigned)AS_ASC << index;
    return SWE_OK;
}

swe_status swi_case_check_files(const case_builder *builder) {
    const swe_case *settings = builder->settings;
    const case_entry *files = swi_case_entry(settings, "output", "files");
    const case_entry *format = swi_case_entry(settings, "output", "format");
    const bool has_raster = swi_case_entry(settings, "mesh", "raster");
    unsigned wanted = 0;
    if (files) TRY(read_kinds(files, &wanted));
    if (format) TRY(read_format(format, &wanted));
    if (format && !has_raster)
        return BAD_ENTRY(format, "it is for the grids of a raster; polygons can give 'netcdf' or "
                                 "'vtk' as output.files, and a channel 'cells'");
    if (wanted & WANTS_NETCDF && !has_raster && !swi_case_entry(settings, "mesh", "polygons"))
        return BAD_ENTRY(files, "'netcdf' needs a raster or polygons; a channel can give 'cells'");
    return SWE_OK;
}

static swe_status has_text_terrain(const swe_case *settings, bool *is_text) {
    const case_entry *raster = swi_case_entry(settings, "mesh", "raster");
    const case_entry *polygons = swi_case_entry(settings, "mesh", "polygons");
    *is_text = !polygons || !after_prefix(extension_of(polygons->path), ".nc");
    SCOPED_BY(swi_path_list_free) path_list paths = {0};
    if (raster) TRY(swi_entry_paths(raster, &paths));
    for (size_t k = 0; k < paths.count && *is_text; k++)
        TRY(swi_is_text_grid(paths.items[k], is_text));
    return SWE_OK;
}

swe_status swi_case_outputs(const swe_case *settings, unsigned *wanted) {
    const case_entry *files = swi_case_entry(settings, "output", "files");
    const case_entry *format = swi_case_entry(settings, "output", "format");
    bool is_text = true;
    TRY(has_text_terrain(settings, &is_text));
    *wanted = format ? 0 : is_text ? AS_ASC : AS_TIF;
    if (format) TRY(read_format(format, wanted));
    if (files) return read_kinds(files, wanted);
    if (is_text) *wanted |= WANTS_GRIDS | WANTS_CELLS | WANTS_VTK;
    else *wanted |= swi_case_entry(settings, "mesh", "raster") ? WANTS_GRIDS : WANTS_NETCDF;
    *wanted |= WANTS_PICTURES;
    return SWE_OK;
}

/* They cost time at each step, so they are kept only for a file that shows them. */
swe_status swi_case_keep_peaks(const case_builder *builder) {
    const case_entry *files = swi_case_entry(builder->settings, "output", "files");
    const unsigned showing = WANTS_VTK | WANTS_PICTURES | WANTS_NETCDF |
                             (mesh_is(builder->mesh, "raster") ? WANTS_GRIDS : 0);
    unsigned wanted = files ? 0 : WANTS_PICTURES;
    if (files) TRY(read_kinds(files, &wanted));
    if (has_channel(builder) || !(wanted & showing)) return SWE_OK;
    return swe_stepper_set_option(builder->stepper, "peak_flow", 1);
}
