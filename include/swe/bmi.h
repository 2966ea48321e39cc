/** @file
 *  The Basic Model Interface (BMI) 2.0, by which frameworks couple models.
 *
 *  swe.h leaves this header out, since it declares the specification's names, which lack the
 *  library's prefix. It shares the guard `BMI_H` with the standard `bmi.h`, so the two may be
 *  included in either order. */
#ifndef SWE_BMI_H
#define SWE_BMI_H

#include <swe/format.h>

#ifdef __cplusplus
extern "C" {
#endif

#if !defined(BMI_H) && !defined(BMI_SUCCESS)
/** The standard header's guard. */
#define BMI_H

/** What the functions of a ::Bmi return, and the sizes of the buffers that take their texts. */
enum {
    BMI_SUCCESS = 0,               /**< Done. */
    BMI_FAILURE = 1,               /**< swe_error_message() has the cause. */
    BMI_MAX_COMPONENT_NAME = 2048, /**< For the model's name. */
    BMI_MAX_VAR_NAME = 2048,       /**< For a variable's name. */
    BMI_MAX_TYPE_NAME = 2048,      /**< For the type of a variable or grid. */
    BMI_MAX_UNITS_NAME = 2048,     /**< For a unit. */
    BMI_MAX_LOCATION_NAME = 2048   /**< For a variable's place on its grid. */
};

/** A model and its functions. The specification fixes the layout, so there is no `size`. */
typedef struct Bmi {
    /** The model's own. */
    void *data;

    /** Builds the model from a case file. */
    int (*initialize)(struct Bmi *self, const char *config_file);
    /** Advances by the time step. */
    int (*update)(struct Bmi *self);
    /** Advances to exactly that time. */
    int (*update_until)(struct Bmi *self, double then);
    /** Frees the model, and the arrays that it lent. */
    int (*finalize)(struct Bmi *self);

    /** "libswe". */
    int (*get_component_name)(struct Bmi *self, char *name);
    /** How many inputs the case has. */
    int (*get_input_item_count)(struct Bmi *self, int *count);
    /** How many outputs it has. */
    int (*get_output_item_count)(struct Bmi *self, int *count);
    /** Copies each input's name into a buffer of the caller's. */
    int (*get_input_var_names)(struct Bmi *self, char **names);
    /** Copies each output's name into a buffer of the caller's. */
    int (*get_output_var_names)(struct Bmi *self, char **names);

    /** 0 for a field on the mesh, or 1 for a single number. */
    int (*get_var_grid)(struct Bmi *self, const char *name, int *grid);
    /** "double". */
    int (*get_var_type)(struct Bmi *self, const char *name, char *type);
    /** An SI unit, as UDUNITS writes it. */
    int (*get_var_units)(struct Bmi *self, const char *name, char *units);
    /** The bytes of one value. */
    int (*get_var_itemsize)(struct Bmi *self, const char *name, int *size);
    /** The bytes of all its values. */
    int (*get_var_nbytes)(struct Bmi *self, const char *name, int *nbytes);
    /** "face" for a field on polygons, and otherwise "node". */
    int (*get_var_location)(struct Bmi *self, const char *name, char *location);

    /** The time reached. */
    int (*get_current_time)(struct Bmi *self, double *time);
    /** Zero. */
    int (*get_start_time)(struct Bmi *self, double *time);
    /** The case's `run.end`. */
    int (*get_end_time)(struct Bmi *self, double *time);
    /** "s". */
    int (*get_time_units)(struct Bmi *self, char *units);
    /** How far the next `update` goes. */
    int (*get_time_step)(struct Bmi *self, double *time_step);

    /** Copies out a variable. */
    int (*get_value)(struct Bmi *self, const char *name, void *dest);
    /** Lends an array that follows the run until `finalize`. Writing to it sets the variable. */
    int (*get_value_ptr)(struct Bmi *self, const char *name, void **dest_ptr);
    /** Copies out some of a variable's values. */
    int (*get_value_at_indices)(struct Bmi *self, const char *name, void *dest, int *inds,
                                int count);
    /** Sets a variable. */
    int (*set_value)(struct Bmi *self, const char *name, void *src);
    /** Sets some of a variable's values. */
    int (*set_value_at_indices)(struct Bmi *self, const char *name, int *inds, int count,
                                void *src);

    /** 2 for the mesh, and 0 for the scalar grid. */
    int (*get_grid_rank)(struct Bmi *self, int grid, int *rank);
    /** The number of nodes. */
    int (*get_grid_size)(struct Bmi *self, int grid, int *size);
    /** "uniform_rectilinear" for a raster, "unstructured" for another mesh, or "scalar". */
    int (*get_grid_type)(struct Bmi *self, int grid, char *type);

    /** A raster's rows and columns. */
    int (*get_grid_shape)(struct Bmi *self, int grid, int *shape);
    /** A raster's dy and dx. */
    int (*get_grid_spacing)(struct Bmi *self, int grid, double *spacing);
    /** The y and x of the centre of a raster's south-west cell. */
    int (*get_grid_origin)(struct Bmi *self, int grid, double *origin);

    /** The x of each node, or of each of a raster's columns. */
    int (*get_grid_x)(struct Bmi *self, int grid, double *x);
    /** The y of each node, or of each of a raster's rows. */
    int (*get_grid_y)(struct Bmi *self, int grid, double *y);
    /** The bed at each node of an unstructured grid. */
    int (*get_grid_z)(struct Bmi *self, int grid, double *z);

    /** The number of nodes. */
    int (*get_grid_node_count)(struct Bmi *self, int grid, int *count);
    /** The number of an unstructured grid's edges. */
    int (*get_grid_edge_count)(struct Bmi *self, int grid, int *count);
    /** The number of its faces: the polygons. */
    int (*get_grid_face_count)(struct Bmi *self, int grid, int *count);
    /** The two nodes of each edge. */
    int (*get_grid_edge_nodes)(struct Bmi *self, int grid, int *edge_nodes);
    /** The edges round each face, from its first node on. */
    int (*get_grid_face_edges)(struct Bmi *self, int grid, int *face_edges);
    /** The nodes round each face, anticlockwise. */
    int (*get_grid_face_nodes)(struct Bmi *self, int grid, int *face_nodes);
    /** How many nodes each face has. */
    int (*get_grid_nodes_per_face)(struct Bmi *self, int grid, int *nodes_per_face);
} Bmi;
#endif

/** Fills in the caller's struct with a model that is not yet initialised, and returns it; or NULL
 *  with a message if it is null. Nothing is allocated before `initialize`. */
SWE_API struct Bmi *swe_bmi_register(struct Bmi *model);

/** In place of the model's `initialize`, for a case whose files need these providers. */
SWE_API int swe_bmi_initialize(struct Bmi *self, const swe_formats *formats,
                               const char *config_file);

#ifdef __cplusplus
}
#endif

#endif
