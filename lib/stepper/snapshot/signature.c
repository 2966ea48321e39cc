/* What tells one mesh from another: its counts, and weighted sums of its geometry. A hash would not
 * do, since a mesh made again on another platform may differ by roundings. */
#include "mesh/channel.h"
#include "mesh/subgrid/subgrid.h"
#include "stepper/snapshot/sections.h"

enum { ACTIVE, AT_X, AT_Y, SIZE, AT_BED, SECTION, CARRYING, JOINS, MARKS };

/* Release 1.0 gave a section's end walls no friction, and knew a channel by the radii without it.
 * So that sum, which is not stored, is accepted in place of CARRYING. */
enum { BARE_CARRYING = MARKS, SUMS };

static const struct {
    const char *what;
    double tolerance; /* as a share of the sum of magnitudes */
} marks[MARKS] = {{"other no-data cells", 1e-13},   {"cells in other places", 1e-13},
                  {"cells in other places", 1e-13}, {"cells of other sizes", 1e-9},
                  {"another bed", 1e-13},           {"other cross-sections", 1e-9},
                  {"another conveyance", 1e-9},     {"other junctions", 1e-13}};

typedef struct {
    running_sum weighted[SUMS], magnitude[SUMS];
} signature;

/* From 1 to 2, so that cells that change places change the sums. */
static double weight_of(uint64_t cell) {
    uint64_t mixed = (cell + 1) * UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return 1 + (double)(mixed >> 32) * 0x1p-32;
}

/* A sub-grid cell's storage, the openings of two of its faces, and its conveyance. */
static void add_tables(const raster *grid, size_t cell, double *of) {
    for (int k = 1; k <= 100; k *= 10) {
        const double depth = 0.1 * k;
        const section_row row = row_of_cell(&grid->subgrid->cells[cell], depth, false);
        of[SECTION] += wetted_to_depth(&row, depth).area;
        of[CARRYING] += radius_of(wetted_to_depth(&row, depth));
    }
    for (size_t side = WEST; side < SIDES; side += 2) {
        const subgrid_face *face = face_of_cell(grid, cell, side);
        section_row room[MOST_FACE_ROWS];
        const section opening = swi_opening_of(face, room);
        if (isfinite(face->sill))
            of[SECTION] += face->sill - grid->mesh.bed[cell] + swi_section_at(&opening, 10).area;
    }
}

static void add_cell(signature *sums, const swe_mesh *mesh, size_t host) {
    const size_t cell = inner_cell(mesh, host);
    const plane_xy at = centre_on_map(mesh, cell);
    double of[SUMS] = {[ACTIVE] = 1,
                       [AT_X] = at.x,
                       [AT_Y] = at.y,
                       [SIZE] = mesh->kind->cell_size(mesh, cell),
                       [AT_BED] = mesh->bed[cell]};
    if (swi_as_channel(mesh)) {
        const channel_cell *own = &swi_as_channel(mesh)->cells[cell];
        of[SECTION] = swi_section_at(own->shape, 1).area + swi_section_at(own->shape, 10).area;
        of[CARRYING] = radii_of(own->shape);
        of[BARE_CARRYING] = own->bare_radii;
    }
    if (has_subgrid_tables(mesh)) add_tables(swi_as_raster(mesh), cell, of);
    const double weight = weight_of(mesh->first_cell + host);
    for (size_t k = 0; k < SUMS; k++) {
        sum_add(&sums->weighted[k], weight * of[k]);
        sum_add(&sums->magnitude[k], fabs(of[k]));
    }
}

/* The square of the sum over each junction's ends, which does not depend on their order. */
static void add_junctions(signature *sums, const channel *c) {
    for (size_t n = 0; n < c->junction_count; n++) {
        const junction *at = &c->junctions[n];
        double ends = 0;
        for (size_t k = at->first; k < at->first + at->count; k++)
            ends += weight_of(ENDS * c->joined[k].cell + (size_t)c->joined[k].end);
        sum_add(&sums->weighted[JOINS], ends * ends);
        sum_add(&sums->magnitude[JOINS], ends * ends);
    }
}

static swe_status sign(const swe_mesh *mesh, signature *sums) {
    TRY(swi_ordered_sum_begin(mesh->team, sums, sizeof *sums));
    for (size_t host = mesh->south_halo; host < own_end(mesh); host++)
        if (mesh->active[inner_cell(mesh, host)]) add_cell(sums, mesh, host);
    if (swi_as_channel(mesh)) add_junctions(sums, swi_as_channel(mesh));
    return swi_ordered_sum_end(mesh->team, sums, sizeof *sums);
}

#define ANOTHER_MESH "the snapshot is of another mesh, "

void swi_pass_signature(archive *a, void *job) {
    const swe_mesh *mesh = ((snapshot_job *)job)->mesh;
    const char *kind = swi_pass_text(a, mesh->kind->name);
    const uint64_t cells = swi_pass_word(a, swi_whole_cell_count(mesh), UINT64_MAX);
    if (strcmp(kind, mesh->kind->name) != 0 || cells != swi_whole_cell_count(mesh))
        ATTEMPT(a, FAIL(SWE_INVALID, ANOTHER_MESH "with %llu cells (%.20s), and this has %zu (%s)",
                        (unsigned long long)cells, kind, swi_whole_cell_count(mesh),
                        mesh->kind->name));
    signature sums = {0};
    if (a->pass != MEASURING) ATTEMPT(a, sign(mesh, &sums));
    for (size_t k = 0; k < MARKS; k++) {
        const double own = sum_value(sums.weighted[k]), saved = swi_pass_number(a, own);
        const double allowed = marks[k].tolerance * sum_value(sums.magnitude[k]);
        if (k == CARRYING && fabs(saved - sum_value(sums.weighted[BARE_CARRYING])) <= allowed)
            continue;
        if (is_reading(a) && isfinite(own) && !(fabs(saved - own) <= allowed))
            ATTEMPT(a, FAIL(SWE_INVALID, ANOTHER_MESH "which has %s", marks[k].what));
    }
    if (!swi_agrees(a, mesh->boundary_face_count))
        ATTEMPT(a, FAIL(SWE_INVALID, ANOTHER_MESH "which has other boundaries"));
}
