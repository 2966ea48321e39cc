/* A case's mesh, the cells of its regions, and what they add to the bed. */
#include <swe/io.h>

#include "core/memory.h"
#include "io/case/build.h"

swe_status swi_case_make_mesh(case_builder *builder) {
    const case_entry *file = swi_case_entry(builder->settings, "mesh", "raster");
    if (!file)
        return BAD_FILE(builder->settings->path,
                        "mesh.raster is missing; give 'raster', an .asc grid, under [mesh]");
    char *path = NULL;
    TRY(swi_entry_path(file, &path));
    swe_status status = swe_mesh_read(path, &builder->mesh);
    free(path);
    TRY(for_entry(file, status));

    builder->cell_count = swe_mesh_cell_count(builder->mesh);
    builder->field = swi_allocate(builder->cell_count, sizeof *builder->field);
    builder->layer = swi_allocate(builder->cell_count, sizeof *builder->layer);
    return builder->field && builder->layer ? SWE_OK : SWE_NO_MEMORY;
}

static swe_status select_cells(const swe_mesh *mesh, const case_entry *shape, const double *numbers,
                               size_t count, case_region *region) {
    size_t found = 0;
    TRY(for_entry(shape, swe_mesh_select(mesh, shape->key, numbers, count, NULL, 0, &found)));
    if (found == 0)
        return BAD_ENTRY(shape, "the region holds no cell: it lies outside the mesh, or between "
                                "the centres of its cells");
    region->cells = swi_allocate(found, sizeof *region->cells);
    if (!region->cells) return SWE_NO_MEMORY;
    return swe_mesh_select(mesh, shape->key, numbers, count, region->cells, found,
                           &region->cell_count);
}

static swe_status find_cells(const swe_mesh *mesh, case_region *region) {
    const case_entry *circle = swi_section_entry(region->section, "circle");
    const case_entry *polygon = swi_section_entry(region->section, "polygon");
    if (circle) {
        double numbers[3] = {0};
        TRY(swi_entry_numbers(circle, "x y radius", numbers, COUNT_OF(numbers)));
        return select_cells(mesh, circle, numbers, COUNT_OF(numbers), region);
    }
    if (!polygon) return BAD_SECTION(region->section, "it needs a 'polygon' or a 'circle'");
    double *corners = NULL;
    size_t count = 0;
    swe_status status = swi_entry_points(polygon, &corners, &count);
    if (status == SWE_OK) status = select_cells(mesh, polygon, corners, count, region);
    free(corners);
    return status;
}

static size_t keys_given(const case_section *section) {
    size_t count = 0;
    for (size_t k = 0; k < MOST_KEYS; k++) count += section->entries[k].text != NULL;
    return count;
}

swe_status swi_case_find_regions(case_builder *builder) {
    const case_section *first = swi_case_first(builder->settings, "region");
    size_t count = 0;
    for (const case_section *section = first; section; section = swi_case_next(section)) count++;
    builder->regions = swi_allocate(count, sizeof *builder->regions);
    if (!builder->regions) return SWE_NO_MEMORY;
    for (const case_section *section = first; section; section = swi_case_next(section)) {
        case_region *region = &builder->regions[builder->region_count++];
        region->section = section;
        TRY(find_cells(builder->mesh, region));
        if (keys_given(section) == 1)
            return BAD_SECTION(section, "it sets nothing; give it a 'level', 'depth', "
                                        "'roughness', 'raise' or 'inflow'");
    }
    return SWE_OK;
}

swe_status swi_case_raise_bed(case_builder *builder) {
    double *bed = builder->field;
    TRY(swe_mesh_get(builder->mesh, "bed", bed, builder->cell_count));
    const case_entry *last = NULL;
    for (size_t r = 0; r < builder->region_count; r++) {
        const case_region *region = &builder->regions[r];
        const case_entry *raise = swi_section_entry(region->section, "raise");
        if (!raise) continue;
        TRY(swi_entry_field(raise, builder->mesh, ANY_SIGN, builder->layer));
        for (size_t k = 0; k < region->cell_count; k++)
            bed[region->cells[k]] += builder->layer[region->cells[k]];
        last = raise;
    }
    if (!last) return SWE_OK;

    swe_mesh *raised = NULL;
    TRY(for_entry(last, swe_mesh_copy_with_bed(builder->mesh, bed, builder->cell_count, &raised)));
    swe_mesh_release(builder->mesh);
    builder->mesh = raised;
    return SWE_OK;
}
