/* Values by cell, which a snapshot has in the host's order, and for the whole of a shared mesh. */
#include "mesh/raster.h"
#include "state/state.h"

enum { CELLS_AT_ONCE = 512 };

size_t swi_whole_cell_count(const swe_mesh *mesh) {
    const raster *grid = swi_as_raster(mesh);
    return grid ? grid->columns * grid->whole_rows : mesh->cell_count;
}

void swi_put_shares(archive *a, swe_team *team, uint64_t words, byte_source write,
                    const void *share) {
    if (a->pass == SAVING)
        ATTEMPT(a, swi_team_funnel(team, FIRST_RANK_FIRST, write, share, a->sink));
    a->position += WORD * words;
}

typedef struct {
    const swe_mesh *mesh;
    const double *values;
} field_share;

static size_t next_few(size_t first, size_t end) {
    return end - first < CELLS_AT_ONCE ? end - first : CELLS_AT_ONCE;
}

static void put_own_cells(const void *share, byte_sink into) {
    const field_share *field = share;
    const swe_mesh *mesh = field->mesh;
    double some[CELLS_AT_ONCE];
    for (size_t first = mesh->south_halo; first < own_end(mesh); first += CELLS_AT_ONCE) {
        const size_t count = next_few(first, own_end(mesh));
        for (size_t k = 0; k < count; k++) some[k] = field->values[inner_cell(mesh, first + k)];
        swi_put_numbers(SAVING_TO(into), some, count);
    }
}

void swi_keep_field(archive *a, const swe_mesh *mesh, double *values, number_rule rule) {
    const size_t whole = swi_whole_cell_count(mesh);
    if (!is_reading(a)) {
        swi_put_shares(a, mesh->team, whole, put_own_cells, &(field_share){mesh, values});
        return;
    }
    double some[CELLS_AT_ONCE];
    swi_skip(a, WORD * (uint64_t)mesh->first_cell);
    for (size_t first = 0; first < mesh->cell_count && is_sound(a); first += CELLS_AT_ONCE) {
        const size_t count = next_few(first, mesh->cell_count);
        swi_take_numbers(a, some, count);
        for (size_t k = 0; k < count; k++) {
            const size_t cell = inner_cell(mesh, first + k);
            if (!obeys(rule, some[k])) swi_expect(a, false);
            if (is_storing(a) && mesh->active[cell]) values[cell] = some[k];
        }
    }
    swi_skip(a, WORD * (uint64_t)(whole - mesh->first_cell - mesh->cell_count));
}
