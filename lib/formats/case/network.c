/* A case's channel: one reach under [mesh], or a network of [reach NAME] sections. */
#include "core/limits.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/names.h"
#include "formats/case/build.h"
#include "formats/read/reach.h"

typedef struct {
    const case_section *section;
    reach_rows rows;
} case_reach;

typedef struct {
    const swe_case *settings;
    size_t count;
    case_reach *reaches;
    swe_mesh **meshes;
    const char **names, **nodes; /* the nodes are each 'from', and then each 'to' */
    name_table known_nodes;
    double cell_length; /* unless a reach has its own cells */
    const char *conveyance;
    bool drops_manning;
    owned_arrays owned;
} network;

static const case_entry *shape_file(const case_section *section) {
    const case_entry *file = swi_section_entry(section, "channel");
    return file ? file : swi_section_entry(section, "sections");
}

static double length_of_rows(const reach_rows *rows) {
    return rows->x[rows->count - 1] - rows->x[0];
}

/* Reads the rows of the reach's section. Release them even after a failure. */
static swe_status read_reach(case_reach *r) {
    const case_entry *file = shape_file(r->section);
    if (!file) return BAD_SECTION(r->section, "it needs a 'channel' or 'sections'");
    return for_entry(file, same_word(file->key, "channel")
                               ? swi_channel_rows_read(file->path, &r->rows)
                               : swi_section_rows_read(file->path, &r->rows));
}

static swe_status count_cells(const network *n, const case_reach *r, double *cells) {
    const case_entry *given = swi_section_entry(r->section, "cells");
    const case_entry *own_length = swi_section_entry(r->section, "cell_length");
    double length = n->cell_length;
    if (own_length) TRY(swi_entry_number(own_length, ABOVE_ZERO, &length));
    double count = greater(2, round(length_of_rows(&r->rows) / length));
    if (given) TRY(swi_entry_number(given, ABOVE_ZERO, &count));
    if (given && count != floor(count))
        return BAD_ENTRY(given, "it must be a whole number, but is %.60s", given->text);
    *cells = count;
    return SWE_OK;
}

/* Refuses too many cells in all, before any reach is cut and fills the memory. */
static swe_status check_size(const network *n) {
    double total = 0;
    for (const case_reach *r = n->reaches; r < n->reaches + n->count; r++) {
        double cells = 0;
        if (!swi_section_entry(r->section, "faces")) TRY(count_cells(n, r, &cells));
        total += cells;
        if (total > MOST_CHANNEL_CELLS)
            return BAD_SECTION(r->section, "it brings the cells to %.15g, but the limit is %d",
                               total, MOST_CHANNEL_CELLS);
    }
    return SWE_OK;
}

static swe_status create(const network *n, const reach_rows *rows, const double *faces,
                         size_t cells, swe_mesh **mesh) {
    if (!rows->station)
        return swe_mesh_create_channel(rows->x, rows->elevation, rows->width, rows->side_slope,
                                       rows->count, faces, cells, mesh);
    for (size_t k = 0; n->drops_manning && rows->manning && k < rows->count; k++)
        if (rows->manning[k] != 0) rows->manning[k] = NAN;
    return swe_mesh_create_sections(rows->x, rows->station, rows->elevation, rows->manning,
                                    rows->floodplain, rows->count, n->conveyance, faces, cells,
                                    mesh);
}

/* The size must have been checked. */
static swe_status cut_reach(const network *n, const case_reach *r, swe_mesh **mesh) {
    const case_entry *file = swi_section_entry(r->section, "faces");
    if (!file) {
        double cells = 0;
        TRY(count_cells(n, r, &cells));
        return for_section(r->section, create(n, &r->rows, NULL, (size_t)cells, mesh));
    }
    size_t count = 0;
    SCOPED double *faces = NULL;
    TRY(for_entry(file, swi_faces_read(file->path, &faces, &count)));
    return for_entry(file, create(n, &r->rows, faces, count - 1, mesh));
}

/* Unless the case says, there are about this many cells in all. */
enum { CELLS_BETWEEN_ROWS = 4, FEWEST_USUAL_CELLS = 200, MOST_USUAL_CELLS = 2000 };

/* One length for the whole network, since the shortest cell sets the step. */
static swe_status choose_cell_length(network *n) {
    const case_entry *given = swi_case_entry(n->settings, "mesh", "cell_length");
    if (given) return swi_entry_number(given, ABOVE_ZERO, &n->cell_length);
    double length = 0, gaps = 0;
    for (const case_reach *r = n->reaches; r < n->reaches + n->count; r++) {
        length += length_of_rows(&r->rows);
        for (size_t row = 1; row < r->rows.count; row++)
            gaps += r->rows.x[row] > r->rows.x[row - 1];
    }
    n->cell_length =
        length / clamp(CELLS_BETWEEN_ROWS * gaps, FEWEST_USUAL_CELLS, MOST_USUAL_CELLS);
    return SWE_OK;
}

static swe_status choose_conveyance(network *n) {
    static const char *const laws[] = {"divided", "debord", NULL};
    const case_entry *given = swi_case_entry(n->settings, "physics", "conveyance");
    size_t law = 0;
    if (given)
        TRY(for_entry(given, swi_find_name("conveyance", entry_word(given).text, swi_name_in_array,
                                           laws, &law)));
    n->conveyance = laws[law];
    return SWE_OK;
}

/* A node keeps the letter case in which it first came. */
static swe_status name_nodes(network *n) {
    for (size_t k = 0; k < 2 * n->count; k++) {
        const case_section *section = n->reaches[k % n->count].section;
        const case_entry *node = swi_section_entry(section, k < n->count ? "from" : "to");
        if (!node) return BAD_SECTION(section, "it needs the names of its nodes, 'from' and 'to'");
        n->names[k % n->count] = section->name;
        TRY(swi_name_table_add(&n->known_nodes, node->text));
        n->nodes[k] = n->known_nodes.names[swi_name_table_place(&n->known_nodes, node->text)];
    }
    return SWE_OK;
}

static swe_status join(network *n, swe_mesh **mesh) {
    TRY(name_nodes(n));
    swe_status status = swe_mesh_create_network((const swe_mesh *const *)n->meshes, n->names,
                                                n->nodes, n->nodes + n->count, n->count, mesh);
    /* A message that starts by naming a reach gets that reach's line. */
    const char *named = status == SWE_OK ? NULL : after_prefix(swe_error_message(), "reach '");
    for (size_t k = 0; named && k < n->count; k++) {
        const char *rest = after_prefix(named, n->names[k]);
        if (rest && *rest == '\'') return for_section(n->reaches[k].section, status);
    }
    return for_case(n->settings, status);
}

static swe_status make(network *n, const case_section *first, swe_mesh **mesh) {
    TRY(n->owned.status);
    TRY(choose_conveyance(n));
    /* A roughness for the whole case replaces the surveyed values, right across each section. */
    n->drops_manning = swi_case_entry(n->settings, "physics", "roughness");
    const case_section *section = first;
    for (size_t k = 0; k < n->count; k++, section = swi_case_next(section)) {
        n->reaches[k].section = section;
        TRY(read_reach(&n->reaches[k]));
    }
    TRY(choose_cell_length(n));
    TRY(check_size(n));
    for (size_t k = 0; k < n->count; k++) TRY(cut_reach(n, &n->reaches[k], &n->meshes[k]));
    if (swi_case_first(n->settings, "reach")) return join(n, mesh);
    *mesh = n->meshes[0];
    n->meshes[0] = NULL;
    return SWE_OK;
}

static swe_status find_first_reach(const swe_case *settings, const case_section **first) {
    const case_section *mesh = swi_case_first(settings, "mesh");
    *first = swi_case_first(settings, "reach");
    for (size_t k = 0; *first && mesh && k < MOST_KEYS; k++)
        if (mesh->entries[k].text && !same_word(mesh->entries[k].key, "cell_length"))
            return BAD_ENTRY(&mesh->entries[k],
                             "beside [reach NAME] sections, [mesh] takes only 'cell_length'");
    if (!*first && shape_file(mesh)) *first = mesh;
    if (*first) return SWE_OK;
    return BAD_FILE(settings->path, "there is no mesh; give 'raster', 'polygons', 'channel' or "
                                    "'sections' under [mesh], or [reach NAME] sections");
}

swe_status swi_case_make_channel(case_builder *builder) {
    const case_section *first = NULL;
    TRY(find_first_reach(builder->settings, &first));
    network n = {.settings = builder->settings, .known_nodes.ignores_case = true};
    for (const case_section *section = first; section; section = swi_case_next(section)) n.count++;
    OWN_ITEMS(&n.owned, n.reaches, n.count);
    OWN_ITEMS(&n.owned, n.meshes, n.count);
    OWN_ITEMS(&n.owned, n.names, n.count);
    OWN_ITEMS(&n.owned, n.nodes, 2 * n.count);
    swe_status status = make(&n, first, &builder->mesh);
    for (size_t k = 0; n.reaches && n.meshes && k < n.count; k++) {
        if (n.reaches[k].rows.names_roughness)
            builder->rough_channel = shape_file(n.reaches[k].section);
        swi_reach_rows_release(&n.reaches[k].rows);
        swe_mesh_release(n.meshes[k]);
    }
    free_owned(&n.owned);
    swi_name_table_free(&n.known_nodes);
    return status == SWE_OK ? swi_index_reaches(builder->mesh, &builder->reach_names) : status;
}

swe_status swi_case_reach_of(const case_builder *builder, const case_section *section,
                             size_t *reach) {
    const case_entry *name = swi_section_entry(section, "reach");
    *reach = 0;
    if (name && !has_channel(builder))
        return BAD_ENTRY(name, "it is for channels, but the mesh is in 2D");
    if (name)
        return for_entry(name,
                         swi_name_table_find(&builder->reach_names, "reach", name->text, reach));
    if (!swe_mesh_reach_name(builder->mesh, 1)) return SWE_OK;
    return BAD_SECTION(section, "in a network it needs a 'reach'");
}
