/* The second-order corrections of an upwind flux on quadrilaterals. Their terms are found at each
 * face. One that leaves a cell by a side is then limited against the one that comes in by the
 * opposite side. */
#include "core/error.h"
#include "operator/polygons/faces.h"
#include "operator/polygons/imposed.h"

/* The twin, if there is one, gets the same terms the other way round. */
static void copy_to_twin(const polygon_strip *s, const listed_face *face) {
    if (face->neighbour == NONE) return;
    const side_terms *given = &s->op->terms[face->side];
    side_terms *twin = &s->op->terms[face->twin];
    memcpy(twin->outgoing, given->incoming, sizeof twin->outgoing);
    memcpy(twin->incoming, given->outgoing, sizeof twin->incoming);
    twin->speed[SLOW_WAVE] = -given->speed[FAST_WAVE];
    twin->speed[FAST_WAVE] = -given->speed[SLOW_WAVE];
    twin->mean_tangential = -given->mean_tangential;
}

/* A wave carries λ α of the jump in flux. The shear wave is what the other two leave of the jump in
 * h v, at Roe's mean ṽ. From the far side, the slow and the fast wave change places. */
static swe_status find_wave_terms(const polygon_strip *s, size_t count) {
    strip *speed = s->work->scratch, *strength = s->work->scratch + 2;
    const face_side *l = &s->work->faces.side[LEFT], *r = &s->work->faces.side[RIGHT];
    const swe_face_state states[] = {swi_face_state(l, 0), swi_face_state(r, 0)};
    TRY(swi_find_waves(s->with, count, states, speed, strength, &(swe_wave_batch){0}));
    for (size_t i = 0; i < count; i++) {
        side_terms *terms = &s->op->terms[s->work->listed[i]->side];
        *terms = (side_terms){0};
        if (l->over[i] > 0 && r->over[i] > 0) {
            const double cl = l->celerity[i], cr = r->celerity[i];
            const double v = (cl * l->tangential[i] + cr * r->tangential[i]) / (cl + cr);
            const double slow = speed[SLOW_WAVE][i] * strength[SLOW_WAVE][i],
                         fast = speed[FAST_WAVE][i] * strength[FAST_WAVE][i];
            const double shear =
                0.5 * (speed[SLOW_WAVE][i] + speed[FAST_WAVE][i]) *
                (r->over[i] * (r->tangential[i] - v) - l->over[i] * (l->tangential[i] - v));
            *terms = (side_terms){.outgoing = {slow, fast, shear},
                                  .incoming = {fast, slow, -shear},
                                  .speed = {speed[SLOW_WAVE][i], speed[FAST_WAVE][i]},
                                  .mean_tangential = v};
        }
        copy_to_twin(s, s->work->listed[i]);
    }
    return SWE_OK;
}

static swe_status find_split_terms(const polygon_strip *s, size_t count) {
    strip(*found)[FLUX_PARTS] = (strip(*)[FLUX_PARTS])s->work->scratch;
    TRY(swi_find_antidiffusion(s->with, count, &s->work->faces, &s->work->predicted_faces, found));
    for (size_t i = 0; i < count; i++) {
        side_terms *terms = &s->op->terms[s->work->listed[i]->side];
        for (size_t part = 0; part < FLUX_PARTS; part++) {
            terms->outgoing[part] = found[LEFT][part][i];
            terms->incoming[part] = found[RIGHT][part][i];
        }
        copy_to_twin(s, s->work->listed[i]);
    }
    return SWE_OK;
}

swe_status swi_find_terms(const polygon_strip *s, size_t count) {
    return s->job->mode == SWEEP_WAVES ? find_wave_terms(s, count) : find_split_terms(s, count);
}

/* ½ (1 − λ Δt / Δx) φ Z r for each wave that runs outwards (LeVeque 1997). */
static face_flux correct_waves(const double *limited, double slow, double fast, double v,
                               double dt_per_distance) {
    const double speed[] = {slow, fast, 0.5 * (slow + fast)};
    double sent[FLUX_PARTS];
    for (size_t w = 0; w < FLUX_PARTS; w++)
        sent[w] = speed[w] > 0 ? 0.5 * greater(0, 1 - speed[w] * dt_per_distance) * limited[w] : 0;
    const double mass = sent[SLOW_WAVE] + sent[FAST_WAVE];
    return (face_flux){mass, sent[SLOW_WAVE] * slow + sent[FAST_WAVE] * fast,
                       mass * v + sent[SHEAR_WAVE]};
}

/* The change in half a step of (h, h u, h v) by the waves that enter through two opposite sides. */
static conserved change_by_waves(const polygon_strip *s, size_t cell, size_t first) {
    const primitive own = start_of(s->op, cell);
    conserved change = {0};
    for (size_t k = first; k < MOST_SIDES; k += 2) {
        const edge_geometry edge = edge_at(s->cells, side_of(s->cells, cell, k));
        const face_flux flux = flux_of(s->op, side_of(s->cells, cell, k));
        const vector2 momentum = out_of_frame(edge.normal, flux.momentum, flux.tangential);
        const double carried = own.depth * in_frame(edge.normal, own).u;
        const double ratio = 0.5 * s->job->dt * edge.length * s->cells->per_area[cell];
        change.h += ratio * (carried - flux.mass);
        change.qx += ratio * (carried * own.u - momentum.x);
        change.qy += ratio * (carried * own.v - momentum.y);
    }
    return change;
}

/* Transverse propagation: that change is split into the waves along a normal, and those that run
 * outwards are carried across. */
static void add_transverse(double g, primitive own, conserved change, vector2 normal,
                           face_flux *sent) {
    if (own.depth == 0) return;
    const primitive w = in_frame(normal, own);
    const vector2 q = into_frame(normal, change.qx, change.qy);
    const double c = sqrt(g * w.depth), excess = (q.x - w.u * change.h) / c;
    const double slow = greater(0, w.u - c) * 0.5 * (change.h - excess),
                 fast = greater(0, w.u + c) * 0.5 * (change.h + excess);
    sent->mass += slow + fast;
    sent->momentum += slow * (w.u - c) + fast * (w.u + c);
    sent->tangential += (slow + fast) * w.v + greater(0, w.u) * (q.y - w.v * change.h);
}

static face_flux halved(const double *term) {
    return (face_flux){0.5 * term[0], 0.5 * term[1], 0.5 * term[2]};
}

/* Beyond an outer side the same water sends its own correction. */
static void send(const polygon_strip *s, size_t cell, size_t k, const double *limited) {
    const edge_geometry edge = edge_at(s->cells, side_of(s->cells, cell, k));
    side_terms *terms = &s->op->terms[side_of(s->cells, cell, k)];
    if (s->job->mode == SWEEP_SPLIT) {
        terms->sent = halved(limited);
        terms->received = halved(terms->incoming);
        return;
    }
    const double far_distance =
        edge.twin == NONE ? edge.distance : edge_at(s->cells, edge.twin).distance;
    const primitive own = start_of(s->op, cell);
    const conserved whole = change_by_waves(s, cell, (k + 1) % 2);
    /* What suits this cell's depth would shoot much thinner water away. */
    const double kept =
        fade(s->op->start.depth[edge.neighbour] / greater(TINY, own.depth), 0, THINNER_WATER);
    const conserved change = {kept * whole.h, kept * whole.qx, kept * whole.qy};
    const double g = s->with->gravity;
    terms->sent =
        correct_waves(limited, terms->speed[SLOW_WAVE], terms->speed[FAST_WAVE],
                      terms->mean_tangential, s->job->dt / (edge.distance + far_distance));
    add_transverse(g, own, change, edge.normal, &terms->sent);
    terms->received = (face_flux){0};
    if (edge.twin == NONE)
        add_transverse(g, own, change, (vector2){-edge.normal.x, -edge.normal.y}, &terms->received);
}

static bool has_flux(const polygon_strip *s, size_t cell, edge_geometry edge) {
    return edge.length > 0 && (s->op->is_live[cell] || s->op->is_live[edge.neighbour]) &&
           is_solved(s->with->within, cell, edge.neighbour);
}

static swe_status correct_block(const polygon_strip *s, block b) {
    polygon_workspace *work = s->work;
    size_t count = 0;
    for (size_t cell = b.first; cell < b.end; cell++)
        for (size_t k = 0; k < MOST_SIDES; k++) {
            const size_t own = side_of(s->cells, cell, k),
                         opposite = side_of(s->cells, cell, (k + 2) % MOST_SIDES);
            if (!has_flux(s, cell, edge_at(s->cells, own))) continue;
            const bool has_upwind = has_flux(s, cell, edge_at(s->cells, opposite));
            for (size_t n = 0; n < FLUX_PARTS; n++) {
                work->behind[n][count] = has_upwind ? s->op->terms[opposite].incoming[n] : 0;
                work->ahead[n][count] = s->op->terms[own].outgoing[n];
            }
            work->cell[count++] = cell * MOST_SIDES + k;
        }
    for (size_t n = 0; n < FLUX_PARTS && count > 0; n++)
        TRY(swi_limit(s->with, count, work->behind[n], work->ahead[n], work->upper[n]));
    for (size_t i = 0; i < count; i++)
        send(s, work->cell[i] / MOST_SIDES, work->cell[i] % MOST_SIDES,
             (double[]){work->upper[0][i], work->upper[1][i], work->upper[2][i]});
    return SWE_OK;
}

/* A wall sends back the mirror image. The flux of any other boundary stands as it is. */
swe_status swi_polygons_correct(const polygon_strip *s) {
    FOR_IMPOSED (face, s->op, s->first, s->end)
        for (size_t n = 0; n < FLUX_PARTS; n++) {
            double *term = &s->op->terms[face->side].incoming[n];
            *term = own_part(imposed_on(s->op, face).weight, *term);
        }
    for (block b = {0}; next_block(s, &b);) TRY(correct_block(s, b));
    FOR_IMPOSED (face, s->op, s->first, s->end) {
        const double weight = imposed_on(s->op, face).weight;
        face_flux *sent = &s->op->terms[face->side].sent;
        *sent = (face_flux){own_part(weight, sent->mass), own_part(weight, sent->momentum),
                            own_part(weight, sent->tangential)};
    }
    const face_run outer = faces_of(&s->cells->outer, s->first, s->end);
    for (const listed_face *face = outer.first; face < outer.end; face++) {
        side_terms *terms = &s->op->terms[face->side];
        const face_flux sent = terms->sent;
        if (condition_at(s, face)) terms->sent = terms->received = (face_flux){0};
        else terms->received = (face_flux){sent.mass, sent.momentum, -sent.tangential};
    }
    return SWE_OK;
}

void swi_apply_corrections(const polygon_strip *s) {
    for (size_t cell = (size_t)s->state->touched.from; cell < (size_t)s->state->touched.to; cell++)
        for (size_t k = 0; k < MOST_SIDES; k++) {
            const size_t own = side_of(s->cells, cell, k);
            const edge_geometry edge = edge_at(s->cells, own);
            if (!has_flux(s, cell, edge)) continue;
            const side_terms *terms = s->op->terms;
            const face_flux sent = terms[own].sent, received = edge.twin == NONE
                                                                   ? terms[own].received
                                                                   : terms[edge.twin].sent;
            *flux_at(s->op, own, WATER_FLUX) += sent.mass - received.mass;
            *flux_at(s->op, own, NORMAL_FLUX) += sent.momentum + received.momentum;
            *flux_at(s->op, own, TANGENTIAL_FLUX) += sent.tangential + received.tangential;
        }
}
