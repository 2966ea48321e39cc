/* The model as the system that integrators advance, and its cells' neighbours and outlets. */
#include "mesh/channel.h"
#include "mesh/raster.h"
#include "time/driver.h"

static flow_model *model_of(const swe_system *system) {
    return ((const time_driver *)system)->model;
}

static swe_status run_sweep(swe_system *system, sweep *job, entry *rates) {
    time_driver *driver = (time_driver *)system;
    flow_model *model = driver->model;
    const moment when = moment_in_step(model, midway_time(job), system->step_start);
    TRY(swi_model_set_conditions(model, when, &job->from->water));
    TRY(swi_forcing_apply(&model->forcing, model->op, when, job));
    const strategy by = strategy_of(driver);
    if (system->attempting && by.kind->before_sweep)
        TRY(by.kind->before_sweep(driver, by.own, job));
    TRY(swi_model_sweep(model, model->op, &model->numerics, job));
    if (!rates) return SWE_OK;
    system->face_fluxes += job->face_fluxes;
    return swi_model_book(model, when, job, 0, rates);
}

static swe_status check(swe_system *system, vector *state) {
    return swi_model_check(model_of(system), state);
}

/* Momentum is trusted in water that is this deep (m; or in a channel, m²). */
#define THICKEST_DOUBT 0.01

/* A step's error is absolute, so in water that is not much deeper than the tolerance, q / h says
 * nothing. It is faded out there, after Kurganov and Petrova (2007). */
static double trusted_share(const swe_system *system, double mass) {
    const double share = clamp(mass / lesser(10 * system->tolerance, THICKEST_DOUBT), 0, 1);
    return share * share;
}

static bool stand_in(swe_system *system, const vector *rough, vector *valid) {
    const double *mass = rough->water.of[MASS];
    size_t cell = 0;
    while (cell < system->cell_count && (mass[cell] == 0 || trusted_share(system, mass[cell]) == 1))
        cell++;
    if (cell == system->cell_count) return false;
    for (cell = 0; cell < system->cell_count; cell++) {
        const double share = trusted_share(system, mass[cell]);
        for (size_t n = MOMENTUM_X; n < system->fields; n++)
            valid->water.of[n][cell] = share * rough->water.of[n][cell];
        valid->water.of[MASS][cell] = greater(0, mass[cell]);
    }
    swi_vector_use_all(valid, &system->tiles);
    return true;
}

/* A negative depth that remains fails the check, so that the step is taken again. */
static void repair(swe_system *system, vector *result) {
    if (swi_redistribute_all((time_driver *)system, result)) stand_in(system, result, result);
}

/* Rain, inflows and losses are left out of the Jacobian. So is the way in which a side in 2D shares
 * its flow among its faces, which would tie all its cells together. */
static swe_status probe(swe_system *system, double time, bool perturbed, vector *state,
                        vector *rate, double *outflows) {
    flow_model *model = model_of(system);
    if (!perturbed || dimensions_of(model->mesh) == 1)
        TRY(swi_model_set_conditions(model, moment_in_step(model, time, system->step_start),
                                     &state->water));
    sweep job = rate_sweep(time, system->friction, state, rate);
    job.fed = model->forcing.fed;
    model->numerics.drops_slopes = system->is_probed_flat;
    const swe_status status = swi_model_sweep(model, model->op, &model->numerics, &job);
    model->numerics.drops_slopes = false;
    TRY(status);
    if (!perturbed) system->basins = swi_find_basins((const time_driver *)system);
    system->face_fluxes += job.face_fluxes;
    for (size_t n = 0; n < FACE_SETS; n++) {
        const face_set *set = model->numerics.sets[n];
        for (size_t k = 0; k < set->meter_count; k++) *outflows++ = set->flow[set->meters[k].group];
    }
    return SWE_OK;
}

/* The momentum of a speed of 1 m/s stands in for one that is zero. */
static cell_water typical(cell_water held) {
    const double mass = held.of[MASS];
    if (mass <= DRY_DEPTH) return (cell_water){{0}};
    return (cell_water){{mass, mass + fabs(held.of[MOMENTUM_X]), mass + fabs(held.of[MOMENTUM_Y])}};
}

/* |u| + c against c, for a Froude number above 0.9. */
static bool is_supercritical(const swe_system *system, size_t cell, cell_water held) {
    const flow_model *model = model_of(system);
    return dimensions_of(model->mesh) == 1 &&
           cfl_rate_in(model, cell, held) >
               1.9 * cfl_rate_in(model, cell, (cell_water){{held.of[MASS]}});
}

static cell_label label(const swe_system *system, size_t cell) {
    return swi_mesh_label(model_of(system)->mesh, cell);
}

const system_kind swi_model_system = {run_sweep, check,   stand_in, repair,
                                      probe,     typical, label,    is_supercritical};

static void link_polygons(const flow_model *model, coupling *links) {
    const swe_mesh *mesh = model->mesh;
    for (size_t cell = 0, count = 0; cell < mesh->cell_count; cell++) {
        cell_side sides[MOST_SIDES];
        const size_t own = mesh->active[cell] ? mesh->kind->sides(mesh, cell, sides) : 0;
        for (size_t k = 0; k < own; k++) {
            size_t next = sides[k].neighbour;
            if (sides[k].boundary_index != NO_CELL &&
                model->boundaries.conditions[sides[k].boundary_index].kind == BC_PERIODIC)
                next = mesh->boundary_faces[mesh->boundary_faces[sides[k].boundary_index].opposite]
                           .cell;
            if (next == NO_CELL) continue;
            if (links->direction) links->direction[count] = (uint8_t)k;
            links->beside.column[count++] = (uint32_t)next;
        }
        links->beside.first[cell + 1] = count;
    }
}

/* Counts each cell's links in `first`; or once those are the rows' ends, writes them backwards. */
typedef struct {
    const channel *channel;
    sparsity *beside;
    bool writes, has_trends;
} joiner;

static void join(const joiner *j, size_t a, size_t b) {
    if (a == b) return;
    if (j->writes) j->beside->column[--j->beside->first[a]] = (uint32_t)b;
    else j->beside->first[a]++;
}

/* An end cell's slope depends on the next three. A direct link to the second of them brings the
 * third within the usual stencil. */
static size_t cell_in_group(const joiner *j, const mesh_face *ends, size_t index) {
    const mesh_face at = ends[j->has_trends ? index / 2 : index];
    const reach *own = &j->channel->reaches[j->channel->cells[at.cell].reach];
    const size_t further = at.side == UPSTREAM ? (size_t)at.cell + 2 : (size_t)at.cell - 2;
    return j->has_trends && index % 2 && further - own->first < own->count ? further : at.cell;
}

static void join_group(const joiner *j, face_group group) {
    const size_t count = j->has_trends ? 2 * group.count : group.count;
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < count; b++)
            join(j, cell_in_group(j, group.faces, a), cell_in_group(j, group.faces, b));
}

static void join_all(const flow_model *model, const joiner *j) {
    const channel *c = j->channel;
    for (size_t cell = 1; cell < c->mesh.cell_count; cell++) {
        if (c->cells[cell].reach != c->cells[cell - 1].reach) continue;
        join(j, cell, cell - 1);
        join(j, cell - 1, cell);
    }
    const boundary_face *ends = c->mesh.boundary_faces;
    for (size_t n = 0; n < FACE_SETS; n++)
        for (size_t k = 0; k < model->numerics.sets[n]->count; k++)
            if (n == BOUNDARY_SET && model->boundaries.conditions[k].kind == BC_PERIODIC)
                join(j, ends[k].cell, ends[ends[k].opposite].cell);
            else join_group(j, group_in(model->numerics.sets[n], k));
}

static swe_status link_channels(const flow_model *model, coupling *links) {
    sparsity *beside = &links->beside;
    joiner j = {swi_as_channel(model->mesh), beside, false, links->reach > 1};
    join_all(model, &j);
    for (size_t cell = 0; cell < beside->rows; cell++)
        beside->first[cell + 1] += beside->first[cell];
    free(beside->column);
    beside->column = swi_allocate(beside->first[beside->rows], sizeof *beside->column);
    if (!beside->column) return SWE_NO_MEMORY;
    j.writes = true;
    join_all(model, &j);
    return SWE_OK;
}

static swe_status describe(const flow_model *model, coupling *links) {
    const swe_mesh *mesh = model->mesh;
    const face_set *exits = &model->boundaries.faces, *inner = &model->structures.faces;
    TRY(swi_coupling_allocate(mesh->cell_count,
                              swi_as_channel(mesh) ? 0 : MOST_SIDES * mesh->cell_count,
                              swi_as_raster(mesh), links));
    links->size = swi_allocate_doubles(mesh->cell_count);
    links->outlets = swi_allocate(exits->meter_count + inner->meter_count, sizeof *links->outlets);
    if (!links->size || !links->outlets) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        links->size[cell] = mesh->kind->cell_size(mesh, cell);
    for (const flow_meter *m = exits->meters; m < exits->meters + exits->meter_count; m++) {
        const boundary_face *face = &model->boundaries.table.faces[m->group];
        const size_t axis = face->is_stepped ? face->key % 2 : face->normal_x == 0;
        links->outlets[links->outlet_count++] =
            (outlet){face->cell, m->entry, axis, face->key % MOST_SIDES};
    }
    links->exit_count = links->outlet_count;
    for (const flow_meter *m = inner->meters; m < inner->meters + inner->meter_count; m++)
        links->outlets[links->outlet_count++] =
            (outlet){pair_in(inner, m->group).own.cell, m->entry, 0, 0};
    if (swi_as_channel(mesh)) return link_channels(model, links);
    link_polygons(model, links);
    return SWE_OK;
}

swe_status swi_couple_model(swe_system *system, const flow_model *model) {
    const swe_mesh *mesh = model->mesh;
    const raster *grid = swi_as_raster(mesh);
    const swe_scheme *scheme = model->numerics.scheme;
    coupling links = {.reach = 1 + (size_t)scheme->part[RECONSTRUCTION].reconstruction.radius,
                      .is_flat =
                          grid ? grid->columns > 1 && grid->rows > 1 : dimensions_of(mesh) == 2};
    const swe_status status = describe(model, &links);
    if (status == SWE_OK) return swi_system_couple(system, &links);
    swi_coupling_free(&links);
    return status;
}
