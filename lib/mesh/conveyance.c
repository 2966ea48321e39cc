/* The conveyance K = Q / √S_f of a section with floodplains. */
#include "mesh/survey.h"

#include "core/portable.h"

typedef struct {
    double area, perimeter, rough_perimeter;
} part;

/* R^(2/3) / n, with n^(3/2) the mean over the perimeter. */
static double speed_factor(part p) {
    if (p.area <= 0 || p.rough_perimeter <= 0) return 0;
    double ratio = clamp(p.area / p.rough_perimeter, 1e-29, 1e29);
    return ratio * inverse_cube_root(ratio);
}

/* Sums over the parts of K and of K² / A. The velocity coefficient α would need that of K³ / A². */
typedef struct {
    double conveyance, momentum;
} flow_sums;

static void add_flow(flow_sums *sums, double conveyance, double area) {
    sums->conveyance += conveyance;
    if (conveyance > 0) sums->momentum += conveyance * conveyance / area;
}

/* Debord (Nicollet and Uan 1979): K = a A_c R_c^(2/3)/n_c + √(A_f² + A_c A_f (1 − a²))
 * R_f^(2/3)/n_f. */
static flow_sums debord(part c, part f) {
    double roughness_ratio = (c.rough_perimeter / c.perimeter) / (f.rough_perimeter / f.perimeter);
    double deep = lesser(1, 0.9 * swi_power(roughness_ratio, 1.0 / 9)); /* 0.9 (n_c / n_f)^(1/6) */
    double r = (f.area / f.perimeter) / (c.area / c.perimeter);
    double a = r > 0.3 ? deep : (1 - deep) / 2 * swi_cosine(HALF_TURN * r / 0.3) + (1 + deep) / 2;
    flow_sums sums = {0};
    add_flow(&sums, a * c.area * speed_factor(c), c.area);
    add_flow(&sums, sqrt(f.area * f.area + c.area * f.area * (1 - a * a)) * speed_factor(f),
             f.area);
    return sums;
}

equivalent_channel swi_equivalent_channel(const double area[PARTS], const measures *m,
                                          double roughness, bool by_debord) {
    part parts[PARTS], plains = {0};
    const double whole = area[LEFT_PLAIN] + area[MAIN_CHANNEL] + area[RIGHT_PLAIN];
    double rough_perimeter = 0;
    flow_sums sums = {0};
    for (int k = 0; k < PARTS; k++) {
        parts[k] = (part){area[k], m->of[k][WETTED_PERIMETER], m->of[k][ROUGH_PERIMETER]};
        if (area[k] > 0 || whole == 0) rough_perimeter += parts[k].rough_perimeter;
        add_flow(&sums, area[k] * speed_factor(parts[k]), area[k]);
        if (k == MAIN_CHANNEL || speed_factor(parts[k]) == 0) continue;
        plains = (part){plains.area + area[k], plains.perimeter + parts[k].perimeter,
                        plains.rough_perimeter + parts[k].rough_perimeter};
    }
    if (plains.area == 0 || sums.conveyance == 0)
        return (equivalent_channel){rough_perimeter / (roughness * sqrt(roughness)), whole};
    if (by_debord && speed_factor(parts[MAIN_CHANNEL]) > 0)
        sums = debord(parts[MAIN_CHANNEL], plains);
    double radius_to_two_thirds = sums.conveyance * roughness / whole;
    return (equivalent_channel){whole / (radius_to_two_thirds * sqrt(radius_to_two_thirds)),
                                sums.conveyance * sums.conveyance / sums.momentum};
}
