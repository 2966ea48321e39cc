/* The semi-discrete model: the operator with its boundaries, structures, forcing and roughness.
 * For a time and some water it gives the rate of change, and that of each entry. */
#ifndef SWI_HYDRAULICS_MODEL_H
#define SWI_HYDRAULICS_MODEL_H

#include "hydraulics/barriers/barriers.h"
#include "hydraulics/boundaries.h"
#include "hydraulics/conduits/conduits.h"
#include "hydraulics/flow_lines.h"
#include "hydraulics/forcing.h"
#include "hydraulics/structures.h"
#include "hydraulics/wind.h"

typedef struct {
    const swe_mesh *mesh;
    const swe_state *state; /* the water between steps */
    mesh_operator *op;
    numerics numerics;
    double *roughness; /* NULL until there is one */
    boundary_set boundaries;
    structure_set structures;
    barrier_set barriers;
    conduit_set conduits;
    face_set junctions;
    line_set lines;
    forcing forcing;
    wind_series wind;
    size_t accounts, entry_count; /* the entries are the accounts', structures' and lines' */
    size_t cores;                 /* the default count of threads, found once; zero until then */
    double swept_at;              /* the time of the sweep that was last booked */

    /* Inputs. */
    bool has_started;  /* until then, the water outside open sides follows the state's */
    bool is_time_held; /* boundaries and forcing keep their values at the step's start */
} flow_model;

/* The model is zeroed. The scheme and the state must outlive it. */
swe_status swi_model_create(flow_model *model, const swe_scheme *scheme, const swe_state *state);
void swi_model_free(flow_model *model);

swe_status swi_junctions_create(face_set *set, const swe_mesh *mesh);

/* Checks the parts together, and allocates what a sweep needs. Zero `threads` means all cores. */
swe_status swi_model_prepare(flow_model *model, size_t accounts, size_t threads);

/* Takes in any change to the structures' settings, or to gravity, since then. */
swe_status swi_model_follow_settings(flow_model *model);

static inline moment moment_in_step(const flow_model *model, double time, double step_start) {
    return (moment){model->is_time_held ? step_start : time, step_start};
}

static inline double cfl_rate_in(const flow_model *model, size_t cell, cell_water held) {
    return model->op->kind->cfl_rate(model->op, model->numerics.gravity, cell, held);
}

/* A sweep that finds the rate of change. */
static inline sweep rate_sweep(double time, sweep_friction friction, const vector *from,
                               vector *to) {
    sweep job = {.mode = SWEEP_RATE, .friction = friction, .time = time, .dt = 1, .to = to};
    job.from = job.base = job.predicted = from;
    return job;
}

/* The water that boundaries read, for water on the model's own mesh. It lasts until the next call
 * for the state's water, or for other water. */
swe_status swi_find_stencil_water(flow_model *model, const water *inside, stencil_water *found);

/* Takes the state's water behind an open or absorbing boundary for the water outside it. */
swe_status swi_note_outside(flow_model *model, boundary *b);

/* Sets the conditions of one boundary; or those of all, and the structures' settings. */
swe_status swi_model_set_boundary(flow_model *model, boundary *b, stencil_water inside,
                                  moment when);
swe_status swi_model_set_conditions(flow_model *model, moment when, const water *inside);

/* A sweep with those conditions, by the model's operator or by that of a finer mesh. */
swe_status swi_model_sweep(flow_model *model, mesh_operator *op, const numerics *with, sweep *job);

/* Each entry's rate in the sweep just made, of the mesh's cells after so many `halvings`. */
swe_status swi_model_book(flow_model *model, moment when, const sweep *job, int halvings,
                          entry *rates);

/* A step has been taken. */
void swi_model_commit(flow_model *model, const entry *entries, double dt);

/* Finalises a state if need be. SWE_RETRY, with a message that names a cell, if it is not valid. */
swe_status swi_model_check(const flow_model *model, vector *state);

/* The cell whose water is invalid, or else whose waves are fastest. */
size_t swi_worst_cell(const flow_model *model, const vector *state);

/* Passes on a failure that names that cell. A team takes the message of the worst of all. */
swe_status swi_blame_worst(const flow_model *model, const vector *state, size_t cell,
                           swe_status status);

/* SWE_RETRY, with a message that tells what a cell holds. */
swe_status swi_not_valid(const swe_mesh *mesh, const water *all, size_t cell);

/* Replaces the roughness by a host's checked field, unless the friction law cannot take it. */
swe_status swi_roughness_set(flow_model *model, const double *values, size_t count);

/* Gives the friction law its roughness: the host's, or else a surveyed one. */
swe_status swi_roughness_prepare(flow_model *model);

/* The Manning value of a channel's survey or of a cell's pixels, or zero. */
double swi_surveyed_roughness(const swe_mesh *mesh, size_t cell);

/* Refuses Strickler values given as Manning's. */
swe_status swi_check_plausible_roughness(const flow_model *model, const double *values,
                                         size_t count);

/* The first time after the state's at which a series can bend, or infinity. */
double swi_model_next_knot(const flow_model *model);

/* Shortens a step from the state, so that the water that comes in keeps to a Courant number. */
swe_status swi_limit_by_inflows(flow_model *model, double courant, double *dt);

/* Shortens it to where the host's callbacks, asked at this spacing, stay near a straight line. */
swe_status swi_limit_by_callbacks(flow_model *model, double spacing, double tolerance, double *dt);

/* A snapshot's section: what the open sides and the structures last saw. */
void swi_model_keep(archive *a, void *context /* the model */);

#endif
