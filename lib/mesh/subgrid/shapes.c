/* From the pixels of a surveyed band to the shape of each cell, face and link. */
#include "core/error.h"
#include "mesh/subgrid/build.h"
#include "physics/limiters.h"

/* A pixel of no roughness conveys this many times more than its cell's mean. */
#define GREATEST_SMOOTHNESS 100

static double roughness_at(const band_survey *band, pixel_place at) {
    const size_t row = at.of[1] - band->first_pixel_row;
    return band->roughness ? band->roughness[row * band->terrain->pixels.columns + at.of[0]] : 0;
}

static double smoothness_of(double own, double mean) {
    return mean > 0 ? mean / greater(own, mean / GREATEST_SMOOTHNESS) : 1;
}

/* The bed's limited rise over a pixel. At the edge of the data it is that of the next one. */
static double rise_over(const band_survey *band, pixel_place at, size_t axis) {
    double bed[5];
    for (size_t k = 0; k < COUNT_OF(bed); k++)
        bed[k] = bed_of_pixel(band, at.of[0] + (axis == 0) * (k - 2), at.of[1] + axis * (k - 2));
    const double *z = bed + (isnan(bed[1]) ? 2 : isnan(bed[3]) ? 0 : 1);
    return isnan(z[0] + z[1] + z[2]) ? 0 : monotonised_central(z[1] - z[0], z[2] - z[1]);
}

/* Adds the pixels of a patch that have this owner to a cell's sums. A step's smoothness is its
 * roughness for now. */
static size_t add_pixels(const band_survey *band, const patch *p, size_t owner, bed_step *steps,
                         subgrid_cell *sums) {
    const subgrid *terrain = band->terrain;
    const double per_pixels = 1 / (terrain->ratio[0] * terrain->ratio[1]);
    size_t count = 0;
    for (size_t k = 0; p && k < p->count; k++) {
        if (p->owner[k] != owner || isinf(p->bed[k])) continue;
        const pixel_place at = place_of(p, k);
        const double bed = bed_at(band, at), roughness = roughness_at(band, at),
                     share = per_pixels * share_in_run(p->along[0], at.of[0] - p->along[0].first) *
                             share_in_run(p->along[1], at.of[1] - p->along[1].first);
        steps[count++] =
            (bed_step){bed, share, p->pass[k] - bed > p->least_bank ? p->pass[k] : bed, roughness};
        sums->cover += share;
        sums->roughness += share * roughness;
        sums->mean_bed += share * bed;
        sums->top = greater(sums->top, bed);
        sums->slope[0] += share * rise_over(band, at, 0) / terrain->pixels.dx;
        sums->slope[1] += share * rise_over(band, at, 1) / terrain->pixels.dy;
    }
    return count;
}

static section keep_rows(row_tables *t, size_t count) {
    t->used += count;
    return (section){count, t->rows + t->used - count};
}

/* Lists a cell's pixels as steps, and returns how many. */
static size_t gather_cell(const row_tables *t, size_t column, size_t row, subgrid_cell *cell) {
    const band_survey *band = t->band;
    *cell = (subgrid_cell){.top = -INFINITY};
    size_t count = add_pixels(band, patch_at(band, column, row), OWN_CELL, t->steps, cell);
    for (size_t side = WEST; side < NEIGHBOURS; side++)
        count += add_pixels(band, patch_beside(band, column, row, side), side ^ 1, t->steps + count,
                            cell);
    double *const means[] = {&cell->roughness, &cell->mean_bed, cell->slope, cell->slope + 1};
    for (size_t k = 0; k < COUNT_OF(means); k++) *means[k] /= cell->cover;
    return count;
}

/* Water gathers in ground that lies this far below the mean (m). */
#define HOLLOW 0.2

/* It is nearly even over gentle ground, and soon all in a ditch. */
static double weight_of_hollow(double below_mean) {
    const double depth = greater(0, below_mean) / HOLLOW;
    return 1 + depth * depth * depth * depth;
}

static void find_water_offset(const subgrid *terrain, const patch *p, subgrid_cell *cell) {
    double total = TINY, moment[2] = {0};
    for (size_t k = 0; k < p->count; k++) {
        if (p->owner[k] != OWN_CELL || isinf(p->bed[k])) continue;
        const double hollow = weight_of_hollow(cell->mean_bed - p->pass[k]),
                     weight = hollow * hollow;
        total += weight;
        for (size_t axis = 0; axis < 2; axis++)
            moment[axis] += weight * ((double)place_of(p, k).of[axis] + 0.5 - p->along[axis].from);
    }
    for (size_t axis = 0; axis < 2; axis++)
        cell->water_offset[axis] =
            (float)clamp(moment[axis] / (total * terrain->ratio[axis]) - 0.5, -0.49, 0.49);
}

double swi_make_cell(row_tables *t, size_t column, subgrid_cell *cell) {
    static const storage_row flat = {.width = 1, .perimeter = 1};
    cell->rows = &flat, cell->row_count = 1;
    if (!patch_at(t->band, column, t->row)) return NAN;
    const size_t count = gather_cell(t, column, t->row, cell);
    if (t->band->terrain->is_plain) return cell->mean_bed;
    find_water_offset(t->band->terrain, patch_at(t->band, column, t->row), cell);
    for (size_t k = 0; k < count; k++)
        t->steps[k].smoothness = smoothness_of(t->steps[k].smoothness, cell->roughness);
    cell->rows = t->storage + t->stored;
    t->stored += cell->row_count = swi_fit_storage(t->steps, count, t->storage + t->stored);
    return t->steps[0].level;
}

static double width_of_line(const band_survey *band, const patch *p, size_t axis, size_t k) {
    return share_in_run(p->along[1 - axis], k) / band->terrain->ratio[1 - axis];
}

/* The last pixel with data on a line that runs to a side, or NO_CELL. */
static size_t last_on_line(const patch *p, size_t side, size_t k) {
    for (size_t inwards = 0; p && inwards < p->along[side / 2].count; inwards++)
        if (isfinite(p->bed[pixel_from_side(p, side, k, inwards)]))
            return pixel_from_side(p, side, k, inwards);
    return NO_CELL;
}

/* Adds the lines that end in one of two patches, the second of which lies further inwards. A step's
 * smoothness is its roughness for now. */
static size_t add_line_ends(const band_survey *band, const patch *const both[2], size_t which,
                            size_t side, bed_step *steps) {
    const patch *p = both[which];
    size_t count = 0;
    for (size_t k = 0; k < lines_to_side(both[0], side); k++) {
        const size_t at = last_on_line(p, side, k);
        if (at == NO_CELL || isinf(p->own_pass[at])) continue;
        if (which == 0 || last_on_line(both[0], side, k) == NO_CELL)
            steps[count++] = (bed_step){p->own_pass[at], width_of_line(band, p, side / 2, k),
                                        p->own_pass[at], roughness_at(band, place_of(p, at))};
    }
    return count;
}

/* An edge that is more oblique than this to a face is left to the faces of the other axis. */
#define LONGEST_EDGE 2.0

/* The secant of the edge's angle to a face, from a line that is fitted to the low ends of its lines
 * of pixels. `mean` is the level of those ends. */
static double secant_of_edge(const band_survey *band, const patch *const both[2], size_t side,
                             double mean) {
    const size_t axis = side / 2;
    const double size[] = {band->terrain->pixels.dx, band->terrain->pixels.dy};
    double total = TINY, x = 0, y = 0, xx = 0, xy = 0;
    for (size_t k = 0; k < lines_to_side(both[0], side); k++) {
        const patch *p = both[last_on_line(both[0], side, k) == NO_CELL];
        const size_t at = last_on_line(p, side, k);
        if (at == NO_CELL || isinf(p->own_pass[at])) continue;
        const double weight = weight_of_hollow(mean - p->own_pass[at]),
                     along = (double)k * size[1 - axis],
                     end = ((double)place_of(p, at).of[axis] - both[0]->along[axis].from) *
                           size[axis];
        total += weight, x += weight * along, y += weight * end;
        xx += weight * along * along, xy += weight * along * end;
    }
    const double slope = (xy - x * y / total) / greater(size[0] * size[1], xx - x * x / total);
    return lesser(LONGEST_EDGE, sqrt(1 + slope * slope));
}

/* A face on the model's edge has the last pixel with data on each line. Where the edge is oblique,
 * some lines end in the next cell inwards. The two cells then share the face by the low ground that
 * each has, so that a ditch has its way out. */
static subgrid_face outer_face(row_tables *t, size_t column, size_t row, size_t side) {
    const patch *const both[] = {patch_at(t->band, column, row),
                                 patch_beside(t->band, column, row, side ^ 1)};
    subgrid_cell cell;
    gather_cell(t, column, row, &cell);
    bed_step *steps = t->steps;
    const size_t own = add_line_ends(t->band, both, 0, side, steps),
                 count = own + add_line_ends(t->band, both, 1, side, steps + own);
    /* The seed's own line ends in a pixel that it reaches, unless no data divide the cell. */
    if (count == 0) return (subgrid_face){.sill = INFINITY};
    double mean = 0, weights[2] = {0}, lowest[] = {INFINITY, INFINITY};
    for (size_t k = 0; k < count; k++) mean += steps[k].level / (double)count;
    for (size_t k = 0; k < count; k++) {
        weights[k >= own] += steps[k].width * weight_of_hollow(mean - steps[k].level);
        lowest[k >= own] = lesser(lowest[k >= own], steps[k].level);
    }
    const double share = lowest[1] > lowest[0] + HOLLOW   ? 0
                         : lowest[0] > lowest[1] + HOLLOW ? 1
                                                          : weights[1] / (weights[0] + weights[1]);
    for (bed_step *s = steps; s < steps + count; s++) {
        s->smoothness = smoothness_of(s->smoothness, cell.roughness);
    }
    const size_t rows = swi_fit_section(steps, count, true, MOST_CELL_ROWS, t->rows + t->used);
    return (subgrid_face){.opening = keep_rows(t, rows),
                          .sill = steps[0].level,
                          .crest_share = (float)secant_of_edge(t->band, both, side, mean),
                          .set_back_share = (float)share,
                          .is_set_back = share > 0};
}

/* Where a pass is higher than both pixels there is no softer sill. */
static pixel_pair pair_between(const double beds[2], double between, double hard, double width) {
    return (pixel_pair){hard, hard > greater(beds[0], beds[1]) ? hard : lesser(hard, between),
                        width};
}

/* By Sobel's differences over 5 by 5 pixels, which smooth the steps of a thin bank. */
static void find_smooth_slope(const band_survey *band, pixel_place at, double slope[2]) {
    static const double smooth[] = {1, 4, 6, 4, 1}, differ[] = {-1, -2, 0, 2, 1};
    slope[0] = slope[1] = 0;
    for (size_t j = 0; j < COUNT_OF(smooth); j++)
        for (size_t i = 0; i < COUNT_OF(smooth); i++) {
            const double bed = bed_of_pixel(band, at.of[0] + i - 2, at.of[1] + j - 2);
            slope[0] += differ[i] * smooth[j] * bed;
            slope[1] += smooth[i] * differ[j] * bed;
        }
    slope[0] /= band->terrain->pixels.dx, slope[1] /= band->terrain->pixels.dy;
}

/* The faces along a bank at the angle θ are longer than it by |cos θ| + |sin θ|, which is
 * √(1 + |sin 2θ|). That sine comes from the structure tensor of the slopes in two cells. */
static double crest_share_of(const band_survey *band, const patch *const pair[2]) {
    double mixed = 0, all = TINY, s[2];
    for (size_t n = 0; n < 2; n++)
        for (size_t k = 0; k < pair[n]->count; k++) {
            find_smooth_slope(band, place_of(pair[n], k), s);
            if (!isnan(s[0])) mixed += 2 * s[0] * s[1], all += s[0] * s[0] + s[1] * s[1];
        }
    return 1 / sqrt(1 + fabs(mixed) / all);
}

swe_status swi_make_face(row_tables *t, size_t column, size_t axis, subgrid_face *face) {
    const band_survey *band = t->band;
    const patch *left = patch_beside(band, column, t->row, 2 * axis),
                *right = patch_at(band, column, t->row);
    *face = (subgrid_face){.sill = INFINITY};
    if (right && !left) *face = outer_face(t, column, t->row, 2 * axis);
    if (left && !right) *face = outer_face(t, column - (axis == 0), t->row - axis, 2 * axis + 1);
    size_t count = 0;
    for (size_t k = 0; left && right && k < lines_to_side(left, 2 * axis); k++) {
        const size_t l = pixel_from_side(left, 2 * axis + 1, k, 0),
                     r = pixel_from_side(right, 2 * axis, k, 0);
        const pixel_place from = place_of(left, l), to = place_of(right, r);
        const double beds[] = {left->bed[l], right->bed[r]},
                     hard = greater(left->own_pass[l], right->own_pass[r]),
                     stray = greater(left->pass[l], right->pass[r]);
        if (isinf(stray)) continue;
        const double half = 0.5 * (double)(to.of[axis] - from.of[axis]),
                     between = greater(beds[0] + half * rise_over(band, from, axis),
                                       beds[1] - half * rise_over(band, to, axis)),
                     width = width_of_line(band, left, axis, k);
        if (isfinite(hard)) t->pairs[count++] = pair_between(beds, between, hard, width);
        const size_t a = owner_in_whole(band->terrain, column - (axis == 0), t->row - axis,
                                        left->owner[l]),
                     b = owner_in_whole(band->terrain, column, t->row, right->owner[r]);
        if (a != b && stray < hard)
            APPEND(*t->strays, ((stray_pair){{a < b ? a : b, a < b ? b : a},
                                             axis,
                                             pair_between(beds, between, stray, width)}));
    }
    if (count == 0) return SWE_OK;
    swi_fit_opening(t->pairs, count, t->steps, face);
    face->bank = (float)bank_between(left, right, face->sill);
    if (face->bank > 0)
        face->crest_share = (float)crest_share_of(band, (const patch *[]){left, right});
    return SWE_OK;
}
