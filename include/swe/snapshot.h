/** @file
 *  Snapshots: saving a run, going on from it, and cloning it.
 *
 *  A snapshot holds all of a run but its mesh: the *set-up* (scheme, options, boundaries, forcing,
 *  structures, gauges and flow lines) and the *progress* (time, water, ledger, records and what the
 * methods remember). Every later release reads it, on any platform. With the release that wrote it,
 * a run goes on with the bits of one that was never broken.
 *
 *  A snapshot that is cut short or altered is refused with ::SWE_BAD_FILE, one of another mesh with
 *  ::SWE_INVALID, and one in a later format with ::SWE_UNSUPPORTED.
 *
 *  These calls may be made between any two steps, as from the progress callback. They prepare
 *  the stepper, as swe_stepper_prepare() does. For a raster that processes share, a file serves any
 *  number of them, but there are no clones and no snapshots in memory. */
#ifndef SWE_SNAPSHOT_H
#define SWE_SNAPSHOT_H

#include <swe/stepper.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Writes a snapshot. An earlier file of that name stays whole until the new one has reached the
 *  disk. */
SWE_API swe_status swe_stepper_save(swe_stepper *stepper, const char *path);

/** The same, into the host's memory.
 *  @param stepper The stepper.
 *  @param[out] bytes,capacity Takes the snapshot, which must fit. NULL and zero only measure it.
 *  @param[out] found Its length in bytes. */
SWE_API swe_status swe_stepper_save_to_memory(swe_stepper *stepper, uint8_t *bytes, size_t capacity,
                                              size_t *found);

/** Makes a stepper, on a new state, with the set-up and the progress of a snapshot. A host's own
 *  plug-ins and callbacks cannot be stored, so a run that has any needs swe_stepper_resume(). */
SWE_API swe_status swe_stepper_load(const char *path, const swe_mesh *mesh, swe_stepper **stepper);

/** The same, from `count` bytes of memory. */
SWE_API swe_status swe_stepper_load_from_memory(const uint8_t *bytes, size_t count,
                                                const swe_mesh *mesh, swe_stepper **stepper);

/** Replaces a stepper's progress by a snapshot's, and keeps its own set-up. That may differ from
 *  the one that was saved, as with a new forecast of rain, but it needs every boundary and inflow
 *  that the ledger knows, the same `arrival_depth`, and from a case file the same date of time
 *  zero. A gauge or a flow line keeps its record if it has the same name and place. No other
 * stepper should go on with the same state. */
SWE_API swe_status swe_stepper_resume(swe_stepper *stepper, const char *path);

/** The same, from `count` bytes of memory. */
SWE_API swe_status swe_stepper_resume_from_memory(swe_stepper *stepper, const uint8_t *bytes,
                                                  size_t count);

/** Makes a copy of a stepper, on a new state, that goes on by itself. The two share the mesh and
 *  the `data` of the host's plug-ins and callbacks. The copy has no progress callback. */
SWE_API swe_status swe_stepper_clone(swe_stepper *stepper, swe_stepper **clone);

#ifdef __cplusplus
}
#endif

#endif
