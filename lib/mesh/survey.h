/* A surveyed cross-section, reduced to what each of its parts measures at each depth. */
#ifndef SWI_MESH_SURVEY_H
#define SWI_MESH_SURVEY_H

#include "mesh/section.h"

#include <swe/base.h>

#include <stdbool.h>

enum { LEFT_PLAIN, MAIN_CHANNEL, RIGHT_PLAIN, PARTS };

/* ROUGH_PERIMETER weights each length by n^(3/2), which gives a part the composite roughness of
 * Horton (1933) and Einstein (1934). */
enum { SURFACE_WIDTH, WETTED_PERIMETER, ROUGH_PERIMETER, MEASURES };

typedef struct {
    double of[PARTS][MEASURES];
} measures;

typedef struct {
    double depth;
    measures value, growth; /* just above that depth */
} survey_row;

typedef struct {
    double bed, span;
    double bank;      /* the depth at its lower end */
    double bankfull;  /* the depth at which the channel spills, or zero if it has no floodplain */
    double roughness; /* at the lowest point */
    survey_row *rows;
    size_t count;
} survey;

/* The last two may be NULL. */
typedef struct {
    size_t count;
    const double *station, *elevation, *manning;
    const uint8_t *floodplain;
} survey_points;

/* For points that have been checked. */
swe_status swi_survey_measure(const survey_points *points, survey *made);

/* A growing table. */
typedef struct {
    section_row *rows;
    size_t count, capacity;
} row_list;

/* The section at `along` (0 to 1) of the way from one survey to the next, with its perimeter for a
 * channel of Manning value `roughness`. */
swe_status swi_survey_blend(const survey pair[2], double along, double roughness, bool by_debord,
                            row_list *table);

#endif
