/* The speed at which the water outside a level boundary approaches it. */
#include "hydraulics/boundaries.h"

/* The lowest level that another boundary gives. Water may leave at any level by one that has a law
 * of outflow, and a model with no way out has nothing to compare with. */
static swe_status lowest_other_level(const boundary_set *set, const boundary_view *s, moment when,
                                     double *lowest) {
    *lowest = INFINITY;
    for (size_t k = 0; k < set->count && *lowest != -INFINITY; k++) {
        boundary *b = &set->all[k];
        if (has_outflow_law(b->type)) *lowest = -INFINITY;
        if (b == s->boundary || !(gives_stage(b->type) || b->type == GIVEN_HEAD)) continue;
        double value = 0;
        TRY(swi_boundary_value(&(boundary_view){b, s->mesh, s->inside, NULL, s->g}, when, &value));
        *lowest = lesser(*lowest, level_of_value(b, value));
    }
    if (*lowest == INFINITY) *lowest = -INFINITY;
    return SWE_OK;
}

/* In uniform flow, each face's velocity is in proportion to this. */
static double relative_speed(const boundary_view *s, size_t k, wetted w) {
    return s->drag[k] > 0 ? sqrt(radius_of(w) / s->drag[k]) : 1;
}

/* The water outside a given level moves only with the net inflow, as a river or a tide does, so
 * only that speed costs no head. It is zero for a critical inflow, which is an overfall from still
 * water, and for one that would have to run uphill to leave. */
swe_status swi_set_approach(const boundary_set *set, const boundary_view *s, double level,
                            moment when) {
    const double slack = 1.25, heads_per_fall = 10;
    const boundary *b = s->boundary;
    double net_inflow = 0, conveyance = 0, lowest = -INFINITY;
    for (size_t k = 0; k < b->face_count; k++) {
        const boundary_face *face = face_of(s, k);
        const boundary_state w = swi_water_at_boundary(s->mesh, s->inside, face);
        const wetted own = swi_section_at(face->shape, w.depth);
        net_inflow -= face->width * s->inside->of[MASS][face->cell] * w.outward;
        conveyance += face->width * own.area * relative_speed(s, k, own);
        set->conditions[b->faces[k]].value[1] = 0;
    }
    if (net_inflow <= 0 || conveyance <= 0) return SWE_OK;
    TRY(lowest_other_level(set, s, when, &lowest));
    const double most = sqrt(2 * s->g * heads_per_fall * greater(0, level - lowest));
    for (size_t k = 0; k < b->face_count; k++) {
        const section *shape = face_of(s, k)->shape;
        const wetted own = swi_section_at(shape, water_behind(s, k).depth);
        const double u = net_inflow * relative_speed(s, k, own) / conveyance,
                     c = swi_section_fastest_wave(shape, own, s->g);
        set->conditions[b->faces[k]].value[1] = clamp(lesser(slack * u, 4 * (c - u)), 0, most);
    }
    return SWE_OK;
}
