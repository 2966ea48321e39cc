/** @file
 *  Source-term plug-ins, in three forms: the bed, friction, and any other force. */
#ifndef SWE_SOURCE_H
#define SWE_SOURCE_H

#include <swe/flux.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A strip of faces where the bed may step.
 *
 *  The library writes the forces of pressure and bed on a cell as −g A times the rise of the level
 *  across it, and adds what the flux carries beyond the pressure of the states that it was given.
 *  A bed treatment chooses the depths of those states, and any further rise of the level between
 *  each side and the face. It needs no knowledge of the flux or of the section's shape. */
typedef struct swe_bed_batch {
    size_t size;               /**< The size of this struct. */
    swe_status status;         /**< Set it to ::SWE_OK when done. */
    int32_t isa;               /**< One of ::swe_isa. */
    size_t count;              /**< The number of faces. */
    const double *depth_left;  /**< The reconstructed depth on the left. */
    const double *depth_right; /**< The reconstructed depth on the right. */
    const double *step;        /**< The reconstructed bed on the right less that on the left. */
    double *over_left;         /**< Out: the left depth to give to the flux. */
    double *over_right;        /**< Out: the right depth to give to the flux. */
    double *rise_left;         /**< Out: the level at the face less that on the left. */
    double *rise_right;        /**< Out: the level at the face less that on the right. */
    /** The share of the way from the left cell's centre to the right one's at which the face lies,
     *  or NULL if all lie halfway. */
    const double *left_share;
} swe_bed_batch;

/** A strip of faces after the flux, for a treatment that sends the source along the flux's waves.
 *  Each cell takes its own friction later, so a treatment that moves friction must give it back. */
typedef struct swe_bed_correction {
    size_t size;                  /**< The size of this struct. */
    swe_status status;            /**< Set it to ::SWE_OK when done. */
    int32_t isa;                  /**< One of ::swe_isa. */
    size_t count;                 /**< The number of faces. */
    const swe_bed_batch *bed;     /**< What `prepare` was given; its results are spent. */
    const swe_wave_batch *waves;  /**< The two states, and their waves. */
    const double *friction_left;  /**< The force over density against the normal, from the left
                                     centre to the face. */
    const double *friction_right; /**< The same from the face to the right centre. */
    double *mass;                 /**< Add to it: the flux of water. */
    double *momentum_left;        /**< Add to it: the flux of momentum out of the left cell. */
    double *momentum_right;       /**< Add to it: the flux of momentum into the right cell. */
    double *source;               /**< Out: the whole force along the normal that was shared out. */
} swe_bed_correction;

/** A strip of cells along one line through each, after the reconstruction. Each pair of arrays is
 *  for the face behind and then the face ahead, and holds differences or slopes as in
 *  ::swe_reconstruction_batch. The bed's are the level's less the depth's. */
typedef struct swe_bed_shaping {
    size_t size;                            /**< The size of this struct. */
    swe_status status;                      /**< Set it to ::SWE_OK when done. */
    int32_t isa;                            /**< One of ::swe_isa. */
    size_t count;                           /**< The number of cells. */
    const double *depth;                    /**< The depth in each cell. */
    const double *const *depth_differences; /**< Across the two faces. */
    const double *const *level_differences; /**< Across the two faces. */
    double *const *depth_slopes;            /**< In and out. Keep them within twice the depth. */
    double *const *level_slopes;            /**< In and out. */
} swe_bed_shaping;

/** A strip of faces at which subcritical water lies below a step of over a twentieth of its depth.
 *  Velocities are normal to the face, and count from the low side towards the top.
 *
 *  The flux is given the low side's `over` and `velocity` in place of what `prepare` found. Then
 *  the low cell is joined to the face by a wave of its own, as far as `weight` says: that pulls its
 *  discharge towards what really passes. */
typedef struct swe_bed_step_batch {
    size_t size;                /**< The size of this struct. */
    swe_status status;          /**< Set it to ::SWE_OK when done. */
    int32_t isa;                /**< One of ::swe_isa. */
    size_t count;               /**< The number of faces. */
    double gravity;             /**< g (m/s²). */
    const double *height;       /**< Of the step (m), above zero. */
    const double *depth_low;    /**< The reconstructed depth below the step. */
    const double *velocity_low; /**< The velocity there. */
    const double *depth_top;    /**< The reconstructed depth on the step. */
    const double *velocity_top; /**< The velocity there. */
    /** The share of `velocity_low` that only runs along a bank which lies at an angle to the face.
     *  It is zero for a step that the face follows, and may be above one. */
    const double *along_bank;
    double *over;     /**< In and out: the low side's depth to give to the flux. */
    double *velocity; /**< In and out: the low side's velocity to give to the flux. */
    double *weight;   /**< Out: from 0 to 1. */
} swe_bed_step_batch;

/** A treatment of the bed's slope, which wraps any flux. */
typedef struct swe_bed {
    size_t size;         /**< `sizeof(swe_bed)`. */
    const char *name;    /**< For lists and messages. */
    const char *summary; /**< One line of description, or NULL. */
    uint64_t traits;     /**< A sum of ::swe_trait values. */
    /** Fills in the batch's four results, before the flux. */
    void (*prepare)(void *data, swe_bed_batch *batch);
    /** Optional: corrects the fluxes. It needs a channel, and a flux with ::SWE_ROE_WAVES. */
    void (*correct)(void *data, swe_bed_correction *batch);
    /** Optional: fits the slopes to the bed, in place of the library's rules for thin water. */
    void (*shape)(void *data, swe_bed_shaping *batch);
    /** Optional: carries the water on to large steps, after `prepare`. With it, the library also
     *  flattens the velocity beside such steps, and links the cells along a raster's banks. */
    void (*climb)(void *data, swe_bed_step_batch *batch);
} swe_bed;

/** A strip of cells with friction. The bed's stress over density is `drag` times u |u|. */
typedef struct swe_friction_batch {
    size_t size;             /**< The size of this struct. */
    swe_status status;       /**< Set it to ::SWE_OK when done. */
    int32_t isa;             /**< One of ::swe_isa. */
    size_t count;            /**< The number of cells. */
    double gravity;          /**< g (m/s²). */
    const double *radius;    /**< The hydraulic radius, above zero; on a raster, the depth. */
    const double *roughness; /**< The stepper's "roughness" field, in the law's own unit. */
    double *drag;            /**< Out: the drag coefficient, without dimension. */
} swe_friction_batch;

/** A friction law. The scheme's "friction_step" says how it is integrated. */
typedef struct swe_friction {
    size_t size;         /**< `sizeof(swe_friction)`. */
    const char *name;    /**< For lists and messages. */
    const char *summary; /**< One line of description, or NULL. */
    uint64_t traits;     /**< A sum of ::swe_trait values. */
    /** Fills in the batch's drag. A roughness whose drag is not finite is refused. */
    void (*drag)(void *data, swe_friction_batch *batch);
} swe_friction;

/** A strip of cells on which a force acts. Dry cells are among them, and ignore the force. */
typedef struct swe_source_batch {
    size_t size;              /**< The size of this struct. */
    swe_status status;        /**< Set it to ::SWE_OK when done. */
    int32_t isa;              /**< One of ::swe_isa. */
    size_t count;             /**< The number of cells. */
    double gravity;           /**< g (m/s²). */
    double time;              /**< The time (s). */
    const size_t *cell;       /**< Each cell's index in the mesh's fields. */
    const double *depth;      /**< The depth (m). */
    const double *velocity_x; /**< The velocity along x (m/s). */
    const double *velocity_y; /**< The velocity along y (m/s). */
    double *force_x;          /**< Add to it: force along x per bed area, over density (m²/s²). */
    double *force_y;          /**< Add to it: the same along y. */
} swe_source_batch;

/** A force on the water, such as wind. Several may stack. They are integrated explicitly. */
typedef struct swe_source {
    size_t size;         /**< `sizeof(swe_source)`. */
    const char *name;    /**< For lists and messages. */
    const char *summary; /**< One line of description, or NULL. */
    uint64_t traits;     /**< A sum of ::swe_trait values. */
    /** Adds to the batch's forces. */
    void (*add)(void *data, swe_source_batch *batch);
} swe_source;

/** The stock bed treatment of that name, or NULL with a message. */
SWE_API const swe_bed *swe_bed_find(const char *name);

/** The stock friction law of that name, or NULL with a message. */
SWE_API const swe_friction *swe_friction_find(const char *name);

/** The stock force of that name, or NULL with a message. */
SWE_API const swe_source *swe_source_find(const char *name);

#ifdef __cplusplus
}
#endif

#endif
