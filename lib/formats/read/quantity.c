#include "formats/read/quantity.h"

#include "core/memory.h"

/* clang-format off */
#define SIGNED(unit, ...) {.kind = (unit), .names = {__VA_ARGS__}}
#define UNSIGNED(unit, ...) {.kind = (unit), .never_negative = true, .names = {__VA_ARGS__}}
/* clang-format on */

static const column_quantity quantities[] = {
    {.kind = DISTANCE,
     .never_negative = true,
     .is_gauged = true,
     .names = {"depth", "water depth"}},
    {.kind = DISTANCE, .is_gauged = true, .names = {"head", "total head", "energy level"}},
    SIGNED(DISTANCE, "raise"),
    SIGNED(FLOW, "inflow", "discharge", "flow", "flow rate", "streamflow", "q"),
    SIGNED(VELOCITY, "velocity x", "velocity", "u"),
    SIGNED(VELOCITY, "velocity y", "v"),
    {.kind = RAIN_RATE,
     .never_negative = true,
     .is_gauged = true,
     .names = {"rain", "rainfall", "precipitation", "intensity", "rain rate",
               "rainfall intensity"}},
    UNSIGNED(RAIN_RATE, "infiltration", "infiltration rate"),
    UNSIGNED(ROUGHNESS_UNIT, "roughness", "manning", "n", "manning n", "manning's n"),

    /* The settings of structures. */
    SIGNED(DISTANCE, "crest", "crest level"),
    SIGNED(DISTANCE, "sill", "sill level"),
    SIGNED(DISTANCE, "invert", "invert level"),
    SIGNED(DISTANCE, "outlet invert", "outlet invert level"),
    UNSIGNED(DISTANCE, "width"),
    UNSIGNED(DISTANCE, "height"),
    UNSIGNED(DISTANCE, "diameter"),
    UNSIGNED(DISTANCE, "length"),
    UNSIGNED(DISTANCE, "opening", "gate opening"),
    UNSIGNED(NO_DIMENSION, "coefficient"),
    UNSIGNED(NO_DIMENSION, "entrance loss"),
    UNSIGNED(NO_DIMENSION, "barrels"),
    UNSIGNED(ROUGHNESS_UNIT, "manning", "n", "manning n", "manning's n"),
};

static bool is_named(const column_quantity *quantity, const char *name) {
    return swi_read_heading(name, quantity).match == MATCH_BY_NAME;
}

const column_quantity *swi_named_quantity(const char *name) {
    if (is_named(&swi_level_quantity, name)) return &swi_level_quantity;
    if (is_named(&swi_discharge_quantity, name)) return &swi_discharge_quantity;
    for (size_t k = 0; k < COUNT_OF(quantities); k++)
        if (is_named(&quantities[k], name)) return &quantities[k];
    return NULL;
}
