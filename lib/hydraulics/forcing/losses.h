/* Losses to the soil. A constant loss is a field of rates. The others are *cumulative*: they depend
 * on the depth that the soil has taken so far. Before each attempt they are turned into a field of
 * rates, the infiltration capacity for that step. */
#ifndef SWI_HYDRAULICS_FORCING_LOSSES_H
#define SWI_HYDRAULICS_FORCING_LOSSES_H

#include "core/archive.h"
#include "operator/operator.h"

#include <swe/stepper.h>

enum { LOSS_MODELS = SWE_LOSSES_GREEN_AMPT + 1 };

#define LOSS_FIELD_NAMES                                                                           \
    "losses", "initial_loss", "curve_number", "suction", "moisture_deficit", "soil_loss"
typedef enum {
    LOSS_MODEL,
    INITIAL_LOSS,
    CURVE_NUMBER,
    SUCTION,
    MOISTURE_DEFICIT,
    SOIL_LOSS,
    INFILTRATION_RATE,
    LOSS_FIELDS
} loss_field;

/* By model, and by field. */
extern const char *const swi_loss_model_names[LOSS_MODELS + 1],
    *const swi_loss_field_names[LOSS_FIELDS + 1];

/* An attempt's result has the losses of so many sweeps at most. */
enum { MOST_LOSS_SWEEPS = 8 };

/* With sub-grid terrain: the soil under each cell's pool. All are depths over the cell's ground. */
typedef struct {
    double *excess;  /* the part of the soil's loss that only the ground under the pool has had */
    double *beside;  /* what the ground beside the pool can take in the attempt */
    double *further; /* what the pool can add to the excess; or −∞ if it covers the cell */
} soil_pools;

typedef struct {
    double *of[LOSS_FIELDS];      /* each NULL until it is needed */
    size_t accounts[LOSS_MODELS]; /* zero until they are opened */
    unsigned models;              /* a bit for each that a cell of the whole mesh has */

    /* The rest is only for cumulative losses. */
    double *storage;  /* the initial loss, the retention, or the suction times the deficit (m) */
    double *capacity; /* m/s */
    span *wet_spans;  /* for each strip; the capacity is zero outside it */
    double *taken[MOST_LOSS_SWEEPS];  /* in each sweep of the attempt (m/s) */
    double weights[MOST_LOSS_SWEEPS]; /* of those in its result (s) */
    size_t sweeps;                    /* so far */
    double (*sums)[LOSS_MODELS];      /* for each strip: the latest sweep's loss (m³/s) */
    soil_pools pools;                 /* NULL without sub-grid terrain */
    bool is_planned;                  /* within an attempt */
} soil_losses;

static inline bool has_loss_model(const soil_losses *soil, int model) {
    return soil->models >> model & 1;
}
static inline bool has_cumulative_losses(const soil_losses *soil) { return soil->models >> 1; }
static inline bool has_mixed_losses(const soil_losses *soil) {
    return soil->models & (soil->models - 1);
}

void swi_losses_free(soil_losses *soil);

/* Makes the fields of what the soil has taken, if there are none. */
swe_status swi_losses_start(soil_losses *soil, const swe_mesh *mesh);

/* Replaces a field by the host's, which is finite and not negative. */
swe_status swi_losses_set(soil_losses *soil, const swe_mesh *mesh, loss_field field,
                          const double *values, size_t count);

double swi_losses_value(const soil_losses *soil, loss_field field, size_t cell);

/* Checks the fields together, and finds the `models`. */
swe_status swi_losses_survey(soil_losses *soil, const swe_mesh *mesh, const swe_scheme *scheme);

/* Allocates what a step needs, once the soil has been surveyed. */
swe_status swi_losses_prepare(soil_losses *soil, const swe_mesh *mesh, const swe_scheme *scheme,
                              const tiling *tiles);

/* A snapshot's part: what the soil has taken. */
void swi_losses_keep(archive *a, soil_losses *soil, const swe_mesh *mesh);

/* infiltration.c steps the cumulative losses. */
typedef struct {
    soil_losses *soil;
    const swe_mesh *mesh;
    const tiling *tiles;
    const numerics *with;
} soil_view;

/* Finds the capacity for a sweep like this one, which has its start, its dt, its rain and where
 * that falls. `fed` is where other water may appear. */
swe_status swi_infiltration_plan(soil_view at, const sweep *step, const span *fed);

/* Gives the capacity to the attempt's next sweep. */
swe_status swi_infiltration_apply(soil_view at, sweep *job);

/* Shares the sweep's loss among the models' accounts. */
swe_status swi_infiltration_book(soil_view at, const sweep *job, entry *rates);

/* Adds the attempt's losses to what the soil has taken. */
void swi_infiltration_commit(soil_view at);

#endif
