/* Pumps. */
#include "hydraulics/laws.h"

const structure_type swi_pump = {"pump", .settings = {ANY_VALUE("discharge")}, BETWEEN_ENDS};
