/* A cross-section as a table by depth. A polygon's width and perimeter are linear between the
 * depths of its corners, so the table is exact, however far apart those are. */
#ifndef SWI_MESH_SECTION_H
#define SWI_MESH_SECTION_H

#include "core/maths.h"
#include "physics/thresholds.h"

#include <stdbool.h>

/* The values just above `depth`, and their growth with it. */
typedef struct {
    double depth, width, widening, area;
    double moment;                 /* of the area about the surface: the pressure force over ρ g */
    double perimeter, lengthening; /* of the one rough channel with the same conveyance */
    double least_carrying;         /* the greatest A^(5/2) / P at any lesser depth */
    double momentum_area, momentum_width; /* A / β and its growth, or zeros if β is 1 */
} section_row;

typedef struct {
    size_t count;
    const section_row *rows;
} section;

/* One metre of an infinitely wide channel. */
extern const section swi_unit_section;

typedef struct {
    double depth, area, width, moment;
    const section_row *row;
} wetted;

INLINE wetted wetted_in_row(const section_row *r, double rise) {
    double width = r->width + r->widening * rise;
    return (wetted){r->depth + rise, r->area + 0.5 * (r->width + width) * rise, width,
                    r->moment + rise * (r->area + rise * (2 * r->width + width) * (1.0 / 6)), r};
}

INLINE wetted wetted_to_depth(const section_row *r, double depth) {
    wetted w = wetted_in_row(r, depth - r->depth);
    w.depth = depth;
    return w;
}

/* For an area that is not negative. */
INLINE wetted wetted_to_area(const section_row *r, double area) {
    double more = area - r->area, width = sqrt(r->width * r->width + 2 * r->widening * more);
    wetted w = wetted_in_row(r, 2 * more / greater(TINY, r->width + width));
    w.area = area;
    return w;
}

INLINE double start_of_row(const section_row *r, bool by_area) {
    return by_area ? r->area : r->depth;
}

/* The row that holds a depth or an area. The search starts at row `k`, which does not affect the
 * result. */
INLINE size_t row_near(const section *s, double value, bool by_area, size_t k) {
    while (k + 1 < s->count && start_of_row(&s->rows[k + 1], by_area) <= value) k++;
    while (k > 0 && start_of_row(&s->rows[k], by_area) > value) k--;
    return k;
}

INLINE wetted section_near(const section *s, double depth, size_t row) {
    return wetted_to_depth(&s->rows[row_near(s, depth, false, row)], depth);
}

wetted swi_section_at(const section *s, double depth);
wetted swi_section_holding(const section *s, double area);

INLINE double celerity_of(wetted w, double g) { return sqrt(g * w.area / greater(TINY, w.width)); }

/* Water is slower over a floodplain than in the channel, so the flux of momentum is β Q² / A, with
 * Boussinesq's coefficient β. Just over the banks A / β is the channel's own area. */
typedef struct {
    double beta;
    double width_share; /* the growth of A / β over that of A */
} velocity_profile;

INLINE velocity_profile profile_in_row(const section_row *r, wetted w) {
    const double area = r->momentum_area + r->momentum_width * (w.depth - r->depth);
    const double beta = w.area / greater(TINY, area);
    const double share = lesser(1, r->momentum_width / greater(TINY, w.width));
    return (velocity_profile){area > 0 ? greater(1, beta) : 1, area > 0 ? share : 1};
}

INLINE bool is_over_floodplain(wetted w) {
    return w.row->momentum_area + w.row->momentum_width > 0;
}

INLINE velocity_profile velocity_profile_of(wetted w) {
    return is_over_floodplain(w) ? profile_in_row(w.row, w) : (velocity_profile){1, 1};
}

/* Waves move at β u ± √(c² + (β u)² (1 − width_share)). This is the speed, relative to the water,
 * of the one that runs against the velocity u. It is c where β is 1. */
INLINE double celerity_against(velocity_profile p, double c, double u) {
    const double v = p.beta * u, spread = v * v * (1 - p.width_share);
    return (spread > 0 ? sqrt(c * c + spread) : c) - (v - u);
}

/* The velocity at which that wave stands still. */
INLINE double critical_velocity_of(wetted w, double g) {
    const velocity_profile p = velocity_profile_of(w);
    return sqrt(g * w.area / greater(TINY, w.width * p.width_share)) / p.beta;
}

/* The velocity of the water `behind` a jump that runs against the velocity u of that `ahead`. */
double swi_velocity_behind_jump(wetted ahead, double u, wetted behind, double g);

/* The greatest celerity at this depth or any less: over a floodplain, that at the bank. */
double swi_section_fastest_wave(const section *s, wetted w, double g);

INLINE double area_over_perimeter(wetted w) {
    return w.area / greater(TINY, w.row->perimeter + w.row->lengthening * (w.depth - w.row->depth));
}

INLINE bool carries_too_little(double area, double radius, double least) {
    return radius * radius * area * area * area < least * least;
}

/* Where water spreads over a flat bank, A / P falls. The radius is then held up so that the
 * conveyance, which is a power of A R^(2/3), does not. */
INLINE double held_up(double area, double radius, double least) {
    return carries_too_little(area, radius, least) ? least / (area * sqrt(area)) : radius;
}

INLINE double radius_of(wetted w) {
    return held_up(w.area, area_over_perimeter(w), w.row->least_carrying);
}

static inline int is_rectangular(const section *s) {
    return s->count == 1 && s->rows[0].widening == 0;
}

/* Fills in the areas, moments and least carrying of rows that have the rest. */
void swi_section_integrate(section_row *rows, size_t count);

#endif
