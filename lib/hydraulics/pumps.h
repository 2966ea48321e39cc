/* Pumps, and the levels at which they start and stop. They switch between steps. */
#ifndef SWI_HYDRAULICS_PUMPS_H
#define SWI_HYDRAULICS_PUMPS_H

#include "hydraulics/structures.h"

enum { PUMP_DISCHARGE, START_LEVEL, STOP_LEVEL };

/* Zero while it is stopped. */
static inline double pump_discharge(const structure *s) {
    return isnan(s->now[START_LEVEL]) || !isnan(s->started) ? s->now[PUMP_DISCHARGE] : 0;
}

swe_status swi_pumps_check(const structure_set *set);

/* Starts or stops a pump, by the level at its inlet. */
void swi_pump_switch(structure *s, double level, double time);

/* The same for all the pumps of a channel. */
void swi_pumps_switch_in_channel(const structure_set *set, const swe_state *state);

/* For a long step in a channel, from the state to `result`: a shorter one that would end as a pump
 * is due to switch, or else `dt`. */
double swi_step_to_switch(const structure_set *set, const swe_state *state, const water *result,
                          double dt);

#endif
