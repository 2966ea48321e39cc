/* The parts of a snapshot's set-up. Each is loaded by replaying the public calls, which check all
 * that they are given. An empty name ends each list. */
#ifndef SWI_STEPPER_SNAPSHOT_SETUP_H
#define SWI_STEPPER_SNAPSHOT_SETUP_H

#include "stepper/snapshot/sections.h"

#define REPLAY(a, call) ATTEMPT(a, as_stored(call))

/* Of a call that was given what a snapshot holds. If that is refused, the snapshot is bad. */
static inline swe_status as_stored(swe_status status) {
    if (status == SWE_OK || status == SWE_NO_MEMORY || status == SWE_HOST_FAILED) return status;
    return FAIL(SWE_BAD_FILE, "the snapshot's set-up is not valid: %s", swe_error_message());
}

/* Refuses to load what only the host has. */
static inline swe_status belongs_to_host(const char *what, const char *name) {
    return FAIL(SWE_UNSUPPORTED,
                "the %.40s '%.80s' is the host's own, which a snapshot cannot hold; set a stepper "
                "up with it, and use swe_stepper_resume",
                what, name);
}

/* `count` gets the number of rows. */
static inline double *take_columns(archive *a, size_t columns, size_t *count) {
    *count = swi_take_count(a, columns);
    double *values = swi_room_to_take(a, columns * *count, sizeof *values);
    if (values) swi_take_numbers(a, values, columns * *count);
    return values;
}

static inline series take_series(archive *a) {
    series s = {0};
    s.x = take_columns(a, 2, &s.count);
    s.y = s.x ? s.x + s.count : NULL;
    return s;
}

static inline void put_series(archive *a, const series *s) {
    swi_put_word(a, s->count);
    swi_put_numbers(a, s->x, s->count);
    swi_put_numbers(a, s->y, s->count);
}

void swi_put_fields(archive *a, const swe_stepper *stepper);
void swi_take_field(archive *a, const snapshot_job *job, const char *name);
/* Those among the accounts from `next`, which it moves on, up to `end`. */
void swi_put_loss_accounts(archive *a, const swe_stepper *stepper, size_t *next, size_t end);
void swi_take_loss_account(archive *a, swe_stepper *stepper, const char *name);
void swi_put_inflow(archive *a, const swe_mesh *mesh, const inflow *in);
void swi_take_inflow(archive *a, swe_stepper *stepper, const char *name);

void swi_put_wind(archive *a, const wind_series *wind);
void swi_take_wind(archive *a, swe_stepper *stepper);
void swi_put_placing(archive *a, const placing *call);
void swi_take_placing(archive *a, swe_stepper *stepper, const char *kind, const char *name);
void swi_put_boundary(archive *a, const boundary *b);
void swi_take_boundary(archive *a, const snapshot_job *job, const char *name);

void swi_put_structure(archive *a, const swe_mesh *mesh, const structure *s);
void swi_take_structure(archive *a, const snapshot_job *job, const char *name);

#endif
