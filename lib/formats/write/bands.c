#include "formats/write/bands.h"

/* A power of two of rows, so that a band ends where a file's tiles do. */
static band_layout in_bands(band_layout layout) {
    enum { MOST_VALUES = 1 << 20 };
    if (layout.grid.columns > 0) {
        layout.columns = layout.grid.columns;
        layout.rows = layout.grid.whole_rows;
    }
    for (layout.band_rows = 1; 2 * layout.band_rows * layout.columns <= MOST_VALUES;)
        layout.band_rows *= 2;
    if (layout.band_rows > layout.rows) layout.band_rows = layout.rows;
    return layout;
}

band_layout swi_band_layout(const swe_mesh *mesh) {
    return in_bands((band_layout){
        1, swe_mesh_cell_count(mesh), .own = swi_view_own_cells(mesh), .team = swe_mesh_team(mesh),
        .grid = mesh_is(mesh, "raster") ? swi_view_raster(mesh) : (raster_shape){0}});
}

band_layout swi_map_layout(const swe_mesh *mesh) {
    if (!swi_view_has_pixels(mesh)) return swi_band_layout(mesh);
    const raster_shape map = swi_view_map(mesh);
    return in_bands((band_layout){.own = {0, map.rows * map.columns, map.first_row * map.columns},
                                  .team = swe_mesh_team(mesh),
                                  .grid = map});
}

typedef struct {
    band_callbacks callbacks;
    band_layout layout;
    double *band;
    size_t first_row, filled; /* the latter in bytes */
    swe_status status;
} band_transfer;

static void send_cells(const void *context, byte_sink into) {
    enum { PIECE = 1024 };
    const band_transfer *transfer = context;
    const own_cells own = transfer->layout.own;
    const size_t width = transfer->layout.grid.columns > 0 ? transfer->layout.columns : own.end;
    for (size_t end = own.end; end > own.first; end -= width)
        for (size_t first = end - width; first < end; first += PIECE) {
            double values[PIECE];
            const size_t count = end - first < PIECE ? end - first : PIECE;
            transfer->callbacks.read(transfer->callbacks.context, first, values, count);
            into.put(into.context, values, count * sizeof *values);
        }
}

static void receive_cells(void *context, const void *bytes, size_t count) {
    band_transfer *transfer = context;
    for (size_t done = 0; done < count && transfer->status == SWE_OK;) {
        const size_t rows = rows_in_band(&transfer->layout, transfer->first_row);
        const size_t room = rows * transfer->layout.columns * sizeof(double) - transfer->filled;
        const size_t piece = count - done < room ? count - done : room;
        memcpy((char *)transfer->band + transfer->filled, (const char *)bytes + done, piece);
        transfer->filled += piece;
        done += piece;
        if (piece < room) break;
        transfer->status = transfer->callbacks.write(transfer->callbacks.context,
                                                     transfer->first_row, rows, transfer->band);
        transfer->first_row += rows;
        transfer->filled = 0;
    }
}

swe_status swi_write_bands(const band_layout *layout, band_callbacks callbacks) {
    SCRATCH(double, band, rank_in(layout->team) == 0 ? layout->band_rows * layout->columns : 0);
    band_transfer transfer = {callbacks, *layout, .band = band};
    TRY(swi_team_funnel(layout->team, LAST_RANK_FIRST, send_cells, &transfer,
                        (byte_sink){receive_cells, &transfer}));
    return transfer.status;
}

void swi_north_up_transform(const raster_shape *grid, double transform[6]) {
    const plane_xy corner = place_in_raster(grid, 0, (double)grid->whole_rows),
                   along = vector_on_map(&grid->frame, grid->dx, 0),
                   down = vector_on_map(&grid->frame, 0, -grid->dy);
    memcpy(transform, (double[]){corner.x, along.x, down.x, corner.y, along.y, down.y},
           6 * sizeof *transform);
}
