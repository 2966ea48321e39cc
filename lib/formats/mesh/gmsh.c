/* Gmsh's MSH format: its sections, and its kinds of element. */
#include "formats/mesh/gmsh.h"

#include "core/letters.h"
#include "core/limits.h"

#define CONVERT "convert it with: gmsh FILE -save -format msh41 -o NEW.msh"

enum { LONGEST_SECTION_NAME = 200 };

void swi_gmsh_start_data(gmsh_reader *reader) {
    scanner *in = &reader->in;
    in->is_binary = reader->has_binary_data;
    if (!in->is_binary) swi_scan_space(in);
    else if (*in->at == '\r' && in->at[1] == '\n') in->at += 2;
    else if (*in->at == '\n') in->at++;
}

swe_status swi_gmsh_expect_more(scanner *in, const char *things, size_t found, size_t promised) {
    if (promised > MOST_FILE_ITEMS)
        return BAD_HERE(in, "the header promises %zu %s, but the limit is %d", promised, things,
                        MOST_FILE_ITEMS);
    swi_scan_space(in);
    const char *next = in->at + (in->is_binary && *in->at == '\n');
    if (in->at < in->end && !after_prefix(next, "$End")) return SWE_OK;
    return BAD_HERE(in, "the header promises %zu %s, but the file holds only %zu%s", promised,
                    things, found, in->at == in->end ? ": it is truncated" : "");
}

swe_status swi_gmsh_scan_corners(gmsh_reader *reader, size_t type, file_cell *element) {
    /* Points, lines, triangles and quadrilaterals of the first and second order. Corners first. */
    static const struct {
        uint8_t nodes, corners;
    } types[] = {[15] = {1, 1}, [1] = {2, 2}, [8] = {3, 2},  [2] = {3, 3},
                 [9] = {6, 3},  [3] = {4, 4}, [16] = {8, 4}, [10] = {9, 4}};
    scanner *in = &reader->in;
    if (type >= COUNT_OF(types) || !types[type].nodes)
        return BAD_HERE(in,
                        "element %zu has the type %zu, which is no line, triangle or quadrilateral "
                        "of the first or second order; mesh with: gmsh -2 -order 1",
                        element->number, type);
    element->line = in->line;
    element->count = types[type].corners;
    for (size_t k = 0, node = 0; k < types[type].nodes; k++) {
        TRY(swi_scan_count(in, "a node of the element",
                           reader->is_version_4 ? SIZE_BYTES : INT_BYTES, &node));
        if (k < element->count) element->corner[k] = node;
    }
    return swi_scan_line_end(in, "an element of this type");
}

swe_status swi_gmsh_add_line(gmsh_reader *reader, const file_cell *element, size_t group) {
    for (size_t k = 0; k < 2; k++)
        APPEND(reader->draft.links, ((chain_link){element->corner[k], element->line, group, !k}));
    return SWE_OK;
}

static swe_status read_format(gmsh_reader *reader) {
    scanner *in = &reader->in;
    double version = 0;
    size_t is_binary = 0, bytes = 0;
    swi_scan_space(in);
    TRY(swi_scan_real(in, "the version", &version));
    TRY(swi_scan_count(in, "the file's type", 0, &is_binary));
    TRY(swi_scan_count(in, "the size of its data", 0, &bytes));
    reader->is_version_4 = version == 4.1;
    if (!reader->is_version_4 && !(version >= 2 && version <= 2.2))
        return BAD_HERE(in, "Gmsh's versions 2.2 and 4.1 can be read, but not %g; " CONVERT,
                        version);
    if (!is_binary != !reader->has_binary_data)
        return BAD_HERE(in, "the header calls the file %s, but it is not",
                        is_binary ? "binary" : "text");
    if (!is_binary) return SWE_OK;
    int64_t one = 0;
    swi_gmsh_start_data(reader);
    TRY(swi_scan_integer(in, "the mark of its byte order", INT_BYTES, &one));
    if (one == 1 && bytes == SIZE_BYTES) return SWE_OK;
    return BAD_HERE(in, "the binary file is from another kind of processor; " CONVERT);
}

static swe_status read_names(gmsh_reader *reader) {
    scanner *in = &reader->in;
    size_t count = 0, dimension = 0, group = 0;
    swi_scan_space(in);
    TRY(swi_scan_count(in, "the number of names", 0, &count));
    for (size_t k = 0; k < count; k++) {
        TRY(swi_gmsh_expect_more(in, "names", k, count));
        TRY(swi_scan_count(in, "the group's dimension", 0, &dimension));
        TRY(swi_scan_count(in, "the group's tag", 0, &group));
        const token name = swi_scan_name(in);
        if (dimension == 1) TRY(swi_draft_name_group(&reader->draft, group, name));
    }
    return SWE_OK;
}

static bool is_at_end_of(const scanner *in, token opening) {
    const char *name = after_prefix(in->at, "$End");
    return name && strncmp(name, opening.text + 1, opening.length - 1) == 0;
}

static swe_status read_section(gmsh_reader *reader, token name) {
    scanner *in = &reader->in;
    const bool is_4 = reader->is_version_4;
    if (swi_word_is(name, "$MeshFormat")) return read_format(reader);
    if (swi_word_is(name, "$PhysicalNames")) return read_names(reader);
    if (swi_word_is(name, "$Nodes"))
        return is_4 ? swi_gmsh_4_read_nodes(reader) : swi_gmsh_2_read_nodes(reader, false);
    if (!is_4 && swi_word_is(name, "$ParametricNodes")) return swi_gmsh_2_read_nodes(reader, true);
    if (swi_word_is(name, "$Elements"))
        return is_4 ? swi_gmsh_4_read_elements(reader) : swi_gmsh_2_read_elements(reader);
    if (swi_word_is(name, "$PartitionedEntities"))
        return BAD_HERE(in, "the mesh is partitioned; save it from Gmsh in one piece");
    if (is_4 && swi_word_is(name, "$Entities")) TRY(swi_gmsh_4_read_entities(reader));
    for (; in->at < in->end && !is_at_end_of(in, name); in->at++)
        in->line += in->line && *in->at == '\n';
    return SWE_OK;
}

static swe_status read_sections(gmsh_reader *reader) {
    scanner *in = &reader->in;
    bool has_format = false;
    for (swi_scan_space(in); in->at < in->end; swi_scan_space(in)) {
        const token name = swi_scan_word(in);
        has_format |= swi_word_is(name, "$MeshFormat");
        if (!has_format && !swi_word_is(name, "$Comments"))
            return BAD_HERE(in,
                            "a Gmsh file of version 2.2 or 4.1 starts with $MeshFormat, not '%.*s'",
                            SHOWN(name));
        if (*name.text != '$' || name.length > LONGEST_SECTION_NAME)
            return BAD_HERE(in, "'%.*s' lies outside every section", SHOWN(name));
        (void)swi_scan_name(in);
        TRY(read_section(reader, name));
        in->is_binary = false;
        swi_scan_space(in);
        if (!is_at_end_of(in, name))
            return BAD_HERE(in, "%.*s should end here, but %s", SHOWN(name),
                            in->at == in->end ? "the file is truncated"
                                              : "it holds more than its header promises");
        (void)swi_scan_name(in);
    }
    if (reader->draft.cells.count > 0) return SWE_OK;
    return BAD_FILE(in->path, "there is no triangle or quadrilateral; if the geometry has physical "
                              "groups, Gmsh saves only the surfaces that are in one");
}

/* A binary file fails to load as text, and is known by a zero byte within $MeshFormat. */
static swe_status load(gmsh_reader *reader, char **content) {
    scanner *in = &reader->in;
    size_t length = 0;
    swe_status status = swi_text_load(in->path, content);
    if (status == SWE_OK) length = strlen(*content);
    else if (status == SWE_BAD_FILE) TRY(swi_bytes_load(in->path, content, &length));
    else return status;
    in->at = *content;
    in->end = *content + length;
    in->line = 1;
    if (status == SWE_OK) return SWE_OK;
    if (!strstr(*content, "$MeshFormat") || strstr(*content, "$EndMeshFormat")) return status;
    reader->has_binary_data = true;
    in->line = 0;
    return SWE_OK;
}

swe_status swi_gmsh_read(const char *path, mesh_draft *draft) {
    gmsh_reader reader = {.in.path = path};
    char *content = NULL;
    swe_status status = load(&reader, &content);
    if (status == SWE_OK) status = read_sections(&reader);
    free(content);
    free(reader.groups_of_curve.items);
    *draft = reader.draft;
    return status;
}
