/* Open sides. Outside each face the valley goes on at its own slope, and holds the water that stood
 * at the face when the side opened. The water inside meets what is outside as it would across any
 * face, so waves leave and a sea keeps its level. What flows out is carried off by that slope
 * against friction, so a river leaves at its normal depth. Nothing depends on the last cells' bed
 * or on the level within, so there is no feedback that could dam or drain the model. */
#include "core/root.h"
#include "hydraulics/model.h"

/* Thin water follows the slope of the last few cells, if they fall by so many times its depth. */
#define SHEET_FALL 3.0

/* In steady flow, a sea in a falling valley is raised this many times less than by a wave. */
#define STEADY_YIELD 50.0

/* How the bed and the water change over the cells behind a face, without their signs. */
typedef struct {
    double bed, depth, level;
    double fall; /* of the level outwards, from each cell to the next */
} variation;

static variation variation_behind(const boundary_view *s, const boundary_face *face) {
    variation sum = {0};
    for (size_t k = 0, cell = face->cell; k < 2 && face->inner[k] != NO_CELL;
         cell = face->inner[k++]) {
        const size_t next = face->inner[k];
        const double depth = depth_of_mass(s->mesh, next, s->inside->of[MASS][next]);
        if (depth <= DRY_DEPTH) break;
        const double higher = s->mesh->bed[next] - s->mesh->bed[cell],
                     deeper = depth - depth_of_mass(s->mesh, cell, s->inside->of[MASS][cell]);
        sum = (variation){sum.bed + fabs(higher), sum.depth + fabs(deeper),
                          sum.level + fabs(higher + deeper),
                          ((double)k * sum.fall + higher + deeper) / (double)(k + 1)};
    }
    return sum;
}

static bool follows_bed(variation v) { return 2 * v.depth < v.bed; }

/* Whether most of the water behind a side is on its way down the valley: its surface follows the
 * bed or the valley, or slopes with the friction that the valley calls for. It will not stay
 * outside. */
static bool is_river(const boundary_view *s, const valley *valleys) {
    double majority = 0;
    for (size_t k = 0; k < s->boundary->face_count; k++) {
        const boundary_face *face = face_of(s, k);
        const boundary_state w = swi_water_at_boundary(s->mesh, s->inside, face);
        const variation v = variation_behind(s, face);
        const double slope = valleys[s->boundary->faces[k]].slope,
                     radius = radius_of(swi_section_at(face->shape, w.depth));
        const bool is_driven =
            2 * s->drag[k] * w.outward * fabs(w.outward) > s->g * radius * slope &&
            4 * v.level > slope * face->spacing;
        const bool is_parallel = fabs(v.fall - slope * face->spacing) < 0.6 * slope * face->spacing;
        majority += (slope > 0 && (follows_bed(v) || is_parallel || is_driven) ? 1 : -1) *
                    face->width * w.depth;
    }
    return majority > 0;
}

void swi_note_open(const boundary_set *set, const boundary_view *s) {
    boundary *b = s->boundary;
    const bool stays = !is_river(s, set->valleys);
    for (size_t k = 0; k < b->face_count; k++) {
        const boundary_face *face = face_of(s, k);
        outer_water *outside = &set->outside[b->faces[k]].water;
        *outside = (outer_water){.sea_level = NAN};
        if (stays) outside->sea = swi_water_at_boundary(s->mesh, s->inside, face);
        if (outside->sea.depth > 0 && !follows_bed(variation_behind(s, face)))
            outside->sea_level = s->mesh->bed[face->cell] + outside->sea.depth;
    }
    b->knows_outside = true;
    b->knows_river = false;
}

/* The outward velocity at which friction balances the valley's slope S, for drag u |u| = g R S.
 * The water's speed along the side counts, so a river may meet it at any angle.
 *
 * Level or rising ground is taken to end in a brink, as far beyond the side as the
 * model reaches within. Manning's backwater curve over that length L has the slope 3h / 13L. A
 * sea's own current along the side does not hold its outflow back. */
static double uniform_velocity(const valley *v, double length, double sea_depth, double depth,
                               double tangential, double g_radius_over_drag) {
    const double near = lesser(1, v->near_fall / (SHEET_FALL * depth));
    const double push = g_radius_over_drag * greater(v->slope, near * near * v->near_slope);
    const double along = tangential * tangential;
    const double squared = 2 * push * push / (along + sqrt(along * along + 4 * push * push) + TINY);
    if (v->slope > 0) return sqrt(squared);
    const double beside = along * greater(0, 1 - sea_depth / depth);
    return sqrt(greater(squared, g_radius_over_drag * (3 * depth) / (13 * length) - beside));
}

void swi_set_open(const boundary_set *set, const boundary_view *s) {
    const boundary *b = s->boundary;
    for (size_t k = 0; k < b->face_count; k++) {
        open_face *open = &set->outside[b->faces[k]];
        const valley *v = &set->valleys[b->faces[k]];
        const boundary_state w = water_behind(s, k);
        open->drag = s->drag[k];
        open->tangential = w.tangential;
        open->uniform = INFINITY;
        if (open->drag > 0 && w.depth > 0) {
            const double radius = radius_of(swi_section_at(face_of(s, k)->shape, w.depth));
            open->uniform =
                uniform_velocity(v, greater(v->length, v->breadth), open->water.sea.depth, w.depth,
                                 w.tangential, s->g * radius / open->drag) /
                sqrt(radius);
        }
        boundary_condition *c = &set->conditions[b->faces[k]];
        c->outside = &open->water;
        c->follows_river = b->knows_river && set->follows_rivers;
        c->value[0] = open->uniform;
        c->value[1] = c->follows_river || v->slope == 0 || isinf(open->uniform) ? 1 : STEADY_YIELD;
    }
}

void swi_open_sides_start(boundary_set *set) {
    for (size_t k = 0; k < set->faces.meter_count; k++)
        set->outside[set->faces.meters[k].group].passed = 0;
}

typedef struct {
    const section *shape;
    double uniform, flow, g;
} uniform_flow;

static double uniform_speed(const uniform_flow *u, wetted w) {
    return lesser(critical_velocity_of(w, u->g), u->uniform * sqrt(radius_of(w)));
}

static double spare_capacity(const void *context, double depth) {
    const uniform_flow *u = context;
    const wetted w = swi_section_at(u->shape, depth);
    return w.area * uniform_speed(u, w) - u->flow;
}

/* The share of its departure from steady flow that the water outside keeps after a time. Friction
 * takes it away, more slowly by the ratio of a flood wave's speed, 5u / 3, to a gravity wave's.
 * That gives the outlet's rating the loop of Jones (1916), as in a longer river. */
static double remaining(const open_face *open, wetted w, double g, double u, double steady,
                        double dt) {
    const double speed = sqrt(u * u + open->tangential * open->tangential);
    const double slowed = lesser(1, 5.0 / 3 * greater(speed, steady) / celerity_of(w, g));
    return 1 / (1 + dt * slowed * open->drag * (speed + steady) / radius_of(w));
}

/* The river outside takes up the flow that has passed, and tends to uniform flow. */
static boundary_state carried_on(const open_face *open, const uniform_flow *u, double dt) {
    boundary_state river = swi_state_behind_outflow(u->shape, open->water.river, u->flow, u->g);
    if (river.depth == 0) return river;
    const wetted w = swi_section_at(u->shape, river.depth);
    const double steady = uniform_speed(u, w);
    river.outward =
        steady + (river.outward - steady) * remaining(open, w, u->g, river.outward, steady, dt);
    return river;
}

/* A sea in a falling valley takes up a lasting outflow, and returns to its own level. It never runs
 * ahead of that flow. */
static double drift_of_sea(const open_face *open, const uniform_flow *u, double dt) {
    const outer_water *outside = &open->water;
    if (outside->sea.depth == 0 || u->flow == 0) return 0;
    const wetted w = swi_section_at(u->shape, greater(outside->sea.depth, outside->river.depth));
    const double speed = u->flow / w.area, steady = greater(0, speed - outside->sea.outward);
    return steady -
           greater(0, steady - outside->drift) * remaining(open, w, u->g, speed, speed, dt);
}

static boundary_state in_uniform_flow(const uniform_flow *u) {
    if (u->flow == 0 || u->uniform == 0) return (boundary_state){0};
    const wetted w = swi_section_at(u->shape, swi_rising_root(spare_capacity, u, 0, 1));
    return (boundary_state){w.depth, uniform_speed(u, w), 0};
}

void swi_open_sides_commit(boundary_set *set, double gravity, double dt) {
    if (!set->follows_rivers) return;
    for (boundary *b = set->all; b < set->all + set->count; b++) {
        for (size_t k = 0; b->type == OPEN && k < b->face_count; k++) {
            open_face *open = &set->outside[b->faces[k]];
            const boundary_face *face = &set->table.faces[b->faces[k]];
            const double width = passage_of(face, &set->conditions[b->faces[k]]);
            const uniform_flow u = {face->shape, open->uniform, greater(0, open->passed) / width,
                                    gravity};
            if (isinf(u.uniform)) {
                open->water.river = (boundary_state){0};
                open->water.drift = 0;
                continue;
            }
            open->water.river = b->knows_river ? carried_on(open, &u, dt) : in_uniform_flow(&u);
            if (set->valleys[b->faces[k]].slope > 0)
                open->water.drift = drift_of_sea(open, &u, b->knows_river ? dt : 1 / TINY);
        }
        b->knows_river = true;
    }
}
