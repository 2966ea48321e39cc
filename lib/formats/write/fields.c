#include "formats/write/fields.h"

#include <math.h>

#define DEPTH_NAME "sea_floor_depth_below_sea_surface"
#define LEVEL_NAME "water_surface_height_above_reference_datum"

/* QGIS makes one vector of two fields whose long names end as those of the velocity do. */
static const result_field fields[] = {
    {"bed", "m", "Bed level", "altitude", OF_THE_MESH, NULL},
    {"depth", "m", "Depth", DEPTH_NAME, OF_THE_WATER, NULL},
    {"level", "m", "Level", LEVEL_NAME, OF_THE_WATER, "depth"},
    {"speed", "m s-1", "Speed", "sea_water_speed", OF_THE_WATER, NULL},
    {"velocity_x", "m s-1", "Velocity, x-component", "sea_water_x_velocity", OF_THE_WATER, NULL},
    {"velocity_y", "m s-1", "Velocity, y-component", "sea_water_y_velocity", OF_THE_WATER, NULL},
    {"peak_depth", "m", "Peak depth", DEPTH_NAME, OF_THE_RUN, NULL},
    {"peak_level", "m", "Peak level", LEVEL_NAME, OF_THE_RUN, "peak_depth"},
    {"arrival", "s", "Time of the flood's arrival", NULL, OF_THE_RUN, NULL},
    {"peak_speed", "m s-1", "Peak speed", "sea_water_speed", OF_PEAK_FLOW, NULL},
    {"peak_hazard", "m2 s-1", "Peak hazard (depth times speed)", NULL, OF_PEAK_FLOW, NULL},
    {"peak_time", "s", "Time of the peak depth", NULL, OF_PEAK_FLOW, NULL}};

const result_field *swi_result_at(size_t index) {
    return index < COUNT_OF(fields) ? &fields[index] : NULL;
}

const result_field *swi_result_named(const char *name) {
    size_t index = 0;
    while (index < COUNT_OF(fields) && strcmp(fields[index].name, name) != 0) index++;
    return swi_result_at(index);
}

bool swi_keeps_peak_flow(const swe_stepper *stepper) {
    double is_on = 0;
    (void)swe_stepper_get_option(stepper, "peak_flow", &is_on);
    return is_on != 0;
}

/* An inactive cell has no depth either. */
swe_status swi_result_sample(const swe_stepper *stepper, double time, const result_field *field,
                             size_t first, double *values, size_t count) {
    enum { PIECE = 1024 };
    const double thinnest = 1e-10; /* m; the solver takes any less for dry */
    TRY(swe_stepper_sample_range(stepper, time, field->name, first, values, count));
    for (size_t done = 0; done < count; done += PIECE) {
        double mask[PIECE];
        const size_t piece = count - done < PIECE ? count - done : PIECE;
        TRY(swe_stepper_sample_range(stepper, time, field->depth ? field->depth : "active",
                                     first + done, mask, piece));
        for (size_t k = 0; k < piece; k++)
            if (mask[k] <= thinnest) values[done + k] = NAN;
    }
    return SWE_OK;
}
