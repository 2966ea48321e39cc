#include "formats/write/source.h"

#include "formats/write/fields.h"

#include <math.h>

swe_status swi_source_of_cells(const swe_mesh *mesh, const double *values, field_source *source) {
    *source = (field_source){mesh, swi_band_layout(mesh), values, .end = swe_mesh_cell_count(mesh),
                             .active = swi_view_field(mesh, "active")};
    return source->active ? SWE_OK : SWE_NO_MEMORY;
}

swe_status swi_source_of_pixels(const swe_stepper *stepper, double time, const char *field,
                                bool hides_dry, field_source *source) {
    const swe_mesh *mesh = mesh_of(stepper);
    TRY(swe_stepper_sample_pixels(stepper, time, field, 0, 0, NULL, 0));
    const result_field *known = swi_result_named(field);
    *source = (field_source){
        mesh,         swi_map_layout(mesh), .stepper = stepper,
        .time = time, .field = field,       .hides_dry = hides_dry && known && known->depth};
    const raster_shape *map = &source->layout.grid;
    MAKE_ARRAY(source->window, (source->hides_dry ? 2 : 1) * rows_from(map, 0) * map->columns);
    source->values = source->window;
    return SWE_OK;
}

/* Loads the rows up to that of a pixel. */
static swe_status load_window(field_source *source, size_t pixel) {
    const raster_shape *map = &source->layout.grid;
    const size_t end = pixel / map->columns + 1;
    const size_t rows = end < rows_from(map, 0) ? end : rows_from(map, 0);
    const size_t first_row = map->first_row + end - rows, count = rows * map->columns;
    double *values = source->window, *bed = values + count;
    source->end = end * map->columns;
    source->first = source->end - count;
    TRY(swe_stepper_sample_pixels(source->stepper, source->time, source->field, first_row, rows,
                                  values, count));
    if (!source->hides_dry) return SWE_OK;
    TRY(swe_mesh_sample_pixels(source->mesh, "bed", first_row, rows, bed, count));
    for (size_t k = 0; k < count; k++)
        if (values[k] <= bed[k]) values[k] = NAN;
    return SWE_OK;
}

void swi_source_read(field_source *source, size_t first, double *values, size_t count) {
    if (source->status == SWE_OK && (first < source->first || first >= source->end))
        source->status = load_window(source, first);
    for (size_t k = 0; k < count; k++) {
        const bool has_data =
            source->status == SWE_OK && (!source->active || source->active[first + k] != 0);
        values[k] = has_data ? source->values[first + k - source->first] : NAN;
    }
}
