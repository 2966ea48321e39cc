/* A series says when it changes, and a host's code does not. So before a long step, each callback
 * that only gives a value is asked at short intervals through the step, with the water as it is.
 * The step ends before any of them leaves a straight line. */
#include "stepper/stepper.h"

/* The interval is this long (s), or so many explicit steps if that is less. */
#define LONGEST_INTERVAL 60.0
enum { STEPS_IN_INTERVAL = 50 };

enum { MOST_INTERVALS = 10000 };

/* A value may stray from the line by this many times the tolerance, as a share of itself. */
#define STRAY 30

typedef swe_status (*signal_reader)(swe_stepper *stepper, void *source, double time, double *value);

/* A level counts as a depth. */
static swe_status read_boundary(swe_stepper *stepper, void *source, double time, double *value) {
    boundary *b = source;
    stencil_water inside;
    TRY(swi_find_stencil_water(stepper, &stepper->state->water, &inside));
    TRY(swi_set_conditions(stepper, b, inside, (moment){time, stepper->state->time}));
    *value = 0;
    for (size_t k = 0; k < b->face_count; k++) {
        const boundary_condition *c = &stepper->boundaries.conditions[b->faces[k]];
        const double bed = inside.mesh->bed[inside.mesh->boundary_faces[b->faces[k]].cell];
        *value +=
            c->kind == BC_STAGE || c->kind == BC_HEAD ? greater(0, c->value[0] - bed) : c->value[0];
    }
    return SWE_OK;
}

static double level_in(const swe_stepper *stepper, size_t cell) {
    return stepper->mesh->bed[cell] +
           depth_of_mass(stepper->mesh, cell, stepper->state->water.of[MASS][cell]);
}

static swe_status read_law(swe_stepper *stepper, void *source, double time, double *value) {
    structure *s = source;
    s->gravity = stepper->numerics.gravity;
    return swi_ask_law(s, time, level_in(stepper, s->cell), level_in(stepper, s->cell + 1), value);
}

static double look_interval(const swe_stepper *stepper) {
    return lesser(LONGEST_INTERVAL,
                  STEPS_IN_INTERVAL / vector_of(stepper, SWE_VECTOR_START)->cfl_rate);
}

/* Keeps the range of slopes, from the first value, of the lines that pass near all values so far.
 * The last look is at the step's end. */
static swe_status follow(swe_stepper *stepper, signal_reader read, void *source, double *dt) {
    const double start = stepper->state->time, spacing = look_interval(stepper);
    if (*dt <= spacing || isinf(*dt)) return SWE_OK;
    *dt = lesser(*dt, MOST_INTERVALS * spacing);
    const int looks = (int)ceil(*dt / spacing);
    double first = 0, least = -INFINITY, most = INFINITY;
    TRY(read(stepper, source, start, &first));
    for (int k = 1; k <= looks; k++) {
        double value = 0;
        TRY(read(stepper, source, start + *dt * k / looks, &value));
        const double slope = (value - first) / k;
        if (slope < least || slope > most) {
            *dt *= (double)(k - 1) / looks;
            break;
        }
        const double stray = STRAY * stepper->option[TOLERANCE] * fabs(value) / k;
        least = greater(least, slope - stray);
        most = lesser(most, slope + stray);
    }
    return SWE_OK;
}

/* A force would take a sweep to ask, and a progress callback cannot be asked ahead. */
static bool has_unforeseeable_host(const swe_stepper *stepper) {
    for (size_t k = 0; k < stepper->scheme.source_count; k++)
        if (!stepper->scheme.sources[k].stock) return true;
    return stepper->is_steered;
}

swe_status swi_look_ahead(swe_stepper *stepper, double *dt) {
    if (stepper->seeks_steady) return SWE_OK;
    if (integrator_is(&stepper->system, SWE_ADAPTIVE) && stepper->option[MAX_STEP] == 0 &&
        has_unforeseeable_host(stepper))
        *dt = lesser(*dt, look_interval(stepper));
    for (size_t k = 0; k < stepper->boundaries.count; k++)
        if (stepper->boundaries.all[k].callback)
            TRY(follow(stepper, read_boundary, &stepper->boundaries.all[k], dt));
    for (size_t k = 0; k < stepper->structures.count; k++)
        if (stepper->structures.all[k].law)
            TRY(follow(stepper, read_law, &stepper->structures.all[k], dt));
    return SWE_OK;
}
