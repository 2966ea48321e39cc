/** @file
 *  Flux plug-ins: what crosses a face between two states. */
#ifndef SWE_FLUX_H
#define SWE_FLUX_H

#include <swe/plugin.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The water on one side of a strip of faces, in the faces' own frame. On a raster it is given per
 *  metre of face. A dry side has zero area, pressure and celerity. */
typedef struct swe_face_state {
    size_t size;              /**< The size of this struct. */
    const double *area;       /**< Wetted area A; per metre, the depth. */
    const double *velocity;   /**< Velocity u along the normal, which points from left to right. */
    const double *tangential; /**< Velocity v along the face. */
    const double *pressure;   /**< Pressure force over density P; per metre, g h² / 2. */
    const double *celerity;   /**< Speed c of small waves; per metre, √(g h). */
} swe_face_state;

/** A strip of faces. For equal states the three results must be A u, A u² + P and A u v. */
typedef struct swe_flux_batch {
    size_t size;                 /**< The size of this struct. */
    swe_status status;           /**< Set it to ::SWE_OK when done. */
    int32_t isa;                 /**< One of ::swe_isa. */
    size_t count;                /**< The number of faces. */
    double gravity;              /**< g (m/s²). */
    const swe_face_state *left;  /**< The side that the normal leaves. */
    const swe_face_state *right; /**< The side that the normal enters. */
    double *mass;                /**< Out: the flux of water. */
    double *momentum;            /**< Out: the flux of normal momentum. */
    double *tangential;          /**< Out: the flux of tangential momentum. */
} swe_flux_batch;

/** A strip of faces, split into waves. The jump in (A, A u) is the sum, over the slow and the fast
 *  wave, of strength times (1, speed). */
typedef struct swe_wave_batch {
    size_t size;                 /**< The size of this struct. */
    swe_status status;           /**< Set it to ::SWE_OK when done. */
    int32_t isa;                 /**< One of ::swe_isa. */
    size_t count;                /**< The number of faces. */
    double gravity;              /**< g (m/s²). */
    const swe_face_state *left;  /**< The side that the normal leaves. */
    const swe_face_state *right; /**< The side that the normal enters. */
    double *slow_speed;          /**< Out: the speed of the wave that runs against the normal. */
    double *fast_speed;          /**< Out: the speed of the wave that runs with it. */
    double *slow_strength;       /**< Out: the slow wave's jump in area. */
    double *fast_strength;       /**< Out: the fast wave's jump in area. */
} swe_wave_batch;

/** A strip of faces, for a flux that is the sum of a part that the left side sends forward and a
 *  part that the right side sends back: F = F⁺(left) + F⁻(right). Each result is three arrays: for
 *  water, normal momentum and tangential momentum. */
typedef struct swe_split_batch {
    size_t size;                 /**< The size of this struct. */
    swe_status status;           /**< Set it to ::SWE_OK when done. */
    int32_t isa;                 /**< One of ::swe_isa. */
    size_t count;                /**< The number of faces. */
    double gravity;              /**< g (m/s²). */
    const swe_face_state *left;  /**< The side that the normal leaves. */
    const swe_face_state *right; /**< The side that the normal enters. */
    double *const *forward;      /**< Out: F⁺ of the left side. */
    double *const *backward;     /**< Out: F⁻ of the right side. */
} swe_split_batch;

/** A numerical flux. */
typedef struct swe_flux {
    size_t size;         /**< `sizeof(swe_flux)`. */
    const char *name;    /**< For lists and messages. */
    const char *summary; /**< One line of description, or NULL. */
    uint64_t traits;     /**< A sum of ::swe_trait values. */
    /** Fills in the batch's three results. */
    void (*evaluate)(void *data, swe_flux_batch *batch);
    /** Optional: the waves of which the flux is the upwind sum. */
    void (*waves)(void *data, swe_wave_batch *batch);
    /** Optional: the two halves of which the flux is the sum. */
    void (*split)(void *data, swe_split_batch *batch);
    /** Optional: the greatest Courant number at which its upwind scheme is stable, if that is under
     *  1. The usual step shrinks by this factor, but a given `cfl` or `dt` does not. */
    double courant_limit;
} swe_flux;

/** The stock flux of that name, or NULL with a message. */
SWE_API const swe_flux *swe_flux_find(const char *name);

/** Tries a flux, with each slot that it has, on a fixed set of states: for consistency with the
 *  physical flux, in sections of other widths and shapes too; for mirror symmetry; and if it
 *  declares ::SWE_DRY_BEDS for dry sides. A flux that fails gets ::SWE_INVALID, and a message with
 *  each property that it lacks and an example. */
SWE_API swe_status swe_flux_check(const swe_flux *flux, void *data);

#ifdef __cplusplus
}
#endif

#endif
