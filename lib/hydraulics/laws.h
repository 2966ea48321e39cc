/* The stock structures: their settings and their laws. A law is pointwise: it sees only the water
 * on its two sides. */
#ifndef SWI_HYDRAULICS_LAWS_H
#define SWI_HYDRAULICS_LAWS_H

#include "mesh/section.h"

#include <swe/structure.h>

/* The water beside a structure while the discharge passes: subcritical, or at most critical. */
typedef struct {
    const section *shape;
    double bed;
    wetted water;
    double speed;
} waterway;

typedef struct {
    double gravity;
    double discharge; /* not negative */
    bool is_reversed; /* it runs from the structure's outlet to its inlet */
    waterway from, to;
    double shooting_level; /* of a supercritical stream that arrives whole; otherwise infinite */
    double admittance;     /* roughly, the discharge that a metre of head adds (m²/s) */
} passage;

/* The water as it leaves a structure. */
typedef struct {
    double head;  /* the level of its total energy */
    double floor; /* from which it is launched */
} jet;

static inline double surface_of(const waterway *w) { return w->bed + w->water.depth; }

static inline double velocity_head(double speed, double g) { return speed * speed / (2 * g); }

/* α V² / 2g. Over a floodplain the velocity coefficient α is taken to be β². */
static inline double kinetic_head(wetted w, double speed, double g) {
    return velocity_head(velocity_profile_of(w).beta * speed, g);
}

static inline double head_of(const waterway *w, double g) {
    return surface_of(w) + kinetic_head(w->water, w->speed, g);
}

static inline wetted wetted_to_level(const waterway *w, double level) {
    return section_near(w->shape, greater(0, level - w->bed),
                        (size_t)(w->water.row - w->shape->rows));
}

/* The momentum function β Q V + g I, with I the area's moment about the surface. */
static inline double momentum_of(const passage *p, const waterway *w) {
    return velocity_profile_of(w->water).beta * p->discharge * w->speed +
           p->gravity * w->water.moment;
}

/* The subcritical level of the approach at which it has this head; `lowest` if that is higher. */
double swi_approach_level(const passage *p, double head, double lowest);

/* Whether a jet has the momentum to sweep the tailwater away. If so, gives the supercritical water
 * that it makes across the whole waterway. */
bool swi_jet_sweeps(const passage *p, jet launched, waterway *swept);

enum { MOST_SETTINGS = 12 };

/* Where a structure acts in 2D. */
typedef enum { ALONG_LINE, BETWEEN_ENDS } structure_site;

typedef struct {
    const char *name;
    double usual; /* NaN if it must be given, or if it follows the others */
    double least;
    double (*follows)(const double *settings); /* optional: its value unless it is given */
    size_t choices;                            /* optional: it is a whole number below this */
    bool is_optional;                          /* it may stay NaN */
    bool follows_line; /* in 2D it is the line's length unless it is given */
} setting_rule;

typedef struct {
    const char *name;
    /* The level of total energy that the discharge needs upstream, so a law in water levels adds
     * kinetic_head(). It rises with the discharge and the tailwater, and is infinite if the
     * structure is shut. NULL if a pump or a host gives the discharge. */
    double (*head)(const double *settings, const passage *p);
    jet (*launch)(const double *settings, const passage *p, double head);
    setting_rule settings[MOST_SETTINGS + 1]; /* first the sill's level; last a null name */
    structure_site site;
} structure_type;

extern const structure_type swi_weir, swi_gate, swi_box_culvert, swi_pipe_culvert, swi_pump;

/* The head that a law needs, less that which arrives (m). */
double swi_lacking_head(const structure_type *law, const double *settings, const passage *p);

/* clang-format off */
#define ANY_VALUE(title) {.name = (title), .usual = NAN, .least = -INFINITY}
#define SIZE_VALUE(title) {.name = (title), .usual = NAN}
#define SPAN_VALUE(title) {.name = (title), .usual = NAN, .follows_line = true}
/* clang-format on */

/* (Q² / (g b²))^(1/3), in a rectangle of width b. */
static inline double critical_depth_in(double width, double discharge, double g) {
    const double cubed = clamp(discharge * discharge / (g * width * width), 0, 1e29);
    const double root = inverse_cube_root(greater(cubed, 1e-29));
    return cubed * root * root;
}

#endif
