/* The faces that meet at a junction. */
#include "core/root.h"
#include "operator/channel/links.h"

typedef struct {
    const channel_strip *strip;
    const cell_end *ends;
    size_t count;
    double fastest_inflow;
} meeting;

static rim_solution solve_at_level(const meeting *m, size_t k, double level) {
    return solve(
        m->strip, m->ends[k],
        &(rim_condition){.kind = RIM_LEVEL, .value = {level}, .fastest_inflow = m->fastest_inflow});
}

static double net_outflow(const void *context, double level) {
    const meeting *m = context;
    double outflow = 0, passing = 0;
    for (size_t k = 0; k < m->count; k++) {
        const double flow = solve_at_level(m, k, level).flow;
        outflow -= flow;
        passing += greater(0, flow);
    }
    return beyond_noise(outflow, passing);
}

/* One level for all branches, at which as much leaves as comes. Water may leave as fast as it
 * comes on average, so that a supercritical flow passes through. */
void swi_channel_solve_junction(const channel_strip *s, const junction *j) {
    meeting m = {s, s->op->channel->joined + j->first, j->count, 0};
    double lowest = INFINITY, highest = -INFINITY, arriving = 0;
    for (size_t k = 0; k < m.count; k++) {
        const cell_face *face = face_at(s, m.ends[k]);
        double speed = greater(0, outward_sign(m.ends[k].end) * face->velocity);
        double discharge = speed * swi_section_at(shape_at(s, m.ends[k]), face->depth).area;
        arriving += discharge;
        m.fastest_inflow += discharge * speed;
        lowest = lesser(lowest, bed_at(s, m.ends[k]));
        highest = greater(highest, bed_at(s, m.ends[k]) + face->depth);
    }
    m.fastest_inflow /= greater(TINY, arriving);
    double level = swi_rising_root(net_outflow, &m, lowest, highest + 1e-6);
    for (size_t k = 0; k < m.count; k++) {
        rim_solution solved = solve_at_level(&m, k, level);
        impose(s, m.ends[k], &solved);
    }
}
