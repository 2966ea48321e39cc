#include "operator/high_order.h"

#include "core/error.h"
#include "core/memory.h"

/* While they are reconstructed, the strips of level and discharges hold the waves' strengths. */
enum { OF_SLOW_WAVE = OF_LEVEL, OF_FAST_WAVE = OF_NORMAL, OF_SHEAR_WAVE = OF_TANGENTIAL };

/* The characteristic variables of the cell's own water, all in metres: (Δη, Δq) = Σ α (1, u ∓ c).
 * Two waves that cross then have a smooth stencil each. In a lake they are all zero. */
KERNEL(split_into_waves, (high_order_strip * w, size_t k), (w, k)) {
    FOR_EACH (i, w->count) {
        const double level = w->difference[OF_LEVEL][k][i], per_celerity = 1 / w->celerity[i];
        const double excess = (w->difference[OF_NORMAL][k][i] - w->u[i] * level) * per_celerity,
                     deeper = level - w->difference[OF_BED][k][i];
        w->difference[OF_SLOW_WAVE][k][i] = 0.5 * (level - excess);
        w->difference[OF_FAST_WAVE][k][i] = 0.5 * (level + excess);
        w->difference[OF_SHEAR_WAVE][k][i] =
            (w->difference[OF_TANGENTIAL][k][i] - w->v[i] * deeper) * per_celerity;
    }
}

/* Turns the waves' slopes into the changes towards a face. The share fades out before a face runs
 * dry, and before its velocity leaves the cell's by more than a wave could make it. */
KERNEL(join_waves, (high_order_strip * w, double gravity, int face), (w, gravity, face)) {
    const double half = face == BACK_FACE ? -0.5 : 0.5;
    FOR_EACH (i, w->count) {
        const double bed = half * w->to_face[OF_BED][face][i], c = w->celerity[i];
        const double slow = half * w->to_face[OF_SLOW_WAVE][face][i],
                     fast = half * w->to_face[OF_FAST_WAVE][face][i],
                     shear = half * w->to_face[OF_SHEAR_WAVE][face][i];
        const double level = slow + fast, deeper = level - bed;
        const double normal = w->u[i] * level + c * (fast - slow);
        w->to_face[OF_BED][face][i] = bed;
        w->to_face[OF_LEVEL][face][i] = level;
        w->to_face[OF_NORMAL][face][i] = normal;
        w->to_face[OF_TANGENTIAL][face][i] = w->v[i] * deeper + c * shear;

        const double faster = fabs(normal - w->u[i] * deeper) * gravity / (c * c * c);
        w->share[i] =
            lesser(w->share[i], lesser(fade(fabs(deeper) / w->depth[i], SMOOTH_FACE_DEPTH),
                                       fade(faster, SMOOTH_FACE_VELOCITY)));
    }
}

/* A variable in a cell, as Σ a_n P_n with Legendre's polynomials. */
typedef struct {
    double across; /* from face to face */
    double sag;    /* a₂ + a₄ + …: the mean of the two faces, less that of the cell */
    double third, fourth, fifth;
} profile;

/* The higher terms come from central differences of the means. They are too small to ring. */
INLINE profile profile_of(const high_order_strip *w, size_t variable, size_t i, int radius,
                          double sag) {
    const double back = w->to_face[variable][BACK_FACE][i],
                 front = w->to_face[variable][FRONT_FACE][i];
    profile p = {.across = front - back, .sag = sag * (front + back)};
    double even[3] = {0}, odd[3] = {0};
    for (int n = 0; n < 3 && n < radius; n++) {
        double ahead = w->difference[variable][radius + n][i],
               behind = w->difference[variable][radius - 1 - n][i];
        if (variable == OF_LEVEL) {
            ahead += w->difference[OF_FAST_WAVE][radius + n][i];
            behind += w->difference[OF_FAST_WAVE][radius - 1 - n][i];
        }
        odd[n] = 0.5 * (ahead + behind);
        even[n] = ahead - behind;
    }
    if (radius < 2) return p;
    const double fifth_difference = radius > 2 ? odd[2] - 3 * odd[1] + 2 * odd[0] : 0;
    p.third = (odd[1] - odd[0]) * (1.0 / 120) - fifth_difference * (1.0 / 432);
    p.fourth = (even[1] - 3 * even[0]) * (1.0 / 1680);
    p.fifth = fifth_difference * (1.0 / 30240);
    return p;
}

INLINE double cross_terms(profile a, profile b) {
    return (a.across - 2 * (a.third + a.fifth)) * b.sag + 2 * a.third * b.fourth;
}

/* The curvature force is 2 Σ (η_m z_n − z_m η_n) over odd m below even n. So it is nothing in a
 * lake, and on a flat bed, where momentum must be conserved. With parabolas it is Simpson's
 * rule. */
static void find_curvature_forces(const swe_reconstruction *method, high_order_strip *w) {
    const bool has_points = method->traits & SWE_POINT_VALUES;
    const double sag = has_points ? 1.0 / 3 : 0.5;
    const int radius = has_points ? 0 : method->radius;
    for (size_t i = 0; i < w->count; i++) {
        const profile level = profile_of(w, OF_LEVEL, i, radius, sag),
                      bed = profile_of(w, OF_BED, i, radius, sag);
        w->curvature_force[i] = cross_terms(level, bed) - cross_terms(bed, level);
    }
}

static swe_status find_slopes(const numerics *with, size_t variable, high_order_strip *w) {
    const plugin *method = &with->scheme->part[RECONSTRUCTION];
    const plugin *limiter = &with->scheme->part[LIMITER];
    const double *differences[2 * MOST_RADIUS];
    for (int k = 0; k < 2 * MOST_RADIUS; k++) differences[k] = w->difference[variable][k];
    swe_reconstruction_batch batch = {BATCH_OF(swe_reconstruction_batch, with->isa, w->count),
                                      .differences = differences,
                                      .limiter = &limiter->limiter,
                                      .limiter_data = limiter->data,
                                      .lower = w->to_face[variable][BACK_FACE],
                                      .upper = w->to_face[variable][FRONT_FACE],
                                      .scale = w->depth};
    method->reconstruction.reconstruct(method->data, &batch);
    return slot_outcome("reconstruction", method, batch.status);
}

swe_status swi_reconstruct_high_order(const numerics *with, size_t variables, high_order_strip *w) {
    const swe_reconstruction *method = &with->scheme->part[RECONSTRUCTION].reconstruction;
    if (w->count == 0) return SWE_OK;
    for (size_t k = 0; k < 2 * (size_t)method->radius; k++) split_into_waves(with->isa, w, k);
    for (size_t n = 0; n < variables; n++) TRY(find_slopes(with, n, w));
    for (int face = BACK_FACE; face < LINE_FACES; face++)
        join_waves(with->isa, w, with->gravity, face);
    find_curvature_forces(method, w);
    return SWE_OK;
}

/* The ghost cells behind a wall. Padé's coupling falls by 22 a cell, so to 1e-11 over these. */
enum { IMAGE_CELLS = 8 };

enum { FLUXES, SHARES, CORRECTED, PLUGIN_WORK, WORK_ARRAYS = PLUGIN_WORK + 4 };

static size_t room_for(size_t cells) { return cells + 2 * (size_t)IMAGE_CELLS + 1; }

swe_status swi_prepare_lines(size_t workers, size_t cells, compact_line **lines, size_t *count) {
    const size_t room = room_for(cells), doubles = (3 + WORK_ARRAYS) * room;
    if (workers <= *count) return SWE_OK;
    compact_line *made =
        swi_allocate(workers, sizeof *made + doubles * sizeof(double) + room * sizeof(size_t));
    if (!made) return SWE_NO_MEMORY;
    double *values = (double *)(made + workers);
    size_t *numbers = (size_t *)(values + workers * doubles);
    for (size_t k = 0; k < workers; k++, values += doubles)
        made[k] = (compact_line){.cell = numbers + k * room,
                                 .share = values,
                                 .net = values + room,
                                 .correction = values + 2 * room,
                                 .work = values + 3 * room};
    free(*lines);
    *lines = made;
    *count = workers;
    return SWE_OK;
}

typedef struct {
    double net, share;
} line_cell;

/* A cell of the line, or of what lies beyond its ends. */
static line_cell cell_at(const compact_line *line, ptrdiff_t i, bool is_normal) {
    const ptrdiff_t count = (ptrdiff_t)line->count;
    double sign = 1;
    while (i < 0 || i >= count) {
        const line_end end = line->ends[i < 0 ? BACK_FACE : FRONT_FACE];
        if (end == LINE_STOPS) return (line_cell){0};
        if (end == LINE_GOES_ON) i += i < 0 ? count : -count;
        else {
            i = (i < 0 ? 0 : 2 * count) - 1 - i;
            sign = is_normal ? -sign : sign;
        }
    }
    return (line_cell){sign * line->net[i], line->share[i]};
}

swe_status swi_correct_line(const numerics *with, const compact_line *line, bool is_normal) {
    const size_t before = line->ends[BACK_FACE] == LINE_MIRRORS ? IMAGE_CELLS : 0,
                 after = line->ends[FRONT_FACE] == LINE_MIRRORS ? IMAGE_CELLS : 0,
                 faces = before + line->count + after + 1;
    double *flux = line->work + FLUXES * faces, *share = line->work + SHARES * faces,
           *corrected = line->work + CORRECTED * faces;
    line_cell behind = cell_at(line, -1 - (ptrdiff_t)before, is_normal);
    for (size_t j = 0; j < faces; j++) {
        const line_cell ahead = cell_at(line, (ptrdiff_t)j - (ptrdiff_t)before, is_normal);
        flux[j] = j > 0 ? flux[j - 1] + behind.net : 0;
        share[j] = lesser(behind.share, ahead.share);
        behind = ahead;
    }
    const plugin *method = &with->scheme->part[RECONSTRUCTION];
    swe_line_batch batch = {.size = sizeof batch,
                            .status = SWE_UNFINISHED,
                            .periodic = line->ends[BACK_FACE] == LINE_GOES_ON,
                            .count = faces,
                            .flux = flux,
                            .share = share,
                            .corrected = corrected,
                            .work = line->work + PLUGIN_WORK * faces};
    method->reconstruction.correct_line(method->data, &batch);
    TRY(slot_outcome("reconstruction", method, batch.status));

    for (size_t j = 0; j <= line->count; j++)
        line->correction[j] = share[before + j] > 0 ? corrected[before + j] - flux[before + j] : 0;
    if (batch.periodic) line->correction[line->count] = line->correction[0];
    if (before > 0 && !is_normal) line->correction[0] = 0;
    if (after > 0 && !is_normal) line->correction[line->count] = 0;
    return SWE_OK;
}
