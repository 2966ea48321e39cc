/* The operator on polygons, and its work space. */
#include "core/error.h"
#include "operator/polygons/faces.h"

/* With fewer strips than this for each, threads spend their time waiting for one another. */
enum { STRIPS_FOR_A_THREAD = 2 };

enum { PACK_SHIFT = 3 };
_Static_assert(1 << PACK_SHIFT == LANES, "a node of a part is a pack");

static double cfl_rate(const mesh_operator *base, double gravity, size_t cell, cell_water held) {
    return swi_polygon_cfl_rate(&((const polygon_operator *)base)->cells, gravity, cell, held);
}

static swe_status prepare(mesh_operator *base, const numerics *with,
                          const boundary_condition *conditions) {
    polygon_operator *op = (polygon_operator *)base;
    void *all = swi_pool_workspaces(with->pool, op->workspaces, &op->workspace_count,
                                    sizeof *op->workspaces);
    if (!all) return SWE_NO_MEMORY;
    op->workspaces = all;
    if (with->scheme->part[RECONSTRUCTION].reconstruction.correct_line)
        TRY(swi_raster_prepare_lines(op, with));
    const bool is_new = swi_layout_connect(&op->cells, conditions);
    return is_new || !op->beside ? swi_find_strips_beside(op) : SWE_OK;
}

static void destroy(mesh_operator *base) {
    polygon_operator *op = (polygon_operator *)base;
    swi_layout_free(&op->cells);
    swi_free_workspaces(op->workspaces);
    void *arrays[] = {op->lines, op->beside, base->active, op};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

static const operator_kind polygon_kind = {.prepare = prepare,
                                           .sweep = swi_sweep_polygons,
                                           .finalise = swi_finalise_polygons,
                                           .cfl_rate = cfl_rate,
                                           .destroy = destroy,
                                           .crossings = swi_polygon_crossings};

static swe_status allocate_cells(layout *owner, cell_arrays *arrays, size_t cells) {
    ALLOCATE(owner, arrays->depth, cells);
    ALLOCATE(owner, arrays->u, cells);
    ALLOCATE(owner, arrays->v, cells);
    return SWE_OK;
}

static swe_status allocate(polygon_operator *op, const swe_mesh *mesh, const swe_scheme *scheme) {
    layout *owner = &op->cells;
    const size_t cells = owner->padded_count, sides = cells * owner->slots_in_pack,
                 strips = op->base.tiles.strip_count;
    TRY(allocate_cells(owner, &op->start, cells));
    TRY(allocate_cells(owner, &op->midway, cells));
    ALLOCATE(owner, op->is_live, cells);
    ALLOCATE(owner, op->outflow_share, cells);
    ALLOCATE(owner, op->water, sides / LANES + 1);
    op->water[sides / LANES].bed_rise[0] = NO_FLUX_BED;
    ALLOCATE(owner, op->flux, sides / LANES);
    ALLOCATE(owner, op->strips, strips);
    ALLOCATE(owner, op->runs, most_runs(&op->base.tiles, op->base.stencil));
    ALLOCATE(owner, op->first_beside, strips + 1);
    ALLOCATE(owner, op->active_strips, strips);
    if (!swi_scheme_has_stock(scheme, LOCAL_STEPPING, "off"))
        ALLOCATE(owner, op->missing_force, sides / 2);
    if (swi_scheme_is_high_order(scheme)) ALLOCATE(owner, op->high_share, AXES * cells);
    if (swi_scheme_corrects_fluxes(scheme)) ALLOCATE(owner, op->terms, sides);
    if (scheme->part[INTEGRATOR].head.traits & SWE_USES_SPLITTING)
        ALLOCATE(owner, op->predicted_water, sides / LANES);
    op->base.active = swi_active_spans(mesh, &op->base.tiles);
    return op->base.active ? SWE_OK : SWE_NO_MEMORY;
}

swe_status swi_polygon_operator_create(const swe_mesh *mesh, const swe_scheme *scheme,
                                       mesh_operator **op) {
    polygon_operator *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    made->linear = swi_scheme_is_linear(scheme);
    mesh_operator *base = &made->base;
    base->kind = &polygon_kind;
    swe_status status = swi_layout_create(mesh, &made->cells);
    if (status == SWE_OK) {
        base->tiles = made->cells.tiles;
        base->useful_threads =
            (base->tiles.tile_count + STRIPS_FOR_A_THREAD - 1) / STRIPS_FOR_A_THREAD;
        base->stencil = swi_scheme_corrects_fluxes(scheme)
                            ? (subdomain_stencil){PACK_SHIFT, 2, 3, false}
                            : (subdomain_stencil){PACK_SHIFT, 1, 1, true};
        made->damps_vortices =
            made->cells.has_triangles && scheme->part[RECONSTRUCTION].reconstruction.order > 1;
        status = allocate(made, mesh, scheme);
    }
    if (status == SWE_OK) *op = base;
    else destroy(base);
    return status;
}
