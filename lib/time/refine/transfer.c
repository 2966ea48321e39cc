/* Water from a cell to its halves and back. Both ways keep its volume, and a lake's level. */
#include "time/refine/hierarchy.h"

/* Halves whose depths differ hold more than their whole cell where its section widens. Their beds
 * are raised to make up for that, but their depths are brought together if it is more than this. */
#define MOST_EXCESS 1.02

enum { BED_LEVEL, WATER_LEVEL, FLOW, SLOPED };

typedef struct {
    double of[SLOPED];
    double depth, velocity, length;
} sample;

static sample sample_of(const grid *g, size_t cell) {
    const cell_water w = water_in_cell(&start_of(g)->water, cell);
    const double bed = g->mesh->bed[cell], depth = depth_in(g, cell);
    return (sample){{bed, bed + depth, w.of[MOMENTUM_X]},
                    depth,
                    depth > DRY_DEPTH ? w.of[MOMENTUM_X] / w.of[MASS] : 0,
                    g->mesh->kind->cell_size(g->mesh, cell)};
}

/* Three cells in a row, with the one to halve in the middle or, beside a boundary, at an end. */
typedef struct {
    sample cells[3];
    size_t count, own;
} row;

static row row_around(const grid *g, size_t cell) {
    const node_list beside = nodes_beside(&g->graph, cell);
    if (beside.count == 2)
        return (row){
            {sample_of(g, beside.all[0]), sample_of(g, cell), sample_of(g, beside.all[1])}, 3, 1};
    if (beside.count == 0 || nodes_beside(&g->graph, beside.all[0]).count < 2)
        return (row){{sample_of(g, cell)}, 1, 0};
    const size_t first = beside.all[0] > cell ? cell : cell - 2;
    return (row){
        {sample_of(g, first), sample_of(g, first + 1), sample_of(g, first + 2)}, 3, cell - first};
}

/* From a cell's centre to that of its downstream half: by the monotonised central slope, or beside
 * a boundary by the gentler of the last two. */
static double quarter_rise(const row *r, size_t variable) {
    if (r->count < 3) return 0;
    double step[2], slope[2];
    for (size_t k = 0; k < 2; k++) {
        step[k] = r->cells[k + 1].of[variable] - r->cells[k].of[variable];
        slope[k] =
            2 * step[k] * r->cells[r->own].length / (r->cells[k].length + r->cells[k + 1].length);
    }
    if (r->own != 1) return 0.25 * minmod(slope[0], slope[1]);
    return 0.25 * minmod(0.5 * (slope[0] + slope[1]), 2 * minmod(step[0], step[1]));
}

static void set_half(const grid *fine, size_t cell, double bed, cell_fields held) {
    fine->mesh->bed[cell] = bed;
    for (size_t n = 0; n < WATER_FIELDS; n++) start_of(fine)->water.of[n][cell] = held.of[n];
}

/* A dry half must stay above the water beside it. */
static void halve_dry(const grid *coarse, size_t cell, const row *r) {
    const double bed = coarse->mesh->bed[cell];
    double rise = quarter_rise(r, BED_LEVEL);
    for (const sample *other = r->cells; other < r->cells + r->count; other++) {
        const double room = 0.5 * (bed - other->of[WATER_LEVEL]);
        if (other->depth > DRY_DEPTH && room >= 0) rise = clamp(rise, -room, room);
    }
    const cell_fields held = fields_in_cell(&start_of(coarse)->water, cell);
    set_half(coarse->finer, 2 * cell, bed - rise, held);
    set_half(coarse->finer, 2 * cell + 1, bed + rise, held);
}

static void halve_wet(const grid *coarse, size_t cell, const row *r) {
    const section *shape = coarse->mesh->kind->cell_section(coarse->mesh, cell);
    const cell_fields held = fields_in_cell(&start_of(coarse)->water, cell);
    const sample *own = &r->cells[r->own];
    double rise = quarter_rise(r, WATER_LEVEL), spread = 0;
    for (const sample *other = r->cells; other < r->cells + r->count; other++) {
        if (other->depth <= DRY_DEPTH) rise = 0;
        spread = greater(spread, fabs(other->velocity - own->velocity));
    }
    const double bed_rise = quarter_rise(r, BED_LEVEL), deeper = rise - bed_rise;
    double share = lesser(1, 0.5 * own->depth / greater(TINY, fabs(deeper))), area[2];
    for (;;) {
        area[0] = swi_section_at(shape, own->depth - share * deeper).area;
        area[1] = swi_section_at(shape, own->depth + share * deeper).area;
        if (!(0.5 * (area[0] + area[1]) > MOST_EXCESS * held.of[MASS])) break;
        share /= 2;
    }
    const double more = held.of[MASS] * (area[1] - area[0]) / (area[0] + area[1]);
    /* The halves' velocities stay among the neighbours'. */
    const double most = 0.5 * spread * (held.of[MASS] - fabs(more));
    const double flow =
        clamp(quarter_rise(r, FLOW), own->velocity * more - most, own->velocity * more + most);
    for (size_t half = 0; half < 2; half++) {
        const double sign = half == 0 ? -1 : 1, mass = held.of[MASS] + sign * more;
        const double raised =
            own->depth + sign * share * deeper - swi_section_holding(shape, mass).depth;
        set_half(coarse->finer, 2 * cell + half,
                 own->of[BED_LEVEL] + (sign * share * bed_rise + (deeper == 0 ? 0 : raised)),
                 (cell_fields){{mass, held.of[MOMENTUM_X] + sign * flow, 0, held.of[FACE_FLOW]}});
    }
}

void swi_prolong(const grid *coarse, size_t cell) {
    const row r = row_around(coarse, cell);
    if (r.cells[r.own].depth > DRY_DEPTH) halve_wet(coarse, cell, &r);
    else halve_dry(coarse, cell, &r);
}

void swi_restrict(const grid_level *coarse) {
    for (size_t field = 0; field < FIELDS_IN_USE; field++) {
        const size_t n = field_in_use(&start_of(&coarse->grid)->water, field);
        const double *halves = start_of(coarse->grid.finer)->water.of[n];
        double *wholes = start_of(&coarse->grid)->water.of[n];
        for (size_t k = 0; k < coarse->covered.count; k++) {
            const size_t cell = coarse->covered.all[k];
            wholes[cell] = 0.5 * (halves[2 * cell] + halves[2 * cell + 1]);
        }
    }
}

/* Once for each coarser cell of which the subdomain reads an absent half. */
static void prolong_ghosts(const grid *fine) {
    for (size_t k = 0; k < fine->chosen.other_count; k++) {
        const size_t cell = fine->chosen.others[k];
        const bool is_second = cell % 2 == 1 && ring_of(&fine->chosen.domain, cell - 1) != FAR;
        if (!is_present(fine, cell) && !is_second) swi_prolong(fine->coarser, cell / 2);
    }
}

/* Through the step, a half keeps its difference from the whole, or as much as the whole keeps. */
void swi_fill_ghosts(const grid *fine, const period *step) {
    const grid *coarse = fine->coarser;
    if (!coarse) return;
    prolong_ghosts(fine);
    for (size_t k = 0; k < fine->chosen.other_count; k++) {
        const size_t cell = fine->chosen.others[k];
        if (is_present(fine, cell)) continue;
        const cell_water before = water_in_cell(&start_of(coarse)->water, cell / 2),
                         after = step ? water_in_cell(&end_of(coarse)->water, cell / 2) : before;
        const double kept = lesser(1, after.of[MASS] / greater(TINY, before.of[MASS]));
        for (size_t n = 0; n < fine->system.fields; n++)
            end_of(fine)->water.of[n][cell] =
                after.of[n] + kept * (start_of(fine)->water.of[n][cell] - before.of[n]);
        fine->step[cell] = step ? *step : (period){0, INFINITY};
    }
}
