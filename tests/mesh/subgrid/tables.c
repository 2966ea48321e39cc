/* The tables of sub-grid cells against sums over their pixels. */
#include "mesh/subgrid/subgrid.h"
#include "team/threads.h"
#include "terrains.h"

/* It has no hollow, so no cell adopts any of another's pixels. The data end along a slant. */
static double valley(double x, double y) {
    return x + 0.4 * y > 60
               ? NAN
               : 0.03 * x + fmin(0.02 * (y - 17.3) * (y - 17.3), 2 + 0.01 * fabs(y - 17.3));
}

static double patchy(double x, double y) {
    return noise(floor(x / 3), floor(y / 2)) < 0.5 ? 0.02 : 0.1;
}

static const terrain valleys[] = {
    {61, 43, valley, patchy, 2, 1, 1, 0},      {61, 43, valley, patchy, 1.3, 1, 1, 0},
    {61, 43, valley, patchy, 2.5, 1, 1, 0},    {61, 43, valley, patchy, 7.77, 1, 1, 0},
    {61, 43, valley, patchy, 16, 1, 1, 0},     {61, 43, valley, patchy, 50, 1, 1, 0},
    {87, 33, valley, patchy, 5, 0.7, 1.3, 25}, {31, 86, valley, patchy, 2, 2, 0.5, 0}};

static double overlap(double centre, double pixel, size_t index, double cell) {
    return fmax(0, fmin(centre + pixel / 2, (double)(index + 1) * cell) -
                       fmax(centre - pixel / 2, (double)index * cell));
}

/* For each square metre of the cell. */
typedef struct {
    double cover, wet, volume, conveyance, roughness;
} sums;

static sums sum_pixels(const terrain *t, size_t column, size_t row, double level) {
    sums s = {0};
    for (size_t k = 0; k < t->columns * t->rows; k++) {
        const double x = pixel_x(t, k), y = pixel_y(t, k),
                     share = overlap(x, t->dx, column, t->cell_size) *
                             overlap(y, t->dy, row, t->cell_size) / pow(t->cell_size, 2);
        if (share == 0 || isnan(t->bed(x, y))) continue;
        const double depth = fmax(0, level - t->bed(x, y));
        s.cover += share;
        s.wet += share * (depth > 0);
        s.volume += share * depth;
        s.conveyance += share * pow(depth, 5.0 / 3) / t->roughness(x, y);
        s.roughness += share * t->roughness(x, y);
    }
    return s;
}

/* The error is that in the level which holds a volume, or carries a flow. A table has few rows, so
 * the bounds are regression baselines for the largest cells. */
static void expect_cell(const terrain *t, const raster *grid, size_t cell) {
    const subgrid_cell *own = &grid->subgrid->cells[cell];
    const size_t column = cell % grid->columns, row = cell / grid->columns;
    const double bed = grid->mesh.bed[cell];
    const sums drowned = sum_pixels(t, column, row, 100);
    ck_assert_int_eq(grid->mesh.active[cell], drowned.cover > 1e-9);
    if (!grid->mesh.active[cell]) return;
    ck_assert_double_eq_tol(own->cover, drowned.cover, 1e-12);
    ck_assert_double_eq_tol(own->roughness, drowned.roughness / drowned.cover, 1e-12);
    ck_assert_double_eq_tol(mass_of_depth(&grid->mesh, cell, 100 - bed), drowned.volume, 2e-5);
    for (int n = 0; n < 12; n++) {
        const double depth = 0.02 * pow(1.6, n);
        const sums s = sum_pixels(t, column, row, bed + depth);
        const section_row found = row_of_cell(own, depth, false);
        const wetted w = wetted_to_depth(&found, depth);
        const double conveyance = w.area * pow(area_over_perimeter(w), 2.0 / 3) / own->roughness,
                     mean = s.volume / s.wet;
        ck_assert_double_le(fabs(w.area - s.volume) / s.wet, 0.03 * mean + 0.02);
        ck_assert_double_le(0.6 * mean * fabs(conveyance / s.conveyance - 1), 0.06 * mean + 0.02);
    }
}

START_TEST(cells_hold_and_convey_what_their_pixels_do) {
    const model m = model_on(&valleys[_i], NULL, 0);
    const raster *grid = swi_as_raster(swe_state_mesh(m.state));
    for (size_t cell = 0; cell < m.cells; cell++) expect_cell(&valleys[_i], grid, cell);
}
END_TEST

static double trough(double x, double y) { return valley(0, y) + 0 * x; }

START_TEST(faces_have_the_area_and_pressure_of_their_pixels) {
    terrain t = valleys[_i];
    t.bed = trough;
    const model m = model_on(&t, NULL, 0);
    const raster *grid = swi_as_raster(swe_state_mesh(m.state));
    for (size_t row = 0; row < grid->rows; row++)
        for (size_t side = WEST; side <= EAST; side++)
            for (int n = 0; n < 8; n++) {
                const subgrid_face *face = face_of_cell(grid, row * grid->columns, side);
                const double depth = 0.05 * pow(2, n);
                double width = 0, area = 0, moment = 0;
                for (size_t k = 0; k < t.columns * t.rows; k += t.columns) {
                    const double y = pixel_y(&t, k), h = fmax(0, face->sill + depth - trough(0, y)),
                                 share = overlap(y, t.dy, row, t.cell_size) / t.cell_size;
                    width += share * (h > 0), area += share * h, moment += share * h * h / 2;
                }
                section_row room[MOST_FACE_ROWS];
                const section opening = swi_opening_of(face, room);
                const wetted w = swi_section_at(&opening, depth);
                const double allowed = 0.03 * area + 0.015 * width;
                ck_assert_double_le(fabs(w.area - area), allowed);
                ck_assert_double_le(fabs(w.moment - moment), allowed * depth);
            }
}
END_TEST

static const double cell_sizes[] = {2, 3, 4, 5.5, 8, 12.3, 20};

/* Banks move ground between cells, but none is lost or counted twice. */
START_TEST(crowded_land_keeps_its_volume) {
    const terrain t = {131, 97, crowded_land, .cell_size = cell_sizes[_i]};
    const model m = model_on(&t, NULL, 0);
    const raster *grid = swi_as_raster(swe_state_mesh(m.state));
    const double levels[][2] = {{0, 0.01}, {0.5, 0.005}, {2, 0.002}, {50, 1e-7}};
    for (size_t n = 0; n < LENGTH(levels); n++) {
        double tabled = 0, summed = 0;
        for (size_t k = 0; k < t.columns * t.rows; k++)
            summed += fmax(0, levels[n][0] - t.bed(pixel_x(&t, k), pixel_y(&t, k)));
        for (size_t cell = 0; cell < m.cells; cell++)
            if (grid->mesh.active[cell] && levels[n][0] > grid->mesh.bed[cell])
                tabled += m.size[cell] *
                          mass_of_depth(&grid->mesh, cell, levels[n][0] - grid->mesh.bed[cell]);
        ck_assert_double_eq_tol(tabled / summed, 1, levels[n][1]);
    }
}
END_TEST

static bool is_same_section(const section *a, const section *b) {
    return a->count == b->count &&
           (a->count == 0 ||
            memcmp((const void *)a->rows, (const void *)b->rows, a->count * sizeof *a->rows) == 0);
}

static bool is_same_face(const subgrid_face *a, const subgrid_face *b) {
    section_row room[2][MOST_FACE_ROWS];
    const section openings[] = {swi_opening_of(a, room[0]), swi_opening_of(b, room[1])};
    return a->sill == b->sill && a->bank == b->bank && a->crest_share == b->crest_share &&
           is_same_section(openings, openings + 1);
}

/* Whether a band has the whole's cells, and all the links of those that it owns. */
static bool is_part_of(const raster *band, const raster *whole) {
    const size_t first = band->first_row * band->columns;
    bool is_same = true;
    for (size_t cell = 0; cell < band->mesh.cell_count; cell++) {
        for (int n = 0; n < 20; n++) {
            const double depth = 0.001 * pow(1.7, n);
            const section_row rows[] = {
                row_of_cell(&band->subgrid->cells[cell], depth, false),
                row_of_cell(&whole->subgrid->cells[first + cell], depth, false)};
            is_same &= is_same_section(&(section){1, rows}, &(section){1, rows + 1});
        }
        for (size_t side = WEST; side < SIDES; side++)
            is_same &= is_same_face(face_of_cell(band, cell, side),
                                    face_of_cell(whole, first + cell, side));
    }
    size_t next = 0;
    for (size_t k = 0; k < whole->subgrid->links.count; k++) {
        const subgrid_link *link = &whole->subgrid->links.items[k];
        if (!owns(&band->mesh, link->cells[0] - first)) continue;
        const subgrid_link *own = band->subgrid->links.items;
        while (next < band->subgrid->links.count && own[next].cells[0] + first < link->cells[0])
            next++;
        is_same &= next < band->subgrid->links.count &&
                   own[next].cells[1] + first == link->cells[1] &&
                   is_same_face(&own[next++].face, &link->face);
    }
    return is_same;
}

typedef struct {
    terrain t;
    const raster *whole;
    bool is_same[MOST_RANKS];
} comparison;

static swe_status compare_band(swe_team *team, int rank, void *context) {
    comparison *c = context;
    swe_mesh *band = NULL;
    const swe_status status = make_cells(&c->t, team, &band);
    c->is_same[rank] = status == SWE_OK && is_part_of(swi_as_raster(band), c->whole);
    swe_mesh_release(band);
    return status;
}

/* The whole is large enough to be made on several threads. Each rank reads other windows. */
START_TEST(tables_have_the_same_bits_for_any_ranks_and_rotation) {
    comparison c = {.t = {120, 400, crowded_land, patchy, .cell_size = _i ? 5.5 : 8}};
    const terrain upright = c.t;
    const model m = model_on(&upright, NULL, 0);
    c.whole = swi_as_raster(swe_state_mesh(m.state));
    ck_assert_uint_gt(c.whole->subgrid->links.count, 100);
    c.t.rotation = 30;
    for (int ranks = 2; ranks <= MOST_RANKS; ranks += 3) {
        OK(run_team(ranks, compare_band, &c));
        for (int rank = 0; rank < ranks; rank++) ck_assert(c.is_same[rank]);
    }
}
END_TEST

static pixel_map map_of(const swe_mesh *mesh, pixel_box box) {
    const size_t count = box.columns * box.rows;
    const pixel_map map = {.owner = (size_t *)make_array(count),
                           .pass = make_array(count),
                           .crest = make_array(count)};
    OK(swi_subgrid_map(mesh, box, &map));
    return map;
}

START_TEST(a_pixel_has_the_same_owner_in_any_window) {
    const terrain t = {100, 140, crowded_land, .cell_size = cell_sizes[_i]};
    const model m = model_on(&t, NULL, 0);
    const swe_mesh *mesh = swe_state_mesh(m.state);
    const pixel_map whole = map_of(mesh, (pixel_box){0, 0, t.columns, t.rows});
    for (size_t row = 0; row < t.rows; row += 7) {
        const pixel_map part = map_of(mesh, (pixel_box){0, row, t.columns, 7});
        const size_t first = row * t.columns, count = 7 * t.columns;
        ck_assert_mem_eq(part.owner, whole.owner + first, count * sizeof(size_t));
        ck_assert_mem_eq(part.pass, whole.pass + first, count * sizeof(double));
        ck_assert_mem_eq(part.crest, whole.crest + first, count * sizeof(double));
    }
}
END_TEST

static double nowhere(double x, double y) { return NAN + x + y; }

START_TEST(a_cell_size_that_cannot_work_is_refused) {
    const struct {
        double size;
        const char *words;
    } sizes[] = {{1.5, "the cell size of 1.5 m is below that of the pixels, 1 by 2 m"},
                 {0, "below that of the pixels"},
                 {-8, "below that of the pixels"},
                 {41, "the cell size of 41 m leaves no cells: the terrain is only 30 by 40 m"},
                 {1e300, "leaves no cells"},
                 {NAN, "not finite"}};
    swe_mesh *mesh = NULL;
    for (size_t k = 0; k < LENGTH(sizes); k++)
        REFUSED(make_cells(&(terrain){30, 20, zero, NULL, sizes[k].size, 1, 2, 0}, NULL, &mesh),
                SWE_INVALID, sizes[k].words);
    REFUSED(make_cells(&(terrain){30, 20, nowhere, .cell_size = 4}, NULL, &mesh), SWE_INVALID,
            "no pixel with data");
    ck_assert_ptr_null(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, cells_hold_and_convey_what_their_pixels_do, 0, LENGTH(valleys));
    tcase_add_loop_test(tests, faces_have_the_area_and_pressure_of_their_pixels, 0,
                        LENGTH(valleys));
    tcase_add_loop_test(tests, crowded_land_keeps_its_volume, 0, LENGTH(cell_sizes));
    tcase_add_loop_test(tests, tables_have_the_same_bits_for_any_ranks_and_rotation, 0, 2);
    tcase_add_loop_test(tests, a_pixel_has_the_same_owner_in_any_window, 0, LENGTH(cell_sizes));
    tcase_add_test(tests, a_cell_size_that_cannot_work_is_refused);
}
