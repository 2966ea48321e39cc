/** @file
 *  The state: the time and the water. */
#ifndef SWE_STATE_H
#define SWE_STATE_H

#include <swe/mesh.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The time, and the water on a mesh as named fields.
 *
 *  | Field | Unit | |
 *  |---|---|---|
 *  | `depth` | m | |
 *  | `level` | m | Bed plus depth. Setting a level below the bed leaves the cell dry |
 *  | `velocity_x`, `velocity_y` | m/s | Zero in a dry cell |
 *  | `discharge_x`, `discharge_y` | m²/s | Depth times velocity |
 *  | `speed`, `discharge` | m/s, m²/s | The magnitudes; read only |
 *
 *  In a channel, x is along it and the y components are zero. `discharge_x` is area times velocity
 *  (m³/s). `discharge` is the mean flow through the cell's two faces in the last step, with its
 *  sign, and is the same all along a steady flow; setting it sets `discharge_x`. There is also
 *  `area` (m²).
 *
 *  An inactive cell reads as dry with a level of NaN, and what is written to it is ignored. */
typedef struct swe_state swe_state;

/** Makes a dry state at time zero. It holds the mesh. */
SWE_API swe_status swe_state_create(const swe_mesh *mesh, swe_state **state);

/** Takes a hold on a state, such as one that was lent, and returns it. NULL is allowed. */
SWE_API swe_state *swe_state_hold(swe_state *state);

/** Gives up the caller's hold on a state, which lives on while a stepper uses it. NULL is
 *  allowed. */
SWE_API void swe_state_release(swe_state *state);

/** The state's mesh, lent for as long as the state lives. NULL for a null state. */
SWE_API const swe_mesh *swe_state_mesh(const swe_state *state);

/** The time (s). NaN for a null state. */
SWE_API double swe_state_time(const swe_state *state);

/** Sets the time (s). */
SWE_API swe_status swe_state_set_time(swe_state *state, double time);

/** Sets a field, before a run or between its steps. `count` is the cell count, or 1 for the same
 *  value everywhere. A new depth or level keeps the velocity, and a dry cell takes no velocity, so
 *  set the water first. A stepper's ledger books the change under "host". */
SWE_API swe_status swe_state_set(swe_state *state, const char *field, const double *values,
                                 size_t count);

/** Copies out a field. `count` must be the cell count. */
SWE_API swe_status swe_state_get(const swe_state *state, const char *field, double *values,
                                 size_t count);

/** The name of the `index`th field, or NULL after the last. */
SWE_API const char *swe_state_field_name(const swe_state *state, size_t index);

#ifdef __cplusplus
}
#endif

#endif
