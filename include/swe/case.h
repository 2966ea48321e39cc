/** @file
 *  Case files: a whole model described in text. */
#ifndef SWE_CASE_H
#define SWE_CASE_H

#include <swe/stepper.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The settings of a case file. */
typedef struct swe_case swe_case;

/** Reads a case file and checks its sections and keys. The files that it names are read by
 *  swe_case_build(). */
SWE_API swe_status swe_case_read(const char *path, swe_case **settings);

/** Frees a case. What was built from it lives on. NULL is allowed. */
SWE_API void swe_case_release(swe_case *settings);

/** Overrides or adds a key, and its section if need be. `key` is "SECTION.KEY", such as "run.end"
 *  or "boundary west.type". */
SWE_API swe_status swe_case_set(swe_case *settings, const char *key, const char *value);

/** The text of a key, which lasts until the case changes; or NULL if the case lacks it. */
SWE_API const char *swe_case_get(const swe_case *settings, const char *key);

/** Reads a key as a number, such as "run.end". It is an error if the case lacks it. */
SWE_API swe_status swe_case_get_number(const swe_case *settings, const char *key, double *value);

/** Lists the files that the case reads, so that a host can keep from overwriting them: the case
 *  file, each existing file that it names, the files that go with those, such as `.prj` and `.dbf`,
 *  and the sources of a VRT. `path` gets the `index`th, or NULL after the last. It lasts until the
 *  case changes. */
SWE_API swe_status swe_case_input_path(const swe_case *settings, size_t index, const char **path);

/** Gives swe_case_build() the callback of swe_stepper_make_steady_with_progress(), by which a host
 *  can cancel the search that `steady = yes` asks for. NULL removes it. */
SWE_API swe_status swe_case_set_progress(swe_case *settings, swe_progress_callback callback,
                                         void *data);

/** Builds the mesh, state and scheme, and a stepper on them that is ready to advance. Reach the
 *  state with swe_stepper_state(), and the mesh with swe_state_mesh(). */
SWE_API swe_status swe_case_build(const swe_case *settings, swe_stepper **stepper);

#ifdef __cplusplus
}
#endif

#endif
