/* Named structures: their settings, and where they are. */
#ifndef SWI_HYDRAULICS_STRUCTURES_H
#define SWI_HYDRAULICS_STRUCTURES_H

#include "core/name_table.h"
#include "hydraulics/laws.h"
#include "hydraulics/series.h"
#include "operator/operator.h"

typedef struct {
    char *name;
    size_t cell;                /* in a channel, the one upstream */
    const structure_type *type; /* without settings for a host's law */
    swe_structure_law law;      /* a host's, or NULL */
    void *data;
    series settings[MOST_SETTINGS];
    double now[MOST_SETTINGS], time; /* for the sweep; a constant is there once it is set */
    bool varies;                     /* some setting follows a series */
    double flow;                     /* the mean in the last step */
    double started; /* when its breach began, or its pump; NaN if not yet, or if that has stopped */

    /* Only in 2D. */
    structure_site site;
    double *line, length; /* its points on the map, as they were given; and its length (m) */
    size_t line_count;    /* of numbers */
    double *crests;       /* at each point, in place of the setting; or NULL */
} structure;

/* In 2D, a barrier stands along its line, and a conduit joins the ends of its line. */
static inline bool is_barrier(const structure *s) { return s->line && s->site == ALONG_LINE; }
static inline bool is_conduit(const structure *s) { return s->line && s->site == BETWEEN_ENDS; }

typedef struct {
    structure *all;
    size_t count, capacity;
    name_table names;
    bool *is_taken;     /* for each cell: a structure lies on its downstream face */
    face_set faces;     /* of a channel, once prepared: the faces upstream and downstream of each */
    size_t first_entry; /* each has an entry, whose `out` is its positive flow */
    uint64_t revision;  /* rises whenever one is added, set or removed */
    uint64_t list_revision; /* rises whenever one is added or removed */
} structure_set;

void swi_structures_free(structure_set *set);

/* A host's `law` has a site in place of its `type`. `line` is NULL in a channel. */
typedef struct {
    const char *name, *type;
    swe_structure_law law;
    void *data;
    double x, y;
    const double *line;
    size_t line_count;
} structure_plan;

/* These do the work of the public functions. */
swe_status swi_structures_add(structure_set *set, const swe_mesh *mesh, const structure_plan *plan);
swe_status swi_structures_remove(structure_set *set, const char *name);
swe_status swi_structures_set_profile(structure_set *set, const char *name, const double *crests,
                                      size_t count);
swe_status swi_structures_set(structure_set *set, const char *name, const char *setting,
                              const double *times, const double *values, size_t count);
swe_status swi_structures_get(const structure_set *set, const swe_mesh *mesh, const char *name,
                              const char *quantity, double time, double *value);
const char *swi_structure_name(const void *set, size_t index);
swe_status swi_structures_find(const structure_set *set, const char *name, structure **found);

/* The names of the sites, and then NULL. */
extern const char *const swi_site_names[];

/* The place of a setting among those of its type. */
swe_status swi_structure_find_setting(const structure *s, const char *name, size_t *index);

/* One that has no default is NaN until it is given. */
void swi_structure_settings(const structure *s, moment when, double values[MOST_SETTINGS]);

/* Checks that each has all the settings that it needs, and that those make sense together. */
swe_status swi_structures_check(const structure_set *set);

/* The discharge of a host's law. */
swe_status swi_ask_law(const structure *s, double gravity, double time, double upstream,
                       double downstream, double *discharge);

/* The level above which it now passes water. Infinite if it is shut, or if its law does not say. */
double swi_structure_sill(const structure *s, double gravity);

/* Checks that each has its settings, and lists their faces. Their entries follow one another. */
swe_status swi_structures_prepare(structure_set *set, size_t first_entry);

/* The first time after this at which a setting can bend, or infinity. */
double swi_structures_next_knot(const structure_set *set, double time);

void swi_structures_set_time(structure_set *set, moment when);
void swi_structures_commit(structure_set *set, const entry *entries, double dt);

#endif
