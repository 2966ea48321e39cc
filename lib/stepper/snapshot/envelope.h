/* What every version of the format puts round its sections: a mark, the version and the length
 * before them, and a checksum after. */
#ifndef SWI_STEPPER_SNAPSHOT_ENVELOPE_H
#define SWI_STEPPER_SNAPSHOT_ENVELOPE_H

#include "core/archive.h"

/* Finds the length in bytes, of the sections that `write` passes and all. */
swe_status swi_envelope_measure(section_body write, void *context, uint64_t *length);

swe_status swi_envelope_write(byte_sink sink, uint64_t length, section_body write, void *context);

/* Checks the first words of an archive that has `size` bytes to read. */
swe_status swi_envelope_check_head(archive *a, uint64_t size);

/* Checks those, the checksum and the version. */
swe_status swi_envelope_check(archive *a, uint64_t size);

/* Starts a pass over the sections of an archive that has been checked. */
void swi_envelope_open(archive *a, archive_pass pass, uint64_t size);

#endif
