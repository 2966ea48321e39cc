/* Absorbing sides. The water inside meets a sea that has the boundary's level η, and the velocity
 * of a simple wave of that height on a still level s: u = 2 (√(g h(s)) − √(g h(η))) outwards. So
 * that wave comes in whole, and others leave.
 *
 * With a fixed s, a bay would reflect a tide into twice its range, and a river would bank up. So s
 * follows the excess e of the face's level over η, by ds/dt = 2 e / τ. That gives back the slow
 * part of what leaves, and nothing of a wave that only comes in. */
#include "hydraulics/boundaries.h"
#include "mesh/raster.h"

/* Against a lasting outflow, τ is this many times what a wave takes to cross the model. */
#define CROSSINGS 50.0

/* A sine's range is π times its mean size. This much also covers what the filters take from a
 * period of up to 5 τ, and is too little to hide a tide that starts from rest. */
#define RANGE_OF_WAVES 5.0

/* The sea as a rectangle with the same area and width. */
typedef struct {
    double area, depth, celerity;
} sea_section;

static sea_section sea_at(const boundary_face *face, double level, double g) {
    if (level - face->bed <= DRY_DEPTH) return (sea_section){0};
    const wetted w = swi_section_at(face->shape, level - face->bed);
    const double c = celerity_of(w, g);
    return (sea_section){w.area, c * c / g, c};
}

/* The height of the still level over the sea's, at which that has this outward velocity. */
static double still_height(sea_section sea, double u, double g) {
    return u * (sea.celerity + u / 4) / g;
}

double swi_length_behind(const swe_mesh *mesh, const boundary_face *faces, const boundary *b) {
    double size = 0, width = 0;
    if (swi_as_raster(mesh))
        size = (double)(mesh->active_count + mesh->others_active) * mesh->kind->cell_size(mesh, 0);
    else
        for (size_t cell = 0; cell < mesh->cell_count; cell++)
            size += mesh->active[cell] ? mesh->kind->cell_size(mesh, cell) : 0;
    for (size_t k = 0; k < b->face_count; k++) width += faces[b->faces[k]].width;
    return dimensions_of(mesh) == 1 ? size : greater(size / width, sqrt(size));
}

/* A staircase's own cells run too fast along it, so there the angle is read further in. */
static boundary_face probe_of(const boundary_view *s, size_t k) {
    boundary_face probe = *face_of(s, k);
    if (probe.is_stepped && probe.inner[1] != NO_CELL) probe.cell = probe.inner[1];
    return probe;
}

void swi_note_sea(const boundary_set *set, const boundary_view *s) {
    for (size_t k = 0; k < s->boundary->face_count; k++) {
        const boundary_face *face = face_of(s, k), probe = probe_of(s, k);
        const double level = set->conditions[s->boundary->faces[k]].value[0];
        const sea_section sea = sea_at(face, level, s->g);
        const double flow = s->inside->of[MASS][face->cell] * water_behind(s, k).outward,
                     u = clamp(flow / greater(TINY, sea.area), -sea.celerity, sea.celerity);
        set->outside[s->boundary->faces[k]].sea =
            (sea_memory){level + still_height(sea, u, s->g),
                         0,
                         level,
                         level,
                         .smoothed = {level},
                         .current = swi_water_at_boundary(s->mesh, s->inside, &probe).tangential};
    }
    s->boundary->knows_outside = true;
}

/* A wave that leaves at an angle θ has the invariant W = u + g e / c, and the velocity V along the
 * boundary. It is not reflected if the sea's outward velocity is less by W tan²(θ / 2), and that
 * tangent is V / W. The share fades from 65° on, as V is then more likely an eddy's. It is always
 * below 1, so it cannot feed a wave. */
static double share_for_angle(double W, double V) {
    const double ratio = V * V / greater(TINY, W * W);
    return clamp((1 - ratio) * 2 / 3, 0, ratio);
}

/* The invariant W of what leaves, beyond that of a sea with this level and velocity. */
static double leaving(const boundary_view *s, const boundary_face *face, double level, double u,
                      sea_section sea) {
    const boundary_state w = swi_water_at_boundary(s->mesh, s->inside, face);
    if (sea.area == 0 || w.depth == 0) return 0;
    return w.outward - u + s->g * (s->mesh->bed[face->cell] + w.depth - level) / sea.celerity;
}

void swi_set_sea(const boundary_set *set, const boundary_view *s) {
    for (size_t k = 0; k < s->boundary->face_count; k++) {
        boundary_condition *c = &set->conditions[s->boundary->faces[k]];
        open_face *outside = &set->outside[s->boundary->faces[k]];
        const double level = c->value[0];
        const sea_section sea = sea_at(face_of(s, k), level, s->g);
        const double height = outside->sea.still_level - level,
                     still = sqrt(s->g * greater(0, sea.depth + height)),
                     u = 2 * s->g * height / greater(TINY, still + sea.celerity);
        const boundary_face probe = probe_of(s, k);
        outside->tangential = swi_water_at_boundary(s->mesh, s->inside, &probe).tangential;
        outside->leaving = leaving(s, face_of(s, k), level, u, sea);
        /* A tide or a river is no wave, so what lasts is left out. */
        const sea_memory *slow = &outside->sea;
        const double share = share_for_angle(leaving(s, &probe, level, u, sea) - slow->leaving,
                                             outside->tangential - slow->current);
        c->kind = BC_SEA;
        c->value[2] =
            clamp(u - share * (outside->leaving - slow->leaving), -sea.celerity, sea.celerity);
    }
}

/* A weak wave of height e carries B c e more than the sea's own flow. As at a given level, an
 * inflow loses the velocity head of any speed above that of its approach. */
static double excess_level(sea_section sea, const boundary_condition *c, double flow, double g) {
    if (sea.area == 0) return 0;
    const double u = flow / sea.area, inward = greater(-u, c->value[1]);
    const double head = (inward * inward - c->value[1] * c->value[1]) / (2 * g);
    return clamp((u - c->value[2]) * sea.celerity / g + head, -sea.depth, sea.depth);
}

/* The range that the level has had, less that of its waves. Those are what passes two high-pass
 * filters, of which a step takes this share. */
static double range_of_tide(sea_memory *m, double level, double share) {
    m->lowest = lesser(m->lowest, level);
    m->highest = greater(m->highest, level);
    double wave = level;
    for (size_t k = 0; k < 2; k++) {
        m->smoothed[k] += share * (wave - m->smoothed[k]);
        wave -= m->smoothed[k];
    }
    m->waves += share * (fabs(wave) - m->waves);
    m->greatest_waves = greater(m->greatest_waves, m->waves);
    return greater(0, m->highest - m->lowest - RANGE_OF_WAVES * m->greatest_waves);
}

/* The tide's τ acts on no more of the excess than the tide's range, so a sea without a tide gives
 * nothing back. That part is smoothed over τ / 4, which damps the loop critically: a wave of
 * frequency ω is reflected by 1 / (1 + (ω τ / 2)²). The steps are implicit. */
static void follow(sea_memory *m, double level, double excess, double tide_time, double river_rate,
                   double dt) {
    const double range = range_of_tide(m, level, dt / (tide_time + dt)), tide = 2 * dt / tide_time,
                 river = 2 * dt * river_rate;
    m->excess += (clamp(excess, -range, range) - m->excess) * 2 * tide / (1 + 2 * tide);
    m->still_level += (tide * m->excess + river * excess) / (1 + tide + river);
}

/* The still level has no effect where the sea is dry or its flow would be supercritical. So it is
 * relaxed towards the range in which it has. */
static void stay_in_reach(sea_memory *m, sea_section sea, double level, double g, double share) {
    const double height = m->still_level - level;
    m->still_level -= share * (height - clamp(height, still_height(sea, -sea.celerity, g),
                                              still_height(sea, sea.celerity, g)));
}

void swi_absorbing_sides_commit(boundary_set *set, double gravity, double dt) {
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        for (size_t k = 0; b->type == ABSORBING && k < b->face_count; k++) {
            const boundary_face *face = &set->table.faces[b->faces[k]];
            const boundary_condition *c = &set->conditions[b->faces[k]];
            open_face *outside = &set->outside[b->faces[k]];
            const double level = c->value[0], flow = outside->passed / passage_of(face, c);
            const sea_section sea = sea_at(face, level, gravity);
            follow(&outside->sea, level, excess_level(sea, c, flow, gravity), set->absorbing_time,
                   sea.celerity / (CROSSINGS * b->length_behind), dt);
            stay_in_reach(&outside->sea, sea, level, gravity, dt / (set->absorbing_time / 4 + dt));
            const double share = dt / (set->absorbing_time + dt);
            outside->sea.current += share * (outside->tangential - outside->sea.current);
            outside->sea.leaving += share * (outside->leaving - outside->sea.leaving);
        }
}
