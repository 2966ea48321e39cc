/* Gauges, which record single cells' water through time. */
#ifndef SWI_RECORDS_GAUGES_H
#define SWI_RECORDS_GAUGES_H

#include "core/name_table.h"
#include "records/ledger.h"
#include "records/pixels/spot.h"
#include "records/timeline.h"

typedef struct {
    timeline log; /* its place is the centre of its cell, or of its pixel */
    size_t cell;
    bool is_elsewhere;      /* another process owns its cell, and this one records a stand-in */
    pixel_spot spot;        /* on a mesh with pixels, where the records are of that pixel's water */
    uint64_t list_revision; /* of the structures, when that was found */
} gauge;

typedef struct {
    const swe_state *state;
    const ledger *book;
    const structure_set *structures;
    record_schedule when;
    gauge *all;
    size_t count, capacity;
    name_table names;
} gauge_set;

void swi_gauges_free(gauge_set *set);

/* These do the work of the public functions. */
swe_status swi_gauges_add(gauge_set *set, const char *name, double x, double y);
swe_status swi_gauges_find(const gauge_set *set, const char *name, const gauge **found);
swe_status swi_gauges_read(const gauge_set *set, const char *name, const char *field,
                           double *values, size_t capacity, size_t *found);
void swi_gauges_discard(gauge_set *set, double before);
void swi_gauges_reset(gauge_set *set);

/* Keeps each gauge on its own side of the structures that have been added since it was. */
swe_status swi_gauges_follow_lines(gauge_set *set);

/* Adds the deferred records to the others, as a step or a snapshot needs. */
swe_status swi_gauges_store_deferred(gauge_set *set);

/* Makes room for the records of a step, so that recording them cannot fail. */
swe_status swi_gauges_reserve(gauge_set *set, double start, double end);

/* Adds the records that fall due in a local step, to the gauges whose cells took it. */
void swi_gauges_trace(gauge_set *set, const interval *step, cell_test took_it, const void *asked);
void swi_gauges_forget_traces(gauge_set *set);

/* Keeps the records of a step, and first traces it for the gauges that have none. */
void swi_gauges_commit(gauge_set *set, const interval *step);

/* A snapshot's section. */
void swi_gauges_keep(archive *a, void *context /* the set */);

#endif
