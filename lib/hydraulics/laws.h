/* The stock structures: their settings and their laws. A law is pointwise: it sees only the water
 * on its two sides. */
#ifndef SWI_HYDRAULICS_LAWS_H
#define SWI_HYDRAULICS_LAWS_H

#include "hydraulics/passage.h"

#include <swe/structure.h>

enum { MOST_SETTINGS = 9 };

typedef struct {
    const char *name;
    double usual; /* NaN if it must be given, or if it follows the others */
    double least;
    double (*follows)(const double *settings); /* optional: its value unless it is given */
    size_t choices;                            /* optional: it is a whole number below this */
} setting_rule;

typedef struct {
    /* The head that the discharge needs upstream. It rises with the discharge and the tailwater,
     * and is infinite if the structure is shut. NULL if the discharge is given. */
    double (*head)(const double *settings, const passage *p);
    jet (*launch)(const double *settings, const passage *p, double head);
} stock_law;

typedef struct {
    const char *name;
    const stock_law *law;                     /* NULL for a host's */
    setting_rule settings[MOST_SETTINGS + 1]; /* ends in a null name */
} structure_type;

extern const structure_type swi_weir, swi_gate, swi_box_culvert, swi_pipe_culvert;

/* The head that a law needs, less that which arrives (m). */
double swi_lacking_head(const stock_law *law, const double *settings, const passage *p);

/* clang-format off */
#define ANY_VALUE(title) {.name = (title), .usual = NAN, .least = -INFINITY}
#define SIZE_VALUE(title) {.name = (title), .usual = NAN}
/* clang-format on */

/* (Q² / (g b²))^(1/3), in a rectangle of width b. */
static inline double critical_depth_in(double width, double discharge, double g) {
    const double cubed = clamp(discharge * discharge / (g * width * width), 0, 1e29);
    const double root = inverse_cube_root(greater(cubed, 1e-29));
    return cubed * root * root;
}

#endif
