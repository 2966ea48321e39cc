/** @file
 *  Levees, weirs, gates, bridges, culverts and pumps.
 *
 *  In a channel, a structure takes the place of the face nearest to its chainage, and its discharge
 *  is positive towards rising chainage. In 2D it has a line. A culvert, pipe or pump runs from the
 *  line's first point to its last. The others stand along the line, and looking from its first
 *  point to its last, their discharge is positive from left to right. A discharge is solved
 *  together with the levels that it causes on both sides. */
#ifndef SWE_STRUCTURE_H
#define SWE_STRUCTURE_H

#include <swe/stepper.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The values of a culvert's or pipe's setting `inlet`, after Table A.1 of FHWA's HDS-5. */
enum swe_inlet {
    SWE_INLET_SQUARE_EDGE = 0,       /**< A square edge in a headwall. */
    SWE_INLET_BEVELLED = 1,          /**< Edges bevelled at 45°, in a headwall. */
    SWE_INLET_GROOVE_HEADWALL = 2,   /**< A concrete pipe's socket, in a headwall. */
    SWE_INLET_GROOVE_PROJECTING = 3, /**< A concrete pipe's socket, projecting from the fill. */
    SWE_INLET_METAL_HEADWALL = 4,    /**< A corrugated metal pipe in a headwall. */
    SWE_INLET_MITRED = 5,            /**< A metal pipe cut to the slope of the fill. */
    SWE_INLET_PROJECTING = 6,        /**< A thin metal pipe, projecting from the fill. */
    SWE_INLET_FLARED_WINGWALLS = 7,  /**< A box with wingwalls flared at 30° to 75°. */
    SWE_INLET_PARALLEL_WINGWALLS = 8 /**< A box with wingwalls that extend its sides. */
};

/** Adds a structure at the chainage `x` of the reach with index `y`. Give it its settings before
 *  the next step.
 *
 *  | Type | Settings (and defaults) |
 *  |---|---|
 *  | `weir` | `crest`, `width`, `coefficient` (0.6) |
 *  | `gate` | `sill`, `width`, `opening`, `coefficient` of contraction (0.611), `flap` (0) |
 *  | `bridge` | `soffit`, `deck`, `width`, `blockage` by piers (0), `coefficient` of the deck |
 *  | `culvert` | `invert`, `width`, `height`, `length`, `manning` (0.013), `barrels` (1) |
 *  | | `outlet_invert` (`invert`), `inlet` (a ::swe_inlet, 0), `entrance_loss` (the inlet's) |
 *  | | `flap` (0): with 1, no water flows back |
 *  | `pipe` | As the box `culvert`, with `diameter` for the width and height |
 *  | `pump` | `discharge`, as far as the water reaches it |
 *  | | `start_level` and `stop_level` at its inlet; without them it always runs | */
SWE_API swe_status swe_stepper_add_structure(swe_stepper *stepper, const char *name,
                                             const char *type, double x, double y);

/** Adds a structure in 2D, of one of those types or a `levee`. The line's length is the default
 *  for a culvert's or pipe's `length`, and for the `width` of a weir, gate or bridge.
 *
 *  A levee is a crest on the faces between cells whose centres lie on opposite sides of its line.
 *
 *  | Setting of a levee | |
 *  |---|---|
 *  | `crest` | Its level, which swe_stepper_set_crest_profile() lets vary along the line |
 *  | `on_terrain` (0) | With 1, the crest is the highest ground near the line |
 *  | `coefficient` | As a weir's; by default that of a broad crest |
 *  | `breach_x`, `breach_y`, `breach_width`, `breach_crest` | A breach's middle and final shape |
 *  | `breach_time`, `breach_level` | It starts then, or once the water there stands so high |
 *  | `breach_duration` (0) | The time that it takes to grow (s) |
 *
 *  A host starts a breach by setting `breach_time` to the present time.
 *  @param stepper,name,type A stepper in 2D, and the structure's name and type.
 *  @param line,count `count` numbers: the x and y of each point, with a pair of NaN between the
 *         parts of a line that has several. */
SWE_API swe_status swe_stepper_add_structure_line(swe_stepper *stepper, const char *name,
                                                  const char *type, const double *line,
                                                  size_t count);

/** What a discharge law is asked. */
typedef struct swe_structure_flow {
    size_t size;             /**< The size of this struct. */
    swe_status status;       /**< Set it to ::SWE_OK when done. */
    double gravity;          /**< g (m/s²). */
    double time;             /**< The time (s). */
    double level_upstream;   /**< The level that a positive flow leaves (m); the bed if dry. */
    double level_downstream; /**< The level on the other side (m). */
    const double *settings;  /**< NULL. */
    double discharge;        /**< Out: the flow (m³/s). */
} swe_structure_flow;

/** A discharge law. It is called several times in a step, with trial levels, on the calling thread.
 *  Its discharge must not fall as the upstream level rises or as the downstream level falls. */
typedef void (*swe_structure_law)(void *data, swe_structure_flow *flow);

/** Adds a structure that follows a host's own law. */
SWE_API swe_status swe_stepper_add_structure_law(swe_stepper *stepper, const char *name,
                                                 swe_structure_law law, void *data, double x,
                                                 double y);

/** The same in 2D. `site` is "ends" for one that joins the ends of its line, as a culvert does, or
 *  "along" for one that stands along it, as a weir does. */
SWE_API swe_status swe_stepper_add_structure_law_line(swe_stepper *stepper, const char *name,
                                                      swe_structure_law law, void *data,
                                                      const char *site, const double *line,
                                                      size_t count);

/** Takes a structure away. Water then flows as if it had never been built. */
SWE_API swe_status swe_stepper_remove_structure(swe_stepper *stepper, const char *name);

/** Sets one of a structure's settings, in SI units. */
SWE_API swe_status swe_stepper_set_structure(swe_stepper *stepper, const char *name,
                                             const char *setting, double value);

/** Makes one of a structure's settings follow a series. */
SWE_API swe_status swe_stepper_set_structure_series(swe_stepper *stepper, const char *name,
                                                    const char *setting, const double *times,
                                                    const double *values, size_t count);

/** Gives the `crest` of a levee or weir in 2D a level at each of the `count` points of its line.
 *  The crest is linear between them. */
SWE_API swe_status swe_stepper_set_crest_profile(swe_stepper *stepper, const char *name,
                                                 const double *crests, size_t count);

/** Reads a setting as it is now; or "flow", the mean discharge over the last step; or "x" and
 *  "y", the place of the structure's face, or in 2D the middle of its line. A levee also has
 *  "breach_start", the time at which its breach began or else NaN; and a pump "running", 1 or 0. */
SWE_API swe_status swe_stepper_get_structure(const swe_stepper *stepper, const char *name,
                                             const char *quantity, double *value);

/** Copies out the first `capacity` numbers of a structure's line, as they were given. `found` gets
 *  how many it has, which in a channel is none. */
SWE_API swe_status swe_stepper_get_structure_line(const swe_stepper *stepper, const char *name,
                                                  double *line, size_t capacity, size_t *found);

/** The name of a structure's type, or "law" for a host's; NULL if there is no such structure. */
SWE_API const char *swe_stepper_structure_type(const swe_stepper *stepper, const char *name);

/** The name of the `index`th structure, or NULL after the last. */
SWE_API const char *swe_stepper_structure_name(const swe_stepper *stepper, size_t index);

/** The name of the `index`th type of structure, or NULL after the last. */
SWE_API const char *swe_structure_type_name(size_t index);

/** The name of a type's `index`th setting, or NULL after the last. */
SWE_API const char *swe_structure_setting_name(const char *type, size_t index);

#ifdef __cplusplus
}
#endif

#endif
