/* What every channel mesh has, however it was made. */
#include "mesh/channel.h"

#include "core/error.h"
#include "core/fpmode.h"
#include "core/limits.h"
#include "core/memory.h"
#include "core/names.h"
#include "mesh/valley.h"

static const char *const property_names[] = {"active_cells", "reaches", "varied_roughness", NULL};
static const char *const field_names[] = {COMMON_MESH_FIELDS, "top", "roughness", NULL};

static double property(const swe_mesh *mesh, size_t index) {
    const channel *c = (const channel *)mesh;
    const size_t values[] = {mesh->active_count, c->reach_count, c->has_varied_roughness};
    return (double)values[index];
}

static double own_field(const swe_mesh *mesh, size_t index, size_t cell) {
    const channel_cell *c = &((const channel *)mesh)->cells[cell];
    return index == 0 ? mesh->bed[cell] + c->bank : c->roughness;
}

static void centre(const swe_mesh *mesh, size_t cell, double *x, double *y) {
    const channel_cell *c = &((const channel *)mesh)->cells[cell];
    *x = centre_of(c);
    *y = (double)c->reach;
}

static double cell_size(const swe_mesh *mesh, size_t cell) {
    return length_of(&((const channel *)mesh)->cells[cell]);
}

static const section *cell_section(const swe_mesh *mesh, size_t cell) {
    return ((const channel *)mesh)->cells[cell].shape;
}

static section_row cell_row(const swe_mesh *mesh, size_t cell, double value, bool by_area) {
    const section *shape = cell_section(mesh, cell);
    return *(by_area ? swi_section_holding(shape, value) : swi_section_at(shape, value)).row;
}

static size_t locate(const swe_mesh *mesh, double x, double y) {
    const channel *c = (const channel *)mesh;
    if (!(y >= 0 && y < (double)c->reach_count) || y != floor(y)) return NO_CELL;
    const reach *r = &c->reaches[(size_t)y];
    size_t low = r->first, high = r->first + r->count - 1;
    if (!(x >= c->cells[low].face_x[UPSTREAM] && x <= c->cells[high].face_x[DOWNSTREAM]))
        return NO_CELL;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (x < c->cells[middle].face_x[DOWNSTREAM]) high = middle;
        else low = middle + 1;
    }
    return low;
}

/* The next cell of the same reach, or at its end the cell itself. */
static size_t next_in_reach(const channel *c, size_t cell, int end) {
    const reach *r = &c->reaches[c->cells[cell].reach];
    if (end == UPSTREAM) return cell > r->first ? cell - 1 : cell;
    return cell + 1 < r->first + r->count ? cell + 1 : cell;
}

/* The rise to a face along the line from a cell's bed to the next one's. */
static double rise_towards(const channel *c, size_t cell, size_t next) {
    const double length = length_of(&c->cells[cell]);
    return (c->mesh.bed[next] - c->mesh.bed[cell]) * length / (length + length_of(&c->cells[next]));
}

void swi_channel_find_bends(channel *c) {
    for (size_t cell = 0; cell < c->mesh.cell_count; cell++) {
        channel_cell *own = &c->cells[cell];
        own->bend = fabs(own->face_rise[UPSTREAM] + own->face_rise[DOWNSTREAM]);
        if (own->crest.rise > 0)
            own->bend = greater(
                own->bend, own->crest.rise - greater(0, c->mesh.bed[cell + 1] - c->mesh.bed[cell]));
        for (int end = UPSTREAM; end < ENDS; end++) {
            const size_t next = next_in_reach(c, cell, end);
            if (next != cell)
                own->bend =
                    greater(own->bend, fabs(own->face_rise[end] - rise_towards(c, cell, next)));
        }
    }
}

/* Where a new bed has another shape, only the cells' own beds are known. A cell then has the
 * gentler of the slopes to its neighbours. */
static void refit_faces(channel *c, const double *old_bed) {
    const double *bed = c->mesh.bed;
    for (size_t cell = 0; cell < c->mesh.cell_count; cell++) {
        const size_t before = next_in_reach(c, cell, UPSTREAM),
                     after = next_in_reach(c, cell, DOWNSTREAM);
        const double shift = bed[cell] - old_bed[cell];
        if (fabs(bed[before] - old_bed[before] - shift) +
                fabs(bed[after] - old_bed[after] - shift) <
            1e-9)
            continue;
        const double behind = -rise_towards(c, cell, before), ahead = rise_towards(c, cell, after);
        const double rise =
            before == cell || after == cell ? behind + ahead : minmod(behind, ahead);
        c->cells[cell].face_rise[UPSTREAM] = -rise;
        c->cells[cell].crest = (crest){0};
        c->cells[cell].face_rise[DOWNSTREAM] = rise;
    }
    swi_channel_find_bends(c);
}

static swe_status copy_with_bed(const swe_mesh *mesh, const double *bed, swe_mesh **copy) {
    const channel *c = (const channel *)mesh;
    channel *made = NULL;
    TRY(swi_channel_allocate(mesh->cell_count, c->reach_count, &made));
    memcpy(made->cells, c->cells, mesh->cell_count * sizeof *c->cells);
    made->reaches = c->reaches;
    made->junctions = c->junctions;
    made->junction_count = c->junction_count;
    made->joined = c->joined;
    made->has_varied_roughness = c->has_varied_roughness;
    memcpy(made->mesh.bed, bed, mesh->cell_count * sizeof *bed);
    refit_faces(made, mesh->bed);
    return swi_channel_finish(made, swi_mesh_share(&made->mesh, mesh), copy);
}

static const mesh_kind channel_kind = {.name = "channel",
                                       .property_names = property_names,
                                       .field_names = field_names,
                                       .property = property,
                                       .own_field = own_field,
                                       .centre = centre,
                                       .cell_size = cell_size,
                                       .cell_section = cell_section,
                                       .cell_row = cell_row,
                                       .locate = locate,
                                       .copy_with_bed = copy_with_bed};

const channel *swi_as_channel(const swe_mesh *mesh) {
    return mesh->kind == &channel_kind ? (const channel *)mesh : NULL;
}

swe_status swi_channel_allocate(size_t cells, size_t reaches, channel **made) {
    if (cells < 1 || cells > MOST_CHANNEL_CELLS)
        return FAIL(SWE_INVALID, "a channel needs from 1 to %d cells, not %zu", MOST_CHANNEL_CELLS,
                    cells);
    channel *c = swi_allocate(1, sizeof *c);
    if (!c) return SWE_NO_MEMORY;
    c->mesh.kind = &channel_kind;
    atomic_init(&c->mesh.holders, 1);
    c->mesh.cell_count = c->mesh.active_count = cells;
    c->reach_count = reaches;
    owned_arrays *owner = &c->mesh.owned;
    OWN_DOUBLES(owner, c->mesh.bed, cells);
    OWN_ITEMS(owner, c->mesh.active, cells);
    OWN_ITEMS(owner, c->mesh.boundary_faces, ENDS * reaches);
    OWN_ITEMS(owner, c->cells, cells);
    OWN_ITEMS(owner, c->reaches, reaches);
    TRY(swi_mesh_finish(&c->mesh, owner->status, &(swe_mesh *){NULL}));
    memset(c->mesh.active, 1, cells);
    *made = c;
    return SWE_OK;
}

void swi_channel_add_boundary(channel *c, const reach *r, int end) {
    size_t cells[3];
    for (size_t k = 0; k < 3; k++)
        cells[k] = k >= r->count ? NO_CELL : r->first + (end == UPSTREAM ? k : r->count - 1 - k);
    const channel_cell *own = &c->cells[cells[0]], *first = &c->cells[r->first];
    const double length = centre_of(first + (r->count - 1)) - centre_of(first) + length_of(own);
    c->mesh.boundary_faces[c->mesh.boundary_face_count] = (boundary_face){
        .cell = cells[0],
        .inner = {cells[1], cells[2]},
        .side = c->mesh.boundary_face_count,
        .opposite = c->reach_count == 1 && c->junction_count == 0 ? 1 - c->mesh.boundary_face_count
                                                                  : NO_CELL,
        .shape = own->face_shape[end],
        .normal_x = end == UPSTREAM ? -1 : 1,
        .width = 1,
        .stride = length / STRIDES_IN_REACH,
        .spacing =
            r->count > 1 ? fabs(centre_of(own) - centre_of(&c->cells[cells[1]])) : length_of(own)};
    c->mesh.boundary_face_count++;
}

swe_status swi_channel_finish(channel *c, swe_status status, swe_mesh **mesh) {
    for (size_t k = 0; status == SWE_OK && k < c->mesh.boundary_face_count; k++)
        c->mesh.boundary_faces[k].bed = c->mesh.bed[c->mesh.boundary_faces[k].cell];
    if (status == SWE_OK)
        status = swi_mesh_check_input(&c->mesh, "bed", c->mesh.bed, c->mesh.cell_count, -INFINITY);
    return swi_mesh_finish(&c->mesh, status, mesh);
}

const char *swe_mesh_reach_name(const swe_mesh *mesh, size_t index) {
    const channel *c = mesh ? swi_as_channel(mesh) : NULL;
    return c && index < c->reach_count ? c->reaches[index].name : NULL;
}

swe_status swe_mesh_get_section(const swe_mesh *mesh, size_t cell, double depth,
                                const char *quantity, double *value) {
    static const char *const quantities[] = {"area", "width", "conveyance", NULL};
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    REQUIRE(value);
    size_t index = 0;
    TRY(swi_find_name("quantity of a section", quantity, swi_name_in_array, quantities, &index));
    if (!swi_as_channel(mesh))
        return FAIL(SWE_UNSUPPORTED, "a %s has no sections", mesh->kind->name);
    if (cell >= mesh->cell_count)
        return FAIL(SWE_INVALID, "there is no cell %zu in a mesh of %zu", cell, mesh->cell_count);
    if (!isfinite(depth) || depth < 0)
        return FAIL(SWE_INVALID, "the depth is negative or not finite (%g)", depth);
    wetted w = swi_section_at(cell_section(mesh, cell), depth);
    double radius = greater(1e-29, radius_of(w));
    const double values[] = {w.area, w.width, w.area * radius * inverse_cube_root(radius)};
    *value = values[index];
    return SWE_OK;
}
