#include "snapshot.h"

#include "../stepper/snapshot/seal.h"

#include <stdlib.h>
#include <string.h>

/* What was let in must be fit to step, whether or not the step succeeds. */
static void step(swe_stepper *stepper) {
    (void)swe_stepper_set_option(stepper, "threads", 1);
    (void)swe_stepper_step(stepper, swe_state_time(swe_stepper_state(stepper)) + 0.1);
}

void try_snapshot(const swe_case *settings, const uint8_t *data, size_t size) {
    uint8_t *bytes = malloc(size + 1);
    swe_stepper *built = NULL, *loaded = NULL;
    if (!bytes || swe_case_build(settings, &built) != SWE_OK) abort();
    memcpy(bytes, data, size);
    if (size >= HEAD + TAIL) {
        put_word(bytes + LENGTH_AT, size);
        seal(bytes, size);
    }
    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(built));
    if (swe_stepper_load_from_memory(bytes, size, mesh, &loaded) == SWE_OK) step(loaded);
    else if (loaded) abort();
    if (swe_stepper_resume_from_memory(built, bytes, size) == SWE_OK) step(built);
    else if (swe_state_time(swe_stepper_state(built)) != 0) abort();
    swe_stepper_release(loaded);
    swe_stepper_release(built);
    free(bytes);
}
