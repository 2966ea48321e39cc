#include "formats/read/reach_names.h"

#include "core/memory.h"
#include "core/names.h"
#include "formats/view.h"

const column_quantity swi_reach_quantity = {.kind = NO_DIMENSION, .names = {"reach", "branch"}};

static const char *reach_name(const void *mesh, size_t index) {
    return swe_mesh_reach_name(mesh, index);
}

swe_status swi_index_reaches(const swe_mesh *mesh, name_table *names) {
    names->ignores_case = true;
    TRY(swi_name_table_reserve(names, (size_t)property_of(mesh, "reaches")));
    for (size_t k = 0; reach_name(mesh, k); k++) swi_name_table_add(names, reach_name(mesh, k));
    return SWE_OK;
}

swe_status swi_find_reach(const swe_mesh *mesh, const name_table *names, const char *name,
                          size_t *index) {
    return swi_name_table_find(names, "reach", name, reach_name, mesh, index);
}

static swe_status find_reaches(const csv_table *table, size_t column, const swe_mesh *mesh,
                               const name_table *names, double *reaches) {
    /* A lone reach outside a network has no name of the user's, so any one name will do. */
    const bool is_unnamed = !reach_name(mesh, 1) && same_word(reach_name(mesh, 0), "channel");
    const char *first = table_cell(table, 0, column);
    for (size_t row = 0; row < table->row_count; row++) {
        const char *name = table_cell(table, row, column);
        size_t index = 0;
        if (!(is_unnamed && same_word(name, first)) && swi_find_reach(mesh, names, name, &index))
            return BAD_ROW(table, row, "%s", *name ? swe_error_message() : "the row has no reach");
        reaches[row] = (double)index;
    }
    return SWE_OK;
}

swe_status swi_reach_column_read(const csv_table *table, const swe_mesh *mesh, size_t usual,
                                 double **reaches) {
    *reaches = swi_allocate(table->row_count, sizeof **reaches);
    if (!*reaches) return SWE_NO_MEMORY;
    size_t column = NO_COLUMN;
    if (usual == ALL_REACHES && reach_name(mesh, 1))
        TRY(swi_column_find(table, &swi_reach_quantity, &column));
    else TRY(swi_column_look_for(table, &swi_reach_quantity, &column));

    if (column == NO_COLUMN) {
        for (size_t row = 0; usual != ALL_REACHES && row < table->row_count; row++)
            (*reaches)[row] = (double)usual;
        return SWE_OK;
    }
    name_table names = {0};
    swe_status status = swi_index_reaches(mesh, &names);
    if (status == SWE_OK) status = find_reaches(table, column, mesh, &names, *reaches);
    free(names.slots);
    return status;
}
