/** @file
 *  Weirs, gates, culverts and pumps between the cells of a channel.
 *
 *  A structure takes the place of the face nearest to its chainage. Its discharge is positive
 *  towards rising chainage, and is solved together with the levels that it causes on both sides. */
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
 *  | `gate` | `sill`, `width`, `opening`, `coefficient` of contraction (0.611) |
 *  | `culvert` | `invert`, `width`, `height`, `length`, `manning` (0.013), `barrels` (1) |
 *  | | `outlet_invert` (`invert`), `inlet` (a ::swe_inlet, 0), `entrance_loss` (the inlet's) |
 *  | `pipe` | As the box `culvert`, with `diameter` for the width and height |
 *  | `pump` | `discharge`, as far as the water reaches it | */
SWE_API swe_status swe_stepper_add_structure(swe_stepper *stepper, const char *name,
                                             const char *type, double x, double y);

/** What a discharge law is asked. */
typedef struct swe_structure_flow {
    size_t size;             /**< The size of this struct. */
    swe_status status;       /**< Set it to ::SWE_OK when done. */
    double gravity;          /**< g (m/s²). */
    double time;             /**< The time (s). */
    double level_upstream;   /**< The level on the side of lower chainage (m); the bed if dry. */
    double level_downstream; /**< The level on the other side (m). */
    const double *settings;  /**< NULL. */
    double discharge;        /**< Out: the flow towards rising chainage (m³/s). */
} swe_structure_flow;

/** A discharge law. It is called several times in a step, with trial levels, on the calling thread.
 *  Its discharge must not fall as the upstream level rises or as the downstream level falls. */
typedef void (*swe_structure_law)(void *data, swe_structure_flow *flow);

/** Adds a structure that follows a host's own law. */
SWE_API swe_status swe_stepper_add_structure_law(swe_stepper *stepper, const char *name,
                                                 swe_structure_law law, void *data, double x,
                                                 double y);

/** Sets one of a structure's settings, in SI units. */
SWE_API swe_status swe_stepper_set_structure(swe_stepper *stepper, const char *name,
                                             const char *setting, double value);

/** Makes one of a structure's settings follow a series. */
SWE_API swe_status swe_stepper_set_structure_series(swe_stepper *stepper, const char *name,
                                                    const char *setting, const double *times,
                                                    const double *values, size_t count);

/** Reads a setting as it is now; or "flow", the mean discharge over the last step; or "x" and
 *  "y", the place of the structure's face. */
SWE_API swe_status swe_stepper_get_structure(const swe_stepper *stepper, const char *name,
                                             const char *quantity, double *value);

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
