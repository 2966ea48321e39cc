#include "mesh/ground.h"

#include "mesh/subgrid/subgrid.h"

static const subgrid_face *face_at(const swe_mesh *mesh, size_t cell, size_t side) {
    return face_of_cell(swi_as_raster(mesh), cell, side_by_number[side]);
}

plane_xy swi_water_centre(const swe_mesh *mesh, size_t cell) {
    double x = 0, y = 0;
    mesh->kind->centre(mesh, cell, &x, &y);
    if (!has_subgrid_tables(mesh)) return (plane_xy){x, y};
    const float *off = subgrid_of(mesh)->cells[cell].water_offset;
    return (plane_xy){x + off[0] * swi_as_raster(mesh)->dx, y + off[1] * swi_as_raster(mesh)->dy};
}

double swi_ground_share(const swe_mesh *mesh, size_t cell) {
    return has_tables(mesh) && subgrid_of(mesh) ? subgrid_of(mesh)->cells[cell].cover : 1;
}

double swi_wet_share(const swe_mesh *mesh, size_t cell, double depth) {
    if (!has_tables(mesh)) return 1;
    const section_row row = mesh->kind->cell_row(mesh, cell, depth, false);
    return wetted_to_depth(&row, depth).width;
}

double swi_sill_at(const swe_mesh *mesh, size_t cell, size_t side, size_t neighbour) {
    if (has_subgrid_tables(mesh)) return face_at(mesh, cell, side)->sill;
    return greater(mesh->bed[cell], mesh->bed[neighbour == NO_CELL ? cell : neighbour]);
}

/* Gaps leave so many ramps for their bank. */
enum { RAMPS_OF_BANK = 3 };

typedef struct {
    ground_profile ground;
    double reached; /* the share that its ramps have so far */
    size_t room;
} growing_profile;

/* Adds what a width that grows evenly between two levels has beyond the share so far, up to 1. */
static void widen(growing_profile *p, const double width[2], const double level[2]) {
    const double end = lesser(1, width[1]), growth = greater(TINY, width[1] - width[0]);
    if (end <= p->reached + PIXEL_SLACK) return;
    const double per_width = (level[1] - level[0]) / growth;
    ramp added = {end - p->reached, level[0] + per_width * greater(0, p->reached - width[0]),
                  level[0] + per_width * (end - width[0])};
    if (p->ground.count == p->room) {
        const ramp last = p->ground.ramps[--p->ground.count];
        added = (ramp){last.share + added.share, lesser(last.low, added.low),
                       greater(last.high, added.high)};
    }
    p->ground.ramps[p->ground.count++] = added;
    p->reached = end;
}

/* Adds a table up to the level `top`. Its widths are scaled, and count from the share `start`. */
static void add_table(growing_profile *p, const subgrid_face *face, double top, double start,
                      double scale) {
    section_row room[MOST_FACE_ROWS];
    const section opening = swi_opening_of(face, room);
    for (size_t k = 0; k < opening.count && face->sill + opening.rows[k].depth < top; k++) {
        const section_row *row = &opening.rows[k];
        const double level = face->sill + row->depth, width = start + scale * row->width,
                     rise =
                         k + 1 < opening.count ? lesser(row[1].depth - row->depth, top - level) : 0;
        widen(p, (double[]){0, width}, (double[]){level, level});
        widen(p, (double[]){width, width + scale * row->widening * rise},
              (double[]){level, level + rise});
    }
}

static bool passes_between(const raster *grid, const subgrid_link *link, size_t one, size_t other) {
    const link_path path = swi_path_of_link(grid, link->cells);
    for (size_t k = 0; k < path.steps; k++)
        if (path.cells[k] + path.cells[k + 1] == one + other &&
            (path.cells[k] == one || path.cells[k] == other))
            return true;
    return false;
}

/* A gap in a bank is a link, which has its true width. */
static void add_gaps(const raster *grid, size_t cell, size_t neighbour, double crest, double cosine,
                     growing_profile *p) {
    const subgrid_link *links = grid->subgrid->links.items;
    const size_t count = grid->subgrid->links.count, reach = LINK_REACH * (grid->columns + 1);
    size_t k = 0;
    for (size_t end = count; k < end;) {
        const size_t middle = (k + end) / 2;
        if (links[middle].cells[0] + reach < cell) k = middle + 1;
        else end = middle;
    }
    for (; k < count && links[k].cells[0] <= cell + reach; k++) {
        const subgrid_face *gap = &links[k].face;
        if (isinf(gap->bank) && isfinite(crest) && passes_between(grid, &links[k], cell, neighbour))
            add_table(p, gap, crest, p->reached, 1 / greater(TINY, cosine));
    }
}

ground_profile swi_profile_at(const swe_mesh *mesh, size_t cell, size_t side, size_t neighbour,
                              double cosine) {
    growing_profile p = {.room = MOST_RAMPS - RAMPS_OF_BANK};
    if (!has_subgrid_tables(mesh)) return p.ground;
    const subgrid_face *face = face_at(mesh, cell, side);
    add_gaps(swi_as_raster(mesh), cell, neighbour, face->sill, cosine, &p);
    p.ground.is_bank = face->bank > 0 && p.ground.count == 0;
    p.room = MOST_RAMPS - 1;
    add_table(&p, face, INFINITY, 0, 1);
    if (p.ground.count == 0) p.ground.ramps[p.ground.count++] = (ramp){0, INFINITY, INFINITY};
    return p.ground;
}

ground_profile swi_stretch_profile(const ground_profile *ground, double times) {
    if (ground->count == 0 || ground->ramps[0].share == 0 || fabs(times - 1) < PIXEL_SLACK)
        return *ground;
    growing_profile p = {{.is_bank = ground->is_bank}, .room = MOST_RAMPS};
    double sum = 0, top = -INFINITY;
    for (const ramp *r = ground->ramps; r < ground->ramps + ground->count; r++) {
        widen(&p, (double[]){sum / times, (sum + r->share) / times}, (double[]){r->low, r->high});
        sum += r->share;
        top = greater(top, r->high);
    }
    widen(&p, (double[]){0, sum}, (double[]){top, top});
    return p.ground;
}

static double part_below(ramp r, double level) {
    return level >= r.high ? 1 : level <= r.low ? 0 : (level - r.low) / (r.high - r.low);
}

static double area_below(ramp r, double level) {
    if (level <= r.low) return 0;
    return part_below(r, level) * (level - 0.5 * (r.low + lesser(level, r.high)));
}

double swi_share_below(const ground_profile *ground, double from, double to) {
    double share = 0;
    for (const ramp *r = ground->ramps; r < ground->ramps + ground->count; r++)
        share += r->share * (to > from + DRY_DEPTH
                                 ? (area_below(*r, to) - area_below(*r, from)) / (to - from)
                                 : part_below(*r, to));
    return share;
}

size_t swi_lay_over(const ground_profile *ground, ramp crest, ramp parts[MOST_RAMPS + 1]) {
    const double clear = ground->count > 0 ? swi_share_below(ground, crest.low, crest.low) : 1;
    size_t count = 0;
    if (clear > 0) parts[count++] = (ramp){clear * crest.share, crest.low, crest.high};
    for (const ramp *r = ground->ramps; r < ground->ramps + ground->count; r++)
        if (r->high > crest.low && r->share > 0)
            parts[count++] = (ramp){(1 - part_below(*r, crest.low)) * r->share * crest.share,
                                    greater(r->low, crest.low), greater(r->high, crest.high)};
    return count;
}

/* A side of the raster is no way to ground that lies a whole cell from it, but an oblique line
 * there is. */
size_t swi_cell_at_edge(const swe_mesh *mesh, const boundary_face *face) {
    const size_t side = face->key % MOST_SIDES;
    if (face->cell == NO_CELL || !has_subgrid_tables(mesh) ||
        !face_at(mesh, face->cell, side)->is_set_back)
        return face->cell;
    cell_side sides[MOST_SIDES];
    mesh->kind->sides(mesh, face->cell, sides);
    return face->is_stepped || sides[side].boundary_index == NO_CELL ? face->inner[0] : face->cell;
}
