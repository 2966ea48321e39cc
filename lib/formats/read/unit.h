/* The units that a table's header may name. */
#ifndef SWI_FORMATS_READ_UNIT_H
#define SWI_FORMATS_READ_UNIT_H

#include <stdbool.h>

typedef enum {
    NO_DIMENSION,
    DISTANCE,
    DURATION,
    FLOW,
    RAIN_RATE,
    RAIN_DEPTH,
    VELOCITY,
    ROUGHNESS_UNIT,
    DIMENSIONS
} dimension;

/* A number times `times` over `per` is in SI. Dividing by 1000 rounds better than 0.001 does. */
typedef struct {
    double times, per;
} unit_scale;

/* Finds a unit in any of its spellings, such as "m³/s", "m^3 s-1" or "m3_per_s". */
bool swi_find_unit(const char *text, dimension kind, unit_scale *scale);

/* The metres in the unit of a raster or a mesh, or zero if it is no unit of length. It knows more
 * units than a table does, and passes over what follows one, as in "metres above sea level". */
double swi_metres_in(const char *text);

static inline bool is_foot(double metres) { return metres > 0.3 && metres < 0.31; }

/* Whether the text is a unit of any dimension. */
bool swi_is_unit(const char *text);

/* The unit of a number that states none: SI, but mm/h or mm for rain. */
unit_scale swi_default_unit(dimension kind);

/* The usual spellings, for messages. */
const char *swi_unit_choices(dimension kind);

static inline double to_si(double value, unit_scale scale) {
    return value * scale.times / scale.per;
}

#endif
