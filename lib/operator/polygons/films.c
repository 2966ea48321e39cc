/* Keeps the last film of water in a cell from racing. */
#include "operator/polygons/sweep.h"

/* An open boundary may bring water of any speed. */
static conserved within_speed_limit(const polygon_strip *s, size_t cell, conserved w) {
    const face_run outer = faces_of(&s->cells->outer, cell, cell + LANES);
    for (const listed_face *face = outer.first; face < outer.end; face++)
        if (face->cell == cell && condition_at(s, face)) return w;
    const double g = s->with->gravity;
    double around = 0, fall = 0;
    for (size_t k = 0; k < s->cells->slots_in_pack; k++) {
        const size_t own = side_of(s->cells, cell, k);
        const side_link link = link_at(s->cells, own);
        if (link.twin == NONE) continue;
        around = greater(around, invariant_in(g, start_of(s->op, link.neighbour)));
        fall += link.length * fabs(s->cells->bed_step[own]);
    }
    return held_to_speed_limit(g, s->job->dt, start_of(s->op, cell), w, around,
                               fall * s->cells->per_area[cell]);
}

void swi_limit_film(const polygon_strip *s, size_t cell, double held) {
    const water to = s->job->to->water;
    const primitive old = start_of(s->op, cell);
    conserved w = with_impulse_shared(old, held, conserved_in(to, cell));
    if (outruns(s->with->gravity, old, w)) w = within_speed_limit(s, cell, w);
    put_conserved(to, cell, w);
    s->work->counts.films++;
}
