/* The sections of a snapshot, which docs/snapshots.md lays out. Each is a section_body, whose
 * context is a snapshot_job. */
#ifndef SWI_STEPPER_SNAPSHOT_SECTIONS_H
#define SWI_STEPPER_SNAPSHOT_SECTIONS_H

#include "core/archive.h"
#include "stepper/stepper.h"

typedef struct {
    const swe_mesh *mesh;
    swe_stepper *stepper;     /* NULL until the scheme's section has made it */
    const swe_stepper *donor; /* of a clone's scheme and callbacks */
    bool has_same_accounts;   /* in the same order as those that were saved */
} snapshot_job;

void swi_pass_signature(archive *a, void *job);

/* The set-up. Reading it makes the job's stepper, through the public calls. */
void swi_save_scheme(archive *a, void *job);
void swi_load_scheme(archive *a, void *job);
void swi_save_setup(archive *a, void *job);
void swi_load_setup(archive *a, void *job);

/* Of a call that was given what a snapshot holds. If that is refused, the snapshot is bad. */
static inline swe_status as_stored(swe_status status) {
    if (status == SWE_OK || status == SWE_NO_MEMORY || status == SWE_HOST_FAILED) return status;
    return FAIL(SWE_BAD_FILE, "the snapshot's set-up is not valid: %s", swe_error_message());
}

/* Refuses to load what only the host has. */
swe_status swi_belongs_to_host(const char *what, const char *name);

#endif
