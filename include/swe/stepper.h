/** @file
 *  The stepper: time, boundaries, forcing, gauges and the water ledger.
 *
 *  Everything here may be set before the first step or between any two, and acts in the next.
 *  A series is linear between its rows and held before the first and after the last. Its times must
 *  not fall, and a repeated time marks a jump. Steps end on its rows. */
#ifndef SWE_STEPPER_H
#define SWE_STEPPER_H

#include <swe/scheme.h>
#include <swe/state.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Advances a state with a scheme. One thread at a time may use a stepper and its state. */
typedef struct swe_stepper swe_stepper;

/** @name Running
 *  @{ */

/** Makes a stepper, with walls all round. It copies the scheme and holds the state. A composition
 *  that cannot work is refused, with the reason and an alternative. */
SWE_API swe_status swe_stepper_create(const swe_scheme *scheme, swe_state *state,
                                      swe_stepper **stepper);

/** Frees a stepper, and stops its threads. NULL is allowed. */
SWE_API void swe_stepper_release(swe_stepper *stepper);

/** The stepper's state, lent for as long as the stepper lives. NULL for a null stepper. */
SWE_API swe_state *swe_stepper_state(const swe_stepper *stepper);

/** Checks that the settings agree, and allocates what a step needs. Stepping does this by itself:
 *  call it to tell bad input from a run that fails. */
SWE_API swe_status swe_stepper_prepare(swe_stepper *stepper);

/** Takes one step, which ends at `limit` (s) at the latest; none if the state is there already.
 *  `limit` may be infinite, unless nothing else bounds the step. With the local stepping "levels",
 *  or with refinement, this is a step of the slowest cells, which holds many of the others'. */
SWE_API swe_status swe_stepper_step(swe_stepper *stepper, double limit);

/** Steps until the state's time is exactly `time` (s). After a failure or a cancellation the state
 *  is that of the last good step, and the run can go on. */
SWE_API swe_status swe_stepper_advance(swe_stepper *stepper, double time);

/** Replaces the water by the scheme's own steady flow for the present values of the boundaries,
 *  forcing and structures. The search starts from the water that is there, and the time does not
 *  move. If there is no steady flow, the call fails with ::SWE_UNSTABLE and leaves the water as it
 *  was. */
SWE_API swe_status swe_stepper_make_steady(swe_stepper *stepper);

/** What a progress callback is told after each step of swe_stepper_advance(); or with the option
 *  `progress_every` after some steps, and always after the last. */
typedef struct swe_progress {
    size_t size;       /**< The size of this struct. */
    swe_status status; /**< Set it to ::SWE_OK to go on, or ::SWE_CANCELLED to stop. */
    double time;       /**< The time reached (s). */
    double target;     /**< The time asked for (s). */
    double dt;         /**< The length of the step just taken (s). */
    uint64_t steps;    /**< The steps of the run so far. */
} swe_progress;

/** A progress callback. It runs on the calling thread, and may do anything but step. One that
 *  follows every step may steer the run, so it holds adaptive steps to `max_step`, or else to a
 *  minute. */
typedef void (*swe_progress_callback)(void *data, swe_progress *progress);

/** Sets the progress callback, or removes it with NULL. */
SWE_API swe_status swe_stepper_set_progress(swe_stepper *stepper, swe_progress_callback callback,
                                            void *data);

/** As swe_stepper_make_steady(), with a callback that is asked now and then whether to go on. It is
 *  told the state's time and the search's own steps, and may not change the stepper. If it cancels,
 *  the call fails with ::SWE_CANCELLED and leaves the water as it was. */
SWE_API swe_status swe_stepper_make_steady_with_progress(swe_stepper *stepper,
                                                         swe_progress_callback callback,
                                                         void *data);

/** Evaluates dy/dt for an outside ODE solver, leaving the state and the ledger as they are.
 *  @param stepper The stepper, with its boundaries, friction and forcing.
 *  @param time The time at which series are read (s).
 *  @param values The fields "depth", "discharge_x" and "discharge_y", one after the other; in
 *         a channel "area" and "discharge_x". A negative depth or area counts as dry.
 *  @param[out] rates Their rates of change, in the same order.
 *  @param count The length of each array: three times the cell count, or in a channel twice. */
SWE_API swe_status swe_stepper_rate(swe_stepper *stepper, double time, const double *values,
                                    double *rates, size_t count);

/** @}
 *  @name Options
 *  @{ */

/** Sets an option.
 *
 *  | Option | Default | |
 *  |---|---|---|
 *  | `gravity` | 9.81 | m/s² |
 *  | `cfl` | 0 | The Courant number, summed over both directions; 0 lets the scheme choose |
 *  | `dt` | 0 | A fixed step (s); 0 follows `cfl` |
 *  | `max_step` | 0 | The longest step (s); 0 for no limit |
 *  | `threads` | 0 | The most threads; 0 for each core it may use. Results do not depend on it |
 *  | `arrival_depth` | 0.1 | The rise that counts as the flood's arrival (m) |
 *  | `peak_flow` | 0 | With 1, the peak speed and hazard and the time of the peak are kept |
 *  | `gauge_every` | 0 | The time between records of gauges and flows (s); 0 for every step |
 *  | `record_flows` | 0 | With 1, the boundaries' flows are recorded without any gauge or line |
 *  | `skip_still_water` | 1 | With 0, water in 2D is swept even where it is at rest |
 *  | `progress_every` | 0 | The least wall time between progress callbacks (s) |
 *  | `tolerance` | 1e-4 | Of an adaptive step's error, or of an implicit step's iteration |
 *  | `refinement_levels` | 1 | Of adaptive refinement, of which the mesh is one; up to 10 |
 *  | `refinement_tolerance` | 1e-5 | The relative error of a step at which a cell is refined |
 *  | `start_date` | NaN | The date of time zero (s since 1970), which a resumed run must keep |
 *  | `absorbing_time` | 600 | Parts tides from waves at an `absorbing` boundary (s) | */
SWE_API swe_status swe_stepper_set_option(swe_stepper *stepper, const char *option, double value);

/** Reads an option. */
SWE_API swe_status swe_stepper_get_option(const swe_stepper *stepper, const char *option,
                                          double *value);

/** Changes one of the parameters of swe_scheme_set_parameter() in the stepper's own copy of the
 *  scheme, as when the wind turns. */
SWE_API swe_status swe_stepper_set_parameter(swe_stepper *stepper, const char *parameter,
                                             double value);

/** Makes "wind_x" or "wind_y" follow a series, until it is next set. */
SWE_API swe_status swe_stepper_set_parameter_series(swe_stepper *stepper, const char *parameter,
                                                    const double *times, const double *values,
                                                    size_t count);

/** The name of the `index`th option, or NULL after the last. */
SWE_API const char *swe_stepper_option_name(const swe_stepper *stepper, size_t index);

/** Chooses the instruction set: "auto" (the default: the widest that the processor has),
 *  "baseline", "avx2" or "avx512". Results do not depend on it. */
SWE_API swe_status swe_stepper_set_isa(swe_stepper *stepper, const char *isa);

/** The name of the instruction set in use. NULL for a null stepper. */
SWE_API const char *swe_stepper_isa(const swe_stepper *stepper);

/** @}
 *  @name Boundaries
 *  @{ */

/** Names a part of a boundary in 2D: the faces whose centres lie between `from` and `to` in x, or
 *  in y if the boundary runs more from south to north. The part starts as a wall, and takes those
 *  faces from the side and from earlier parts. */
SWE_API swe_status swe_stepper_add_boundary(swe_stepper *stepper, const char *name,
                                            const char *side, double from, double to);

/** Names the faces of the model's edge that lie along a line, within one cell of it. They may be
 *  beside no-data cells. A wall that the line only crosses or touches is left out. The boundary
 *  starts as a wall, and takes those faces from the others. With the name of one of the mesh's
 *  boundaries, the line takes that one's place. If it meets no edge, the message says how far away
 *  the nearest is.
 *  @param stepper,name A stepper in 2D, and the boundary's name.
 *  @param line,count Pairs of x and y, and how many numbers that is. A pair of NaN parts one line
 *         from the next. */
SWE_API swe_status swe_stepper_add_boundary_line(swe_stepper *stepper, const char *name,
                                                 const double *line, size_t count);

/** Names every face of the edge that no other boundary has, whatever the order of the calls. On a
 *  raster, those are the faces beside no-data cells, and those of any side that is never set: set
 *  a side to "wall" to keep it one. On polygons they are the edges that have no name in the mesh.
 *  The boundary starts as a wall. */
SWE_API swe_status swe_stepper_add_boundary_rest(swe_stepper *stepper, const char *name);

/** The name of the `index`th boundary, or NULL after the last. The mesh's come first. */
SWE_API const char *swe_stepper_boundary_name(const swe_stepper *stepper, size_t index);

/** The name of a boundary's type, or NULL if there is no such boundary. */
SWE_API const char *swe_stepper_boundary_type(const swe_stepper *stepper, const char *name);

/** Copies out a field of the faces that a boundary has now, as swe_mesh_get_boundary() does. Any
 *  process of a team may call it alone, but for a rest that has always been a wall. */
SWE_API swe_status swe_stepper_get_boundary(const swe_stepper *stepper, const char *name,
                                            const char *field, double *values, size_t capacity,
                                            size_t *found);

/** Sets a boundary's type and its constant values.
 *
 *  | Type | Values |
 *  |---|---|
 *  | `wall` | None |
 *  | `open` | None. Waves and rivers leave, and water that stood there keeps its level |
 *  | `periodic` | None. The opposite faces must be periodic too |
 *  | `level`, `head` | One (m). `head` is the level of total energy |
 *  | `absorbing` | One: the level of the tide or wave that comes in (m). Waves from inside leave |
 *  | `depth` | One (m), above the boundary's lowest bed |
 *  | `discharge` | One: m³/s in all, positive into the domain |
 *  | `state` | Depth, velocity along x, velocity along y: for supercritical inflow |
 *  | `normal-depth` | The energy slope. It needs friction |
 *  | `rating` | Two or more pairs of level and outflow (m³/s), by rising level |
 *  | `weir` | The crest's level, and optionally the discharge coefficient (0.6) | */
SWE_API swe_status swe_stepper_set_boundary(swe_stepper *stepper, const char *name,
                                            const char *type, const double *values, size_t count);

/** Makes a boundary follow a series. `type` is "level", "absorbing", "depth", "head" or
 *  "discharge". */
SWE_API swe_status swe_stepper_set_boundary_series(swe_stepper *stepper, const char *name,
                                                   const char *type, const double *times,
                                                   const double *values, size_t count);

/** Makes the level of a boundary in 2D vary along it: linearly between stations, and not at all
 *  beyond the first and the last.
 *  @param stepper,name The boundary.
 *  @param type "level", "absorbing" or "head".
 *  @param places,stations The x and y of each station, and how many stations there are.
 *  @param times,values,count The series. Each of its `count` rows has a value for each station. */
SWE_API swe_status swe_stepper_set_boundary_stations(swe_stepper *stepper, const char *name,
                                                     const char *type, const double *places,
                                                     size_t stations, const double *times,
                                                     const double *values, size_t count);

/** Copies out the first `capacity` of a boundary's present values, as swe_stepper_set_boundary()
 *  takes them; or one for each of its stations. A callback is asked for its value. `found` gets how
 *  many there are. */
SWE_API swe_status swe_stepper_get_boundary_values(swe_stepper *stepper, const char *name,
                                                   double *values, size_t capacity, size_t *found);

/** What a boundary's callback is asked. */
typedef struct swe_boundary_query {
    size_t size;       /**< The size of this struct. */
    swe_status status; /**< Set it to ::SWE_OK when done. */
    double time;       /**< The time (s). */
    double level;      /**< The mean level in the boundary's cells (m); the lowest bed if dry. */
    double discharge;  /**< The flow in those cells, positive into the domain (m³/s). */
    double value;      /**< Out: the boundary's value. */
} swe_boundary_query;

/** Gives a boundary's value. It is called on the calling thread, several times in a step and not
 *  always with rising times. Before a long adaptive step it is asked for the times ahead. */
typedef void (*swe_boundary_callback)(void *data, swe_boundary_query *query);

/** Makes a boundary ask the host for its value. `type` is one that may follow a series. */
SWE_API swe_status swe_stepper_set_boundary_callback(swe_stepper *stepper, const char *name,
                                                     const char *type,
                                                     swe_boundary_callback callback, void *data);

/** The name of the `index`th type of boundary, or NULL after the last. */
SWE_API const char *swe_boundary_type_name(size_t index);

/** @}
 *  @name Forcing and fields
 *  @{ */

/** Names a set of active cells over which water is added or taken evenly. It starts at zero. */
SWE_API swe_status swe_stepper_add_inflow(swe_stepper *stepper, const char *name,
                                          const size_t *cells, size_t count);

/** Sets an inflow (m³/s in all). Water arrives without momentum. A negative inflow takes water
 *  with its momentum, and no more than each cell has. */
SWE_API swe_status swe_stepper_set_inflow(swe_stepper *stepper, const char *name, double discharge);

/** Makes an inflow follow a series. */
SWE_API swe_status swe_stepper_set_inflow_series(swe_stepper *stepper, const char *name,
                                                 const double *times, const double *discharges,
                                                 size_t count);

/** Makes even rain follow a series (m/s), in place of any "rain" field. */
SWE_API swe_status swe_stepper_set_rain_series(swe_stepper *stepper, const double *times,
                                               const double *rates, size_t count);

/** Gives some cells a series of rain of their own (m/s), in place of any other. Without `cells` it
 *  gives a new series to the region of that name. Where regions overlap, the later one holds. */
SWE_API swe_status swe_stepper_set_region_rain(swe_stepper *stepper, const char *name,
                                               const size_t *cells, size_t cell_count,
                                               const double *times, const double *rates,
                                               size_t count);

/** What a callback for rain is asked. */
typedef struct swe_rain_query {
    size_t size;       /**< The size of this struct. */
    swe_status status; /**< Set it to ::SWE_OK when done. */
    double time;       /**< The time from which the rain is wanted (s). */
    double until;      /**< Out: the later time up to which it holds (s), which may be infinite. */
    double *rates;     /**< Out: the rain in each cell (m/s). It comes as zeros. */
    size_t count;      /**< The cell count. */
    double start_date; /**< The option of that name. */
    int32_t is_known;  /**< Out: zero for want of data, which adds to the total "rain_gap". */
    const char *message; /**< Out: the cause of a failure, or NULL. */
} swe_rain_query;

/** Gives the rain one frame at a time, on the calling thread. Steps end where a frame does. */
typedef void (*swe_rain_callback)(void *data, swe_rain_query *query);

/** Frees a callback's data. */
typedef void (*swe_rain_release)(void *data);

/** Makes the rain come from the host as the run goes, in place of any field or even series.
 *  Clones share the callback, and may ask it from several threads at once. If the call succeeds,
 *  `release` is called once none of them needs the data. It may be NULL. */
SWE_API swe_status swe_stepper_set_rain_callback(swe_stepper *stepper, swe_rain_callback callback,
                                                 void *data, swe_rain_release release);

/** The values of the field "losses", each with the fields that it takes. Until "losses" is set,
 *  the model is the one whose fields have been set. */
enum swe_losses {
    SWE_LOSSES_CONSTANT = 0,           /**< "infiltration". */
    SWE_LOSSES_INITIAL_CONTINUING = 1, /**< "initial_loss" (m), and then "infiltration". */
    SWE_LOSSES_CURVE_NUMBER = 2,       /**< "curve_number". */
    /** "suction" (m), "moisture_deficit", and "infiltration" for the saturated conductivity. */
    SWE_LOSSES_GREEN_AMPT = 3
};

/** Sets a field: "roughness" (in the friction law's unit), "rain" (m/s, in place of any series),
 *  "infiltration" (m/s), "losses" (a ::swe_losses), or a field that such a model takes.
 *  "soil_loss" is the depth that the soil has taken so far (m), by which a host can let it dry. It
 *  is not kept if all losses are constant.
 *
 *  `count` is the cell count, or 1 for the same value everywhere. No value may be negative.
 *  Manning values that are all 1 or more, with some above 10, are refused as Strickler's. */
SWE_API swe_status swe_stepper_set_field(swe_stepper *stepper, const char *field,
                                         const double *values, size_t count);

/** Copies out one of those fields, or a record of the run: "start_depth" and "peak_depth" (m),
 *  "peak_level" (m; the bed where it stayed dry), or "arrival", the time when the depth first stood
 *  `arrival_depth` above its start (NaN if it has not).
 *
 *  These are kept only from when the option `peak_flow` is set: "peak_speed" (m/s), in which thin
 *  films count for less; "peak_hazard", the greatest depth times speed (m²/s); and "peak_time".
 *  That is when the depth peaked: the start if it never rose, and NaN if the cell stayed dry. */
SWE_API swe_status swe_stepper_get_field(const swe_stepper *stepper, const char *field,
                                         double *values, size_t count);

/** The name of the `index`th field of swe_stepper_get_field(), or NULL after the last. Only those
 *  that are kept are listed. */
SWE_API const char *swe_stepper_field_name(const swe_stepper *stepper, size_t index);

/** Copies out a field of the state as it was at a `time` within the step just taken, by the
 *  integrator's interpolant or else linearly. Output taken in this way does not change the steps,
 *  and so not the result. */
SWE_API swe_status swe_stepper_sample(const swe_stepper *stepper, double time, const char *field,
                                      double *values, size_t count);

/** As swe_stepper_sample(), for `count` cells from the cell `first` on, so that a large mesh can be
 *  written out in pieces. `field` may also be one of the mesh's or the stepper's, which are read as
 *  they are now. With a `count` of zero, it only checks the time and the name. */
SWE_API swe_status swe_stepper_sample_range(const swe_stepper *stepper, double time,
                                            const char *field, size_t first, double *values,
                                            size_t count);

/** @}
 *  @name Gauges
 *  @{ */

/** Adds a gauge, which records the cell that holds the point: now, and then at each multiple of
 *  `gauge_every`. Records are interpolated in time, and never shorten a step. */
SWE_API swe_status swe_stepper_add_gauge(swe_stepper *stepper, const char *name, double x,
                                         double y);

/** The name of the `index`th gauge, or NULL after the last. */
SWE_API const char *swe_stepper_gauge_name(const swe_stepper *stepper, size_t index);

/** Finds the cell that a gauge records. */
SWE_API swe_status swe_stepper_get_gauge_cell(const swe_stepper *stepper, const char *name,
                                              size_t *cell);

/** Copies out a gauge's record.
 *  @param stepper The stepper.
 *  @param name The gauge.
 *  @param field "time", or a field of the state.
 *  @param[out] values,capacity Takes the first `capacity` records. NULL and zero only count them.
 *  @param[out] found How many records there are. */
SWE_API swe_status swe_stepper_get_gauge(const swe_stepper *stepper, const char *name,
                                         const char *field, double *values, size_t capacity,
                                         size_t *found);

/** Forgets the records of gauges and flows from before a time (s), which may be infinite, so that a
 *  host that has copied them can run for any time in bounded memory. Each keeps its latest. */
SWE_API swe_status swe_stepper_discard_gauge_records(swe_stepper *stepper, double before);

/** Starts the records afresh from the present water, as for a new forecast: the peaks, the arrival
 *  times and the depths that they count from, the gauges, and the flows with their volumes. The
 *  ledger goes on. */
SWE_API swe_status swe_stepper_reset_records(swe_stepper *stepper);

/** @}
 *  @name Flows
 *  A *flow* is what crosses a flow line, or comes in by a boundary. It is summed from the fluxes
 *  that moved the water, and is recorded at the times of the gauges. A stepper that has no gauge
 *  and no flow line keeps no such records, unless its option `record_flows` is 1.
 *  @{ */

/** Adds a flow line in 2D. It measures the faces between cells whose centres lie on opposite sides
 *  of it; and where it runs within half a cell of the model's edge, the faces of that edge. Looking
 *  from its first point to its last, flow from left to right is positive.
 *  @param stepper The stepper.
 *  @param name It may not start with "boundary ".
 *  @param line,count `count` numbers: the x and y of each point, with a pair of NaN between the
 *  parts of a line that has several. A line that crosses no face is refused. */
SWE_API swe_status swe_stepper_add_flow_line(swe_stepper *stepper, const char *name,
                                             const double *line, size_t count);

/** Copies out the first `capacity` numbers of a flow line, as they were given. `found` gets how
 *  many it has. */
SWE_API swe_status swe_stepper_get_flow_line(const swe_stepper *stepper, const char *name,
                                             double *line, size_t capacity, size_t *found);

/** The name of the `index`th flow, or NULL after the last. The flow lines come first. Then comes
 *  "boundary NAME" for each boundary that is neither a wall nor periodic, or that has records. */
SWE_API const char *swe_stepper_flow_name(const swe_stepper *stepper, size_t index);

/** Copies out a flow's record. One that has none gives its present values, which takes a sweep.
 *  @param stepper The stepper.
 *  @param name The flow.
 *  @param field "time"; "discharge" (m³/s); or "volume" (m³), which is the net since the line was
 *  added, or for a boundary since the start. A boundary's are positive into the model.
 *  @param[out] values,capacity Takes the first `capacity` records. NULL and zero only count them.
 *  @param[out] found How many records there are. */
SWE_API swe_status swe_stepper_get_flow(const swe_stepper *stepper, const char *name,
                                        const char *field, double *values, size_t capacity,
                                        size_t *found);

/** @}
 *  @name Totals and the ledger
 *  @{ */

/** Reads a total of the run: "cells" (the active ones), "steps", "retries", "time", "seconds"
 *  (wall time of the stepping alone), "face_fluxes" (how many were evaluated),
 *  "overtopped_cells" (those of a channel whose level has been above the mesh's "top"), and in m³
 *  "volume_start", "volume_end", "volume_in", "volume_out" and "volume_error"
 *  (end − start − in + out). "rain_gap", which is listed only if above zero, is the time for which
 *  a callback or a file of rain had no data. The run starts with its first step. */
SWE_API swe_status swe_stepper_get_total(const swe_stepper *stepper, const char *total,
                                         double *value);

/** The name of the `index`th total, or NULL after the last. */
SWE_API const char *swe_stepper_total_name(const swe_stepper *stepper, size_t index);

/** Reads the water that has really come in and gone out by one way (m³). The accounts are "host",
 *  "rain", "infiltration", "boundary NAME" and "inflow NAME"; and once their losses are in use,
 *  "infiltration initial-continuing", "infiltration curve-number" and "infiltration green-ampt". */
SWE_API swe_status swe_stepper_get_account(const swe_stepper *stepper, const char *title,
                                           double *volume_in, double *volume_out);

/** The name of the `index`th account, or NULL after the last. */
SWE_API const char *swe_stepper_account_name(const swe_stepper *stepper, size_t index);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
