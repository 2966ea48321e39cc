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
    const bool is_new = swi_layout_link(&op->cells, conditions);
    return is_new || !op->beside ? swi_find_strips_beside(op) : SWE_OK;
}

static void destroy(mesh_operator *base) {
    polygon_operator *op = (polygon_operator *)base;
    swi_layout_free(&op->cells);
    swi_free_workspaces(op->workspaces);
    void *arrays[] = {op->start.depth,  op->start.u,
                      op->start.v,      op->is_live,
                      op->midway.depth, op->midway.u,
                      op->midway.v,     op->share,
                      op->high_share,   op->lines,
                      op->water,        op->predicted_water,
                      op->flux,         op->terms,
                      op->strips,       op->runs,
                      op->first_beside, op->beside,
                      op->unseen_force, op->awake,
                      base->active,     op};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

static const operator_kind polygon_kind = {.prepare = prepare,
                                           .sweep = swi_sweep_polygons,
                                           .finalise = swi_finalise_polygons,
                                           .cfl_rate = cfl_rate,
                                           .destroy = destroy,
                                           .crossings = swi_polygon_crossings};

static swe_status allocate_cells(cell_arrays *arrays, size_t cells) {
    ALLOCATE(arrays->depth, cells);
    ALLOCATE(arrays->u, cells);
    ALLOCATE(arrays->v, cells);
    return SWE_OK;
}

static swe_status allocate(polygon_operator *op, const swe_mesh *mesh, const swe_scheme *scheme) {
    const size_t cells = op->cells.padded_count, sides = cells * op->cells.slots_in_pack,
                 strips = op->base.tiles.strip_count;
    TRY(allocate_cells(&op->start, cells));
    TRY(allocate_cells(&op->midway, cells));
    ALLOCATE(op->is_live, cells);
    ALLOCATE(op->share, cells);
    ALLOCATE(op->water, sides / LANES + 1);
    op->water[sides / LANES].bed_rise[0] = CLIFF;
    ALLOCATE(op->flux, sides / LANES);
    ALLOCATE(op->strips, strips);
    ALLOCATE(op->runs, most_runs(&op->base.tiles, op->base.stencil));
    ALLOCATE(op->first_beside, strips + 1);
    ALLOCATE(op->awake, strips);
    if (!swi_scheme_has_stock(scheme, LOCAL_STEPPING, "off")) ALLOCATE(op->unseen_force, sides / 2);
    if (swi_scheme_is_high_order(scheme)) ALLOCATE(op->high_share, AXES * cells);
    if (swi_scheme_corrects_fluxes(scheme)) ALLOCATE(op->terms, sides);
    if (scheme->part[INTEGRATOR].head.traits & SWE_USES_SPLITTING)
        ALLOCATE(op->predicted_water, sides / LANES);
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
        made->damps_whirls =
            made->cells.has_triangles && scheme->part[RECONSTRUCTION].reconstruction.order > 1;
        status = allocate(made, mesh, scheme);
    }
    if (status == SWE_OK) *op = base;
    else destroy(base);
    return status;
}
