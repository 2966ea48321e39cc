#include "records/pixels/surface.h"

#include "physics/thresholds.h"

/* Runoff on pixels of 1 m is thinner (m), even in a cloudburst. Larger ones have longer slopes. */
#define DEEPEST_SHEET 0.02
#define LOWEST_DAM 0.25   /* m: water before a higher sill is a pool, however far it falls beyond */
#define VOLUME_SLACK 1e-4 /* as a share */

ground_pixel swi_ground_pixel(const raster *grid, const pixel_window *window, size_t at) {
    const pixel_source *pixels = &grid->subgrid->pixels;
    const size_t owner = window->map.owner[at], row = window->rows.first + at / window->columns;
    const size_t owner_row = owner / grid->columns;
    const double x = ((double)(at % window->columns) + 0.5) * pixels->dx / grid->dx,
                 y = ((double)row + 0.5) * pixels->dy / grid->dy;
    return (ground_pixel){x - (double)(owner % grid->columns) - 0.5,
                          y - (double)owner_row - 0.5,
                          window->map.bed[at],
                          window->map.pass[at],
                          window->roughness ? window->roughness[at] : 1,
                          window->runoff ? window->runoff[at] : 0};
}

double swi_conveyance_of(const ground_pixel *pixel, double level, double sheet) {
    const double smoothest = 0.005, depth = greater(level - pixel->pass, sheet * pixel->runoff);
    return depth > DRY_DEPTH
               ? depth * inverse_cube_root(depth) / greater(pixel->roughness, smoothest)
               : 0;
}

typedef struct {
    double level, depth; /* of the flat water that the solver sees */
    double mean;         /* the depth if it were spread over all its pixels */
} flat_water;

static flat_water water_in(const cell_masses *masses, size_t cell) {
    const swe_mesh *mesh = &masses->grid->mesh;
    const subgrid *tables = masses->grid->subgrid;
    const double mass = masses->mass(masses->context, cell);
    const double depth = mass > 0 ? depth_of_mass(mesh, cell, mass) : 0;
    return (flat_water){mesh->bed[cell] + depth, depth,
                        tables->is_plain ? mass : mass / tables->cells[cell].cover};
}

static size_t neighbour_of(const raster *grid, size_t cell, size_t side) {
    const size_t column = cell % grid->columns, row = cell / grid->columns;
    const bool is_last[SIDES] = {column == 0, column + 1 == grid->columns, row == 0,
                                 row + 1 == grid->rows};
    const size_t beyond[SIDES] = {cell - 1, cell + 1, cell - grid->columns, cell + grid->columns};
    return !is_last[side] && grid->mesh.active[beyond[side]] ? beyond[side] : NO_CELL;
}

/* Two waters have one surface over a sill that is drowned, or that is low in the upper one, as in a
 * steep stream. They have not where one spills over a bank. */
static double joining_of(flat_water a, flat_water b, double sill) {
    if (a.depth <= DRY_DEPTH || b.depth <= DRY_DEPTH || isinf(sill)) return 0;
    const flat_water upper = a.level > b.level ? a : b, lower = a.level > b.level ? b : a;
    const double drowned = (lower.level - sill) / (upper.level - lower.level + TINY);
    return clamp(greater(drowned, 4 * (upper.level - sill) / upper.depth - 1), 0, 1);
}

/* The MC limiter between two neighbours that can be trusted, and one-sided beside one. */
static double limited_rise(const double jumps[2], const double trust[2]) {
    const double a = jumps[0], b = jumps[1];
    const double limited =
        a * b > 0 ? copysign(lesser(2 * lesser(fabs(a), fabs(b)), fabs(a + b) / 2), a) : 0;
    return trust[0] * trust[1] * limited + trust[0] * (1 - trust[1]) * a +
           trust[1] * (1 - trust[0]) * b;
}

/* Towards dry ground uphill, the water must thin out. So it rises by at most half what the bed
 * does.
 */
static double rise_to_shore(double rise, double bed_rise, const bool is_dry[2]) {
    return rise * bed_rise > 0 && is_dry[rise > 0]
               ? copysign(lesser(fabs(rise), fabs(bed_rise) / 2), rise)
               : rise;
}

/* A bank that is no higher than the head over it is only rough ground. */
static void note_spill(const subgrid_face *face, double level, size_t side, bank_spill *spill) {
    const double over = level - face->sill, head = lesser(over, face->bank - over);
    if (face->bank > 0 && head > spill->head) *spill = (bank_spill){face->sill, head, side};
}

/* A neighbour with far less water says nothing of the slope. The water is a sheet where it falls
 * from one cell to the next by half its depth. Returns twice the least mean depth among them. */
static double survey_neighbours(const cell_masses *masses, size_t cell, unsigned cuts,
                                flat_water own, cell_surface *surface) {
    const raster *grid = masses->grid;
    double jumps[SIDES] = {0}, trust[SIDES] = {0}, fall = 0, least = 2 * own.mean;
    bool is_dry[SIDES] = {0};
    for (size_t side = 0; side < SIDES; side++) {
        const size_t next = neighbour_of(grid, cell, side);
        if (next == NO_CELL || cuts & 1U << side) continue;
        const flat_water beyond = water_in(masses, next);
        const double sill = grid->subgrid->is_plain
                                ? greater(grid->mesh.bed[cell], grid->mesh.bed[next])
                                : face_of_cell(grid, cell, side)->sill;
        if (!grid->subgrid->is_plain && beyond.depth > DRY_DEPTH && beyond.level > own.level)
            note_spill(face_of_cell(grid, cell, side), beyond.level, side, &surface->spill);
        is_dry[side] = beyond.depth <= DRY_DEPTH;
        const double likeness = lesser(3 * beyond.mean / own.mean, 1);
        surface->joins[side] = joining_of(own, beyond, sill);
        trust[side] = surface->joins[side] * likeness * likeness;
        jumps[side] = (side % 2 ? 1 : -1) * (beyond.level - own.level);
        if (sill - grid->mesh.bed[cell] < LOWEST_DAM)
            fall = greater(fall, own.level - greater(beyond.level, sill - own.depth));
        least = lesser(least, 2 * beyond.mean);
    }
    for (size_t axis = 0; axis < 2; axis++)
        surface->rise[axis] =
            rise_to_shore(limited_rise(jumps + 2 * axis, trust + 2 * axis),
                          grid->subgrid->cells[cell].slope[axis] * (axis ? grid->dy : grid->dx),
                          is_dry + 2 * axis);
    fall = greater(fall, fabs(surface->rise[0]) + fabs(surface->rise[1]));
    surface->sheet_share = clamp(2.5 * fall / own.depth - 0.25, 0, 1);
    return least;
}

/* A sheet holds the cell's mean depth, or what its neighbours allow. Even a pool's banks have some,
 * if a neighbour has little water. */
static double sheet_of(const raster *grid, double share, double least, double mean, double runoff) {
    const double deepest = DEEPEST_SHEET * sqrt(greater(grid->subgrid->pixels.dx, 1));
    const double allowed = least / runoff;
    const double on_banks = greater(lesser(allowed, 4 * deepest - allowed), 0) / 4;
    return lesser(greater(share * lesser(allowed, deepest), on_banks), mean / runoff);
}

typedef struct {
    double depths, wet; /* the sum over the pixels, and the count of those under the plane */
    double growth;      /* of that sum with the plane's level */
    double deepest;
} pixel_sum;

static pixel_sum sum_under(const cell_surface *surface, const ground_pixel *ground, size_t count) {
    pixel_sum sum = {0};
    for (const ground_pixel *p = ground; p < ground + count; p++) {
        const double level = plane_at(surface, p->x, p->y);
        const double depth = depth_under(p, level, surface->sheet);
        sum.depths += depth;
        if (depth <= surface->sheet * p->runoff) continue;
        sum.wet++;
        sum.growth += level - p->pass < FILLING_RISE ? 1 + (p->pass - p->bed) / FILLING_RISE : 1;
        sum.deepest = greater(sum.deepest, depth);
    }
    return sum;
}

/* The sum of the depths that a spill adds to a pool's. */
static double spilling_over(const cell_surface *pool, bank_spill spill, const cell_ground *owned) {
    double sum = 0;
    for (const ground_pixel *p = owned->pixels; spill.head > 0 && p < owned->pixels + owned->count;
         p++)
        sum += greater(0, depth_of_spill(p, spill) - depth_under(p, plane_at(pool, p->x, p->y), 0));
    return sum;
}

/* Newton's method, and bisection where that leaves the bracket. */
static pixel_sum settle_plane(cell_surface *surface, const ground_pixel *ground, size_t count,
                              double wanted) {
    enum { MOST_TRIES = 40 };
    pixel_sum sum = sum_under(surface, ground, count);
    double low = INFINITY;
    for (const ground_pixel *p = ground; p < ground + count; p++)
        low = lesser(low, p->pass - (plane_at(surface, p->x, p->y) - surface->level));
    double high = low + 2 * wanted;
    for (int tries = 0; tries < MOST_TRIES && fabs(sum.depths - wanted) > VOLUME_SLACK * wanted;
         tries++) {
        if (sum.depths > wanted) high = lesser(high, surface->level);
        else low = greater(low, surface->level);
        const double next = surface->level + (wanted - sum.depths) / greater(sum.growth, TINY);
        surface->level = next > low && next < high ? next : (low + high) / 2;
        sum = sum_under(surface, ground, count);
    }
    return sum;
}

/* A pool keeps the volume that its level has on these pixels, so that a lake is mapped at just its
 * level. A sheet keeps the cell's mass, with any spill that feeds it. A plain cell's level is that
 * over its centre. */
cell_surface swi_fit_surface(const cell_masses *masses, size_t cell, const cell_ground *owned,
                             bool with_conveyance) {
    const ground_pixel *ground = owned->pixels;
    const size_t count = owned->count;
    const flat_water own = water_in(masses, cell);
    if (own.depth <= DRY_DEPTH || count == 0) return (cell_surface){.level = -INFINITY};
    cell_surface surface = {.level = own.level}, pool = surface;
    const double least =
        masses->is_alone ? 0 : survey_neighbours(masses, cell, owned->cuts, own, &surface);
    double runoff = TINY;
    for (size_t k = 0; masses->has_rained && k < count; k++) runoff += ground[k].runoff;
    if (masses->has_rained)
        surface.sheet =
            sheet_of(masses->grid, surface.sheet_share, least, own.mean, runoff / (double)count);
    if (masses->grid->subgrid->is_plain) memcpy(pool.rise, surface.rise, sizeof pool.rise);
    const double share = surface.sheet_share, pixels = (double)count;
    const double running =
        greater(0, own.mean * pixels - spilling_over(&pool, surface.spill, owned));
    const double wanted = (1 - share) * sum_under(&pool, ground, count).depths + share * running;
    if (wanted > (1 + VOLUME_SLACK) * surface.sheet * runoff) {
        const pixel_sum sum = settle_plane(&surface, ground, count, wanted);
        surface.deepest = sum.deepest;
        surface.wet = sum.wet / pixels;
    }
    if (surface.wet == 0) surface.level = -INFINITY;
    double flow = 0, depths = TINY;
    for (const ground_pixel *p = ground; with_conveyance && p < ground + count; p++) {
        const double level = plane_at(&surface, p->x, p->y);
        depths += depth_under(p, level, surface.sheet);
        flow += depth_under(p, level, surface.sheet) * swi_conveyance_of(p, level, surface.sheet);
    }
    surface.conveyance = flow / depths;
    surface.narrowest =
        depths / lesser(masses->grid->subgrid->ratio[0], masses->grid->subgrid->ratio[1]);
    return surface;
}
