/* The toes of the terrain's embankment, on both sides of a breach. */
#include "hydraulics/barriers/layout.h"

/* A toe is sought over so many cells, so many of the breach's depths, and so many metres. */
#define REACH_IN_CELLS 2.0
#define REACH_IN_DEPTHS 10.0
#define WIDEST_TOP 15.0

/* A gentler fall than this is no longer the embankment's side. */
#define GENTLEST_SIDE 0.05

/* A cell whose low ground is less than this share of it cannot pass a breach's flow. */
#define ROOMY 0.5

enum { SAMPLES = 64 };

static double low_share(const swe_mesh *mesh, size_t cell, double high) {
    return high < mesh->bed[cell] ? 0 : swi_wet_share(mesh, cell, high - mesh->bed[cell]);
}

swe_status swi_is_breach_cramped(const barrier_set *set, size_t index, double high,
                                 bool *is_cramped) {
    const barrier *b = &set->layout->barriers[index];
    const double half =
        0.5 * greater(b->least_spread, set->structures->all[index].now[BREACH_WIDTH]);
    double found = 0;
    for (const traced_face *on = b->trace.items; on < b->trace.items + b->trace.count; on++) {
        if (length_near(&b->line, on, b->breach, half) == 0 || on->ground.ramps[0].low <= high)
            continue;
        for (size_t side = 0; side < 2; side++) {
            const size_t cell = held_cell(set->mesh, (size_t)on->cell[side]);
            if (!on->ground.is_bank ||
                (owns(set->mesh, cell) && low_share(set->mesh, cell, high) < ROOMY))
                found = 1;
        }
    }
    TRY(swi_team_reduce_max(set->mesh->team, SWE_OK, &found));
    *is_cramped = found > 0;
    return SWE_OK;
}

/* A cell on the way out from the levee. Every member has eight bytes, for a team to share. */
typedef struct {
    uint64_t cell;
    double bed, low_share;
    double away; /* of its water from the levee; zero where the model has no cell */
} sample;

static sample sample_at(const swe_mesh *mesh, plane_xy from, plane_xy way, double away,
                        double high) {
    const size_t cell = mesh->kind->locate(mesh, from.x + away * way.x, from.y + away * way.y);
    if (!owns(mesh, cell) || !mesh->active[cell]) return (sample){0};
    const plane_xy centre = swi_water_centre(mesh, cell);
    return (sample){mesh->first_cell + cell, mesh->bed[cell], low_share(mesh, cell, high),
                    (centre.x - from.x) * way.x + (centre.y - from.y) * way.y};
}

/* The first low cell, or a later one while the ground still falls or opens out; or NULL. */
static const sample *toe_among(const sample *all, double high) {
    const sample *toe = NULL;
    for (const sample *next = all; next < all + SAMPLES; next++) {
        if (!toe) toe = next->away > 0 && next->bed <= high ? next : NULL;
        else if (next->cell == toe->cell) continue;
        else if (next->away > 0 && next->bed <= high &&
                 (toe->low_share < ROOMY
                      ? next->low_share > toe->low_share
                      : toe->bed - next->bed > GENTLEST_SIDE * fabs(next->away - toe->away)))
            toe = next;
        else break;
    }
    return toe;
}

swe_status swi_find_toes(const barrier_set *set, size_t index, double high, double crest) {
    const swe_mesh *mesh = set->mesh;
    const double *now = set->structures->all[index].now;
    barrier *b = &set->layout->barriers[index];
    const line_part part = b->line.parts.items[b->breach.part];
    const double at = b->breach.chainage, cell = b->trace.items[0].length;
    const plane_xy middle = swi_point_at(&b->line, part, at),
                   start = swi_point_at(&b->line, part, at - 0.5 * now[BREACH_WIDTH]),
                   end = swi_point_at(&b->line, part, at + 0.5 * now[BREACH_WIDTH]);
    const double chord = greater(TINY, distance_between(start, end)),
                 reach = REACH_IN_CELLS * cell + WIDEST_TOP +
                         REACH_IN_DEPTHS * greater(0, crest - now[BREACH_CREST]);
    const plane_xy left = {(start.y - end.y) / chord, (end.x - start.x) / chord},
                   ways[] = {left, {-left.x, -left.y}};
    sample samples[2][SAMPLES];
    for (size_t side = 0; side < 2; side++)
        for (size_t k = 0; k < SAMPLES; k++)
            samples[side][k] =
                sample_at(mesh, middle, ways[side], reach * (double)(k + 1) / SAMPLES, high);
    TRY(swi_team_reduce(mesh->team, SWE_OK));
    swi_team_merge(mesh->team, samples, sizeof samples / sizeof(uint64_t));
    TRY(swi_team_end_phase(mesh->team));

    const sample *toes[] = {toe_among(samples[0], high), toe_among(samples[1], high)};
    if (!toes[0] || !toes[1]) return SWE_OK;
    b->is_buried = true;
    b->buried = (buried_breach){.crest = crest, .ground = greater(toes[0]->bed, toes[1]->bed)};
    for (size_t side = 0; side < 2; side++) {
        /* Of the places in the toe's cell, that which is nearest to its water. */
        const double step = reach / SAMPLES;
        const sample *last = toes[side];
        while (last + 1 < samples[side] + SAMPLES && last[1].cell == last->cell &&
               last[1].away > 0 && step * (double)(last + 1 - samples[side]) < last->away)
            last++;
        const double away = step * (double)(last + 1 - samples[side]);
        const plane_xy toe = place_on_map(&mesh->frame, middle.x + away * ways[side].x,
                                          middle.y + away * ways[side].y);
        b->buried.toes[2 * side] = toe.x;
        b->buried.toes[2 * side + 1] = toe.y;
        b->breach_cells[side] = held_cell(mesh, (size_t)toes[side]->cell);
    }
    return SWE_OK;
}
