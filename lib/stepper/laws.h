/* The stock structures: their settings and their discharge laws. */
#ifndef SWI_STEPPER_LAWS_H
#define SWI_STEPPER_LAWS_H

#include <swe/structure.h>

#include <stdbool.h>

enum { MOST_SETTINGS = 6 };

typedef struct {
    const char *name;
    double usual; /* NaN if it must be given */
    double least;
} setting_rule;

typedef struct {
    const char *name;
    swe_structure_law law;
    bool has_sill;                            /* as its first setting */
    setting_rule settings[MOST_SETTINGS + 1]; /* ends in a null name */
} structure_type;

/* NULL after the last. */
const structure_type *swi_structure_type(size_t index);

#endif
