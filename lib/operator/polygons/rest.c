/* Finds the strips of water at rest, which a sweep passes over.
 *
 * A strip is calm if nothing flows in it or beside it, the water there has one level, and no dry
 * ground lies below that. It rests if all round it are calm, for a step reaches two cells. Its
 * faces get no flux from either side, so no water is lost. */
#include "operator/polygons/sweep.h"

bool swi_polygons_may_rest(const sweep *job) {
    const numerics *with = job->numerics;
    return with->skips_still_water && !with->within && job->mode == SWEEP_PREDICTED &&
           job->base == job->from && job->to != job->base && swi_scheme_keeps_rest(with->scheme) &&
           !job->exchanges[INFILTRATION].field;
}

static bool is_open(const polygon_strip *s) {
    const face_run outer = faces_of(&s->cells->outer, s->first, s->end);
    for (const listed_face *face = outer.first; face < outer.end; face++)
        if (condition_at(s, face)) return true;
    return false;
}

static const levels DISTURBED = {INFINITY, -INFINITY};

/* Moving water shows in its first pack. Padding has no ground for water to run onto. */
KERNEL(survey, (const polygon_strip *s, levels *found), (s, found)) {
    double *const *of = s->job->from->water.of;
    const double *depth = s->op->start.depth, *bed = s->cells->bed;
    double top[LANES], bottom[LANES];
    FOR_LANES (i) top[i] = -(bottom[i] = INFINITY);
    for (size_t pack = s->first; pack < s->end; pack += LANES) {
        const size_t unpadded = real_cells(s, pack, pack + LANES);
        int64_t any_flows = 0;
        FOR_LANES (i) {
            const double h = depth[pack + i], level = h + bed[pack + i];
            any_flows |= is_flowing(
                (conserved){h, of[MOMENTUM_X][pack + i], of[MOMENTUM_Y][pack + i]}, CREEP);
            top[i] = greater(top[i], h > 0 ? level - RIPPLE * h : -INFINITY);
            bottom[i] = lesser(bottom[i], i < unpadded ? level + RIPPLE * h : INFINITY);
        }
        if (any_flows) return;
    }
    *found = (levels){top[0], bottom[0]};
    for (size_t i = 1; i < LANES; i++)
        *found = (levels){greater(found->top, top[i]), lesser(found->bottom, bottom[i])};
}

void swi_survey_levels(const polygon_strip *s) {
    s->state->surface = DISTURBED;
    if (is_empty(s->job->fed[s->index]) && !is_open(s)) survey(s->with->isa, s, &s->state->surface);
}

static bool is_calm(const polygon_operator *op, size_t index) {
    levels all = op->strips[index].surface;
    for (size_t n = op->first_beside[index];
         n < op->first_beside[index + 1] && all.top <= all.bottom; n++) {
        const strip_state *other = &op->strips[op->beside[n]];
        if (other->is_awake)
            all = (levels){greater(all.top, other->surface.top),
                           lesser(all.bottom, other->surface.bottom)};
    }
    return all.top <= all.bottom;
}

void swi_find_resting_strips(polygon_operator *op) {
    for (size_t k = 0; k < op->awake_count; k++)
        op->strips[op->awake[k]].stirs = !is_calm(op, op->awake[k]);
    for (size_t k = 0; k < op->awake_count; k++) {
        const uint32_t *first = op->beside + op->first_beside[op->awake[k]],
                       *end = op->beside + op->first_beside[op->awake[k] + 1], *other = first;
        while (other < end && !op->strips[*other].stirs) other++;
        if (other < end) continue;
        op->strips[op->awake[k]].rests = true;
        for (other = first; other < end; other++) op->strips[*other].is_beside_rest = true;
    }
}

swe_status swi_polygons_keep(const polygon_strip *s) {
    const span used = s->job->base->used[s->index];
    swi_vector_open_strip(s->job->to, &s->op->base.tiles, 0, s->index, used);
    for (size_t n = 0; n < CONSERVED; n++)
        memcpy(s->job->to->water.of[n] + used.from, s->job->base->water.of[n] + used.from,
               span_length(used) * sizeof(double));
    return swi_polygons_finalise(s);
}
