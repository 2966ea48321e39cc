#include "formats/raster/sample.h"

#define SLIVER 1e-9 /* a share of a cell that is only rounding */
#define TIE 1e-5    /* between two shares */

/* To about a millionth of a pixel, so that edges which should meet do. */
static plane_xy snapped(plane_xy at) {
    return (plane_xy){at.x + 0x1.8p32 - 0x1.8p32, at.y + 0x1.8p32 - 0x1.8p32};
}

/* The far edges of the pixels belong to them. */
static double pixel_under(const sampler *s, plane_xy at) {
    const bounds all = bounds_of(s->box);
    if (!(at.x >= all.west && at.x <= all.east && at.y >= all.south && at.y <= all.north))
        return NAN;
    return s->values.items[index_in(s->box, least_of(floor_to_int(at.x), s->box.east - 1),
                                    least_of(floor_to_int(at.y), s->box.north - 1))];
}

/* Summed from the first value, so that equal values keep their bits. */
typedef struct {
    double first, excess, weight, code;
} weighted_mean;

static void add_pixel(sampler *s, weighted_mean *mean, double value, double weight) {
    if (mean->weight == 0) mean->first = value;
    mean->excess += weight * (value - mean->first);
    mean->weight += weight;
    if (keeps_code(&s->codes, value)) mean->code = value;
}

static double value_of(weighted_mean mean) {
    return mean.code != 0 ? mean.code : mean.first + mean.excess / mean.weight;
}

/* A box of a whole number of pixels has the mean of any plane at its centre, wherever that lies,
 * and one of a single pixel interpolates linearly. Other widths blend the two nearest such. */
typedef struct {
    double centre, narrow, of_narrow, of_wide, radius;
} box_filter;

static box_filter filter_at(double centre, double along, double across) {
    const double width =
        greater(1, (double)floor_to_int(64 * sqrt(along * along + across * across) + 0.5) / 64);
    const double narrow = (double)floor_to_int(width), rest = width - narrow;
    return (box_filter){centre, narrow, (1 - rest) / narrow, rest / (narrow + 1),
                        (narrow + (rest > 0)) / 2};
}

static double weight_of(const box_filter *f, int64_t pixel) {
    const double within = (f->narrow + 1) / 2 - fabs((double)pixel + 0.5 - f->centre);
    return f->of_narrow * clamp(within, 0, 1) + f->of_wide * clamp(within + 0.5, 0, 1);
}

/* The data's edge stays where it is: a cell has a value if the pixel under its centre has, or if
 * it is large and the data cover most of it. */
static void sample_surface(sampler *s, const footprint *cell, double *value) {
    const plane_xy *c = cell->corners, at = cell->centre;
    const box_filter x = filter_at(at.x, c[1].x - c[0].x, c[3].x - c[0].x);
    const box_filter y = filter_at(at.y, c[1].y - c[0].y, c[3].y - c[0].y);
    const bool has_centre = !isnan(pixel_under(s, at));
    if (!has_centre && x.narrow * y.narrow < 2) return;
    const bounds extent = {at.x - x.radius, at.y - y.radius, at.x + x.radius, at.y + y.radius};
    const cell_box near = overlap_of(s->box, box_around(extent, 0));
    weighted_mean mean = {0};
    for (int64_t row = near.south; row < near.north; row++) {
        const double of_row = weight_of(&y, row);
        for (int64_t column = near.west; column < near.east; column++) {
            const double pixel = s->values.items[index_in(s->box, column, row)];
            const double weight = of_row * weight_of(&x, column);
            if (weight > 0 && !isnan(pixel)) add_pixel(s, &mean, pixel, weight);
        }
    }
    if (mean.weight > (has_centre ? 0 : 0.5 + TIE)) *value = value_of(mean);
}

/* By Green's theorem, an outline's area within the unit square is the sum over its sides of
 * ∫ clamp(x, 0, 1) dy, for y from 0 to 1. */
static double swept_by(plane_xy a, plane_xy b) {
    const double from = clamp(a.y, 0, 1), to = clamp(b.y, 0, 1);
    if (from == to) return 0;
    const double slope = (b.x - a.x) / (b.y - a.y);
    const double start = a.x + slope * (from - a.y), end = a.x + slope * (to - a.y);
    const double low = clamp(start, 0, 1), high = clamp(end, 0, 1);
    if (low == high) return low * (to - from);
    const double integral = (high - low) * (high + low) / 2 + (greater(end, 1) - greater(start, 1));
    return integral / (end - start) * (to - from);
}

static double area_in_pixel(const footprint *cell, double column, double row) {
    double area = 0;
    const plane_xy *a = cell->corners + cell->count - 1;
    for (const plane_xy *b = cell->corners; b < cell->corners + cell->count; a = b++)
        area +=
            swept_by((plane_xy){a->x - column, a->y - row}, (plane_xy){b->x - column, b->y - row});
    return area;
}

static double area_within(const footprint *cell) {
    const plane_xy *c = cell->corners, *last = c + cell->count - 1;
    return cross((plane_xy){c[2].x - c[0].x, c[2].y - c[0].y},
                 (plane_xy){last->x - c[1].x, last->y - c[1].y}) /
           2;
}

static int by_value(const void *first, const void *second) {
    const class_share *a = first, *b = second;
    return (a->value > b->value) - (a->value < b->value);
}

/* In a tie the centre's value wins, so that a field which varies smoothly is not shifted. */
static double commonest(sampler *s, double centre) {
    class_share *all = s->classes.items, best = {centre, 0};
    if (s->classes.count > 1) qsort(all, s->classes.count, sizeof *all, by_value);
    for (size_t k = 0; k < s->classes.count;) {
        class_share class = {all[k].value, 0};
        while (k < s->classes.count && all[k].value == class.value) class.share += all[k++].share;
        if (class.value == centre) class.share += 2 * TIE;
        if (best.share == 0 || class.share > best.share + TIE) best = class;
    }
    return best.value;
}

static swe_status sample_area(sampler *s, const footprint *cell, double *value) {
    bounds extent = NO_BOUNDS;
    for (size_t k = 0; k < cell->count; k++) extend_bounds(&extent, cell->corners[k]);
    const cell_box under = box_around(extent, 0), near = overlap_of(s->box, under);
    const double area = area_within(cell), centre = pixel_under(s, cell->centre);
    if (area_of(under) <= 1 || area == 0) {
        if (!isnan(centre)) *value = centre;
        return SWE_OK;
    }
    weighted_mean mean = {0};
    s->classes.count = 0;
    for (int64_t row = near.south; row < near.north; row++)
        for (int64_t column = near.west; column < near.east; column++) {
            const double pixel = s->values.items[index_in(s->box, column, row)];
            const double share = area_in_pixel(cell, (double)column, (double)row) / area;
            if (isnan(pixel) || !(share * fabs(area) > SLIVER * lesser(fabs(area), 1))) continue;
            class_share *last = s->classes.count ? s->classes.items + s->classes.count - 1 : NULL;
            if (s->rule == BY_MEAN) add_pixel(s, &mean, pixel, share);
            else if (last && last->value == pixel) last->share += share;
            else APPEND(s->classes, ((class_share){pixel, share}));
            if (s->rule != BY_MEAN) mean.weight += share;
        }
    if (mean.weight > (s->takes_slivers ? 0 : isnan(centre) ? 0.5 + TIE : 0.5 - TIE))
        *value = s->rule == BY_MEAN ? value_of(mean) : commonest(s, centre);
    return SWE_OK;
}

swe_status swi_sample(sampler *s, footprint cell, double *value) {
    if (s->rule == BY_CENTRE) {
        const double pixel = pixel_under(s, cell.centre);
        if (!isnan(pixel)) *value = pixel;
        return SWE_OK;
    }
    cell.centre = snapped(cell.centre);
    for (size_t k = 0; k < cell.count; k++) {
        if (isnan(cell.corners[k].x)) return SWE_OK;
        cell.corners[k] = snapped(cell.corners[k]);
    }
    if (s->rule != AS_SURFACE) return sample_area(s, &cell, value);
    sample_surface(s, &cell, value);
    return SWE_OK;
}
