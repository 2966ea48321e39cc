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
    search->way_back[search->count] = search->asked;
    search->cells[search->count++] = cell;
    if (search->mass[cell] > 0) search->held += volume_in(search->mesh, search->mass, cell);
}

void swi_book_donation(const neighbourhood *around, const donor_search *search, size_t place,
                       double volume) {
    for (; around->lines && place > 0; place = search->way_back[place])
        swi_lines_book_move(around->lines, search->cells[place],
                            search->cells[search->way_back[place]], volume, around->entries);
}

bool swi_redistribute(const neighbourhood *around, const swe_mesh *mesh, double *mass,
                      size_t cell) {
    const double deficit = -volume_in(mesh, mass, cell);
    donor_search found = {mesh, mass, .cells = {cell}, .count = 1};
    while (!is_ample(found.held, deficit) && found.asked < found.count)
        for (const size_t ring_end = found.count; found.asked < ring_end; found.asked++)
            around->offer(around->context, found.cells[found.asked], &found);
    if (found.held < deficit) return false;
    for (size_t k = 1; k < found.count; k++) {
        const double held = volume_in(mesh, mass, found.cells[k]);
        if (!(mass[found.cells[k]] > 0)) continue;
        around->scale(around->context, found.cells[k], share_after_giving(found.held, deficit));
        swi_book_donation(around, &found, k, held - volume_in(mesh, mass, found.cells[k]));
    }
    mass[cell] = 0;
    return true;
}

/* The trees cross no face that `imposed` has closed. Returns whether they met one. */
static bool grow_trees(const sparsity *beside, const face_set *imposed, const spanning_tree *tree) {
    bool is_parted = false;
    memset(tree->parent, 0xff, beside->rows * sizeof *tree->parent);
    for (uint32_t root = 0, count = 0, done = 0; root < beside->rows; root++) {
        if (tree->parent[root] == UINT32_MAX) tree->order[count++] = tree->parent[root] = root;
        for (; done < count; done++) {
            const uint32_t cell = tree->order[done];
            tree->root[cell] = root;
            for (size_t p = beside->first[cell]; p < beside->first[cell + 1]; p++) {
                if (tree->parent[beside->column[p]] != UINT32_MAX) continue;
                if (is_closed_between(imposed, cell, beside->column[p])) is_parted = true;
                else tree->parent[tree->order[count++] = beside->column[p]] = cell;
            }
        }
    }
    return is_parted;
}

swe_status swi_span_links(const sparsity *beside, spanning_tree *tree) {
    free_owned(&tree->owned);
    OWN_ITEMS(&tree->owned, tree->order, beside->rows);
    OWN_ITEMS(&tree->owned, tree->parent, beside->rows);
    OWN_ITEMS(&tree->owned, tree->root, beside->rows);
    OWN_ITEMS(&tree->owned, tree->given, beside->rows);
    TRY(tree->owned.status);
    (void)grow_trees(beside, NULL, tree);
    return SWE_OK;
}

const uint32_t *swi_find_basins(const time_driver *driver) {
    const face_set *imposed = driver->model->numerics.imposed;
    return imposed && grow_trees(&driver->system.links.beside, imposed, &driver->routes)
               ? driver->routes.root
               : NULL;
}

/* Each cell hands its parent what it has given, with all that its children have. */
static void book_along_tree(const neighbourhood *around, const spanning_tree *tree, size_t cells) {
    while (cells-- > 0) {
        const uint32_t cell = tree->order[cells], parent = tree->parent[cell];
        swi_lines_book_move(around->lines, cell, parent, tree->given[cell], around->entries);
        tree->given[parent] += tree->given[cell];
    }
}

typedef struct {
    const swe_system *system;
    const water *values;
    const face_set *imposed;
} linked_water;

static void offer_linked(void *context, size_t cell, donor_search *search) {
    const linked_water *w = context;
    const sparsity *beside = &w->system->links.beside;
    for (size_t p = beside->first[cell]; p < beside->first[cell + 1]; p++)
        if (!is_closed_between(w->imposed, cell, beside->column[p]))
            swi_offer_donor(search, beside->column[p]);
}

static void scale_linked(void *context, size_t cell, double share) {
    const linked_water *w = context;
    for (size_t n = 0; n < w->system->fields; n++) w->values->of[n][cell] *= share;
}

/* Fills the negative depths among some cells from the rest of them. If `order` is NULL, they are
 * all the cells. */
static bool redistribute_noise(const neighbourhood *linked, const time_driver *driver, double *mass,
                               const uint32_t *order, size_t count) {
    double deficit = 0, held = 0;
    for (size_t k = 0; k < count; k++) {
        const double volume = volume_in(driver->mesh, mass, order ? order[k] : k);
        deficit += greater(0, -volume);
        held += greater(0, volume);
    }
    if (held < deficit) return false;
    for (size_t k = 0; k < count; k++) {
        const size_t cell = order ? order[k] : k;
        const double before = volume_in(driver->mesh, mass, cell);
        if (mass[cell] > 0) scale_linked(linked->context, cell, share_after_giving(held, deficit));
        else mass[cell] = 0;
        if (linked->lines)
            driver->routes.given[cell] = before - volume_in(driver->mesh, mass, cell);
    }
    return true;
}

/* Closed structures part the cells into basins, each of which is a run of the trees' order. */
static bool redistribute_noise_in_basins(const neighbourhood *linked, const time_driver *driver,
                                         double *mass) {
    const spanning_tree *tree = &driver->routes;
    const size_t cells = driver->mesh->cell_count;
    if (!swi_find_basins(driver)) return redistribute_noise(linked, driver, mass, NULL, cells);
    for (size_t first = 0, end = 1; first < cells; first = end++) {
        while (end < cells && tree->root[tree->order[end]] == tree->order[first]) end++;
        if (!redistribute_noise(linked, driver, mass, tree->order + first, end - first))
            return false;
    }
    return true;
}

/* For noise, every wet cell of its basin is a donor. */
bool swi_redistribute_all(time_driver *driver, vector *result) {
    const swe_mesh *mesh = driver->mesh;
    const neighbourhood linked = {
        &(linked_water){&driver->system, &result->water, driver->model->numerics.imposed},
        offer_linked, scale_linked, driver->system.lines, entries_of_step(driver)};
    double *mass = result->water.of[MASS], deficit = 0, held = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        if (!(mass[cell] < 0)) continue;
        result->finalised = false;
        if (!swi_redistribute(&linked, mesh, mass, cell)) deficit -= volume_in(mesh, mass, cell);
    }
    if (deficit == 0) return true;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        held += greater(0, volume_in(mesh, mass, cell));
    if (!(deficit <= NOISE * held) || !redistribute_noise_in_basins(&linked, driver, mass))
        return false;
    if (linked.lines) book_along_tree(&linked, &driver->routes, mesh->cell_count);
    return true;
}
