#include "hydraulics/conduits/stencils.h"

#include "mesh/ground.h"
#include "mesh/polyline.h"

/* A step takes about W / (2 n Δx) of the head from n cells, for barrels of width W. So a stencil
 * has this many times W Δx of area, and enough in any case for the flow towards it to be slow. */
#define AREA_IN_STRIPS 12.0
#define AREA_IN_SQUARES 3.0

/* It reaches so many widths, or at least so many cells. Lower ground is sought over so many cells
 * and the barrel's rise. */
#define REACH_IN_WIDTHS 5.0
#define REACH_IN_CELLS 1.5

/* Its beds lie within these shares of the rise above and below that at which the barrels open. */
#define HIGHEST_BED 0.5
#define LOWEST_BED 1.0

/* Ground that stands so many rises higher is a bank, and what lies behind it is left out. */
#define LOWEST_BANK 0.1

/* So is what lies behind a face whose sill is so many rises above both its cells. */
#define HIGHEST_SILL 0.25

/* In the search for lower ground, each cell's length of distance counts as this height (m). */
#define COST_OF_DISTANCE 0.05

/* A survey from the air misses the bottom of a ditch, and a cell's mean bed lies higher still. So
 * an invert may be this far below the ground (m), and further by a share of the relief in front of
 * the mouth. */
#define BURIAL 0.3
#define BURIAL_PER_RELIEF 0.5
#define DEEPEST_BURIAL 0.75

/* An end that is snapped to a levee's line lies this far out from it (m). */
#define CLEARANCE 0.01

typedef struct {
    stencil_cell own, beside[MOST_SIDES];
    double bank[MOST_SIDES]; /* how far each side's sill lies above both beds */
    double wet_share;        /* of its own cell, under half the barrel's rise */
    bool is_found, is_active, is_barred[MOST_SIDES];
    uint64_t count;
} neighbourhood;

static stencil_cell describe(const swe_mesh *mesh, size_t cell) {
    const plane_xy centre = swi_water_centre(mesh, cell);
    return (stencil_cell){cell + mesh->first_cell, place_on_map(&mesh->frame, centre.x, centre.y),
                          mesh->kind->cell_size(mesh, cell), mesh->bed[cell]};
}

static bool is_barred(const face_set *barred, size_t one, size_t other) {
    if (!barred) return false;
    const size_t lower = one < other ? one : other;
    const group_range groups = swi_groups_of_cells(barred, lower, lower + 1);
    for (size_t k = groups.first; k < groups.end; k++)
        if (pair_in(barred, k).other.cell == one + other - lower) return true;
    return false;
}

/* The process that owns the cell tells the others. */
static void survey(const stencil_search *s, size_t cell, neighbourhood *found) {
    const swe_mesh *mesh = s->mesh;
    memset(found, 0, sizeof *found);
    if (owns(mesh, cell)) {
        cell_side sides[MOST_SIDES];
        found->is_found = true;
        found->is_active = mesh->active[cell];
        found->own = describe(mesh, cell);
        found->wet_share = swi_wet_share(mesh, cell, 0.5 * s->rise);
        const size_t count = found->is_active ? mesh->kind->sides(mesh, cell, sides) : 0;
        for (size_t k = 0; k < count; k++) {
            if (sides[k].neighbour == NO_CELL) continue;
            found->is_barred[found->count] = is_barred(s->barred, cell, sides[k].neighbour);
            found->bank[found->count] = swi_sill_at(mesh, cell, k, sides[k].neighbour) -
                                        greater(mesh->bed[cell], mesh->bed[sides[k].neighbour]);
            found->beside[found->count++] = describe(mesh, sides[k].neighbour);
        }
    }
    swi_team_merge(mesh->team, found, sizeof *found / sizeof(uint64_t));
}

static void offer(stencil_search *s, stencil_cell offered) {
    for (size_t k = s->count; k-- > 0;)
        if (s->cells[k].cell == offered.cell) return;
    if (s->count < COUNT_OF(s->cells)) s->cells[s->count++] = offered;
}

static void start_walk(stencil_search *s, stencil_cell first) {
    s->cells[0] = first;
    s->visited = 0;
    s->count = 1;
}

/* Makes the nearest cell the next to visit, and gives its distance; or infinity if none is left. */
static double choose_next(stencil_search *s, plane_xy from) {
    double least = INFINITY;
    for (size_t k = s->visited; k < s->count && s->visited < MOST_STENCIL_CELLS; k++) {
        const stencil_cell cell = s->cells[k];
        const double away = distance_between(cell.centre, from);
        if (away >= least) continue;
        least = away;
        s->cells[k] = s->cells[s->visited];
        s->cells[s->visited] = cell;
    }
    return least;
}

static void visit(stencil_search *s, neighbourhood *found) {
    survey(s, held_cell(s->mesh, s->cells[s->visited++].cell), found);
}

/* So the two ends never share a cell, however short the line. */
static bool is_in_own_half(const mouth *m, plane_xy centre) {
    const double own = distance_between(centre, m->at),
                 other = distance_between(centre, m->other_end);
    return m->is_outlet ? own < other : own <= other;
}

static bool is_behind_barrier(const stencil_search *s, const mouth *m, plane_xy centre) {
    const plane_xy from = {m->at.x + CLEARANCE * m->outward.x, m->at.y + CLEARANCE * m->outward.y};
    for (size_t k = 0; k < s->barriers.count; k++)
        if (swi_times_crossed(&s->barriers.items[k], &s->mesh->frame, from, centre)) return true;
    return false;
}

static double ahead_of(const mouth *m, plane_xy centre) {
    return (centre.x - m->at.x) * m->outward.x + (centre.y - m->at.y) * m->outward.y;
}

typedef struct {
    stencil_cell cell;
    double cost;    /* infinite if there is none */
    double highest; /* of the ground before the mouth */
} opening;

/* The barrels open into the nearest cell on their own side, or into one near it whose bed is nearer
 * the invert. The search climbs no bank, unless the cell under the mouth stands for its far side.
 */
static opening find_opening(stencil_search *s, const mouth *m, stencil_cell first) {
    const double length = sqrt(first.size), reach = REACH_IN_CELLS * length + m->rise;
    opening best = {first, INFINITY, -INFINITY};
    bool is_near_barrier = false;
    start_walk(s, first);
    for (double away; !isinf(away = choose_next(s, m->at));) {
        const double least_cost = COST_OF_DISTANCE * away / length;
        if (least_cost >= best.cost || (away > reach && s->visited > MOST_SIDES)) break;
        neighbourhood n;
        visit(s, &n);
        for (size_t k = 0; k < n.count; k++) is_near_barrier |= n.is_barred[k];
        const bool may_open = is_in_own_half(m, n.own.centre) &&
                              !(is_near_barrier && is_behind_barrier(s, m, n.own.centre));
        for (const stencil_cell *next = n.beside; next < n.beside + n.count; next++) {
            const double sill = greater(n.own.bed, next->bed) + n.bank[next - n.beside];
            if (!may_open || sill <= n.own.bed + HIGHEST_BED * m->rise ||
                (has_tables(s->mesh) && s->visited == 1 &&
                 distance_between(next->centre, m->at) < away))
                offer(s, *next);
            if (ahead_of(m, next->centre) > length / 2)
                best.highest = greater(best.highest, next->bed);
        }
        const double cost = least_cost + greater(0, n.own.bed - m->invert);
        if (may_open && cost < best.cost) best = (opening){n.own, cost, best.highest};
    }
    return best;
}

/* Cells that are equally far come in together, so that a symmetric model stays so. */
static void grow(stencil_search *s, const mouth *m, stencil_cell first) {
    const double length = sqrt(first.size), tie = 1e-6 * length;
    const double wanted = m->width * greater(AREA_IN_STRIPS * length, AREA_IN_SQUARES * m->width);
    double reach = distance_between(first.centre, m->at) +
                   greater(REACH_IN_WIDTHS * m->width, REACH_IN_CELLS * length);
    start_walk(s, first);
    for (double area = 0, away; (away = choose_next(s, m->at)) <= reach;) {
        neighbourhood n;
        visit(s, &n);
        area += n.wet_share * n.own.size;
        if (area >= wanted) reach = lesser(reach, away + tie);
        const double own = n.own.bed - first.bed;
        const double lowest = own > LOWEST_BANK * m->rise ? own : -LOWEST_BED * m->rise;
        for (size_t k = 0; k < n.count; k++) {
            const double height = n.beside[k].bed - first.bed;
            if (!n.is_barred[k] && n.bank[k] <= HIGHEST_SILL * m->rise &&
                is_in_own_half(m, n.beside[k].centre) && height <= HIGHEST_BED * m->rise &&
                height >= lowest)
                offer(s, n.beside[k]);
        }
    }
}

static void refuse(stencil_search *s, const mouth *m, const char *fault) {
    swi_set_message("its %s at (%.10g, %.10g) %s", m->is_outlet ? "outlet" : "inlet", m->at.x,
                    m->at.y, fault);
    s->visited = 0;
}

void swi_find_stencil(stencil_search *s, const mouth *m) {
    const plane_xy at = place_on_grid(&s->mesh->frame, m->at.x, m->at.y);
    neighbourhood n;
    s->rise = m->rise;
    survey(s, s->mesh->kind->locate(s->mesh, at.x, at.y), &n);
    if (!n.is_active) {
        refuse(s, m, n.is_found ? "is on a cell with no data" : "is outside the mesh");
        return;
    }
    const opening found = find_opening(s, m, n.own);
    const double bed = found.cell.bed, relief = greater(0, found.highest - bed);
    const double allowed = lesser(DEEPEST_BURIAL, BURIAL + BURIAL_PER_RELIEF * relief);
    if (isinf(found.cost)) {
        refuse(s, m, "has no cell near it on its own side; lengthen its line, or use finer cells");
    } else if (bed - m->invert > allowed) {
        swi_set_message("has an invert of %.7g, which is %.3g m below the lowest ground near it, "
                        "%.7g; up to %.2g m is allowed there",
                        m->invert, bed - m->invert, bed, allowed);
        refuse(s, m, swe_error_message());
    } else {
        grow(s, m, found.cell);
    }
}
