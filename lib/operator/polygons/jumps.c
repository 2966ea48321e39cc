/* The differences from each cell of a block to what lies beyond its sides. */
#include "operator/polygons/slopes.h"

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

KERNEL(sound, (const polygon_strip *s, block b, block_water *found), (s, b, found)) {
    if (is_uniform(s, b)) *found = UNIFORM_WATER;
    else *found = WITH_SLOTS(s->cells, is_deep, s, b) ? DEEP_WATER : SHALLOW_WATER;
}

block_water swi_find_side_jumps(const polygon_strip *s, block b) {
    jump_to_neighbours(s->with->isa, s, b);
    const face_run outer = faces_of(&s->cells->outer, b.first, b.end);
    const size_t first_side = side_of(s->cells, b.first, 0);
    for (const listed_face *face = outer.first; face < outer.end; face++) {
        const deltas to = swi_jump_beyond(s, face);
        for (size_t n = 0; n < VARIABLES; n++)
            s->work->across[n][face->side - first_side] = to.of[n];
    }
    block_water found = SHALLOW_WATER;
    sound(s->with->isa, s, b, &found);
    return found;
}
