#include "mesh/section.h"

static const section_row unit_row = {.width = 1, .perimeter = 1};
const section swi_unit_section = {1, &unit_row};

INLINE const section_row *find_row(const section *s, double value, bool by_area) {
    size_t low = 0, high = s->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (start_of_row(&s->rows[middle], by_area) <= value) low = middle;
        else high = middle;
    }
    return &s->rows[low];
}

wetted swi_section_at(const section *s, double depth) {
    return wetted_to_depth(find_row(s, depth, false), depth);
}

wetted swi_section_holding(const section *s, double area) {
    return wetted_to_area(find_row(s, area, true), area);
}

/* Rankine and Hugoniot's conditions, s ΔA = ΔQ and s ΔQ = Δ(β Q² / A) + ΔP, are a quadratic in the
 * jump's speed s. A jump far out over a floodplain has no root, and gets a finite speed. */
double swi_velocity_behind_jump(wetted ahead, double u, wetted behind, double g) {
    const double discharge = ahead.area * u, gain = behind.area - ahead.area;
    if (gain == 0) return u;
    const double per_area = 1 / greater(DRY_DEPTH, behind.area);
    const double inertia = velocity_profile_of(behind).beta * per_area, v = discharge * inertia;
    const double thrust =
        discharge * (v - velocity_profile_of(ahead).beta * u) + g * (behind.moment - ahead.moment);
    const double leading = greater(0.05, 1 - gain * inertia);
    const double speed = (v - sqrt(greater(0, v * v + leading * thrust / gain))) / leading;
    return (discharge + speed * gain) * per_area;
}

double swi_section_fastest_wave(const section *s, wetted w, double g) {
    double fastest = celerity_of(w, g);
    for (const section_row *r = s->rows; r < w.row; r++)
        fastest = greater(fastest, celerity_of(wetted_in_row(r, r[1].depth - r->depth), g));
    return fastest;
}

void swi_section_integrate(section_row *rows, size_t count) {
    rows[0].area = rows[0].moment = rows[0].least_carrying = 0;
    for (size_t k = 1; k < count; k++) {
        wetted below = wetted_in_row(&rows[k - 1], rows[k].depth - rows[k - 1].depth);
        rows[k].area = below.area;
        rows[k].moment = below.moment;
        rows[k].least_carrying = radius_of(below) * below.area * sqrt(below.area);
    }
}
