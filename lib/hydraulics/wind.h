/* A wind that follows series. It sets the scheme's own parameters before each sweep. */
#ifndef SWI_HYDRAULICS_WIND_H
#define SWI_HYDRAULICS_WIND_H

#include "core/maths.h"
#include "core/parameters.h"
#include "hydraulics/series.h"

enum { WIND_COMPONENTS = 2 };

typedef struct {
    series along[WIND_COMPONENTS]; /* x and y. One without rows leaves its parameter alone */
    stock_parameters *parameters;
} wind_series;

static inline const char *wind_parameter(size_t component) {
    return component == 0 ? "wind_x" : "wind_y";
}

static inline void set_wind_time(const wind_series *wind, moment when) {
    if (wind->along[0].count > 0) wind->parameters->wind_x = swi_series_at(&wind->along[0], when);
    if (wind->along[1].count > 0) wind->parameters->wind_y = swi_series_at(&wind->along[1], when);
}

static inline double next_knot_of_wind(const wind_series *wind, double time) {
    return lesser(swi_series_next_knot(&wind->along[0], time),
                  swi_series_next_knot(&wind->along[1], time));
}

#endif
