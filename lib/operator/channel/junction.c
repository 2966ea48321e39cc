/* The faces that meet at a junction. */
#include "core/root.h"
#include "operator/channel/links.h"

typedef struct {
    const channel_strip *strip;
    const cell_end *ends;
    size_t count;
    double fastest_inflow;
} meeting;

static boundary_solution solve_at_level(const meeting *m, size_t k, double level) {
    return solve(m->strip, m->ends[k],
                 &(boundary_condition){
                     .kind = BC_LEVEL, .value = {level}, .fastest_inflow = m->fastest_inflow});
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

/* The guess's value is that of weak waves, and is not exact. */
static bool finds_level_nearby(const meeting *m, root_guess guess, double *level) {
    if (!(guess.reach > DRY_DEPTH)) return false;
    guess.x -= guess.value / guess.slope;
    guess.value = net_outflow(m, guess.x);
    return swi_root_nearby(net_outflow, m, guess, level);
}

/* One level for all branches, at which as much leaves as comes. Water may leave as fast as it
 * comes on average, so that a supercritical flow passes through.
 *
 * A weak wave lowers its branch's flow by B (c − u) for each metre of level, which gives a guess.
 */
void swi_channel_solve_junction(const channel_strip *s, const junction *j) {
    meeting m = {s, s->op->channel->joined + j->first, j->count, 0};
    double lowest = INFINITY, highest = -INFINITY, arriving = 0, level = 0;
    root_guess guess = {.reach = INFINITY};
    for (size_t k = 0; k < m.count; k++) {
        const boundary_problem p = problem_at(s, m.ends[k]);
        const double u = p.inside.outward, speed = greater(0, u), own = p.bed + p.inside.depth;
        arriving += speed * p.within.area;
        m.fastest_inflow += speed * p.within.area * speed;
        lowest = lesser(lowest, p.bed);
        highest = greater(highest, own);
        if (k == 0) guess.x = own;
        guess.slope += p.within.width * (p.c - u);
        guess.value += p.within.width * (p.c - u) * (guess.x - own) - p.within.area * u;
        guess.reach = lesser(guess.reach, fabs(u) < p.c ? WEAK_WAVE * p.inside.depth : 0);
    }
    m.fastest_inflow /= greater(TINY, arriving);
    if (!finds_level_nearby(&m, guess, &level))
        level = swi_rising_root(net_outflow, &m, lowest, highest + 1e-6);
    for (size_t k = 0; k < m.count; k++) {
        boundary_solution solved = solve_at_level(&m, k, level);
        impose(s, m.ends[k], &solved);
    }
}
