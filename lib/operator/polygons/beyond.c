/* What lies beyond a side without a neighbour, as far as the slopes of its cell are concerned. */
#include "operator/polygons/slopes.h"

/* A weighted sum of the jumps from a cell to its neighbours. False if one that counts is dry, or
 * lies beyond what the sweep reads. */
static bool find_trend(const polygon_strip *s, size_t cell, const double *weights, deltas *trend) {
    const primitive own = start_of(s->op, cell);
    *trend = (deltas){{0}};
    for (size_t k = 0; k < s->cells->slots_in_pack; k++) {
        const size_t next = s->cells->neighbour[side_of(s->cells, cell, k)];
        const primitive other = start_of(s->op, next);
        if (ring_of(s->with->within, cell) == FAR || ring_of(s->with->within, next) == FAR)
            return false;
        if (other.depth == 0 && fabs(weights[k]) > 1e-9) return false;
        const deltas across = jump_from(own, other, s->cells->bed[next] - s->cells->bed[cell]);
        for (size_t n = 0; n < VARIABLES; n++) trend->of[n] += weights[k] * across.of[n];
    }
    return own.depth > 0;
}

static deltas turned(deltas given, double cosine, double sine) {
    const vector2 velocity =
        out_of_frame((vector2){cosine, sine}, given.of[VELOCITY_X], given.of[VELOCITY_Y]);
    given.of[VELOCITY_X] = velocity.x;
    given.of[VELOCITY_Y] = velocity.y;
    return given;
}

/* The inner cell's gradient is the mean of the last two differences. */
static deltas continue_trend(const polygon_strip *s, const listed_face *face, side_link link,
                             const trend_weights *weights) {
    const size_t inner = s->cells->mesh->boundary_faces[face->twin].inner[0];
    deltas last, mean;
    if (inner == NO_CELL || !find_trend(s, face->cell, weights->own, &last) ||
        !find_trend(s, inner, weights->inner, &mean))
        return (deltas){{0}};
    if (s->cells->boundary_links[face->twin].is_in_corner) return mean;
    last = turned(last, link.normal.x, -link.normal.y);
    mean = turned(mean, link.normal.x, -link.normal.y);
    deltas before;
    for (size_t n = 0; n < VARIABLES; n++) before.of[n] = 2 * mean.of[n] - last.of[n];
    return turned(jump_at_open_side(last, before), link.normal.x, link.normal.y);
}

deltas swi_jump_beyond(const polygon_strip *s, const listed_face *face) {
    const boundary_condition *condition = condition_at(s, face);
    const side_link link = link_at(s->cells, face->side);
    const boundary_link *image = face->twin == NONE ? NULL : &s->cells->boundary_links[face->twin];
    if (image && condition) return continue_trend(s, face, link, &image->to_image);

    deltas found = {{0}};
    if (image && image->is_shifted) found = continue_trend(s, face, link, &image->shift);
    const double outward = in_frame(link.normal, start_of(s->op, face->cell)).u;
    const deltas mirror = turned(jump_at_wall(outward), link.normal.x, link.normal.y);
    for (size_t n = VELOCITY_X; n <= VELOCITY_Y; n++) found.of[n] += mirror.of[n];
    return found;
}
