/* Tables of values along a channel, and the names of its reaches in them. */
#include "formats/read/field.h"

#include "core/memory.h"
#include "formats/view.h"

static const column_quantity reach_quantity = {.kind = NO_DIMENSION, .names = {"reach", "branch"}};

swe_status swi_index_reaches(const swe_mesh *mesh, name_table *names) {
    names->ignores_case = true;
    for (size_t k = 0; swe_mesh_reach_name(mesh, k); k++)
        TRY(swi_name_table_add(names, swe_mesh_reach_name(mesh, k)));
    return SWE_OK;
}

static swe_status find_reaches(const csv_table *table, size_t column, const swe_mesh *mesh,
                               double *reaches) {
    SCOPED_BY(swi_name_table_free) name_table names = {0};
    TRY(swi_index_reaches(mesh, &names));
    /* A lone reach outside a network has no name of the user's, so any one name will do. */
    const bool is_unnamed =
        !swe_mesh_reach_name(mesh, 1) && same_word(swe_mesh_reach_name(mesh, 0), "channel");
    const char *first = table_cell(table, 0, column);
    for (size_t row = 0; row < table->row_count; row++) {
        const char *name = table_cell(table, row, column);
        size_t index = 0;
        if (!(is_unnamed && same_word(name, first)) &&
            swi_name_table_find(&names, "reach", name, &index))
            return BAD_ROW(table, row, "%s", *name ? swe_error_message() : "the row has no reach");
        reaches[row] = (double)index;
    }
    return SWE_OK;
}

swe_status swi_reach_column_read(const csv_table *table, const swe_mesh *mesh, size_t usual,
                                 double **reaches) {
    MAKE_ARRAY(*reaches, table->row_count);
    size_t column = NO_COLUMN;
    if (usual == ALL_REACHES && swe_mesh_reach_name(mesh, 1))
        TRY(swi_column_find(table, &reach_quantity, &column));
    else TRY(swi_column_look_for(table, &reach_quantity, &column));

    if (column != NO_COLUMN) return find_reaches(table, column, mesh, *reaches);
    for (size_t row = 0; usual != ALL_REACHES && row < table->row_count; row++)
        (*reaches)[row] = (double)usual;
    return SWE_OK;
}

typedef struct {
    const swe_mesh *mesh;
    double *centres, *lengths, *reach_of_cell;
    csv_table table;
    double *x, *reach, *values;
    size_t *first_row, *next_row; /* of each reach, and of the same reach after each row */
    size_t *order;                /* work space: the rows of one reach */
} profile;

/* Values of an unknown quantity are what their unit says, if they have one. */
static column_quantity quantity_by_unit(const csv_table *table, size_t column,
                                        column_quantity held) {
    static const dimension kinds[] = {DISTANCE, FLOW, VELOCITY, RAIN_RATE, ROUGHNESS_UNIT};
    short_word unit = swi_column_unit(table, column, &held);
    for (size_t k = COUNT_OF(kinds); k-- > 0;)
        if (swi_find_unit(unit.text, kinds[k], &(unit_scale){0})) held.kind = kinds[k];
    return held;
}

static swe_status read_values(profile *p, const column_quantity *wanted) {
    column_quantity held =
        wanted ? *wanted : (column_quantity){.kind = DISTANCE, .names = {"value"}};
    size_t taken[2] = {0}, column = 0;
    TRY(swi_column_find(&p->table, &swi_chainage_quantity, &taken[0]));
    TRY(swi_column_look_for(&p->table, &reach_quantity, &taken[1]));
    TRY(swi_column_find_values(&p->table, &held, taken, &column));
    if (!wanted) held = quantity_by_unit(&p->table, column, held);

    MAKE_ARRAY(p->values, p->table.row_count);
    TRY(swi_column_numbers(&p->table, column, &held, p->values));
    for (size_t row = 0; wanted && row < p->table.row_count; row++)
        p->values[row] *= swi_default_unit(held.kind).per;
    return SWE_OK;
}

/* For the reach that has the cells from `first` to before `end`. */
static swe_status list_rows(const profile *p, size_t first, size_t end, size_t *count) {
    const size_t index = (size_t)p->reach_of_cell[first];
    *count = 0;
    for (size_t row = p->first_row[index]; row < p->table.row_count; row = p->next_row[row]) {
        if (*count > 0 && p->x[row] < p->x[p->order[*count - 1]])
            return BAD_ROW(&p->table, row, "x must not fall, but %.10g m follows %.10g m",
                           p->x[row], p->x[p->order[*count - 1]]);
        p->order[(*count)++] = row;
    }
    if (*count == 0)
        return BAD_FILE(p->table.path, "there is no row for reach '%s'",
                        swe_mesh_reach_name(p->mesh, index));

    const double from = p->x[p->order[0]], to = p->x[p->order[*count - 1]];
    const double head = p->centres[first] - p->lengths[first] / 2;
    const double foot = p->centres[end - 1] + p->lengths[end - 1] / 2,
                 rounding = 1e-9 * (foot - head);
    if (to >= head - rounding && from <= foot + rounding) return SWE_OK;
    return BAD_ROW(&p->table, p->order[0],
                   "the rows, from %.10g to %.10g m, lie outside the reach, which runs from %.10g "
                   "to %.10g m",
                   from, to, head, foot);
}

static void fill_reach(const profile *p, size_t first, size_t end, size_t count, double *values) {
    for (size_t cell = first, passed = 0; cell < end; cell++) {
        const double x = p->centres[cell];
        while (passed < count && p->x[p->order[passed]] <= x) passed++;
        size_t a = p->order[passed > 0 ? passed - 1 : 0];
        size_t b = p->order[passed < count ? passed : count - 1];
        double along = a == b ? 0 : (x - p->x[a]) / (p->x[b] - p->x[a]);
        values[cell] = p->values[a] + along * (p->values[b] - p->values[a]);
    }
}

static swe_status chain_rows(profile *p, size_t reach_count) {
    const size_t rows = p->table.row_count;
    MAKE_ARRAY(p->first_row, reach_count);
    MAKE_ARRAY(p->next_row, rows);
    for (size_t k = 0; k < reach_count; k++) p->first_row[k] = rows;
    for (size_t row = rows; row-- > 0;) {
        p->next_row[row] = p->first_row[(size_t)p->reach[row]];
        p->first_row[(size_t)p->reach[row]] = row;
    }
    return SWE_OK;
}

/* Only checks the rows, if `values` is NULL. */
static swe_status fill(const profile *p, size_t only, double *values) {
    const size_t cells = swe_mesh_cell_count(p->mesh);
    for (size_t first = 0, end = 0, count = 0; first < cells; first = end) {
        while (end < cells && p->reach_of_cell[end] == p->reach_of_cell[first]) end++;
        if (only != ALL_REACHES && only != (size_t)p->reach_of_cell[first]) continue;
        TRY(list_rows(p, first, end, &count));
        if (values) fill_reach(p, first, end, count, values);
    }
    return SWE_OK;
}

static void free_profile(profile *p) {
    void *arrays[] = {p->centres, p->lengths,   p->reach_of_cell, p->x,    p->reach,
                      p->values,  p->first_row, p->next_row,      p->order};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
    swi_table_release(&p->table);
}

/* Every reach is checked before any is filled, so that a failure changes nothing. */
swe_status swi_profile_read(const char *path, const swe_mesh *mesh, const column_quantity *held,
                            size_t only, double *values) {
    SCOPED_BY(free_profile) profile p = {.mesh = mesh};
    TRY(swi_table_read(path, &swi_chainage_quantity, &p.table));
    TRY(swi_column_read(&p.table, &swi_chainage_quantity, &p.x));
    TRY(swi_reach_column_read(&p.table, mesh, only, &p.reach));
    TRY(read_values(&p, held));
    TRY(chain_rows(&p, (size_t)property_of(mesh, "reaches")));
    MAKE_ARRAY(p.order, p.table.row_count);
    p.centres = swi_view_field(mesh, "x");
    p.lengths = swi_view_field(mesh, "size");
    p.reach_of_cell = swi_view_field(mesh, "y");
    if (!p.centres || !p.lengths || !p.reach_of_cell) return SWE_NO_MEMORY;
    TRY(fill(&p, only, NULL));
    return fill(&p, only, values);
}
