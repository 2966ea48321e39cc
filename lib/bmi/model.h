/* The model behind a Bmi. It reaches the solver through the public API alone. */
#ifndef SWI_BMI_MODEL_H
#define SWI_BMI_MODEL_H

#include "core/name_table.h"
#include "formats/view.h"

#include <swe/bmi.h>

#include <limits.h>

/* The interface knows only one failure. REQUIRE and FAIL(SWE_INVALID, ...) yield it as they are,
 * and OUTCOME turns any other status into it. */
_Static_assert((int)BMI_FAILURE == (int)SWE_INVALID, "an invalid argument is a BMI failure");
#define OUTCOME(call) ((call) == SWE_OK ? BMI_SUCCESS : BMI_FAILURE)
#define ENSURE(call) TRY(OUTCOME(call))

enum { MESH_GRID, SCALAR_GRID, PIXEL_GRID };

/* Where a variable's values live. Those from INFLOW_VALUE on are single numbers. */
typedef enum {
    WATER_FIELD,
    THROUGH_FIELD, /* of the state too, but the result of a step */
    BED_FIELD,
    PIXEL_FIELD,
    FORCING_FIELD,
    INFLOW_VALUE,
    BOUNDARY_VALUE,
    OUTFLOW_VALUE,
    RUNOFF_VALUE,
    AREA_VALUE
} bmi_home;

typedef struct {
    const char *name;
    const char *unit;
    bmi_home home;
    const char *key;  /* the library's name for the field, inflow, boundary or account */
    const char *type; /* of a BOUNDARY_VALUE's boundary */
    bool is_inlet;    /* an OUTFLOW_VALUE's boundary has a given discharge */
    size_t count;
    double number; /* a single number's value */
    double gone;   /* an OUTFLOW_VALUE's net volume when the last update ended */
    double *lent; /* NULL until it is asked for: the host's array, then a copy of how it was left */
} bmi_variable;

/* The links of an unstructured grid. */
typedef struct {
    size_t faces, corners, edges;
    int *nodes_per_face, *face_nodes, *face_edges, *edge_nodes;
    owned_arrays owned;
} bmi_links;

typedef struct {
    swe_stepper *stepper;
    swe_state *state;
    const swe_mesh *mesh;
    double end, step;
    double runoff; /* the volume that left in the last update, but for that of the inlets */
    double area;   /* over which it counts as a depth */
    bmi_variable *variables;
    size_t variable_count, variable_capacity;
    name_table names; /* of those */
    double *scratch;  /* room for a field */
    bmi_links links;  /* made when first asked for */
} bmi_model;

static inline bool is_scalar(const bmi_variable *v) { return v->home >= INFLOW_VALUE; }

/* Whether it has pixels, and an int can count their bytes. */
static inline bool has_pixel_grid(const bmi_model *model) {
    return swi_view_has_pixels(model->mesh) &&
           pixel_count_of(model->mesh) <= INT_MAX / sizeof(double);
}

static inline bool is_input(const bmi_variable *v) {
    return v->home == FORCING_FIELD || v->home == INFLOW_VALUE || v->home == BOUNDARY_VALUE;
}

/* model.c */
swe_status swi_bmi_model(const Bmi *self, bmi_model **model);
int swi_bmi_give_text(char *buffer, const char *text);

/* variables.c */
swe_status swi_bmi_list_variables(bmi_model *model, const swe_case *settings);
swe_status swi_bmi_find_variable(const Bmi *self, const char *name, bmi_variable **variable);

/* values.c: passes on what the host has written to lent arrays, and brings them up to date. */
swe_status swi_bmi_synchronise(bmi_model *model);
/* Brings up to date the lent arrays that hold no writes of the host's. */
swe_status swi_bmi_refresh(bmi_model *model);

/* edges.c */
swe_status swi_bmi_find_links(bmi_model *model);

/* Each fills in its own file's functions. */
void swi_bmi_register_descriptions(Bmi *bmi);
void swi_bmi_register_values(Bmi *bmi);
void swi_bmi_register_grids(Bmi *bmi);

#endif
