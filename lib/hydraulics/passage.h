/* Water that passes a structure: what its law is asked, and the jet that it sends on. */
#ifndef SWI_HYDRAULICS_PASSAGE_H
#define SWI_HYDRAULICS_PASSAGE_H

#include "mesh/section.h"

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

#endif
