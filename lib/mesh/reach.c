/* Cuts a reach into cells, and samples its geometry at their centres and faces. */
#include "core/error.h"
#include "mesh/channel.h"

static const char *const end_names[] = {"upstream", "downstream", NULL};

size_t swi_interval_of(const double *x, size_t count, double at) {
    size_t low = 0, high = count - 1;
    while (x[high - 1] == x[count - 1]) high--;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (x[middle] <= at) low = middle;
        else high = middle;
    }
    return low;
}

const section *swi_channel_keep_section(channel *c, const section_row *rows, size_t count,
                                        const section *previous) {
    const size_t bytes = count * sizeof *rows;
    if (previous && previous->count == count &&
        memcmp((const void *)previous->rows, (const void *)rows, bytes) == 0)
        return previous;
    section *kept = own_array(&c->mesh.owned, swi_allocate(1, sizeof *kept + bytes));
    if (kept) *kept = (section){count, memcpy(kept + 1, rows, bytes)};
    return kept;
}

static swe_status place_faces(channel *c, const reach_geometry *geometry, const double *faces) {
    const size_t cells = c->mesh.cell_count;
    const double first = geometry->x[0], last = geometry->x[geometry->count - 1],
                 slack = 1e-9 * (last - first);
    for (size_t k = 0; k <= cells; k++) {
        double even = k == cells ? last : first + (last - first) * (double)k / (double)cells;
        double x = faces ? faces[k] : even;
        if (!(x >= first - slack && x <= last + slack))
            return FAIL(
                SWE_INVALID,
                "face %zu, at %.10g, lies outside the reach, which runs from %.10g to %.10g", k + 1,
                x, first, last);
        if (k < cells) c->cells[k].face_x[UPSTREAM] = x;
        if (k == 0) continue;
        c->cells[k - 1].face_x[DOWNSTREAM] = x;
        if (length_of(&c->cells[k - 1]) <= 0)
            return FAIL(SWE_INVALID,
                        "the faces must rise, but face %zu, at %.10g, follows one at %.10g", k + 1,
                        x, c->cells[k - 1].face_x[UPSTREAM]);
    }
    return SWE_OK;
}

static swe_status sample(channel *c, const reach_geometry *geometry, double x, reach_point *point) {
    return geometry->at(geometry->context, c,
                        clamp(x, geometry->x[0], geometry->x[geometry->count - 1]), point);
}

static bool is_far_wider_at(const section *face, const section *cell, double depth) {
    return swi_section_at(face, depth).width >= 1.5 * swi_section_at(cell, depth).width;
}

/* Water must pass through the cell, so a face that is far wider at every depth takes the cell's
 * section. Left as it is, it would shorten the step by the ratio of the widths. */
static const section *no_far_wider(const section *face, const section *cell) {
    for (size_t k = 0; k < face->count + cell->count; k++) {
        const section_row *row = k < face->count ? &face->rows[k] : &cell->rows[k - face->count];
        if (!is_far_wider_at(face, cell, row->depth) ||
            !is_far_wider_at(face, cell, row->depth + 1))
            return face;
    }
    return cell;
}

static void narrow_faces(channel_cell *cells, size_t count) {
    for (size_t k = 0; k <= count; k++) {
        channel_cell *before = &cells[k > 0 ? k - 1 : 0], *after = &cells[k < count ? k : k - 1];
        const section *face =
            k < count ? after->face_shape[UPSTREAM] : after->face_shape[DOWNSTREAM];
        face = no_far_wider(no_far_wider(face, before->shape), after->shape);
        if (k > 0) before->face_shape[DOWNSTREAM] = face;
        if (k < count) after->face_shape[UPSTREAM] = face;
    }
}

/* A crest seldom lies just at a centre or a face, but sets the level upstream wherever it is. */
static swe_status find_crests(channel *c, const reach_geometry *geometry) {
    const double *bed = c->mesh.bed;
    for (size_t row = 0, next = 0; row < geometry->count; row++) {
        const double x = geometry->x[row];
        while (next < c->mesh.cell_count && centre_of(&c->cells[next]) <= x) next++;
        if (next == 0 || next == c->mesh.cell_count) continue;
        channel_cell *before = &c->cells[next - 1];
        const double rise = geometry->bed[row] - bed[next - 1], from = centre_of(before);
        if (rise <= greater(before->crest.rise, bed[next] - bed[next - 1])) continue;
        reach_point point = {.shape = before->face_shape[DOWNSTREAM]};
        TRY(sample(c, geometry, x, &point));
        before->crest =
            (crest){rise, (x - from) / (centre_of(&c->cells[next]) - from), point.shape};
    }
    return SWE_OK;
}

static swe_status sample_cells(channel *c, const reach_geometry *geometry) {
    reach_point point = {0};
    TRY(sample(c, geometry, c->cells[0].face_x[UPSTREAM], &point));
    for (size_t k = 0; k < c->mesh.cell_count; k++) {
        channel_cell *cell = &c->cells[k];
        const double inlet = point.bed;
        cell->face_shape[UPSTREAM] = point.shape;
        TRY(sample(c, geometry, centre_of(cell), &point));
        c->mesh.bed[k] = point.bed;
        cell->shape = point.shape;
        cell->bank = point.bank;
        cell->roughness = point.roughness;
        cell->span = point.span;
        cell->bare_radii = radii_of(cell->shape);
        if (geometry->bare_radii)
            TRY(geometry->bare_radii(geometry->context, centre_of(cell), &cell->bare_radii));
        TRY(sample(c, geometry, cell->face_x[DOWNSTREAM], &point));
        cell->face_shape[DOWNSTREAM] = point.shape;
        cell->face_rise[UPSTREAM] = inlet - c->mesh.bed[k];
        cell->face_rise[DOWNSTREAM] = (point.bed + point.jump) - c->mesh.bed[k];
    }
    narrow_faces(c->cells, c->mesh.cell_count);
    c->reaches[0] = (reach){"channel", 0, c->mesh.cell_count};
    TRY(find_crests(c, geometry));
    swi_channel_find_bends(c);
    c->mesh.boundary_names = end_names;
    swi_channel_add_boundary(c, &c->reaches[0], UPSTREAM);
    swi_channel_add_boundary(c, &c->reaches[0], DOWNSTREAM);
    return SWE_OK;
}

swe_status swi_reach_create(const reach_geometry *geometry, const double *faces, size_t cells,
                            swe_mesh **mesh) {
    channel *c = NULL;
    TRY(swi_channel_allocate(cells, 1, &c));
    swe_status status = place_faces(c, geometry, faces);
    if (status == SWE_OK) status = sample_cells(c, geometry);
    return swi_channel_finish(c, status, mesh);
}
