/* Redistribution of negative depth, after a step of plain rates or after refluxing. */
#include "physics/negative_depth.h"
#include "time/driver.h"

/* A deficit with no donors near is noise on dry land if it is below this share of all water. */
#define NOISE 1e-8

static double volume_in(const swe_mesh *mesh, const double *mass, size_t cell) {
    return mass[cell] * mesh->kind->cell_size(mesh, cell);
}

void swi_offer_donor(donor_search *search, size_t cell) {
    if (search->count == MOST_DONORS) return;
    for (size_t k = search->count; k-- > 0;)
        if (search->cells[k] == cell) return;
    search->cells[search->count++] = cell;
    if (search->mass[cell] > 0) search->held += volume_in(search->mesh, search->mass, cell);
}

bool swi_redistribute(const neighbourhood *around, const swe_mesh *mesh, double *mass,
                      size_t cell) {
    const double deficit = -volume_in(mesh, mass, cell);
    donor_search found = {mesh, mass, .cells = {cell}, .count = 1};
    for (size_t k = 0; !is_ample(found.held, deficit) && k < found.count;)
        for (const size_t ring_end = found.count; k < ring_end; k++)
            around->offer(around->context, found.cells[k], &found);
    if (found.held < deficit) return false;
    for (size_t k = 1; k < found.count; k++)
        if (mass[found.cells[k]] > 0)
            around->scale(around->context, found.cells[k], share_after_giving(found.held, deficit));
    mass[cell] = 0;
    return true;
}

typedef struct {
    const swe_system *system;
    const water *values;
} linked_water;

static void offer_linked(void *context, size_t cell, donor_search *search) {
    const sparsity *beside = &((const linked_water *)context)->system->links.beside;
    for (size_t p = beside->first[cell]; p < beside->first[cell + 1]; p++)
        swi_offer_donor(search, beside->column[p]);
}

static void scale_linked(void *context, size_t cell, double share) {
    const linked_water *w = context;
    for (size_t n = 0; n < w->system->fields; n++) w->values->of[n][cell] *= share;
}

/* For noise, every wet cell is a donor. */
bool swi_redistribute_all(const swe_system *system, const swe_mesh *mesh, vector *result) {
    const neighbourhood linked = {&(linked_water){system, &result->water}, offer_linked,
                                  scale_linked};
    double *mass = result->water.of[MASS], deficit = 0, held = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        if (!(mass[cell] < 0)) continue;
        result->finalised = false;
        if (!swi_redistribute(&linked, mesh, mass, cell)) deficit -= volume_in(mesh, mass, cell);
    }
    if (deficit == 0) return true;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        held += greater(0, volume_in(mesh, mass, cell));
    if (!(deficit <= NOISE * held)) return false;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        if (mass[cell] > 0) scale_linked(linked.context, cell, share_after_giving(held, deficit));
        else mass[cell] = 0;
    return true;
}
