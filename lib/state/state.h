/* A state from the inside. */
#ifndef SWI_STATE_STATE_H
#define SWI_STATE_STATE_H

#include "core/archive.h"
#include "core/maths.h"
#include "mesh/mesh.h"

#include <swe/state.h>

/* The conserved variables: depth and discharge per metre in 2D, and area and discharge in 1D, where
 * the y momentum stays zero. A channel also keeps the mean flow through each cell's two faces in
 * the last step, which is what a host reads as its discharge. */
enum { MASS, MOMENTUM_X, MOMENTUM_Y, CONSERVED, FACE_FLOW = CONSERVED, WATER_FIELDS };

/* Every cell's. The arrays are one allocation, held by the first; FACE_FLOW's may be NULL. */
typedef struct {
    double *of[WATER_FIELDS];
} water;

/* One cell's conserved variables, and all its fields. */
typedef struct {
    double of[CONSERVED];
} cell_water;

typedef struct {
    double of[WATER_FIELDS];
} cell_fields;

/* The `k`th of the three fields that a mesh uses, which are all that copies and snapshots take. */
enum { FIELDS_IN_USE = 3 };
static inline size_t field_in_use(const water *w, size_t k) {
    return k == MOMENTUM_Y && w->of[FACE_FLOW] ? FACE_FLOW : k;
}

/* A record that has yet to take in the state's water. */
typedef struct {
    void (*take_in)(void *context, const water *held);
    void *context;
} lagging_record;

struct swe_state {
    atomic_size_t holders;
    swe_mesh *mesh;
    double time;
    water water;
    uint64_t revision;          /* rises with every change, so that a stepper sees others' edits */
    running_sum added, removed; /* all the water ever put in and taken out, by anyone (m³) */
    lagging_record lagging;
    bool stepping;
};

/* Brings any such record up to date. */
static inline void end_lag(swe_state *state) {
    if (state->lagging.take_in) state->lagging.take_in(state->lagging.context, &state->water);
    state->lagging = (lagging_record){0};
}

swe_status swi_water_allocate(size_t cells, bool has_face_flow, water *made);
void swi_water_free(water *freed);
swe_status swi_water_volume(const swe_mesh *mesh, const water *all, double *volume);

double swi_greatest_depth(const swe_mesh *mesh, const water *w);

/* The greatest difference in depth over the greatest depth, or in flow over the greatest critical
 * flow. Face flows count only if `b` has them. */
double swi_water_distance(const swe_mesh *mesh, double gravity, const water *a, const water *b);

static inline cell_water water_in_cell(const water *all, size_t cell) {
    return (cell_water){
        {all->of[MASS][cell], all->of[MOMENTUM_X][cell], all->of[MOMENTUM_Y][cell]}};
}

static inline cell_fields fields_in_cell(const water *all, size_t cell) {
    return (cell_fields){{all->of[MASS][cell], all->of[MOMENTUM_X][cell], all->of[MOMENTUM_Y][cell],
                          all->of[FACE_FLOW] ? all->of[FACE_FLOW][cell] : 0}};
}

swe_status swi_state_find_field(const swe_state *state, const char *name, size_t *field);
double swi_state_field_value(const swe_mesh *mesh, size_t field, size_t cell, cell_fields held);

/* The same for water on flat ground, such as a pixel. It has the first so many fields. */
enum { LEVEL_FIELD = 1, FLAT_FIELDS = 8 };
double swi_flat_field_value(const swe_mesh *mesh, size_t field, double bed, cell_fields held);

/* A new copy of a host's checked field, with `unused` in the inactive cells; or NULL. */
double *swi_copy_host_field(const swe_mesh *mesh, const double *values, size_t count,
                            double unused);

/* The cells of the whole mesh, of which a process may hold only some. */
size_t swi_whole_cell_count(const swe_mesh *mesh);

/* Passes a value for each of those to or from a snapshot, in the host's order. Inactive cells keep
 * what they have. */
void swi_keep_field(archive *a, const swe_mesh *mesh, double *values, number_rule rule);

/* Has each process of a team write its share of so many words in turn. */
void swi_put_shares(archive *a, swe_team *team, uint64_t words, byte_source write,
                    const void *share);

#endif
