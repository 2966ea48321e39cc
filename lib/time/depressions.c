/* Depression filling. A reservoir could take millions of steps to fill, and a level boundary would
 * flood dry land by a bore. So each depression that is fed starts full to its spill level. */
#include "core/memory.h"
#include "mesh/channel.h"
#include "mesh/ground.h"
#include "time/driver.h"

typedef struct {
    double spill; /* the lowest level at which its water reaches an outlet */
    double sill;  /* of its downstream face */
    bool is_fed;
} spill_cell;

/* Lets what is known of two neighbours pass between them. Returns whether anything changed. */
typedef bool (*rule)(const swe_mesh *mesh, spill_cell *cells, size_t from, size_t to, double sill);

static bool drain(const swe_mesh *mesh, spill_cell *cells, size_t from, size_t to, double sill) {
    double spill = greater(mesh->bed[from], greater(sill, cells[to].spill));
    if (spill >= cells[from].spill) return false;
    cells[from].spill = spill;
    return true;
}

static bool feed(const swe_mesh *mesh, spill_cell *cells, size_t from, size_t to, double sill) {
    (void)mesh;
    if (!cells[from].is_fed || cells[to].is_fed || isinf(cells[from].spill) ||
        greater(sill, cells[to].spill) > cells[from].spill)
        return false;
    return cells[to].is_fed = true;
}

static void spread(const channel *c, spill_cell *cells, rule apply) {
    for (bool changed = true; changed;) {
        changed = false;
        for (const reach *r = c->reaches; r < c->reaches + c->reach_count; r++) {
            for (size_t n = 0, faces = r->count - 1; n < 2 * faces; n++) {
                const size_t k = r->first + (n < faces ? n : 2 * faces - 1 - n); /* down, then up */
                changed |= apply(&c->mesh, cells, k, k + 1, cells[k].sill) ||
                           apply(&c->mesh, cells, k + 1, k, cells[k].sill);
            }
        }
        for (const junction *j = c->junctions; j < c->junctions + c->junction_count; j++)
            for (size_t k = 0; k < j->count * j->count; k++)
                changed |= apply(&c->mesh, cells, c->joined[j->first + k / j->count].cell,
                                 c->joined[j->first + k % j->count].cell, -INFINITY);
    }
}

static void mark_boundary(const flow_model *model, const boundary *b, moment now,
                          spill_cell *cells) {
    const size_t cell = model->mesh->boundary_faces[b->faces[0]].cell;
    const double bed = model->mesh->bed[cell];
    const bool has_value = has_trait(b->type, FOLLOWS_SERIES) && !b->callback;
    const double value = has_value ? swi_series_at(&b->curve, now) : 0;
    if (b->type == GIVEN_DISCHARGE && value > 0) cells[cell].is_fed = true;
    if (b->type == GIVEN_DISCHARGE || b->type == GIVEN_STATE || b->type == WALL ||
        b->type == PERIODIC)
        return;
    double level = b->type == WEIR ? b->constants[0] : bed;
    if (has_value) level = b->type == GIVEN_DEPTH ? bed + value : value;
    cells[cell].spill = lesser(cells[cell].spill, greater(bed, level));
    cells[cell].is_fed |= has_value && level > bed;
}

static swe_status fill_channel(flow_model *model, moment now, double *mass) {
    const swe_mesh *mesh = model->mesh;
    const inflow_set *inflows = &model->forcing.inflows;
    spill_cell *cells = swi_allocate(mesh->cell_count, sizeof *cells);
    if (!cells) return SWE_NO_MEMORY;
    for (size_t k = 0; k < mesh->cell_count; k++)
        cells[k] = (spill_cell){.spill = INFINITY, .sill = -INFINITY};
    swi_structures_set_time(&model->structures, now);
    for (size_t k = 0; k < model->structures.count; k++)
        cells[model->structures.all[k].cell].sill =
            swi_structure_sill(&model->structures.all[k], model->numerics.gravity);
    for (size_t k = 0; k < model->boundaries.count; k++)
        mark_boundary(model, &model->boundaries.all[k], now, cells);
    for (const inflow *in = inflows->all; in && in < inflows->all + inflows->count; in++)
        for (size_t k = 0; k < in->count && swi_series_at(&in->discharge, now) > 0; k++)
            cells[in->cells[k]].is_fed = true;

    spread(swi_as_channel(mesh), cells, drain);
    spread(swi_as_channel(mesh), cells, feed);
    for (size_t k = 0; k < mesh->cell_count; k++)
        if (cells[k].is_fed && isfinite(cells[k].spill))
            mass[k] = mass_of_depth(mesh, k, cells[k].spill - mesh->bed[k]);
    free(cells);
    return SWE_OK;
}

/* Fills a dry cell that lies below the level, and says whether it did. */
static bool floods(const swe_mesh *mesh, size_t cell, double level, double *mass) {
    if (mass[cell] > 0 || level <= mesh->bed[cell]) return false;
    mass[cell] = mass_of_depth(mesh, cell, level - mesh->bed[cell]);
    return mass[cell] > 0;
}

/* With barriers, or banks on the faces, only the cells that the water can reach from the level
 * boundaries. */
static swe_status fill_within_barriers(flow_model *model, moment now, double level, double *mass) {
    const swe_mesh *mesh = model->mesh;
    const boundary_set *set = &model->boundaries;
    SCRATCH(size_t, reached, mesh->cell_count);
    size_t count = 0;
    swi_structures_set_time(&model->structures, now);
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        for (size_t k = 0; (b->type == GIVEN_LEVEL || b->type == ABSORBING) && k < b->face_count;
             k++) {
            const boundary_face *face = &set->table.faces[b->faces[k]];
            const size_t cell = swi_cell_at_edge(mesh, face);
            if (swi_sill_at(mesh, face->cell, face->key % MOST_SIDES, NO_CELL) < level &&
                floods(mesh, cell, level, mass))
                reached[count++] = cell;
        }
    for (size_t done = 0; done < count; done++) {
        cell_side sides[MOST_SIDES];
        for (size_t k = mesh->kind->sides(mesh, reached[done], sides); k-- > 0;) {
            const size_t next = sides[k].neighbour;
            if (next != NO_CELL && swi_sill_at(mesh, reached[done], k, next) < level &&
                swi_barrier_sill(&model->barriers, reached[done], next) < level &&
                floods(mesh, next, level, mass))
                reached[count++] = next;
        }
    }
    return SWE_OK;
}

/* In 2D the mesh fills to its lowest level boundary, if water has no other way out. */
swe_status swi_fill_depressions(flow_model *model, double *mass) {
    const moment now = {model->state->time, model->state->time};
    if (swi_as_channel(model->mesh)) return fill_channel(model, now, mass);
    const swe_mesh *mesh = model->mesh;
    const boundary_set *set = &model->boundaries;
    double level = INFINITY;
    for (const boundary *b = set->all; b < set->all + set->count; b++) {
        if (has_trait(b->type, HAS_OUTFLOW_LAW)) return SWE_OK;
        if ((b->type == GIVEN_LEVEL || b->type == ABSORBING) && !b->callback)
            level = lesser(level, swi_series_at(&b->curve, now));
    }
    if ((model->numerics.imposed || has_tables(mesh)) && isfinite(level))
        return fill_within_barriers(model, now, level, mass);
    for (size_t cell = 0; cell < mesh->cell_count && isfinite(level); cell++)
        if (mesh->active[cell])
            mass[cell] = mass_of_depth(mesh, cell, greater(0, level - mesh->bed[cell]));
    return SWE_OK;
}
