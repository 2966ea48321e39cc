/* Two profiles are taken inwards from each face: one along its normal, and one that seeks the
 * lowest ground. Slopes are medians, so a road, a pit or a bump does not count. */
#include "mesh/valley.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "mesh/edge.h"
#include "mesh/raster.h"

#include <stddef.h>

enum { FACES_AT_ONCE = 64, NEAR_POINTS = 8, FEWEST_POINTS = 32, WIDEST_GAP = 8 };

/* No river is flatter. */
#define LEAST_SLOPE 1e-5

/* A slope is "even" if its standard error is below the first fraction of it, and "plain"
 * (significant) if it exceeds the second multiple of that error. */
#define EVEN_FALL 0.05
#define PLAIN_FALL 1.5

/* Two slopes are alike if they differ by less than this share. */
#define ALIKE 0.15

/* A point of the ground. All is zero where there is no cell, or another process has it. */
typedef struct {
    double is_found, x, y, bed;
} sounding;

static sounding sound_cell(const swe_mesh *mesh, size_t cell) {
    if (cell == NO_CELL || !owns(mesh, cell) || !mesh->active[cell]) return (sounding){0};
    sounding found = {.is_found = 1, .bed = mesh->bed[cell]};
    mesh->kind->centre(mesh, cell, &found.x, &found.y);
    return found;
}

/* The sums that give the plane which best fits some points round a cell's centre. */
typedef struct {
    double xx, xy, yy, xz, yz;
} plane_fit;

static void add_neighbours(const swe_mesh *mesh, size_t cell, sounding centre, int rings,
                           plane_fit *fit) {
    cell_side sides[MOST_SIDES], beyond[MOST_SIDES];
    for (size_t k = 0, count = mesh->kind->sides(mesh, cell, sides); k < count; k++) {
        if (sides[k].neighbour == NO_CELL) continue;
        const size_t more = rings > 1 ? mesh->kind->sides(mesh, sides[k].neighbour, beyond) : 0;
        for (size_t n = 0; n <= more; n++) {
            const sounding at =
                sound_cell(mesh, n < more ? beyond[n].neighbour : sides[k].neighbour);
            const double x = at.is_found * (at.x - centre.x), y = at.is_found * (at.y - centre.y),
                         z = at.bed - centre.bed;
            *fit = (plane_fit){fit->xx + x * x, fit->xy + x * y, fit->yy + y * y, fit->xz + x * z,
                               fit->yz + y * z};
        }
    }
}

/* A cell's centre may lie off the line of a profile, so the ground is read from its plane. */
static sounding sound_point(const swe_mesh *mesh, bool is_oblique, size_t cell, double x,
                            double y) {
    const sounding centre = sound_cell(mesh, cell);
    if (centre.is_found != 0 && is_oblique && swi_as_raster(mesh)) {
        const plane_xy way = {x - centre.x, y - centre.y};
        return (sounding){1, x, y, centre.bed + dot_of(swi_bed_gradient(mesh, cell), way)};
    }
    for (int rings = 1;
         rings <= 2 && centre.is_found != 0 && dimensions_of(mesh) == 2 && !swi_as_raster(mesh);
         rings++) {
        plane_fit f = {0};
        add_neighbours(mesh, cell, centre, rings, &f);
        const double determinant = f.xx * f.yy - f.xy * f.xy, trace = f.xx + f.yy;
        if (determinant <= 1e-3 * trace * trace) continue;
        const double rise = (x - centre.x) * (f.yy * f.xz - f.xy * f.yz) +
                            (y - centre.y) * (f.xx * f.yz - f.xy * f.xz);
        return (sounding){1, x, y, centre.bed + rise / determinant};
    }
    return centre;
}

typedef struct {
    size_t count;
    double inwards[MOST_STRIDES], across[MOST_STRIDES], bed[MOST_STRIDES];
} profile;

typedef struct {
    const boundary_face *face;
    valley *found;
    sounding origin;
    profile normal, thalweg;
    double aside; /* how far the thalweg has strayed, in widths of the face */
} walk;

/* The normal's own point, and those on the thalweg's line and to each side of it. */
enum { ON_NORMAL, AHEAD, TO_LEFT, TO_RIGHT, PROBES };

static void find_point(const walk *w, double strides, double aside, double *x, double *y) {
    const boundary_face *face = w->face;
    const double inwards = strides * face->stride,
                 across = aside * (face->is_stepped ? face->stride : face->width);
    *x = w->origin.x - inwards * face->normal_x - across * face->normal_y;
    *y = w->origin.y - inwards * face->normal_y + across * face->normal_x;
}

/* The normal of a face in an acute corner may leave the mesh at once, so its first point is read
 * from the face's own cell. */
static void probe(const swe_mesh *mesh, const walk *w, size_t strides, sounding *found) {
    const double aside[PROBES] = {0, w->aside, w->aside + 1, w->aside - 1};
    for (size_t n = 0; n < PROBES; n++) {
        double x = 0, y = 0;
        find_point(w, (double)strides, aside[n], &x, &y);
        const size_t cell =
            aside[n] != 0 && dimensions_of(mesh) == 1 ? NO_CELL : mesh->kind->locate(mesh, x, y);
        const bool is_in_corner = cell == NO_CELL && strides == 1 && w->face->is_skewed;
        found[n] = n == ON_NORMAL ? sound_point(mesh, w->face->is_stepped,
                                                is_in_corner ? w->face->cell : cell, x, y)
                                  : sound_cell(mesh, cell);
    }
}

static void append(const walk *w, profile *to, sounding at) {
    const double x = at.x - w->origin.x, y = at.y - w->origin.y;
    const double inwards = -x * w->face->normal_x - y * w->face->normal_y;
    if (to->count > 0 && inwards <= to->inwards[to->count - 1] + 0.01 * w->face->stride) return;
    to->inwards[to->count] = inwards;
    to->across[to->count] = y * w->face->normal_x - x * w->face->normal_y;
    to->bed[to->count++] = at.bed;
}

static double height_of(sounding at) { return at.is_found != 0 ? at.bed : INFINITY; }

/* The thalweg has only the points that lie in a trough. Returns whether there was any ground. */
static bool take_stride(walk *w, const sounding *found) {
    const double ahead = height_of(found[AHEAD]), left = height_of(found[TO_LEFT]),
                 right = height_of(found[TO_RIGHT]);
    if (found[ON_NORMAL].is_found != 0) append(w, &w->normal, found[ON_NORMAL]);
    if (lesser(left, right) < ahead) w->aside += left < right ? 1 : -1;
    else if (isfinite(ahead)) append(w, &w->thalweg, found[AHEAD]);
    return isfinite(lesser(lesser(left, right), lesser(ahead, height_of(found[ON_NORMAL]))));
}

/* Within a collective phase. */
static void walk_inwards(const swe_mesh *mesh, walk *walks, size_t count) {
    sounding found[FACES_AT_ONCE][PROBES];
    for (size_t strides = 0, gap = 0; strides < MOST_STRIDES && gap < WIDEST_GAP; strides++) {
        for (size_t k = 0; k < count; k++) probe(mesh, &walks[k], strides, found[k]);
        swi_team_merge(mesh->team, found, count * sizeof *found / sizeof(double));
        gap++;
        for (size_t k = 0; k < count; k++)
            if (take_stride(&walks[k], found[k])) gap = 0;
    }
}

/* By Hoare's selection. */
double swi_median(double *values, size_t count) {
    const ptrdiff_t middle = (ptrdiff_t)(count - 1) / 2;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
        const double pivot = values[middle];
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (i < high && values[i] < pivot) i++;
            while (j > low && pivot < values[j]) j--;
            if (i > j) break;
            const double swapped = values[i];
            values[i++] = values[j];
            values[j--] = swapped;
        }
        if (j < middle) low = i;
        if (middle < i) high = j;
    }
    return values[middle];
}

/* The means of runs of a profile's first points, which keep a fit's cost and its noise low. */
typedef struct {
    size_t count;
    double inwards[FEWEST_POINTS], across[FEWEST_POINTS], bed[FEWEST_POINTS];
} outline;

static outline outline_of(const profile *p, size_t points) {
    outline made = {.count = points < FEWEST_POINTS ? points : FEWEST_POINTS};
    for (size_t k = 0; k < made.count; k++) {
        const size_t first = k * points / made.count, end = (k + 1) * points / made.count;
        for (size_t n = first; n < end; n++) {
            made.inwards[k] += p->inwards[n] / (double)(end - first);
            made.across[k] += p->across[n] / (double)(end - first);
            made.bed[k] += (p->bed[n] - p->bed[0]) / (double)(end - first);
        }
    }
    return made;
}

typedef struct {
    double slope, error;
} trend;

/* The line of Theil and Sen, whose slope is the median of those between all pairs of points. Its
 * standard error is that of least squares, from the median residual. */
static trend trend_of(const outline *o) {
    if (o->count < 2) return (trend){0};
    double values[FEWEST_POINTS * (FEWEST_POINTS - 1) / 2] = {0};
    size_t pairs = 0;
    for (size_t k = 1; k < o->count; k++)
        for (size_t n = 0; n < k; n++)
            values[pairs++] = (o->bed[k] - o->bed[n]) / (o->inwards[k] - o->inwards[n]);
    const double slope = swi_median(values, pairs);
    for (size_t k = 0; k < o->count; k++) values[k] = o->bed[k] - slope * o->inwards[k];
    const double middle = swi_median(values, o->count);
    for (size_t k = 0; k < o->count; k++) values[k] = fabs(values[k] - middle);
    const double deviation = 1.48 * swi_median(values, o->count);
    return (trend){slope, deviation * sqrt(12 / (double)o->count) /
                              (o->inwards[o->count - 1] - o->inwards[0])};
}

/* Water runs down a winding thalweg by the slope along its length. Of that, the part cos θ acts
 * along the normal, where θ is the angle of the whole. */
static double share_along_normal(const outline *o) {
    const size_t last = o->count - 1, lag = last < 8 ? 1 : 2;
    const double inwards = o->inwards[last] - o->inwards[0],
                 across = o->across[last] - o->across[0];
    double length = 0, reach = 0;
    for (size_t k = lag; k <= last; k++) {
        const double a = o->inwards[k] - o->inwards[k - lag], b = o->across[k] - o->across[k - lag];
        length += sqrt(a * a + b * b);
        reach += a;
    }
    return reach / length * inwards / sqrt(inwards * inwards + across * across);
}

/* Of the shortest stretch that falls evenly, or else of the one that falls most plainly, or else of
 * the whole. */
static trend best_trend(const profile *p, bool winds) {
    trend best = {0};
    for (size_t most = FEWEST_POINTS;; most *= 2) {
        const outline o = outline_of(p, most < p->count ? most : p->count);
        trend found = trend_of(&o);
        const double share = winds ? share_along_normal(&o) : 1;
        found = (trend){share * found.slope, share * found.error};
        if (found.slope > LEAST_SLOPE && found.error <= EVEN_FALL * found.slope) return found;
        if (best.slope <= 3 * best.error || found.slope * best.error > best.slope * found.error)
            best = found;
        if (most >= p->count) return best;
    }
}

static bool is_plain(trend t) { return t.slope > greater(LEAST_SLOPE, PLAIN_FALL * t.error); }

/* The normal's profile is exact on a plane. But it climbs the side of a valley that bends, or that
 * meets the boundary at an angle, and then the thalweg's counts. */
static valley valley_of(const walk *w) {
    const profile *normal = &w->normal;
    const outline near =
        outline_of(normal, normal->count < NEAR_POINTS ? normal->count : NEAR_POINTS);
    trend whole = best_trend(normal, false);
    if (w->thalweg.count >= NEAR_POINTS && 4 * w->thalweg.count >= normal->count) {
        const trend lowest = best_trend(&w->thalweg, true);
        if (is_plain(lowest) &&
            fabs(lowest.slope - whole.slope) > ALIKE * lowest.slope + lowest.error)
            whole = lowest;
    }
    const double near_slope = greater(0, trend_of(&near).slope);
    return (valley){.fitted = whole.slope,
                    .error = whole.error,
                    .near_slope = near_slope,
                    .near_fall = near_slope * near.inwards[near.count - 1],
                    .length = normal->inwards[normal->count - 1] + w->face->stride};
}

typedef struct {
    size_t stretch, face;
} pooled_face;

static int by_stretch_and_face(const void *a, const void *b) {
    const pooled_face *one = a, *other = b;
    return one->stretch != other->stretch ? compare_sizes(one->stretch, other->stretch)
                                          : compare_sizes(one->face, other->face);
}

/* On rough ground one profile's slope is uncertain. If it does not differ significantly from the
 * median over its stretch of the boundary, the face takes that median, which is far better known.
 */
static void pool_stretch(const boundary_face *all, const pooled_face *faces, size_t count,
                         double *values, valley *found) {
    double breadth = 0;
    for (size_t k = 0; k < count; k++) {
        values[k] = found[faces[k].face].fitted;
        breadth += all[faces[k].face].width;
    }
    const double common = swi_median(values, count);
    for (size_t k = 0; k < count; k++) {
        valley *v = &found[faces[k].face];
        trend own = {v->fitted, v->error};
        if (own.error > EVEN_FALL * own.slope && fabs(own.slope - common) < 3 * own.error)
            own = (trend){common, own.error / sqrt(lesser((double)count, 9))};
        v->slope = is_plain(own) ? own.slope : 0;
        v->breadth = breadth;
    }
}

static swe_status pool_slopes(const boundary_face *all, const size_t *faces, size_t count,
                              valley *found) {
    SCRATCH(double, values, count);
    SCRATCH(pooled_face, sorted, count);
    for (size_t k = 0; k < count; k++) sorted[k] = (pooled_face){all[faces[k]].side, faces[k]};
    qsort(sorted, count, sizeof *sorted, by_stretch_and_face);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && sorted[end].stretch == sorted[first].stretch) end++;
        pool_stretch(all, sorted + first, end - first, values, found);
    }
    return SWE_OK;
}

static swe_status survey_some(const swe_mesh *mesh, walk *walks, size_t count) {
    sounding origins[FACES_AT_ONCE];
    for (size_t k = 0; k < count; k++) origins[k] = sound_cell(mesh, walks[k].face->cell);
    TRY(swi_team_reduce(mesh->team, SWE_OK));
    swi_team_merge(mesh->team, origins, count * sizeof *origins / sizeof(double));
    for (size_t k = 0; k < count; k++) {
        walk *w = &walks[k];
        w->origin = origins[k];
        w->aside = 0;
        w->normal.count = w->thalweg.count = 0;
        append(w, &w->normal, w->origin);
    }
    walk_inwards(mesh, walks, count);
    TRY(swi_team_end_phase(mesh->team));
    for (size_t k = 0; k < count; k++) *walks[k].found = valley_of(&walks[k]);
    return SWE_OK;
}

swe_status swi_survey_valleys(const swe_mesh *mesh, const boundary_face *all, const size_t *faces,
                              size_t count, valley *found) {
    SCRATCH(walk, walks, count < FACES_AT_ONCE ? count : FACES_AT_ONCE);
    for (size_t next = 0; next < count;) {
        size_t taken = 0;
        for (; next < count && taken < FACES_AT_ONCE; next++) {
            if (found[faces[next]].length != 0) continue;
            walks[taken].face = &all[faces[next]];
            walks[taken++].found = &found[faces[next]];
        }
        if (taken > 0) TRY(survey_some(mesh, walks, taken));
    }
    return pool_slopes(all, faces, count, found);
}
