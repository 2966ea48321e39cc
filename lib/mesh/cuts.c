#include "mesh/cuts.h"

#include "mesh/trace.h"

/* A bank ends where the ground falls less steeply than this. */
#define GENTLEST_SIDE 0.05

/* Ground that stands less high than this above its toe (m) is no bank. */
#define LEAST_BANK 0.2

/* Sections are half a cell apart, as are their points. A bank's top is among the first few. */
enum { NEAR_TOP = 3, MOST_POINTS = 512, MOST_SECTIONS = 8192 };

/* So that the law sets the flow, a cut is wider than its breach by so many cells at each end. It is
 * also deeper by this share, but never below the toe. */
#define MARGIN 1.5
#define UNDERCUT 0.5

/* A centre within this share of a cell is on the line. */
#define ON_LINE 0.01

void swi_bank_cuts_free(bank_cuts *cuts) {
    free(cuts->cells.items);
    free(cuts->toes.items);
}

void swi_crest_line_free(crest_line *line) {
    free(line->numbers.items);
    free(line->crests.items);
}

typedef struct {
    polyline line;
    line_trace trace;
} levee_line;

static void free_levee(levee_line *levee) {
    swi_polyline_free(&levee->line);
    free(levee->trace.items);
}

static swe_status trace_levee(const swe_mesh *mesh, breach_site site, levee_line *levee) {
    TRY(swi_polyline_create(&mesh->frame, site.line, site.count, &levee->line));
    if (levee->line.parts.count == 0) return SWE_OK;
    return swi_trace_lines(mesh, &(traced_line){&levee->line, &levee->trace}, 1);
}

/* Each process reads its own cells, and leaves zeros for the others'. */
typedef struct {
    double level;
    uint64_t is_found;
} reading;

static size_t own_cell_at(const swe_mesh *mesh, plane_xy point) {
    const size_t cell = mesh->kind->locate(mesh, point.x, point.y);
    return cell != NO_CELL && owns(mesh, cell) && mesh->active[cell] ? cell : NO_CELL;
}

static swe_status share(const swe_mesh *mesh, reading *readings, size_t count) {
    TRY(swi_team_reduce(mesh->team, SWE_OK));
    swi_team_merge(mesh->team, readings, 2 * count);
    return swi_team_end_phase(mesh->team);
}

/* A point of the line, and the normal to its left. */
typedef struct {
    plane_xy at, left;
} station;

static plane_xy point_along(const polyline *line, line_part part, double chainage) {
    const double start = line->chainage[part.first], length = line->chainage[part.last] - start;
    if (is_ring(line, part)) chainage -= length * floor((chainage - start) / length);
    return swi_point_at(line, part, chainage);
}

static station station_at(const polyline *line, line_part part, double chainage, double cell) {
    const plane_xy a = point_along(line, part, chainage - 0.5 * cell),
                   b = point_along(line, part, chainage + 0.5 * cell);
    const double chord = greater(TINY, distance_between(a, b));
    return (station){point_along(line, part, chainage), {(a.y - b.y) / chord, (b.x - a.x) / chord}};
}

static plane_xy left_of(station s, double offset) {
    return (plane_xy){s.at.x + offset * s.left.x, s.at.y + offset * s.left.y};
}

/* Half of a section across the bank, from the line outwards. */
typedef struct {
    double reach, floor; /* of the cut; the reach is zero if there is no bank */
    size_t toe;
} flank;

/* The toe is where a plane of the gentlest slope touches the ground from below. So neither a wide
 * top nor a berm is taken for it, and no trench runs on across a sloping plain. */
static flank flank_of(const reading *ground, double step, double breach_crest) {
    size_t count = 0, top = 0;
    while (count < MOST_POINTS && ground[count].is_found) count++;
    for (size_t k = 1; k < count && k < NEAR_TOP; k++)
        if (ground[k].level > ground[top].level) top = k;
    const double lowest = breach_crest - UNDERCUT * greater(0, ground[top].level - breach_crest);
    size_t toe = top;
    double least = INFINITY;
    for (size_t k = top; k < count; k++) {
        const double beyond = greater(0, (double)k - (double)(top + NEAR_TOP)) * step;
        const double height = greater(lowest, ground[k].level) + GENTLEST_SIDE * beyond;
        if (height >= least) continue;
        least = height;
        toe = k;
    }
    const double bottom = greater(lowest, ground[toe].level);
    const bool is_bank =
        count > 0 && ground[top].level - greater(bottom, breach_crest) >= LEAST_BANK;
    return (flank){.reach = is_bank ? ((double)toe + 2) * step : 0, .floor = bottom};
}

typedef struct {
    const polyline *line;
    line_place middle;
    double cell, half;  /* the side of the cells there, and half the cut's width */
    double first, last; /* the ways from the middle within which the levee can hold a cut */
    size_t sections;
    flank *flanks; /* left and right, for each section */
} cut_plan;

static double way_of_section(const cut_plan *plan, size_t k) {
    return plan->half * ((2 * (double)k + 1) / (double)plan->sections - 1);
}

static swe_status survey_flank(const swe_mesh *mesh, const cut_plan *plan, size_t index,
                               breach_site site, bank_cuts *cuts) {
    const double way = way_of_section(plan, index / 2), step = 0.5 * plan->cell;
    const double side = index % 2 ? -1 : 1;
    const station s = station_at(plan->line, plan->line->parts.items[plan->middle.part],
                                 plan->middle.chainage + way, plan->cell);
    reading ground[MOST_POINTS] = {0};
    for (size_t k = 0; k < MOST_POINTS; k++) {
        const size_t cell = own_cell_at(mesh, left_of(s, side * ((double)k + 0.5) * step));
        if (cell != NO_CELL) ground[k] = (reading){mesh->bed[cell], true};
    }
    TRY(share(mesh, ground, MOST_POINTS));
    flank *found = &plan->flanks[index];
    *found = flank_of(ground, step, site.floor);
    if (found->reach > 0 && fabs(way) < 0.5 * site.width && (way < plan->first || way > plan->last))
        return FAIL(SWE_INVALID,
                    "the breach is in an embankment of the terrain, so its levee's line must go "
                    "on for at least %.3g m beyond each of its ends",
                    plan->cell);
    found->toe = cuts->toes.count;
    APPEND(cuts->toes, left_of(s, side * greater(0.5 * step, found->reach - 1.5 * step)));
    return SWE_OK;
}

/* The flank whose cut holds a point, or NULL. */
static const flank *flank_at(const cut_plan *plan, plane_xy point) {
    const line_place own = swi_nearest_place(plan->line, point);
    if (own.part != plan->middle.part) return NULL;
    const double way = swi_way_from(plan->line, plan->middle, own.chainage);
    if (fabs(way) >= plan->half || way < plan->first || way > plan->last) return NULL;
    const station s =
        station_at(plan->line, plan->line->parts.items[own.part], own.chainage, plan->cell);
    const bool is_right = (point.x - s.at.x) * s.left.x + (point.y - s.at.y) * s.left.y < 0;
    const double sections = (double)plan->sections;
    const size_t k = (size_t)lesser(sections - 1, 0.5 * (way / plan->half + 1) * sections);
    const flank *found = &plan->flanks[2 * k + is_right];
    return own.distance < found->reach ? found : NULL;
}

static swe_status lower_cells(const swe_mesh *mesh, const cut_plan *plan, double reach, double *bed,
                              bank_cuts *cuts) {
    const plane_xy middle =
        swi_point_at(plan->line, plan->line->parts.items[plan->middle.part], plan->middle.chainage);
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        if (!mesh->active[cell]) continue;
        const plane_xy centre = swi_water_centre(mesh, cell);
        if (distance_between(centre, middle) > plan->half + reach) continue;
        const flank *own = flank_at(plan, centre);
        if (!own || bed[host_cell(mesh, cell)] <= own->floor) continue;
        bed[host_cell(mesh, cell)] = own->floor;
        const flank *other = &plan->flanks[(size_t)(own - plan->flanks) ^ 1];
        const bool is_on_line =
            swi_nearest_place(plan->line, centre).distance < ON_LINE * plan->cell;
        APPEND(cuts->cells, ((cut_cell){cell, {own->toe, is_on_line ? other->toe : own->toe}}));
    }
    return SWE_OK;
}

/* The longest of the faces at the breach; zero if that is outside the model. */
static double cell_at(const polyline *line, const line_trace *trace, line_place middle,
                      double width) {
    double cell = 0;
    for (const traced_face *on = trace->items; on < trace->items + trace->count; on++)
        if (on->part == middle.part &&
            fabs(swi_way_from(line, middle, on->at)) < 0.5 * width + on->length)
            cell = greater(cell, on->length);
    return cell;
}

swe_status swi_cut_bank(const swe_mesh *mesh, breach_site site, double *bed, bank_cuts *cuts) {
    SCOPED_BY(free_levee) levee_line levee = {0};
    TRY(trace_levee(mesh, site, &levee));
    if (levee.trace.count == 0) return SWE_OK;
    const polyline *line = &levee.line;
    const plane_xy place = place_on_grid(&mesh->frame, site.place.x, site.place.y);
    cut_plan plan = {line, .middle = swi_place_stretch(line, place, site.width)};
    plan.cell = cell_at(line, &levee.trace, plan.middle, site.width);
    const line_part part = line->parts.items[plan.middle.part];
    const double length = line->chainage[part.last] - line->chainage[part.first];
    /* The levee itself refuses these. */
    if (plan.cell == 0 || site.width <= 0 || site.width > 1.001 * length) return SWE_OK;
    const double inset = is_ring(line, part) ? -INFINITY : plan.cell;
    plan.first = line->chainage[part.first] + inset - plan.middle.chainage;
    plan.last = line->chainage[part.last] - inset - plan.middle.chainage;
    plan.half = 0.5 * site.width + MARGIN * plan.cell;
    plan.sections = (size_t)lesser(MOST_SECTIONS, ceil(4 * plan.half / plan.cell));
    SCRATCH(flank, flanks, 2 * plan.sections);
    plan.flanks = flanks;
    const size_t toes_before = cuts->toes.count;
    double reach = 0;
    for (size_t k = 0; k < 2 * plan.sections; k++) {
        TRY(survey_flank(mesh, &plan, k, site, cuts));
        reach = greater(reach, flanks[k].reach);
    }
    if (reach > 0) return lower_cells(mesh, &plan, reach, bed, cuts);
    cuts->toes.count = toes_before;
    return SWE_OK;
}

swe_status swi_level_cuts(const swe_mesh *mesh, const bank_cuts *cuts, double *depth) {
    SCRATCH(reading, water_at, cuts->toes.count);
    for (size_t k = 0; k < cuts->toes.count; k++) {
        const size_t cell = own_cell_at(mesh, cuts->toes.items[k]);
        const double own = cell == NO_CELL ? 0 : depth[host_cell(mesh, cell)];
        water_at[k] = own > 0 ? (reading){mesh->bed[cell] + own, true} : (reading){0};
    }
    TRY(share(mesh, water_at, cuts->toes.count));
    for (const cut_cell *c = cuts->cells.items; c < cuts->cells.items + cuts->cells.count; c++) {
        const reading a = water_at[c->toes[0]], b = water_at[c->toes[1]];
        depth[host_cell(mesh, c->cell)] =
            a.is_found && b.is_found ? greater(0, lesser(a.level, b.level) - mesh->bed[c->cell])
                                     : 0;
    }
    return SWE_OK;
}

static swe_status add_point(const swe_mesh *mesh, crest_line *line, plane_xy point, double crest) {
    const plane_xy on_map = place_on_map(&mesh->frame, point.x, point.y);
    APPEND(line->numbers, on_map.x);
    APPEND(line->numbers, on_map.y);
    APPEND(line->crests, crest);
    return SWE_OK;
}

static double middle_of(const traced_face *on) { return 0.5 * (on->from + on->to); }

/* The line's own points take the crest of the face before them, or else of the first. */
swe_status swi_survey_crest(const swe_mesh *mesh, breach_site site, crest_line *surveyed) {
    SCOPED_BY(free_levee) levee_line levee = {0};
    TRY(trace_levee(mesh, site, &levee));
    if (levee.trace.count == 0) return SWE_OK;
    const polyline *line = &levee.line;
    const traced_face *on = levee.trace.items, *end = on + levee.trace.count;
    double crest = on->highest;
    for (size_t p = 0; p < line->parts.count; p++) {
        const line_part part = line->parts.items[p];
        if (p > 0) TRY(add_point(mesh, surveyed, (plane_xy){NAN, NAN}, crest));
        while (on < end && on->part < p) on++;
        if (on < end) crest = on->highest;
        double reached = line->chainage[part.first];
        for (size_t k = part.first; k <= part.last; k++) {
            for (; on < end && on->part == p && middle_of(on) <= line->chainage[k]; on++) {
                crest = on->highest;
                if (middle_of(on) > reached && middle_of(on) < line->chainage[k])
                    TRY(add_point(mesh, surveyed, swi_point_at(line, part, middle_of(on)), crest));
                reached = greater(reached, middle_of(on));
            }
            TRY(add_point(mesh, surveyed, line->points[k], crest));
        }
    }
    return SWE_OK;
}
