/* The junctions of a network of channels, as a face set. */
#include "core/root.h"
#include "hydraulics/model.h"
#include "mesh/channel.h"

/* All the problems have the one condition. */
typedef struct {
    const boundary_problem *branches;
    size_t count;
    boundary_condition *level;
} meeting;

static boundary_solution solve_at_level(const meeting *m, size_t k, double level) {
    m->level->value[0] = level;
    return swi_solve_boundary(&m->branches[k]);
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
static swe_status solve_junction(const void *unused, size_t group, size_t count,
                                 boundary_problem *problems, boundary_solution *solved) {
    (void)unused, (void)group;
    const meeting m = {problems, count, &(boundary_condition){.kind = BC_LEVEL}};
    double lowest = INFINITY, highest = -INFINITY, arriving = 0, momentum = 0, level = 0;
    root_guess guess = {.reach = INFINITY};
    for (size_t k = 0; k < m.count; k++) {
        const boundary_problem p = problems[k];
        const double u = p.inside.outward, speed = greater(0, u), own = p.bed + p.inside.depth;
        arriving += speed * p.within.area;
        momentum += speed * p.within.area * speed;
        lowest = lesser(lowest, p.bed);
        highest = greater(highest, own);
        if (k == 0) guess.x = own;
        guess.slope += p.within.width * (p.c - u);
        guess.value += p.within.width * (p.c - u) * (guess.x - own) - p.within.area * u;
        guess.reach = lesser(guess.reach, fabs(u) < p.c ? WEAK_WAVE * p.inside.depth : 0);
    }
    for (size_t k = 0; k < count; k++) {
        problems[k].fastest_inflow = momentum / greater(TINY, arriving);
        problems[k].condition = m.level;
    }
    if (!finds_level_nearby(&m, guess, &level))
        level = swi_rising_root(net_outflow, &m, lowest, highest + 1e-6);
    for (size_t k = 0; k < count; k++) solved[k] = solve_at_level(&m, k, level);
    return SWE_OK;
}

swe_status swi_junctions_create(face_set *set, const swe_mesh *mesh) {
    const channel *c = swi_as_channel(mesh);
    *set = (face_set){"junctions", solve_junction, .conserves = true};
    if (!c) return SWE_OK;
    set->count = c->junction_count;
    OWN_ITEMS(&set->owned, set->faces, ENDS * c->reach_count);
    OWN_ITEMS(&set->owned, set->first, set->count + 1);
    OWN_ITEMS(&set->owned, set->flow, set->count);
    TRY(set->owned.status);
    for (size_t k = 0, listed = 0; k < set->count; set->first[++k] = listed)
        for (size_t n = 0; n < c->junctions[k].count; n++) {
            const cell_end at = c->joined[c->junctions[k].first + n];
            set->faces[listed++] = (mesh_face){(uint32_t)at.cell, (uint32_t)at.end};
        }
    return SWE_OK;
}
