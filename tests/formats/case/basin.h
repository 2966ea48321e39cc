/* The case on which these tests build: a flat basin of 4 by 2 cells, each of 10 m by 10 m. */
#ifndef TESTS_FORMATS_CASE_BASIN_H
#define TESTS_FORMATS_CASE_BASIN_H

#include "support/files.h"

#include <stdio.h>

enum { CELLS = 8 };

#define GRID_HEADER "ncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n"

/* `sections` come first, so that their lines count from one. */
static inline swe_case *basin_case(const char *sections) {
    char text[2048];
    (void)snprintf(text, sizeof text, "%s\n[mesh]\nraster = bed.asc\n%s", sections,
                   strstr(sections, "[run]") ? "" : "[run]\nend = 60\n");
    write_text("bed.asc", GRID_HEADER "0 0 0 0\n0 0 0 0\n");
    swe_case *settings = NULL;
    OK(swe_case_read(write_text("case.ini", text), &settings));
    return settings;
}

/* Releases the case. */
static inline swe_stepper *built(swe_case *settings) {
    swe_stepper *stepper = NULL;
    OK(swe_case_build(settings, &stepper));
    swe_case_release(settings);
    return stepper;
}

#endif
