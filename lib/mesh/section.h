/* A cross-section as a table by depth. A polygon's width and perimeter are linear between the
 * depths of its corners, so the table is exact, however far apart those are. */
#ifndef SWI_MESH_SECTION_H
#define SWI_MESH_SECTION_H

#include "core/maths.h"

/* The values just above `depth`, and their growth with it. */
typedef struct {
    double depth, width, widening, area;
    double moment;                 /* of the area about the surface: the pressure force over ρ g */
    double perimeter, lengthening; /* of the one rough channel with the same conveyance */
    double least_carrying;         /* the greatest A^(5/2) / P at any lesser depth */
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

/* `hint` is the row of the last look-up, where the search starts. It does not affect the result. */
INLINE wetted section_near(const section *s, double depth, uint32_t *hint) {
    uint32_t k = *hint;
    while (k + 1 < s->count && s->rows[k + 1].depth <= depth) k++;
    while (k > 0 && s->rows[k].depth > depth) k--;
    *hint = k;
    wetted w = wetted_in_row(&s->rows[k], depth - s->rows[k].depth);
    w.depth = depth;
    return w;
}

/* For an area that is not negative. */
INLINE wetted section_holding_near(const section *s, double area, uint32_t *hint) {
    uint32_t k = *hint;
    while (k + 1 < s->count && s->rows[k + 1].area <= area) k++;
    while (k > 0 && s->rows[k].area > area) k--;
    *hint = k;
    const section_row *r = &s->rows[k];
    double more = area - r->area, width = sqrt(r->width * r->width + 2 * r->widening * more);
    wetted w = wetted_in_row(r, 2 * more / greater(TINY, r->width + width));
    w.area = area;
    return w;
}

wetted swi_section_at(const section *s, double depth);
wetted swi_section_holding(const section *s, double area);

INLINE double celerity_of(wetted w, double g) { return sqrt(g * w.area / greater(TINY, w.width)); }

/* The greatest celerity at this depth or any less: over a floodplain, that at the bank. */
double swi_section_fastest_wave(const section *s, wetted w, double g);

/* Where water spreads over a flat bank, A / P falls. The radius is then held up so that the
 * conveyance, which is a power of A R^(2/3), does not. */
INLINE double radius_of(wetted w) {
    double perimeter = w.row->perimeter + w.row->lengthening * (w.depth - w.row->depth);
    double radius = w.area / greater(TINY, perimeter), least = w.row->least_carrying;
    if (radius * radius * w.area * w.area * w.area >= least * least) return radius;
    return least / (w.area * sqrt(w.area));
}

static inline int is_rectangular(const section *s) {
    return s->count == 1 && s->rows[0].widening == 0;
}

/* Fills in the areas, moments and least carrying of rows that have the rest. */
void swi_section_integrate(section_row *rows, size_t count);

#endif
