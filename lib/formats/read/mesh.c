#include "formats/read/mesh.h"

#include "core/fpmode.h"
#include "formats/mesh/ugrid.h"
#include "formats/raster/terrain.h"
#include "formats/read/crs.h"
#include "formats/read/text.h"

static bool has_extension(const char *path, const char *wanted) {
    return after_prefix(extension_of(path), wanted);
}

static bool is_text_mesh(const char *path) {
    return has_extension(path, ".msh") || has_extension(path, ".2dm");
}

static swe_status with_system(swe_mesh **read, const char *crs, swe_mesh **mesh) {
    if (crs) return swe_mesh_copy_with_crs(*read, crs, mesh);
    *mesh = take_over(read);
    return SWE_OK;
}

static swe_status read_raster(const swe_formats *formats, const swe_terrain *asked,
                              swe_subgrid *subgrid, swe_mesh **mesh, terrain_notes *notes) {
    if (asked->subgrid) return swi_terrain_make_subgrid(formats, asked, subgrid, mesh, notes);
    SCOPED_BY(free_terrain_pixels) terrain_pixels pixels = {0};
    SCOPED_MESH *read = NULL;
    TRY(swi_terrain_open(formats, asked, &pixels));
    TRY(swi_terrain_make_mesh(&pixels, size_of_team(asked->team) > 1 ? asked->team : NULL, &read));
    notes->heights = pixels.in_fields;
    TRY(swi_terrain_find_sides(&pixels, read, notes));
    return with_system(&read, pixels.mosaic.crs, mesh);
}

static swe_status read_draft(const swe_formats *formats, const swe_terrain *asked,
                             map_source *source, mesh_draft *draft) {
    const char *path = source->path;
    if (source->is_text) {
        TRY(has_extension(path, ".msh") ? swi_gmsh_read(path, draft) : swi_sms_read(path, draft));
        return swi_prj_load(path, &source->crs);
    }
    double given = 0;
    if (asked->height_unit) TRY(swi_height_unit_named(asked->height_unit, &given));
    return swi_ugrid_read(formats, path, given, draft, &source->crs);
}

static swe_status reproject_nodes(const swe_formats *formats, const map_source *source,
                                  const char *crs, mesh_draft *draft) {
    bool is_warped = false;
    TRY(swi_source_needs_warping(formats, source, crs, &is_warped));
    if (!is_warped) return SWE_OK;
    file_node *nodes = draft->nodes.items;
    SCRATCH(plane_xy, places, draft->nodes.count);
    for (size_t k = 0; k < draft->nodes.count; k++) places[k] = (plane_xy){nodes[k].x, nodes[k].y};
    TRY(swi_reproject(formats, source->path, source->crs, crs, places, draft->nodes.count));
    for (size_t k = 0; k < draft->nodes.count; k++) {
        if (isnan(places[k].x))
            return BAD_LINE(source->path, nodes[k].line,
                            "node %zu cannot be brought into the model's coordinate system; check "
                            "the one that the mesh states",
                            nodes[k].number);
        nodes[k].x = places[k].x;
        nodes[k].y = places[k].y;
    }
    return SWE_OK;
}

static swe_status make_polygons(const swe_formats *formats, const swe_terrain *asked,
                                map_source *source, mesh_draft *draft, swe_mesh **mesh,
                                unstated_heights *in_fields) {
    for (size_t k = 0; k < draft->nodes.count; k++)
        extend_bounds(&source->extent,
                      (plane_xy){draft->nodes.items[k].x, draft->nodes.items[k].y});
    if (!source->is_text) source->unit = lowered("m"); /* UGRID's heights come converted */
    TRY(swi_source_examine(formats, source));
    if (source->is_text) {
        TRY(swi_choose_heights(asked->height_unit, source, 1, in_fields));
        draft->height_unit = source->height;
    } else {
        if (asked->height_unit) TRY(swi_height_unit_named(asked->height_unit, &in_fields->on_feet));
        in_fields->elsewhere = source->is_in_feet || !asked->height_unit || in_fields->on_feet == 1;
    }

    SCOPED char *crs = NULL;
    SCOPED_MESH *read = NULL;
    TRY(swi_choose_crs(formats, asked->crs, source, 1, &crs));
    TRY(reproject_nodes(formats, source, crs, draft));
    TRY(swi_draft_finish(draft, source->path, &read));
    TRY(swi_check_polygon_numbers(source, read));
    return with_system(&read, crs, mesh);
}

static swe_status check_for_polygons(const swe_terrain *asked, const char *path) {
    if (size_of_team(asked->team) > 1)
        return FAIL(SWE_UNSUPPORTED, "%s: " ONLY_RASTERS_ARE_SHARED, path);
    if (asked->path_count > 1)
        return FAIL(SWE_INVALID, "%s: a mesh of polygons cannot be laid over other files", path);
    if (asked->subgrid) return FAIL(SWE_INVALID, "%s: " ONLY_RASTERS_HAVE_PIXELS, path);
    if (!asked->domain) return SWE_OK;
    return FAIL(SWE_INVALID,
                "%s: a mesh of polygons takes no 'domain', since it has its own outline and no "
                "inactive cells; mesh only the part that is wanted",
                path);
}

static void release_edit(swe_subgrid *subgrid) {
    if (subgrid->release) subgrid->release(subgrid->data);
}

swe_status swi_terrain_read(const swe_formats *formats, const swe_terrain *asked,
                            bool expects_polygons, swe_mesh **mesh, terrain_notes *notes) {
    SCOPED_BY(release_edit) swe_subgrid subgrid = {0};
    const swe_subgrid *given = asked->subgrid;
    if (given) memcpy(&subgrid, given, given->size < sizeof subgrid ? given->size : sizeof subgrid);
    if (!asked->paths || asked->path_count == 0)
        return FAIL(SWE_INVALID, "a terrain needs its size, and one or more paths");
    for (size_t k = 0; k < asked->path_count; k++) REQUIRE(asked->paths[k]);
    for (size_t k = 0; k < asked->path_count; k++)
        if (is_text_mesh(asked->paths[k])) TRY(check_for_polygons(asked, asked->paths[k]));
    const char *path = asked->paths[0];
    const bool may_be_ugrid = asked->path_count == 1 && has_extension(path, ".nc");
    if (!is_text_mesh(path) && !may_be_ugrid)
        return read_raster(formats, asked, &subgrid, mesh, notes);

    SCOPED_BY(swi_draft_free) mesh_draft draft = {0};
    SCOPED_BY(free_source)
    map_source source = {path, "mesh", "reproject it to metres, as in a UTM zone",
                         .is_text = is_text_mesh(path), .extent = NO_BOUNDS};
    const swe_status status = read_draft(formats, asked, &source, &draft);
    if (status != SWE_OK && status != SWE_NO_MEMORY && may_be_ugrid && !expects_polygons &&
        draft.nodes.count == 0)
        return read_raster(formats, asked, &subgrid, mesh, notes);
    TRY(status);
    TRY(check_for_polygons(asked, path));
    return make_polygons(formats, asked, &source, &draft, mesh, &notes->heights);
}

swe_status swe_terrain_read(const swe_formats *formats, const swe_terrain *terrain,
                            swe_mesh **mesh) {
    STANDARD_FP_MODE;
    REQUIRE(terrain);
    REQUIRE(mesh);
    swe_terrain asked = {0};
    memcpy(&asked, terrain, terrain->size < sizeof asked ? terrain->size : sizeof asked);
    return swi_terrain_read(formats, &asked, false, mesh, &(terrain_notes){0});
}

swe_status swe_mesh_read(const char *path, swe_mesh **mesh) {
    REQUIRE(path);
    REQUIRE(mesh);
    return swe_terrain_read(NULL, &(swe_terrain){sizeof(swe_terrain), &path, .path_count = 1},
                            mesh);
}
