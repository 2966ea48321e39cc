/* Pumps. */
#include "hydraulics/laws.h"

const structure_type swi_pump = {
    "pump",
    .settings = {ANY_VALUE("discharge"),
                 {.name = "start_level", .usual = NAN, .least = -INFINITY, .is_optional = true},
                 {.name = "stop_level", .usual = NAN, .least = -INFINITY, .is_optional = true}},
    BETWEEN_ENDS};
