#include "io/read/reach_names.h"

#include "core/memory.h"
#include "core/names.h"

const column_quantity swi_reach_quantity = {.kind = NO_DIMENSION, .names = {"reach", "branch"}};

static const char *reach_name(const void *mesh, size_t index) {
    return swe_mesh_reach_name(mesh, index);
}

swe_status swi_find_reach(const swe_mesh *mesh, const char *name, size_t *reach) {
    for (*reach = 0; reach_name(mesh, *reach); ++*reach)
        if (same_word(reach_name(mesh, *reach), name)) return SWE_OK;
    return swi_find_name("reach", name, reach_name, mesh, reach);
}

swe_status swi_reach_column_read(const csv_table *table, const swe_mesh *mesh, size_t usual,
                                 double **reaches) {
    *reaches = swi_allocate(table->row_count, sizeof **reaches);
    if (!*reaches) return SWE_NO_MEMORY;
    size_t column = NO_COLUMN;
    if (usual == ALL_REACHES && reach_name(mesh, 1))
        TRY(swi_column_find(table, &swi_reach_quantity, &column));
    else TRY(swi_column_look_for(table, &swi_reach_quantity, &column));

    /* A lone reach outside a network has no name of the user's, so any one name will do. */
    bool is_unnamed = !reach_name(mesh, 1) && same_word(reach_name(mesh, 0), "channel");
    for (size_t row = 0; row < table->row_count; row++) {
        size_t reach = usual == ALL_REACHES ? 0 : usual;
        const char *name = column == NO_COLUMN ? NULL : table_cell(table, row, column);
        if (name && !(is_unnamed && same_word(name, table_cell(table, 0, column))) &&
            swi_find_reach(mesh, name, &reach) != SWE_OK)
            return BAD_ROW(table, row, "%s", swe_error_message());
        (*reaches)[row] = (double)reach;
    }
    return SWE_OK;
}
