#include "formats/read/profile.h"

#include "core/memory.h"
#include "mesh/channel.h"

typedef struct {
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
    unit_scale unused;
    for (size_t k = COUNT_OF(kinds); k-- > 0;)
        if (swi_find_unit(unit.text, kinds[k], &unused)) held.kind = kinds[k];
    return held;
}

static swe_status read_values(profile *p, const column_quantity *wanted) {
    column_quantity held =
        wanted ? *wanted : (column_quantity){.kind = DISTANCE, .names = {"value"}};
    size_t taken[2] = {0}, column = 0;
    TRY(swi_column_find(&p->table, &swi_chainage_quantity, &taken[0]));
    TRY(swi_column_look_for(&p->table, &swi_reach_quantity, &taken[1]));
    TRY(swi_column_find_values(&p->table, &held, taken, &column));
    if (!wanted) held = quantity_by_unit(&p->table, column, held);

    p->values = swi_allocate(p->table.row_count, sizeof *p->values);
    if (!p->values) return SWE_NO_MEMORY;
    TRY(swi_column_numbers(&p->table, column, &held, p->values));
    for (size_t row = 0; wanted && row < p->table.row_count; row++)
        p->values[row] *= swi_default_unit(held.kind).per;
    return SWE_OK;
}

static swe_status list_rows(const profile *p, const channel *c, size_t index, size_t *count) {
    const reach *r = &c->reaches[index];
    *count = 0;
    for (size_t row = p->first_row[index]; row < p->table.row_count; row = p->next_row[row]) {
        if (*count > 0 && p->x[row] < p->x[p->order[*count - 1]])
            return BAD_ROW(&p->table, row, "x must not fall, but %.10g m follows %.10g m",
                           p->x[row], p->x[p->order[*count - 1]]);
        p->order[(*count)++] = row;
    }
    if (*count == 0) return BAD_FILE(p->table.path, "there is no row for reach '%s'", r->name);

    const double from = p->x[p->order[0]], to = p->x[p->order[*count - 1]];
    const double first = c->cells[r->first].face_x[UPSTREAM];
    const double last = c->cells[r->first + r->count - 1].face_x[DOWNSTREAM];
    if (to >= first && from <= last) return SWE_OK;
    return BAD_ROW(&p->table, p->order[0],
                   "the rows, from %.10g to %.10g m, lie outside the reach, which runs from %.10g "
                   "to %.10g m",
                   from, to, first, last);
}

static void fill_reach(const profile *p, size_t count, const channel *c, const reach *r,
                       double *values) {
    for (size_t cell = r->first, passed = 0; cell < r->first + r->count; cell++) {
        double x = centre_of(&c->cells[cell]);
        while (passed < count && p->x[p->order[passed]] <= x) passed++;
        size_t a = p->order[passed > 0 ? passed - 1 : 0];
        size_t b = p->order[passed < count ? passed : count - 1];
        double along = a == b ? 0 : (x - p->x[a]) / (p->x[b] - p->x[a]);
        values[cell] = p->values[a] + along * (p->values[b] - p->values[a]);
    }
}

static swe_status chain_rows(profile *p, size_t reach_count) {
    const size_t rows = p->table.row_count;
    p->first_row = swi_allocate(reach_count, sizeof *p->first_row);
    p->next_row = swi_allocate(rows, sizeof *p->next_row);
    if (!p->first_row || !p->next_row) return SWE_NO_MEMORY;
    for (size_t k = 0; k < reach_count; k++) p->first_row[k] = rows;
    for (size_t row = rows; row-- > 0;) {
        p->next_row[row] = p->first_row[(size_t)p->reach[row]];
        p->first_row[(size_t)p->reach[row]] = row;
    }
    return SWE_OK;
}

/* Every reach is checked before any is filled, so that a failure changes nothing. */
static swe_status fill(profile *p, const channel *c, size_t only, double *values) {
    const size_t first = only == ALL_REACHES ? 0 : only;
    const size_t end = only == ALL_REACHES ? c->reach_count : only + 1;
    size_t count = 0;
    p->order = swi_allocate(p->table.row_count, sizeof *p->order);
    if (!p->order) return SWE_NO_MEMORY;
    TRY(chain_rows(p, c->reach_count));
    for (size_t k = first; k < end; k++) TRY(list_rows(p, c, k, &count));
    for (size_t k = first; k < end; k++) {
        TRY(list_rows(p, c, k, &count));
        fill_reach(p, count, c, &c->reaches[k], values);
    }
    return SWE_OK;
}

swe_status swi_profile_read(const char *path, const swe_mesh *mesh, const column_quantity *held,
                            size_t only, double *values) {
    profile p = {0};
    TRY(swi_table_read(path, &swi_chainage_quantity, &p.table));
    swe_status status = swi_column_read(&p.table, &swi_chainage_quantity, &p.x);
    if (status == SWE_OK) status = swi_reach_column_read(&p.table, mesh, only, &p.reach);
    if (status == SWE_OK) status = read_values(&p, held);
    if (status == SWE_OK) status = fill(&p, swi_as_channel(mesh), only, values);
    free(p.x);
    free(p.reach);
    free(p.values);
    free(p.first_row);
    free(p.next_row);
    free(p.order);
    swi_table_release(&p.table);
    return status;
}
