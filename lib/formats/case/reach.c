#include "formats/case/reach.h"

#include <swe/channel.h>

#include "core/limits.h"
#include "core/maths.h"
#include "core/memory.h"

swe_status swi_case_read_reach(case_reach *r) {
    const case_entry *file = shape_file(r->section);
    if (!file) return BAD_SECTION(r->section, "it needs a 'channel' or 'sections'");
    return for_entry(file, same_word(file->key, "channel")
                               ? swi_channel_rows_read(file->path, &r->rows)
                               : swi_section_rows_read(file->path, &r->rows));
}

static swe_status count_cells(const reach_rules *rules, const case_reach *r, double *cells) {
    const case_entry *given = swi_section_entry(r->section, "cells");
    const case_entry *own_length = swi_section_entry(r->section, "cell_length");
    double length = rules->cell_length;
    if (own_length) TRY(swi_entry_number(own_length, ABOVE_ZERO, &length));
    double count = greater(2, round(length_of_rows(&r->rows) / length));
    if (given) TRY(swi_entry_number(given, ABOVE_ZERO, &count));
    if (given && count != floor(count))
        return BAD_ENTRY(given, "it must be a whole number, but is %.60s", given->text);
    *cells = count;
    return SWE_OK;
}

swe_status swi_case_check_size(const reach_rules *rules, const case_reach *reaches, size_t count) {
    double total = 0;
    for (const case_reach *r = reaches; r < reaches + count; r++) {
        double cells = 0;
        if (!swi_section_entry(r->section, "faces")) TRY(count_cells(rules, r, &cells));
        total += cells;
        if (total > MOST_CHANNEL_CELLS)
            return BAD_SECTION(r->section, "it brings the cells to %.15g, but the limit is %d",
                               total, MOST_CHANNEL_CELLS);
    }
    return SWE_OK;
}

static swe_status create(const reach_rules *rules, const reach_rows *rows, const double *faces,
                         size_t cells, swe_mesh **mesh) {
    if (!rows->station)
        return swe_mesh_create_channel(rows->x, rows->elevation, rows->width, rows->side_slope,
                                       rows->count, faces, cells, mesh);
    for (size_t k = 0; rules->drops_manning && rows->manning && k < rows->count; k++)
        if (rows->manning[k] != 0) rows->manning[k] = NAN;
    return swe_mesh_create_sections(rows->x, rows->station, rows->elevation, rows->manning,
                                    rows->floodplain, rows->count, rules->conveyance, faces, cells,
                                    mesh);
}

swe_status swi_case_cut_reach(const reach_rules *rules, const case_reach *r, swe_mesh **mesh) {
    const case_entry *file = swi_section_entry(r->section, "faces");
    if (!file) {
        double cells = 0;
        TRY(count_cells(rules, r, &cells));
        return for_section(r->section, create(rules, &r->rows, NULL, (size_t)cells, mesh));
    }
    size_t count = 0;
    double *faces = NULL;
    swe_status status = swi_faces_read(file->path, &faces, &count);
    if (status == SWE_OK) status = create(rules, &r->rows, faces, count - 1, mesh);
    free(faces);
    return for_entry(file, status);
}
