#include "hydraulics/pumps.h"

#include "core/error.h"

/* Between the two levels, if only one is given (m). */
#define USUAL_BAND 0.1

/* A pump that starts draws its inlet down at once, so it runs for at least this long (s). */
#define SHORTEST_RUN 10.0

/* A step may carry the water so far past a level at which a pump switches (m). */
#define OVERRUN 0.01

static double above_stop(const double *settings) { return settings[STOP_LEVEL] + USUAL_BAND; }
static double below_start(const double *settings) { return settings[START_LEVEL] - USUAL_BAND; }

/* clang-format off */
#define SWITCH_LEVEL(title, rule)                                                                  \
    {.name = (title), .usual = NAN, .least = -INFINITY, .follows = (rule), .is_optional = true}
/* clang-format on */

const structure_type swi_pump = {"pump",
                                 .settings = {ANY_VALUE("discharge"),
                                              SWITCH_LEVEL("start_level", above_stop),
                                              SWITCH_LEVEL("stop_level", below_start)},
                                 BETWEEN_ENDS};

static bool switches(const structure *s) {
    return s->type == &swi_pump && !isnan(s->now[START_LEVEL]);
}

swe_status swi_pumps_check(const structure_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        const structure *s = &set->all[k];
        double values[MOST_SETTINGS];
        if (!switches(s)) continue;
        swi_structure_settings(s, (moment){0, 0}, values);
        if (values[STOP_LEVEL] > values[START_LEVEL])
            return FAIL(SWE_INVALID,
                        "structure '%s': its stop_level (%.10g) is above its start_level (%.10g), "
                        "but both are levels at its inlet, which it draws down",
                        s->name, values[STOP_LEVEL], values[START_LEVEL]);
    }
    return SWE_OK;
}

/* How far the water has gone past the level at which a pump switches next. */
static double overrun(const structure *s, double level) {
    return isnan(s->started) ? level - s->now[START_LEVEL] : s->now[STOP_LEVEL] - level;
}

/* How much longer it must run. The host may have set the clock back. */
static double run_left(const structure *s, double time) {
    return time >= s->started ? s->started + SHORTEST_RUN - time : 0;
}

void swi_pump_switch(structure *s, double level, double time) {
    if (switches(s) && overrun(s, level) >= 0 && run_left(s, time) <= 0)
        s->started = isnan(s->started) ? time : NAN;
}

static double level_at_inlet(const structure *s, const swe_mesh *mesh, const water *w) {
    const size_t cell = s->cell + (s->now[PUMP_DISCHARGE] < 0);
    return level_of_mass(mesh, cell, w->of[MASS][cell]);
}

void swi_pumps_switch_in_channel(const structure_set *set, const swe_state *state) {
    for (size_t k = 0; dimensions_of(state->mesh) == 1 && k < set->count; k++)
        if (switches(&set->all[k]))
            swi_pump_switch(&set->all[k], level_at_inlet(&set->all[k], state->mesh, &state->water),
                            state->time);
}

double swi_step_to_switch(const structure_set *set, const swe_state *state, const water *result,
                          double dt) {
    double shortest = dt;
    for (size_t k = 0; dimensions_of(state->mesh) == 1 && k < set->count; k++) {
        const structure *s = &set->all[k];
        if (!switches(s)) continue;
        const double before = overrun(s, level_at_inlet(s, state->mesh, &state->water)),
                     after = overrun(s, level_at_inlet(s, state->mesh, result));
        if (after <= OVERRUN) continue;
        const double share = before < 0 ? (OVERRUN / 2 - before) / (after - before) : 0;
        shortest = lesser(shortest, greater(share * dt, run_left(s, state->time)));
    }
    return shortest;
}
