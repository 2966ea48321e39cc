/* The differences from each cell of a block to its neighbours, and to its ghost states. */
#include "operator/polygons/imposed.h"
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
        const double weight = imposed_at(s->op, side_of(s->cells, cell, k)).weight;
        if (other.depth == 0 && fabs(own_part(weight, weights[k])) > 1e-9) return false;
        const deltas across =
            jump_seen(weight, jump_from(own, other, s->cells->bed[next] - s->cells->bed[cell]));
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
static deltas continue_trend(const polygon_strip *s, const listed_face *face, edge_geometry edge,
                             const trend_weights *weights) {
    const size_t inner = s->cells->boundary.faces[face->twin].inner[0];
    deltas last, mean;
    if (inner == NO_CELL || !find_trend(s, face->cell, weights->own, &last) ||
        !find_trend(s, inner, weights->inner, &mean))
        return (deltas){{0}};
    if (s->cells->ghosts[face->twin].is_in_corner) return mean;
    last = turned(last, edge.normal.x, -edge.normal.y);
    mean = turned(mean, edge.normal.x, -edge.normal.y);
    deltas before;
    for (size_t n = 0; n < VARIABLES; n++) before.of[n] = 2 * mean.of[n] - last.of[n];
    return turned(jump_at_open_side(last, before), edge.normal.x, edge.normal.y);
}

/* From a cell to its ghost state beyond an outer face. */
static deltas jump_to_ghost(const polygon_strip *s, const listed_face *face) {
    const boundary_condition *condition = condition_at(s, face);
    const edge_geometry edge = edge_at(s->cells, face->side);
    const ghost_geometry *ghost = face->twin == NONE ? NULL : &s->cells->ghosts[face->twin];
    if (ghost && condition) return continue_trend(s, face, edge, &ghost->to_ghost);

    deltas found = {{0}};
    if (ghost && ghost->is_shifted) found = continue_trend(s, face, edge, &ghost->shift);
    const double outward = in_frame(edge.normal, start_of(s->op, face->cell)).u;
    const deltas mirror = turned(jump_at_wall(outward), edge.normal.x, edge.normal.y);
    for (size_t n = VELOCITY_X; n <= VELOCITY_Y; n++) found.of[n] += mirror.of[n];
    return found;
}

INLINE void gather(double *restrict to, const double *restrict field, const double *restrict own,
                   const uint32_t *restrict neighbour) {
    UNROLLED for (size_t i = 0; i < LANES; i++) to[i] = field[neighbour[i]] - own[i];
}

KERNEL(jump_to_neighbours, (const polygon_strip *s, block b), (s, b)) {
    const size_t slots = s->cells->slots_in_pack, first_side = side_of(s->cells, b.first, 0);
    const uint32_t *neighbour = s->cells->neighbour + first_side;
    const double *bed_step = s->cells->bed_step + first_side;
    const cell_arrays start = s->op->start;
    strip *to = s->work->across;
    size_t at = 0;
    for (size_t pack = b.first; pack < b.end; pack += LANES)
        for (size_t k = 0; k < slots; k++, at += LANES) {
            gather(to[DEPTH] + at, start.depth, start.depth + pack, neighbour + at);
            gather(to[VELOCITY_X] + at, start.u, start.u + pack, neighbour + at);
            gather(to[VELOCITY_Y] + at, start.v, start.v + pack, neighbour + at);
            FOR_LANES (i) to[LEVEL][at + i] = to[DEPTH][at + i] + bed_step[at + i];
        }
}

INLINE bool has_jumps(const double *jumps, size_t count) {
    int64_t any = 0;
    FOR_EACH (k, count) any |= jumps[k] != 0;
    return any != 0;
}

/* Most water shows by its first pack that it is not uniform. */
INLINE bool is_uniform(const polygon_strip *s, block b) {
    strip *jumps = s->work->across;
    if (has_jumps(jumps[LEVEL], LANES)) return false;
    for (size_t n = 0; n < VARIABLES; n++)
        if (has_jumps(jumps[n], (b.end - b.first) * s->cells->slots_in_pack)) return false;
    return true;
}

INLINE bool is_deep(size_t slots, const polygon_strip *s, block b) {
    strip *jumps = s->work->across;
    const double *depth = s->op->start.depth;
    for (size_t pack = b.first, sides = 0; pack < b.end; pack += LANES, sides += slots * LANES) {
        const double heaviest = s->cells->packs[pack / LANES].heaviest_blend;
        int64_t is_shallow = 0;
        FOR_LANES (i) {
            double greatest = 0;
            FOR_SIDES (k, slots) {
                const size_t at = sides + k * LANES + i;
                greatest = greater(greatest, greater_size(jumps[DEPTH][at], jumps[LEVEL][at]));
            }
            is_shallow |= BLENDS_IN_DEEP_WATER * heaviest * greatest > depth[pack + i];
        }
        if (is_shallow) return false;
    }
    return true;
}

KERNEL(classify, (const polygon_strip *s, block b, block_water *found), (s, b, found)) {
    if (is_uniform(s, b)) *found = UNIFORM_WATER;
    else *found = WITH_SLOTS(s->cells, is_deep, s, b) ? DEEP_WATER : SHALLOW_WATER;
}

block_water swi_find_side_jumps(const polygon_strip *s, block b) {
    jump_to_neighbours(s->with->isa, s, b);
    const face_run outer = faces_of(&s->cells->outer, b.first, b.end);
    const size_t first_side = side_of(s->cells, b.first, 0);
    for (const listed_face *face = outer.first; face < outer.end; face++) {
        const deltas to = jump_to_ghost(s, face);
        for (size_t n = 0; n < VARIABLES; n++)
            s->work->across[n][face->side - first_side] = to.of[n];
    }
    FOR_IMPOSED (face, s->op, b.first, b.end)
        for (size_t n = 0; n < VARIABLES; n++) {
            double *jump = &s->work->across[n][face->side - first_side];
            *jump = own_part(imposed_on(s->op, face).weight, *jump);
        }
    block_water found = SHALLOW_WATER;
    classify(s->with->isa, s, b, &found);
    return found;
}
