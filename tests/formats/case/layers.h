/* Cases that use the mock provider. */
#ifndef TESTS_FORMATS_CASE_LAYERS_H
#define TESTS_FORMATS_CASE_LAYERS_H

#include "formats/mock.h"
#include "support/files.h"

static inline swe_formats *mock_formats(void) {
    swe_formats *formats = NULL;
    OK(swe_formats_create(&formats));
    OK(swe_formats_add(formats, &mock_format, NULL));
    return formats;
}

static inline swe_case *with_layers(swe_case *settings) {
    swe_formats *formats = mock_formats();
    OK(swe_case_set_formats(settings, formats));
    swe_formats_release(formats);
    return settings;
}

/* Builds a case, and releases it. `stepper` may be NULL. */
static inline swe_status build_layers(swe_case *settings, swe_stepper **stepper) {
    swe_stepper *made = NULL;
    const swe_status status = swe_case_build(with_layers(settings), stepper ? stepper : &made);
    swe_case_release(settings);
    swe_stepper_release(made);
    return status;
}

#endif
