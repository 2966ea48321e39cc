/* A raster of which each process of a team holds a band of rows, and its halo. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "mesh/raster.h"

#include <string.h>

swe_team *swe_mesh_team(const swe_mesh *mesh) { return mesh ? mesh->team : NULL; }

void swi_band_exchange(const swe_mesh *band, void *values, size_t size) {
    const size_t halo = (band->south_halo ? band->south_halo : band->north_halo) * size;
    char *first = (char *)values + band->south_halo * size,
         *end = (char *)values + own_end(band) * size;
    const int32_t south = rank_beyond(band->team, -1), north = rank_beyond(band->team, 1);
    swi_team_exchange(band->team, south, first, north, end, halo);
    swi_team_exchange(band->team, north, end - halo, south, values, halo);
}

/* What the bands have in common, and what they add up to. */
typedef struct {
    uint64_t rows, active;
    double geometry[5];
} tally;

static size_t count_active(const uint8_t *active, size_t count) {
    size_t found = 0;
    for (size_t cell = 0; cell < count; cell++) found += !active || active[cell];
    return found;
}

/* Turns the shape of the process's own rows into that of those it holds. */
static swe_status place_band(swe_team *team, raster *band, const uint8_t *active) {
    const double geometry[] = {(double)band->columns, band->dx, band->dy, band->west, band->south};
    tally sum = {0};
    memcpy(sum.geometry, geometry, sizeof geometry);
    TRY(swi_ordered_sum_begin(team, &sum, sizeof sum));
    band->first_row = sum.rows;
    sum.rows += band->rows;
    sum.active += count_active(active, band->columns * band->rows);
    TRY(swi_ordered_sum_end(team, &sum, sizeof sum));
    for (size_t k = 0; k < COUNT_OF(geometry); k++)
        if (geometry[k] != sum.geometry[k])
            return FAIL(SWE_INVALID,
                        "ranks 0 and %d differ in the raster's columns, cell size or corner",
                        rank_in(team));
    if (sum.active == 0) return FAIL(SWE_INVALID, "the mesh has no active cell");

    const size_t south = rank_beyond(team, -1) == NOBODY ? 0 : HALO_ROWS;
    const size_t north = rank_beyond(team, 1) == NOBODY ? 0 : HALO_ROWS;
    band->whole_rows = sum.rows;
    band->first_row -= south;
    band->rows += south + north;
    band->mesh = (swe_mesh){.team = team,
                            .cell_count = band->columns * band->rows,
                            .south_halo = south * band->columns,
                            .north_halo = north * band->columns,
                            .others_active = sum.active};
    return SWE_OK;
}

swe_status swe_team_create_raster(swe_team *team, size_t columns, size_t rows, double dx, double dy,
                                  double west, double south, const double *bed,
                                  const uint8_t *active, size_t count, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    if (size_of_team(team) == 1)
        return swe_mesh_create_raster(columns, rows, dx, dy, west, south, bed, active, count, mesh);
    REQUIRE(bed);
    REQUIRE(mesh);
    raster band = {
        .columns = columns, .rows = rows, .dx = dx, .dy = dy, .west = west, .south = south};
    TRY(swi_raster_check(&band, count));
    if (rows < HALO_ROWS)
        return FAIL(SWE_INVALID, "each process needs %d rows of the raster, but rank %d has %zu",
                    HALO_ROWS, rank_in(team), rows);
    TRY(place_band(team, &band, active));
    TRY(swi_team_share_cores(team));

    SCRATCH(double, held_bed, band.mesh.cell_count);
    SCRATCH(uint8_t, held_active, band.mesh.cell_count);
    memcpy(held_bed + band.mesh.south_halo, bed, count * sizeof *bed);
    for (size_t cell = 0; cell < count; cell++)
        held_active[band.mesh.south_halo + cell] = !active || active[cell];
    TRY(swi_team_reduce(team, SWE_OK));
    swi_band_exchange(&band.mesh, held_bed, sizeof *held_bed);
    swi_band_exchange(&band.mesh, held_active, sizeof *held_active);
    band.mesh.others_active -= count_active(held_active, band.mesh.cell_count);
    return swi_raster_create(&band, (grid_frame){0}, held_bed, held_active, mesh);
}
