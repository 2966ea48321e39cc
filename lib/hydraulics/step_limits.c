/* How long a step the boundaries, inflows and structures allow. */
#include "hydraulics/model.h"

/* Where the search for a step on dry land starts (s). */
#define LONGEST_FILLING 0x1p30

double swi_model_next_knot(const flow_model *model) {
    const double time = model->state->time;
    const boundary_set *set = &model->boundaries;
    double knot = swi_forcing_next_knot(&model->forcing, time);
    knot = lesser(knot, swi_structures_next_knot(&model->structures, time));
    knot = lesser(knot, swi_breaches_next_knot(&model->barriers, time));
    for (size_t k = 0; k < set->count; k++)
        if (has_trait(set->all[k].type, FOLLOWS_SERIES))
            knot = lesser(knot, swi_series_next_knot(&set->all[k].curve, time));
    return lesser(knot, next_knot_of_wind(&model->wind, time));
}

/* The longest step that the water outside a boundary allows, at a moment. */
static swe_status allowed_by(flow_model *model, boundary *b, moment when, double courant,
                             double *dt) {
    stencil_water inside;
    TRY(swi_find_stencil_water(model, &model->state->water, &inside));
    TRY(swi_model_set_boundary(model, b, inside, when));
    double fastest = 0;
    for (size_t k = 0; k < b->face_count; k++) {
        const boundary_face *face = &faces_on(&model->boundaries, inside.mesh)[b->faces[k]];
        boundary_problem posed =
            problem_of(face->shape, swi_water_at_boundary(inside.mesh, inside.water, face),
                       inside.mesh->bed[face->cell], model->numerics.gravity);
        posed.condition = &model->boundaries.conditions[b->faces[k]];
        const boundary_state w = swi_solve_boundary(&posed).outside;
        double u = w.outward * face->normal_x - w.tangential * face->normal_y;
        double v = w.outward * face->normal_y + w.tangential * face->normal_x;
        const wetted outside = swi_section_at(face->shape, w.depth);
        const size_t cell = inside.mesh == model->mesh ? face->cell : NO_CELL;
        double mass = cell == NO_CELL ? outside.area / greater(TINY, outside.width)
                                      : mass_of_depth(model->mesh, cell, w.depth);
        cell_water ghost = {{mass, mass * u, mass * v}};
        fastest = greater(fastest, cfl_rate_in(model, cell, ghost));
    }
    *dt = courant / fastest;
    return SWE_OK;
}

/* A value that changes must allow the step at its end too. */
static swe_status limit_by_boundary(flow_model *model, boundary *b, double courant, double *dt) {
    const double start = model->state->time;
    double allowed = INFINITY;
    TRY(allowed_by(model, b, (moment){start, start}, courant, &allowed));
    *dt = lesser(*dt, allowed);
    bool changes = has_trait(b->type, FOLLOWS_SERIES) && (b->curve.count > 1 || b->callback) &&
                   !model->is_time_held;
    while (changes && isfinite(*dt)) {
        TRY(allowed_by(model, b, (moment){start + *dt, start}, courant, &allowed));
        changes = allowed < *dt / 2;
        *dt = clamp(allowed, *dt / 2, *dt);
    }
    return SWE_OK;
}

/* Water that arrives at `rate` (m/s) must not by itself break the Courant limit within the step. */
static double limit_by_filling(const flow_model *model, size_t cell, double rate, double courant,
                               double dt) {
    if (rate <= 0) return dt;
    dt = lesser(dt, LONGEST_FILLING);
    while (dt * cfl_rate_in(model, cell, (cell_water){{rate * dt}}) > courant) dt /= 2;
    return dt;
}

/* No knot lies within the step, so a series is greatest at one of its ends. */
static double greatest(const flow_model *model, const series *s, double start, double dt) {
    return greater(swi_series_at(s, (moment){start, start}),
                   swi_series_at(s, moment_in_step(model, start + dt, start)));
}

/* Cumulative losses see only a step's mean rain. So the rain's change times the step is at most
 * this (m), and the depth that has fallen strays from the mean's by an eighth of it. */
#define MOST_UNEVEN_RAIN 2.5e-4

static double limit_by_rain(const flow_model *model, double courant, double dt) {
    const forcing *f = &model->forcing;
    const double start = model->state->time;
    size_t cell = 0, later = 0;
    const double first = swi_rain_heaviest(&f->rain, (moment){start, start}, &cell),
                 last =
                     swi_rain_heaviest(&f->rain, moment_in_step(model, start + dt, start), &later);
    const double rain = greater(first, last);
    if (last > first) cell = later;
    if (has_cumulative_losses(&f->soil) && last != first)
        dt = lesser(dt, sqrt(MOST_UNEVEN_RAIN * dt / fabs(last - first)));
    return limit_by_filling(model, cell, rain * mass_of_depth(model->mesh, cell, 1), courant, dt);
}

swe_status swi_limit_by_inflows(flow_model *model, double courant, double *dt) {
    const double start = model->state->time;
    const boundary_set *set = &model->boundaries;
    for (boundary *b = set->all; b < set->all + set->count; b++)
        if (has_trait(b->type, CAN_FLOOD)) TRY(limit_by_boundary(model, b, courant, dt));
    const forcing *f = &model->forcing;
    *dt = limit_by_rain(model, courant, *dt);
    for (size_t k = 0; k < f->inflows.count; k++) {
        const inflow *in = &f->inflows.all[k];
        double rate = greatest(model, &in->discharge, start, *dt) / in->area;
        *dt = limit_by_filling(model, in->count ? in->cells[0] : 0, rate, courant, *dt);
    }
    return SWE_OK;
}

enum { MOST_INTERVALS = 10000 };

/* A value may stray from the line by this many times the tolerance, as a share of itself. */
#define STRAY 30

typedef swe_status (*signal_reader)(flow_model *model, void *source, double time, double *value);

/* A level counts as a depth. */
static swe_status read_boundary(flow_model *model, void *source, double time, double *value) {
    boundary *b = source;
    stencil_water inside;
    TRY(swi_find_stencil_water(model, &model->state->water, &inside));
    TRY(swi_model_set_boundary(model, b, inside, (moment){time, model->state->time}));
    *value = 0;
    for (size_t k = 0; k < b->face_count; k++) {
        const boundary_condition *c = &model->boundaries.conditions[b->faces[k]];
        const double bed =
            inside.mesh->bed[faces_on(&model->boundaries, inside.mesh)[b->faces[k]].cell];
        *value += c->kind == BC_STAGE || c->kind == BC_HEAD || c->kind == BC_SEA
                      ? greater(0, c->value[0] - bed)
                      : c->value[0];
    }
    return SWE_OK;
}

static double level_in(const flow_model *model, size_t cell) {
    return model->mesh->bed[cell] +
           depth_of_mass(model->mesh, cell, model->state->water.of[MASS][cell]);
}

static swe_status read_law(flow_model *model, void *source, double time, double *value) {
    const structure *s = source;
    return swi_ask_law(s, model->numerics.gravity, time, level_in(model, s->cell),
                       level_in(model, s->cell + 1), value);
}

/* Keeps the range of slopes, from the first value, of the lines that pass near all values so far.
 * The last look is at the step's end. */
static swe_status follow(flow_model *model, signal_reader read, void *source, double spacing,
                         double tolerance, double *dt) {
    const double start = model->state->time;
    if (*dt <= spacing || isinf(*dt)) return SWE_OK;
    *dt = lesser(*dt, MOST_INTERVALS * spacing);
    const int looks = (int)ceil(*dt / spacing);
    double first = 0, least = -INFINITY, most = INFINITY;
    TRY(read(model, source, start, &first));
    for (int k = 1; k <= looks; k++) {
        double value = 0;
        TRY(read(model, source, start + *dt * k / looks, &value));
        const double slope = (value - first) / k;
        if (slope < least || slope > most) {
            *dt *= (double)(k - 1) / looks;
            break;
        }
        const double stray = STRAY * tolerance * fabs(value) / k;
        least = greater(least, slope - stray);
        most = lesser(most, slope + stray);
    }
    return SWE_OK;
}

/* A series says when it changes, and a host's code does not. So before a long step, each callback
 * that only gives a value is asked at short intervals through the step, with the water as it is.
 * The step ends before any of them leaves a straight line. */
swe_status swi_limit_by_callbacks(flow_model *model, double spacing, double tolerance, double *dt) {
    for (size_t k = 0; k < model->boundaries.count; k++)
        if (model->boundaries.all[k].callback)
            TRY(follow(model, read_boundary, &model->boundaries.all[k], spacing, tolerance, dt));
    for (size_t k = 0; k < model->structures.count; k++)
        if (model->structures.all[k].law && !model->structures.all[k].line)
            TRY(follow(model, read_law, &model->structures.all[k], spacing, tolerance, dt));
    return SWE_OK;
}
