/* The wind's stress over the water's density: (ρ_air / ρ) C_d |W| W, where W is the wind 10 m up,
 * relative to the water. So no film is blown faster than the wind. */
#include "core/parameters.h"

#include "physics/thresholds.h"
#include <swe/source.h>

#define AIR_OVER_WATER (1.225 / 1000)

/* Wu (1982), up to 30 m/s. In a stronger wind the sea gets no rougher. */
INLINE double drag_of_wind(double x, double y) {
    return 1e-3 * (0.8 + 0.065 * lesser(30, sqrt(x * x + y * y)));
}

TUNED_SLOT(add, swe_source_batch) {
    const swe_source_batch b = *batch;
    const double wind_x = parameters.wind_x, wind_y = parameters.wind_y;
    const double drag =
        parameters.wind_drag > 0 ? parameters.wind_drag : drag_of_wind(wind_x, wind_y);
    FOR_EACH (i, b.count) {
        double x = wind_x - b.velocity_x[i], y = wind_y - b.velocity_y[i];
        double exposed = clamp(b.depth[i] * (1 / SHELTERED_DEPTH), 0, 1);
        double grip = (AIR_OVER_WATER * drag) * exposed * sqrt(x * x + y * y);
        b.force_x[i] += grip * x;
        b.force_y[i] += grip * y;
    }
}

const swe_source swi_source_wind = {
    .size = sizeof(swe_source),
    .name = "wind",
    .summary = "The stress of an even wind, from 'wind_x', 'wind_y' and 'wind_drag'",
    .traits = SWE_THREAD_SAFE,
    .add = add,
};
