/* The two depths at which a discharge has a given head, and where a jet lands. */
#include "hydraulics/laws.h"

#include "core/root.h"

typedef struct {
    const passage *p;
    const waterway *in;
    double head;
} stream;

/* What the section carries at a level, less the discharge: at the speed that is left of the head,
 * and at the critical speed. */
typedef struct {
    double by_head, if_critical;
} surplus;

static surplus surplus_at(const stream *s, double level) {
    const wetted w = wetted_to_level(s->in, level);
    const double g = s->p->gravity, flow = s->p->discharge;
    return (surplus){
        w.area * sqrt(2 * g * greater(0, s->head - level)) / velocity_profile_of(w).beta - flow,
        w.area * critical_velocity_of(w, g) - flow};
}

static double above_subcritical(const void *context, double level) {
    const surplus at = surplus_at(context, level);
    return lesser(-at.by_head, at.if_critical);
}

static double above_supercritical(const void *context, double depth) {
    const stream *s = context;
    const surplus at = surplus_at(s, s->in->bed + depth);
    return greater(at.by_head, at.if_critical);
}

double swi_approach_level(const passage *p, double head, double lowest) {
    if (head <= lowest) return lowest;
    return swi_rising_root(above_subcritical, &(stream){p, &p->from, head}, lowest, head);
}

/* A jet that falls on the bed keeps the mean of its speed and that speed's horizontal part, and
 * loses the rest in the pool behind it (White 1943). One that is launched below the surface that it
 * makes loses nothing. */
bool swi_jet_sweeps(const passage *p, jet launched, waterway *swept) {
    const waterway *to = &p->to;
    const double g = p->gravity, flow = p->discharge;
    if (to->water.depth <= DRY_DEPTH || launched.head <= to->bed) return false;
    const double depth =
        swi_rising_root(above_supercritical, &(stream){p, to, launched.head}, 0, to->water.depth);
    const double lossless = flow / greater(TINY, wetted_to_level(to, to->bed + depth).area);
    const double horizontal = sqrt(2 * g * greater(0, launched.head - launched.floor));
    const double fastest = sqrt(2 * g * (launched.head - to->bed));
    const double speed = lesser(fastest, 0.5 * (lossless + lesser(lossless, horizontal)));
    *swept = (waterway){to->shape, to->bed, swi_section_holding(to->shape, flow / speed), speed};
    return speed > critical_velocity_of(swept->water, g) &&
           momentum_of(p, swept) > momentum_of(p, to);
}
