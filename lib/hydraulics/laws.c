/* The list of the stock structures, and what their laws share. */
#include "hydraulics/laws.h"

#include "core/memory.h"

#include <float.h>

static const structure_type pump = {
    "pump", &(const stock_law){NULL, NULL}, {ANY_VALUE("discharge")}};

const structure_type *swi_structure_type(size_t index) {
    static const structure_type *const types[] = {&swi_weir, &swi_gate, &swi_box_culvert,
                                                  &swi_pipe_culvert, &pump};
    return index < COUNT_OF(types) ? types[index] : NULL;
}

/* No structure gives the water energy. Heads that differ only by rounding are equal. */
double swi_lacking_head(const stock_law *law, const double *settings, const passage *p) {
    const double arrives = head_of(&p->from, p->gravity);
    const double lacks = greater(law->head(settings, p), head_of(&p->to, p->gravity)) - arrives;
    return fabs(lacks) <= 2 * DBL_EPSILON * fabs(arrives) ? 0 : lacks;
}
