#ifndef TESTS_FUZZ_SNAPSHOT_H
#define TESTS_FUZZ_SNAPSHOT_H

#include <swe/swe.h>

/* Gives the bytes a right length and checksum, so that they get past those. Then it loads them for
 * the mesh of a case, and resumes that case from them. */
void try_snapshot(const swe_case *settings, const uint8_t *data, size_t size);

#endif
