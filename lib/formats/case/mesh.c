/* A case's mesh. */
#include "core/platform.h"
#include "formats/case/pixels.h"
#include "formats/read/projection.h"
#include "formats/read/text.h"

static swe_status refuse_strays(const swe_case *settings, const char *kind, const char *const *keys,
                                const char *reason) {
    for (; *keys; keys++) {
        const case_entry *stray = swi_case_entry(settings, kind, *keys);
        if (stray) return BAD_ENTRY(stray, "%s", reason);
    }
    return SWE_OK;
}

/* A code, a text, or a file that holds one. The result is to be freed. */
static swe_status read_system(const swe_case *settings, const case_entry *entry, char **crs) {
    SCOPED char *text = NULL;
    if (swi_file_facts(entry->path).kind == ORDINARY_FILE) TRY(swi_text_load(entry->path, &text));
    return swi_crs_named(settings->formats, text ? text : entry->text, crs);
}

/* The key is named for the kind of mesh. */
static swe_status read_mesh(case_builder *builder, const case_entry *file) {
    const swe_case *settings = builder->settings;
    const char *for_channels = "it is for channels, but the mesh is in 2D";
    TRY(refuse_strays(settings, "mesh", WORDS("cells", "cell_length", "faces"), for_channels));
    TRY(refuse_strays(settings, "physics", WORDS("conveyance"), for_channels));
    const case_entry *system = swi_section_entry(file->section, "crs");
    const case_entry *unit = swi_section_entry(file->section, "height_unit");
    const case_entry *outline = swi_section_entry(file->section, "domain");
    SCOPED char *crs = NULL;
    SCOPED_SHAPE(domain);
    SCOPED_BY(swi_path_list_free) path_list files = {0};
    if (unit) TRY(for_entry(unit, swi_height_unit_named(unit->text, &(double){0})));
    if (system) TRY(for_entry(system, read_system(settings, system, &crs)));
    if (outline) TRY(swi_case_shape(builder, outline, &domain));
    TRY(swi_entry_paths(file, &files));

    const swe_terrain terrain = {.size = sizeof terrain,
                                 .paths = (const char *const *)files.items,
                                 .path_count = files.count,
                                 .crs = crs,
                                 .height_unit = unit ? unit->text : NULL,
                                 .domain = domain.numbers,
                                 .domain_count = domain.count,
                                 .domain_crs = domain.crs,
                                 .team = builder->team};
    if (swi_section_entry(file->section, "cell_size"))
        TRY(swi_case_read_subgrid(builder, file, terrain));
    else
        TRY(for_entry(file, swi_terrain_read(settings->formats, &terrain,
                                             same_word(file->key, "polygons"), &builder->mesh,
                                             &builder->terrain)));
    if (outline && !swe_mesh_crs(builder->mesh))
        TRY(swi_check_layer_in_metres(outline, domain.crs));
    const char *kind = swe_mesh_kind(builder->mesh);
    if (same_word(kind, file->key)) return SWE_OK;
    return BAD_ENTRY(file, "'%.200s' is another kind of mesh; give it as '%s'", file->text, kind);
}

static swe_status make_channel(case_builder *builder) {
    if (builder->team)
        return FAIL(SWE_UNSUPPORTED, "%s: " ONLY_RASTERS_ARE_SHARED, builder->settings->path);
    TRY(swi_case_make_channel(builder));
    return refuse_strays(builder->settings, "mesh", WORDS("domain", "crs", "height_unit"),
                         "it is for meshes in 2D, but this is a channel");
}

swe_status swi_case_make_mesh(case_builder *builder) {
    const case_entry *file = swi_case_entry(builder->settings, "mesh", "raster");
    if (!file || swi_case_first(builder->settings, "reach"))
        TRY(refuse_strays(builder->settings, "mesh", WORDS("cell_size"),
                          ONLY_RASTERS_HAVE_PIXELS "; a channel's cells take 'cell_length'"));
    if (!swi_case_entry(builder->settings, "mesh", "cell_size"))
        TRY(refuse_strays(builder->settings, "mesh", WORDS("subgrid"),
                          "it is for cells that are coarser than the pixels; give a 'cell_size'"));
    if (!file) file = swi_case_entry(builder->settings, "mesh", "polygons");
    if (file && !swi_case_first(builder->settings, "reach")) TRY(read_mesh(builder, file));
    else TRY(make_channel(builder));

    builder->cell_count = swe_mesh_cell_count(builder->mesh);
    builder->field = swi_allocate(builder->cell_count, sizeof *builder->field);
    builder->layer = swi_allocate(builder->cell_count, sizeof *builder->layer);
    return builder->field && builder->layer ? SWE_OK : SWE_NO_MEMORY;
}
