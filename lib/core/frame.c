#include "core/frame.h"

#include "core/portable.h"

#include <math.h>

grid_frame swi_frame(double degrees, double pivot_x, double pivot_y) {
    degrees = remainder(degrees, 360) + 0.0;
    if (degrees == -180) degrees = 180;
    const double quarters = round(degrees / 90), rest = (degrees - 90 * quarters) * HALF_TURN / 180;
    plane_xy axis = {swi_cosine(rest), swi_sine(rest)};
    for (int k = 0; k < ((int)quarters + 4) % 4; k++) axis = (plane_xy){-axis.y, axis.x};
    return (grid_frame){degrees, axis.x, axis.y, {pivot_x, pivot_y}};
}
