#include "operator/channel/backwater.h"

#include "core/error.h"
#include "core/root.h"

/* Of 1 − Fr². Water with too little head to be slower passes a face so, which is then a control. */
#define LEAST_SLOWNESS 0.05

/* Without friction the conveyances still say where between two centres the head changes most. */
#define LEAST_DRAG 1e-14

/* A crest is kept this share of the way from a centre. */
#define CLOSEST 0.1

/* Places at which 1 / K = √(drag / (g A² R)) is wanted. */
typedef struct {
    size_t count;
    double radius[2 * MOST_STEADY_FACES], roughness[2 * MOST_STEADY_FACES],
        area[2 * MOST_STEADY_FACES], *found[2 * MOST_STEADY_FACES];
} resistances;

static double roughness_at(const channel_strip *s, size_t cell) {
    return s->job->friction == NO_FRICTION ? 0 : s->with->roughness[cell];
}

static void ask(resistances *r, wetted w, double roughness, double *found) {
    r->radius[r->count] = radius_of(w);
    r->roughness[r->count] = roughness;
    r->area[r->count] = w.area;
    r->found[r->count++] = found;
}

static swe_status answer(const channel_strip *s, resistances *r) {
    double positive[2 * MOST_STEADY_FACES], drag[2 * MOST_STEADY_FACES];
    const size_t count = r->count;
    r->count = 0;
    if (s->job->friction == NO_FRICTION || count == 0) memset(drag, 0, count * sizeof *drag);
    else TRY(swi_find_drag(s->with, count, r->radius, r->roughness, positive, drag));
    FOR_EACH (k, count)
        positive[k] = sqrt((drag[k] + LEAST_DRAG) / greater(TINY, s->with->gravity * r->radius[k] *
                                                                      r->area[k] * r->area[k]));
    for (size_t k = 0; k < count; k++) *r->found[k] = positive[k];
    return SWE_OK;
}

/* One of a face's cells that the strip holds. Another thread may be moving the other's rows. */
static size_t own_cell(const channel_strip *s, const steady_face *f) {
    return f->cell[f->cell[LEFT] - s->first < s->count ? LEFT : RIGHT];
}

static void measure_centre(const channel_strip *s, steady_face *f, int side_of, resistances *r) {
    const reach_cells *c = s->cells;
    const size_t cell = f->cell[side_of];
    const size_t near = c->rows.row[cell - s->first < s->count ? cell : own_cell(s, f)];
    const section *shape = table_of(&c->rows, cell);
    const wetted w = section_near(shape, c->start.depth[cell], near < shape->count ? near : 0);
    const velocity_profile p = velocity_profile_of(w);
    const double speed = p.beta * c->start.velocity[cell];
    f->centre[side_of] = (cell_centre){.depth = w.depth,
                                       .area = w.area,
                                       .discharge = c->start.discharge[cell],
                                       .beta = p.beta,
                                       .speed = speed,
                                       .froude_squared = speed * speed * w.width * p.width_share /
                                                         greater(TINY, s->with->gravity * w.area),
                                       .half_length = 0.5 * c->length[cell]};
    ask(r, w, roughness_at(s, cell), &f->centre[side_of].resistance);
}

/* The equation of momentum is g dη + u d(β u) = −g S_f dx. With β held at the cells' mean in its
 * first factor, the head is η + (β u)² / (2 g β). */
typedef struct {
    const section *shape;
    size_t row;
    double discharge, energy;
    double per_speed; /* 1 / (2 g β) */
} energy_problem;

typedef struct {
    wetted water;
    double velocity_head; /* over Q² */
    double energy, slowness;
} energy_state;

INLINE energy_state state_at(const energy_problem *p, size_t row, double depth) {
    const wetted w = section_near(p->shape, depth, row);
    const velocity_profile profile = velocity_profile_of(w);
    const double per_area = profile.beta / greater(TINY, w.area);
    const double velocity_head = p->per_speed * per_area * per_area;
    const double kinetic = velocity_head * p->discharge * p->discharge;
    return (energy_state){w, velocity_head, depth + kinetic,
                          1 - 2 * kinetic * w.width * profile.width_share * per_area};
}

/* Rises through zero at the subcritical depth, or if there is none at that of a control. */
static double energy_excess(const void *problem, double depth) {
    const energy_problem *p = problem;
    const energy_state at = state_at(p, p->row, depth);
    return lesser(at.energy - p->energy, p->energy * greater(-1, at.slowness - LEAST_SLOWNESS));
}

/* Newton's method comes down on the root from still water's depth. What it leaves over is the same
 * for both cells, and does no harm. */
static energy_state solve_energy(const energy_problem *p) {
    enum { MOST_ITERATIONS = 6 };
    energy_state at = state_at(p, p->row, p->energy);
    for (int k = 0; k < MOST_ITERATIONS && at.slowness > LEAST_SLOWNESS; k++) {
        const double step = (at.energy - p->energy) / at.slowness;
        if (!(fabs(step) < 0.5 * at.water.depth)) break;
        at = state_at(p, (size_t)(at.water.row - p->shape->rows), at.water.depth - step);
        if (fabs(step) <= 2e-4 * at.water.depth && at.slowness > LEAST_SLOWNESS) return at;
    }
    return state_at(p, p->row, swi_rising_root(energy_excess, p, 0.05 * p->energy, p->energy));
}

/* The bed that the water must pass between the centres: a crest's, or else the face's own, which at
 * a jump is the higher of two. A crest stands in for the face, and so moves the cells' halves. */
static double place_face(const channel_strip *s, steady_face *f, double along) {
    const channel_cell *left = &s->op->channel->cells[f->cell[LEFT]];
    cell_centre *l = &f->centre[LEFT], *r = &f->centre[RIGHT];
    if (is_boundary(f)) return left->face_rise[f->end];
    if (s->op->channel->is_halved) return along * r->bed;
    if (left->crest.rise == 0)
        return greater(left->face_rise[DOWNSTREAM],
                       r->bed + s->op->channel->cells[f->cell[RIGHT]].face_rise[UPSTREAM]);
    const double distance = l->half_length + r->half_length;
    l->half_length = clamp(left->crest.along, CLOSEST, 1 - CLOSEST) * distance;
    r->half_length = distance - l->half_length;
    return left->crest.rise;
}

/* Each factor falls to zero in the case named beside it. `energy` is the head over `bed`. */
static double trust_in(const reach_cells *c, const steady_face *f, double g, double bed,
                       double energy) {
    const cell_centre *from = &f->centre[f->discharge > 0 ? LEFT : RIGHT],
                      *to = &f->centre[f->discharge > 0 ? RIGHT : LEFT];
    const double least = lesser(from->depth, to->depth),
                 per_most = 1 / greater(from->depth, to->depth);
    const double wave =
        fabs(to->discharge - from->discharge) / (lesser(from->area, to->area) * sqrt(g * least));
    double is_chute = fade(to->froude_squared, 0.8, 1.2);
    if (is_chute > 0) {
        const int end = is_boundary(f) ? f->end : f->discharge > 0 ? DOWNSTREAM : UPSTREAM;
        const double opening =
            c->face[end].start_area[f->cell[f->discharge > 0 ? LEFT : RIGHT]] / from->area;
        is_chute *= fade((bed - to->bed) / to->depth, 0.2, 0) * fade(opening, 0.9, 0.98) *
                    fade(from->beta, 1.05, 1);
    }
    return fade(least * per_most, BACKWATER_DEPTHS) * /* a shore */
           fade(energy * per_most, BACKWATER_SILL) *  /* a sill that is all but dry */
           fade(from->froude_squared, 0.95, 0.7) *    /* supercritical flow, or a jump */
           (1 - is_chute) *        /* a control in the next cell, not at a crest or throat here */
           fade(wave, 0.4, 0.15) * /* a bore */
           fade(fabs(f->fall) * per_most, 2, 1); /* a backwater that is shorter than the cells */
}

/* Nothing travels up a supercritical flow, so at the face such water counts only as critical. Its
 * head is then less by D (1 + Fr²/2 − 3 Fr^(2/3) / 2), as in a rectangle of depth D. */
INLINE void feel(cell_centre *c, double per_speed) {
    const double velocity_head = per_speed * c->speed * c->speed, f = c->froude_squared;
    c->head = c->bed + c->depth + velocity_head;
    c->felt_resistance = c->resistance;
    if (!(f > 1)) return;
    const double root = inverse_cube_root(lesser(f, 1e29));
    c->head -= velocity_head * (1 + 2 / f - 3 * root * root);
    c->felt_resistance /= sqrt(f);
}

static void solve_face(const channel_strip *s, steady_face *f, resistances *asked) {
    cell_centre *l = &f->centre[LEFT], *r = &f->centre[RIGHT];
    const double g = s->with->gravity, per_speed = 1 / (g * (l->beta + r->beta));
    f->trust = 0;
    if (l->depth == 0 || r->depth == 0) return;
    feel(l, per_speed);
    feel(r, per_speed);
    const double along = l->half_length / (l->half_length + r->half_length);
    const double true_bed = place_face(s, f, along);
    const double of_left = l->half_length * l->felt_resistance,
                 of_right = r->half_length * r->felt_resistance;
    const double share = of_left / (of_left + of_right);
    f->discharge = l->discharge + along * (r->discharge - l->discharge);
    f->fall = is_boundary(f) ? 2 * of_left * l->resistance * l->discharge * fabs(l->discharge)
                             : l->head - r->head;
    const double head = l->head - outward_sign(f->end) * share * f->fall;
    f->trust = trust_in(s->cells, f, g, true_bed, head - true_bed);
    if (!(f->trust > 0)) return;

    f->likeness = lesser(l->area, r->area) / greater(l->area, r->area);
    if (f->need == 0) return;

    /* The step allows for a face only as deep as the deeper cell, and twice the shallower. What
     * lies below that counts for friction alone. */
    f->bed = greater(true_bed, head - 2 * lesser(l->head, r->head - r->bed));
    if (!is_boundary(f)) f->bed = greater(f->bed, lesser(0, r->bed));
    const size_t own = own_cell(s, f);
    const row_cache *rows = &s->cells->face[own == f->cell[LEFT] ? f->end : UPSTREAM].start_rows;
    const energy_problem p = {table_of(rows, own), rows->row[own], f->discharge, head - f->bed,
                              per_speed};
    if (!(p.energy > DRY_DEPTH)) {
        f->trust = 0;
        return;
    }
    const energy_state at = solve_energy(&p);
    f->depth = at.water.depth;
    f->area = at.water.area;
    const double likeness =
        lesser(f->area, lesser(l->area, r->area)) / greater(f->area, greater(l->area, r->area));
    f->likeness += f->need * (likeness - f->likeness);
    f->head = f->bed + at.energy;
    f->velocity_head = at.velocity_head;
    f->slowness = at.slowness;
    /* A control holds up the head on its upstream side, and the water loses that beyond it. */
    if (!is_boundary(f))
        f->fall += f->need * (head - f->head) / (f->discharge > 0 ? share : share - 1);
    const crest *top = &s->op->channel->cells[f->cell[LEFT]].crest;
    wetted whole = at.water;
    if (top->rise > 0 && !is_boundary(f)) {
        const energy_problem over = {top->shape, 0, f->discharge, head - true_bed, per_speed};
        whole = solve_energy(&over).water;
    } else if (true_bed < f->bed)
        whole = section_near(p.shape, f->depth + (f->bed - true_bed),
                             (size_t)(at.water.row - p.shape->rows));
    ask(asked, whole, 0.5 * (roughness_at(s, f->cell[LEFT]) + roughness_at(s, f->cell[RIGHT])),
        &f->resistance);
}

static bool follows_on(const steady_face *first, const steady_face *f) {
    return f > first && f[-1].cell[RIGHT] == f->cell[LEFT];
}

swe_status swi_channel_solve_backwater(const channel_strip *s, steady_face *faces, size_t count) {
    resistances asked;
    asked.count = 0;
    for (steady_face *f = faces; f < faces + count; f++)
        for (int k = LEFT + follows_on(faces, f); k <= RIGHT; k++) measure_centre(s, f, k, &asked);
    TRY(answer(s, &asked));
    for (steady_face *f = faces; f < faces + count; f++) {
        if (follows_on(faces, f)) f->centre[LEFT] = f[-1].centre[RIGHT];
        f->centre[LEFT].bed = 0;
        f->centre[RIGHT].bed = s->cells->bed[f->cell[RIGHT]] - s->cells->bed[f->cell[LEFT]];
    }
    for (steady_face *f = faces; f < faces + count; f++) solve_face(s, f, &asked);
    TRY(answer(s, &asked));
    for (steady_face *f = faces; f < faces + count; f++) {
        if (!(f->trust > 0)) continue;
        const cell_centre *l = &f->centre[LEFT], *r = &f->centre[RIGHT];
        const double between = sqrt(l->felt_resistance * r->felt_resistance);
        f->resistance = f->need > 0 ? between + f->need * (f->resistance - between) : between;
        const double cells =
            l->half_length * l->felt_resistance + r->half_length * r->felt_resistance;
        f->load = f->fall / (cells * (is_boundary(f) ? l->resistance : f->resistance));
    }
    return SWE_OK;
}
