/* What the open sides and the structures last saw, in a snapshot. */
#include "core/root.h"
#include "hydraulics/model.h"

typedef struct {
    size_t cell, face;
} ranked_face;

static int by_cell(const void *a, const void *b) {
    const ranked_face *first = a, *second = b;
    if (first->cell != second->cell) return first->cell < second->cell ? -1 : 1;
    return (first->face > second->face) - (first->face < second->face);
}

static void keep_boundary_state(archive *a, boundary_state *w) {
    swi_keep_numbers(a, &w->depth, 1, FINITE_AMOUNTS);
    swi_keep_numbers(a, &w->outward, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &w->tangential, 1, FINITE_NUMBERS);
}

static void keep_sea(archive *a, sea_memory *m) {
    swi_keep_numbers(a, &m->still_level, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &m->excess, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &m->lowest, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &m->highest, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, m->smoothed, 2, FINITE_NUMBERS);
    swi_keep_numbers(a, &m->waves, 1, FINITE_AMOUNTS);
    swi_keep_numbers(a, &m->greatest_waves, 1, FINITE_AMOUNTS);
    swi_keep_numbers(a, &m->current, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &m->leaving, 1, FINITE_NUMBERS);
}

enum { OUTER_WATER_WORDS = 8, SEA_WORDS = 10 };

static void keep_outer_water(archive *a, outer_water *w) {
    keep_boundary_state(a, &w->sea);
    const double level = swi_pass_number(a, w->sea_level);
    swi_expect(a, !isinf(level));
    if (is_storing(a)) w->sea_level = level;
    swi_keep_numbers(a, &w->drift, 1, FINITE_AMOUNTS);
    keep_boundary_state(a, &w->river);
}

typedef struct {
    const section *shape;
    double invariant, g;
} still_water;

static double excess_invariant(const void *context, double depth) {
    const still_water *w = context;
    return 2 * celerity_of(swi_section_at(w->shape, depth), w->g) - w->invariant;
}

/* Version 1 has only the invariant 2c − u of the water that stood at a face when it opened. It
 * tells whether that was dry, and the level of still water. The rest is as it is now. */
static void take_invariant(archive *a, const flow_model *model, size_t face) {
    double invariant = 0;
    swi_keep_numbers(a, &invariant, 1, FINITE_NUMBERS);
    if (!is_storing(a)) return;
    outer_water *w = &model->boundaries.outside[face].water;
    if (invariant <= 0) *w = (outer_water){.sea_level = NAN};
    if (isnan(w->sea_level)) return;
    const still_water still = {model->boundaries.table.faces[face].shape, invariant,
                               model->numerics.gravity};
    const double depth = swi_rising_root(excess_invariant, &still, 0, w->sea.depth);
    *w = (outer_water){.sea = {.depth = depth}, .sea_level = w->sea_level - w->sea.depth + depth};
}

/* Polygons' faces go by the host's numbers of their cells, since the library's may change. */
static void keep_outside(archive *a, flow_model *model, boundary *b) {
    const swe_mesh *mesh = model->mesh;
    ranked_face *order = swi_room_to_take(a, b->face_count, sizeof *order);
    if (!order) return;
    for (size_t k = 0; k < b->face_count; k++) {
        const size_t face = b->faces[k];
        order[k] = (ranked_face){
            mesh->host_of_inner ? host_cell(mesh, mesh->boundary_faces[face].cell) : 0, face};
    }
    qsort(order, b->face_count, sizeof *order, by_cell);
    if (a->version == 1) {
        if (is_storing(a)) ATTEMPT(a, swi_note_outside(model, b));
        for (size_t k = 0; k < b->face_count; k++) take_invariant(a, model, order[k].face);
        return;
    }
    swi_keep_flag(a, &b->knows_river);
    for (size_t k = 0; k < b->face_count; k++)
        if (b->type == ABSORBING) keep_sea(a, &model->boundaries.outside[order[k].face].sea);
        else keep_outer_water(a, &model->boundaries.outside[order[k].face].water);
    if (is_storing(a)) b->knows_outside = true;
}

static void put_outsides(archive *a, flow_model *model, boundary_type type) {
    for (size_t k = 0; k < model->boundaries.count; k++) {
        boundary *b = &model->boundaries.all[k];
        if (b->type != type || !b->knows_outside) continue;
        swi_put_text(a, b->name);
        swi_put_word(a, b->face_count);
        keep_outside(a, model, b);
    }
    swi_put_text(a, "");
}

/* A boundary that had another type, or had other faces, takes the water that is there now. */
static void take_outsides(archive *a, flow_model *model, boundary_type type, uint64_t words) {
    const boundary_set *set = &model->boundaries;
    for (size_t k = 0; is_storing(a) && k < set->count; k++)
        if (set->all[k].type == type) set->all[k].knows_outside = false;
    if (a->version == 1 && type != OPEN) return;
    for (const char *name; *(name = swi_take_text(a));) {
        const size_t faces = swi_take_count(a, 1);
        boundary *b = set->all;
        while (b < set->all + set->count && strcmp(b->name, name) != 0) b++;
        if (b < set->all + set->count && b->type == type && b->face_count == faces)
            keep_outside(a, model, b);
        else swi_skip(a, WORD * (a->version == 1 ? faces : 1 + words * faces));
    }
}

static void keep_structure(archive *a, structure *s) {
    swi_keep_numbers(a, &s->flow, 1, FINITE_NUMBERS);
    if (a->version == 1) return;
    const double started = swi_pass_number(a, s->started);
    swi_expect(a, !isinf(started));
    if (is_storing(a)) s->started = started;
}

static void take_structures(archive *a, const structure_set *set) {
    for (size_t k = 0; is_storing(a) && k < set->count; k++) {
        set->all[k].flow = 0;
        set->all[k].started = NAN;
    }
    for (const char *name; *(name = swi_take_text(a));) {
        const size_t index = swi_name_table_place(&set->names, name);
        keep_structure(a, index < set->count ? &set->all[index] : &(structure){0});
    }
}

void swi_model_keep(archive *a, void *context) {
    flow_model *model = context;
    if (is_reading(a)) {
        take_outsides(a, model, OPEN, OUTER_WATER_WORDS);
        take_outsides(a, model, ABSORBING, SEA_WORDS);
        take_structures(a, &model->structures);
        return;
    }
    put_outsides(a, model, OPEN);
    put_outsides(a, model, ABSORBING);
    for (size_t k = 0; k < model->structures.count; k++) {
        swi_put_text(a, model->structures.all[k].name);
        keep_structure(a, &model->structures.all[k]);
    }
    swi_put_text(a, "");
}
