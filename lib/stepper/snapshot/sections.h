/* The envelope and the set-up's sections of a snapshot, which docs/snapshots.md lays out. */
#ifndef SWI_STEPPER_SNAPSHOT_SECTIONS_H
#define SWI_STEPPER_SNAPSHOT_SECTIONS_H

#include "core/archive.h"
#include "stepper/stepper.h"

typedef struct {
    const swe_mesh *mesh;
    swe_stepper *stepper;     /* NULL until the scheme's section has made it */
    const swe_stepper *donor; /* of a clone's scheme and callbacks */
    bool has_same_accounts;   /* and flow lines, in the order of those that were saved */
} snapshot_job;

/* The envelope is what every version of the format puts round its sections: a mark, the version and
 * the length before them, and a checksum after. */

/* Finds the length in bytes, of the sections that `write` passes and all. */
swe_status swi_envelope_measure(section_body write, void *context, uint64_t *length);

swe_status swi_envelope_write(byte_sink sink, uint64_t length, section_body write, void *context);

/* Checks the first words of an archive that has `size` bytes to read. */
swe_status swi_envelope_check_head(archive *a, uint64_t size);

/* Checks those, the checksum and the version. */
swe_status swi_envelope_check(archive *a, uint64_t size);

/* Starts a pass over the sections of an archive that has been checked. */
void swi_envelope_open(archive *a, archive_pass pass, uint64_t size);

/* The progress of the rain and the soil. */
void swi_keep_forcing(archive *a, void *context /* the stepper */);

void swi_pass_signature(archive *a, void *job);

/* The set-up. Reading it makes the job's stepper, through the public calls. */
void swi_save_scheme(archive *a, void *job);
void swi_load_scheme(archive *a, void *job);
void swi_save_setup(archive *a, void *job);
void swi_load_setup(archive *a, void *job);

#endif
