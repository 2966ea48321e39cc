/* Named structures, and the cuts that they make in a channel. */
#ifndef SWI_HYDRAULICS_STRUCTURES_H
#define SWI_HYDRAULICS_STRUCTURES_H

#include "core/name_table.h"
#include "hydraulics/laws.h"
#include "hydraulics/series.h"

typedef struct {
    char *name;
    size_t cell;                /* the one upstream */
    const structure_type *type; /* without settings for a host's law */
    swe_structure_law law;      /* a host's, or NULL */
    void *data;
    series settings[MOST_SETTINGS];
    double now[MOST_SETTINGS], time, gravity; /* for the sweep */
    double flow;                              /* in the last step */
} structure;

typedef struct {
    structure *all;
    size_t count, capacity;
    name_table names;
    bool *is_cut; /* for each cell: a structure lies downstream of it */
} structure_set;

void swi_structures_free(structure_set *set);

/* One that has no default is NaN until it is given. */
void swi_structure_settings(const structure *s, moment when, double values[MOST_SETTINGS]);

/* The discharge of a host's law. */
swe_status swi_ask_law(const structure *s, double time, double upstream, double downstream,
                       double *discharge);

/* The level above which it now passes water. Infinite if it is shut, or if its law does not say. */
double swi_structure_sill(const structure *s);

/* Checks that each has its settings, and gives the operator a cut for each. */
swe_status swi_structures_prepare(swe_stepper *stepper);

void swi_structures_set_time(structure_set *set, moment when, double gravity);
double swi_structures_next_knot(const structure_set *set, double time);
void swi_structures_commit(swe_stepper *stepper);

#endif
