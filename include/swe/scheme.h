/** @file
 *  The scheme: a composition of plug-ins, and the catalogue of stock ones. */
#ifndef SWE_SCHEME_H
#define SWE_SCHEME_H

#include <swe/flux.h>
#include <swe/integrator.h>
#include <swe/limiter.h>
#include <swe/reconstruction.h>
#include <swe/source.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A choice of methods. It knows no mesh. A stepper copies it, so it may be changed or released
 *  afterwards, but a host's `data` must outlive every stepper that uses it. */
typedef struct swe_scheme swe_scheme;

/** The name of the `index`th kind of choice, or NULL after the last: "flux",
 *  "reconstruction", "limiter", "bed", "friction", "friction_step", "integrator",
 *  "local_stepping", "preset" and "source". */
SWE_API const char *swe_catalogue_kind(size_t index);

/** The name of the `index`th stock choice of a kind, or NULL after the last. */
SWE_API const char *swe_catalogue_name(const char *kind, size_t index);

/** One line that describes the `index`th stock choice of a kind, or NULL after the last. */
SWE_API const char *swe_catalogue_summary(const char *kind, size_t index);

/** Makes a scheme from the preset of that name, such as "default". A preset leaves friction open:
 *  it is Manning's if the stepper is given a roughness, and otherwise there is none. */
SWE_API swe_status swe_scheme_create(const char *name, swe_scheme **scheme);

/** Frees a scheme. NULL is allowed. */
SWE_API void swe_scheme_release(swe_scheme *scheme);

/** Replaces one part by a stock choice. `kind` is any of the catalogue's but "preset". A
 *  "source" is added to those that the scheme has. */
SWE_API swe_status swe_scheme_choose(swe_scheme *scheme, const char *kind, const char *name);

/** The name of the scheme's present choice of a kind, which lasts until that choice changes; ""
 *  for friction that is left open; or NULL with a message. For "source" it is the last one added,
 *  or "". */
SWE_API const char *swe_scheme_choice(const swe_scheme *scheme, const char *kind);

/** Sets a parameter of the stock methods. It is an error to make a stepper from a scheme with a
 *  parameter set for a method that the scheme lacks.
 *
 *  | Parameter | Default | Method | |
 *  |---|---|---|---|
 *  | `theta` | 1.3 | `generalized-minmod` | From 1, as `minmod`, to 2, as `mc` |
 *  | `entropy_fix` | 1 | `roe` | 0 turns it off |
 *  | `bank_links` | 1 | `bernoulli` | 0 turns off the links along a raster's oblique banks |
 *  | `wind_x`, `wind_y` | 0 | `wind` | The wind's velocity 10 m above the water (m/s) |
 *  | `wind_drag` | 0 | `wind` | The drag coefficient; 0 follows the wind's speed |
 *  | `latitude` | 0 | `coriolis` | Degrees north | */
SWE_API swe_status swe_scheme_set_parameter(swe_scheme *scheme, const char *parameter,
                                            double value);

/** Reads a parameter. */
SWE_API swe_status swe_scheme_get_parameter(const swe_scheme *scheme, const char *parameter,
                                            double *value);

/** The name of the `index`th parameter, or NULL after the last. */
SWE_API const char *swe_scheme_parameter_name(size_t index);

/** Replaces the flux. */
SWE_API swe_status swe_scheme_set_flux(swe_scheme *scheme, const swe_flux *flux, void *data);

/** Replaces the reconstruction. */
SWE_API swe_status swe_scheme_set_reconstruction(swe_scheme *scheme,
                                                 const swe_reconstruction *reconstruction,
                                                 void *data);

/** Replaces the limiter. */
SWE_API swe_status swe_scheme_set_limiter(swe_scheme *scheme, const swe_limiter *limiter,
                                          void *data);

/** Replaces the bed treatment. */
SWE_API swe_status swe_scheme_set_bed(swe_scheme *scheme, const swe_bed *bed, void *data);

/** Replaces the friction law. The stepper will need a "roughness". */
SWE_API swe_status swe_scheme_set_friction(swe_scheme *scheme, const swe_friction *friction,
                                           void *data);

/** Adds a force to those that the scheme has, up to 16. */
SWE_API swe_status swe_scheme_add_source(swe_scheme *scheme, const swe_source *source, void *data);

/** Replaces the integrator. */
SWE_API swe_status swe_scheme_set_integrator(swe_scheme *scheme, const swe_integrator *integrator,
                                             void *data);

#ifdef __cplusplus
}
#endif

#endif
