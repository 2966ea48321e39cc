/* A surveyed cross-section, reduced to what each of its parts measures at each depth. */
#ifndef SWI_MESH_SURVEY_H
#define SWI_MESH_SURVEY_H

#include "core/owned.h"
#include "mesh/section.h"

#include <swe/mesh.h>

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
    double roughness; /* at the lowest point, or zero if only artificial walls meet there */
    survey_row *rows;
    size_t count;
} survey;

/* The last two may be NULL. A Manning value of zero marks a wall as artificial, and NaN stands for
 * one that was not surveyed. */
typedef struct {
    size_t count;
    const double *station, *elevation, *manning;
    const uint8_t *floodplain;
} survey_points;

/* Whether the segment from point `k` to the next has no friction. */
static inline bool is_artificial(const survey_points *p, size_t k) {
    return p->manning && p->manning[k] == 0;
}

/* A wall is at least as steep as 1:1. */
static inline bool is_wall(const survey_points *p, size_t k) {
    return p->station[k + 1] - p->station[k] <= fabs(p->elevation[k + 1] - p->elevation[k]);
}

/* A vertical first or last segment. */
static inline bool is_end_wall(const survey_points *p, size_t k) {
    return p->station[k + 1] == p->station[k] && (k == 0 || k + 2 == p->count);
}

/* For points that have been checked. */
swe_status swi_survey_measure(const survey_points *points, bool with_end_walls, owned_arrays *owner,
                              survey *made);

typedef LIST_OF(section_row) row_list;

/* The section at `along` (0 to 1) of the way from one survey to the next, with its perimeter for a
 * channel of Manning value `roughness`. */
swe_status swi_survey_blend(const survey pair[2], double along, double roughness, bool by_debord,
                            row_list *table);

typedef struct {
    double perimeter;     /* that gives the whole area, with one roughness, the same conveyance */
    double momentum_area; /* A / β = K² / Σ (K² / A) over the parts */
} equivalent_channel;

equivalent_channel swi_equivalent_channel(const double area[PARTS], const measures *m,
                                          double roughness, bool by_debord);

#endif
