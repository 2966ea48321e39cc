#include "formats/mesh/ugrid.h"

#include "core/limits.h"
#include "formats/arrays.h"
#include "formats/read/crs.h"
#include "formats/read/unit.h"
#include "formats/reproject.h"

#include <math.h>
#include <stdio.h>

/* Arrays are read in pieces, so that nothing is allocated on the header's word. */
enum { PIECE = 1 << 16 };

typedef struct {
    array_info info;
    int rank;        /* how surely it is the bed; zero if there is no such variable */
    char rival[128]; /* the name of another that is as sure */
} bed_variable;

typedef struct {
    const swe_formats *formats;
    const char *path;
    array_file file;
    array_info topology, x, y, faces, mapping;
    size_t face_axis; /* which dimension of `faces` counts them */
    size_t start;     /* the number of the first node and face: 0 or 1 */
    bed_variable on_nodes, on_faces;
    double *piece;
    mesh_draft *draft;
} ugrid;

static void free_ugrid(ugrid *in) {
    close_arrays_at(&in->file);
    array_info *all[] = {&in->topology,     &in->x,       &in->y,
                         &in->faces,        &in->mapping, &in->on_nodes.info,
                         &in->on_faces.info};
    for (size_t k = 0; k < COUNT_OF(all); k++) free_array_info(all[k]);
    free(in->piece);
}

static bool attribute_is(const array_info *info, const char *attribute, const char *const *words) {
    return is_any(swi_attribute_text(info, attribute), words);
}

static swe_status find_topology(ugrid *in) {
    SCOPED_ARRAY_INFO info = {0};
    for (size_t k = 0; k < in->file.variables.count; k++) {
        TRY(swi_array_describe(&in->file, in->file.variables.names[k], &info));
        if (!attribute_is(&info, "cf_role", WORDS("mesh_topology")) ||
            !*swi_attribute_text(&info, "face_node_connectivity"))
            continue;
        if (in->topology.name)
            return BAD_FILE(in->path, "it has two meshes in 2D, '%.60s' and '%.60s'; keep one",
                            in->topology.name, info.name);
        TRY(swi_array_describe(&in->file, info.name, &in->topology));
    }
    if (in->topology.name) return SWE_OK;
    return BAD_FILE(in->path, "it has no UGRID mesh in 2D: no variable has the cf_role "
                              "'mesh_topology' and a face_node_connectivity");
}

/* One of the names that an attribute lists. It is empty after the last. */
static short_word name_in(const array_info *info, const char *attribute, size_t index) {
    const char *at = swi_attribute_text(info, attribute);
    size_t length = 0;
    for (size_t k = 0; k <= index; k++) {
        at += length + strspn(at + length, " ,:");
        length = strcspn(at, " ,:");
    }
    short_word name;
    (void)snprintf(name.text, sizeof name.text, "%.*s", (int)length, at);
    return name;
}

static swe_status describe_named(ugrid *in, const char *attribute, size_t index, size_t rank,
                                 array_info *info) {
    const short_word name = name_in(&in->topology, attribute, index);
    if (!*name.text)
        return BAD_FILE(in->path, "the %s of '%.60s' are missing", attribute, in->topology.name);
    TRY(swi_array_describe(&in->file, name.text, info));
    if (info->rank != rank)
        return BAD_FILE(in->path, "'%.60s' has %zu dimensions, and should have %zu", info->name,
                        info->rank, rank);
    for (size_t k = 0; k < rank; k++)
        if (info->lengths[k] == 0 || info->lengths[k] > MOST_FILE_ITEMS)
            return BAD_FILE(in->path, "'%.60s' has a length of %zu; it may be from 1 to %d",
                            info->name, info->lengths[k], MOST_FILE_ITEMS);
    return SWE_OK;
}

static bool is_latitude(const array_info *axis) {
    return attribute_is(axis, "standard_name", WORDS("latitude")) ||
           attribute_is(axis, "units",
                        WORDS("degrees_north", "degree_north", "degrees_n", "degree_n"));
}

static swe_status find_arrays(ugrid *in) {
    TRY(describe_named(in, "node_coordinates", 0, 1, &in->x));
    TRY(describe_named(in, "node_coordinates", 1, 1, &in->y));
    if (in->x.lengths[0] != in->y.lengths[0])
        return BAD_FILE(in->path, "'%.60s' and '%.60s' differ in length", in->x.name, in->y.name);
    if (is_latitude(&in->x) ||
        attribute_is(&in->x, "standard_name", WORDS("projection_y_coordinate"))) {
        const array_info northing = in->x;
        in->x = in->y;
        in->y = northing;
    }
    TRY(describe_named(in, "face_node_connectivity", 0, 2, &in->faces));
    /* Fortran's programs put the corners first, and not all of them say so. */
    const char *named = swi_attribute_text(&in->topology, "face_dimension");
    const size_t *lengths = in->faces.lengths;
    in->face_axis = *named ? strcmp(named, in->faces.dimensions[1]) == 0
                           : (lengths[0] == 3 || lengths[0] == 4) && lengths[1] > MOST_CORNERS;
    const double start = swi_attribute_number(&in->faces, "start_index");
    if (!isnan(start) && start != 0 && start != 1)
        return BAD_FILE(in->path, "the start_index of '%.60s' is %g, and must be 0 or 1",
                        in->faces.name, start);
    in->start = start == 1;
    return SWE_OK;
}

static size_t piece_of(size_t first, size_t end, size_t most) {
    return end - first < most ? end - first : most;
}

static swe_status read_piece(ugrid *in, const array_info *info, size_t first, size_t count,
                             double *values) {
    TRY(swi_array_read(&in->file, &(array_part){info->name, 1, {first}, {count}}, values));
    swi_array_unpack(info, values, count);
    return SWE_OK;
}

static swe_status read_nodes(ugrid *in) {
    double *x = in->piece, *y = in->piece + PIECE / 2;
    for (size_t first = 0, count; (count = piece_of(first, in->x.lengths[0], PIECE / 2));
         first += count) {
        TRY(read_piece(in, &in->x, first, count, x));
        TRY(read_piece(in, &in->y, first, count, y));
        for (size_t k = 0; k < count; k++) {
            const file_node node = {.number = in->start + first + k, .x = x[k], .y = y[k]};
            if (!isfinite(node.x) || !isfinite(node.y))
                return BAD_FILE(in->path, "node %zu has no coordinates", node.number);
            APPEND(in->draft->nodes, node);
        }
    }
    return SWE_OK;
}

/* A face that has fewer corners than the array has room for ends in fill values, or repeats one. */
static swe_status add_face(ugrid *in, const double *nodes, size_t stride, size_t width) {
    file_cell cell = {.number = in->start + in->draft->cells.count};
    double last = NAN;
    for (const double *node = nodes; node < nodes + width * stride; node += stride) {
        if (!(*node >= (double)in->start) || *node == last || (cell.count > 2 && *node == *nodes))
            continue;
        last = *node;
        if (last != floor(last) || last >= (double)(in->start + in->draft->nodes.count))
            return BAD_FILE(in->path,
                            "face %zu has the node %.10g, but there are %zu, counted from %zu; "
                            "check the start_index and _FillValue of '%.60s'",
                            cell.number, last, in->draft->nodes.count, in->start, in->faces.name);
        if (cell.count++ < MOST_CORNERS) cell.corner[cell.count - 1] = (size_t)last;
    }
    if (cell.count < 3 || cell.count > MOST_CORNERS)
        return BAD_FILE(in->path,
                        "face %zu of '%.60s' has %zu sides, but only triangles and quadrilaterals "
                        "can be used; split such cells",
                        cell.number, in->topology.name, cell.count);
    APPEND(in->draft->cells, cell);
    return SWE_OK;
}

static swe_status read_faces(ugrid *in) {
    const size_t axis = in->face_axis, width = in->faces.lengths[!axis];
    if (width > PIECE)
        return BAD_FILE(in->path,
                        "'%.60s' has room for %zu corners in a face; check the "
                        "face_dimension of '%.60s'",
                        in->faces.name, width, in->topology.name);
    array_part part = {in->faces.name, 2, .counts = {width, width}};
    for (size_t first = 0, count; (count = piece_of(first, in->faces.lengths[axis], PIECE / width));
         first += count) {
        part.first[axis] = first;
        part.counts[axis] = count;
        TRY(swi_array_read(&in->file, &part, in->piece));
        swi_array_unpack(&in->faces, in->piece, count * width);
        for (size_t k = 0; k < count; k++)
            TRY(add_face(in, in->piece + (axis ? k : k * width), axis ? count : 1, width));
    }
    return SWE_OK;
}

/* UGRID has no names for boundaries. The results of this library have an array of edges for each.
 */
static swe_status read_boundary(ugrid *in, const array_info *edges) {
    const char *name = swi_attribute_text(edges, "boundary_name");
    if (!*name || edges->rank != 2 || edges->lengths[1] != 2) return SWE_OK;
    const size_t group = in->draft->names.count;
    TRY(swi_draft_name_group(in->draft, group, (token){name, strlen(name)}));
    for (size_t first = 0, count; (count = piece_of(first, edges->lengths[0], PIECE / 2));
         first += count) {
        TRY(swi_array_read(&in->file, &(array_part){edges->name, 2, {first}, {count, 2}},
                           in->piece));
        for (size_t k = 0; k < 2 * count; k++) {
            if (!(in->piece[k] >= 0 && in->piece[k] <= MOST_FILE_ITEMS))
                return BAD_FILE(in->path, "an edge of the boundary '%.60s' lacks a node", name);
            const chain_link link = {(size_t)in->piece[k], 0, group, k % 2 == 0};
            APPEND(in->draft->links, link);
        }
    }
    return SWE_OK;
}

/* Its name without that of the mesh or the location, as "z" for "mesh2d_node_z". */
static const char *bare_name(const ugrid *in, const char *name) {
    const char *const prefixes[] = {in->topology.name, "_", "node_", "face_"};
    for (size_t k = 0; k < COUNT_OF(prefixes); k++)
        if (after_prefix(name, prefixes[k])) name = after_prefix(name, prefixes[k]);
    return name;
}

static bool is_depth_of_bed(const array_info *info) {
    const char *name = swi_attribute_text(info, "standard_name");
    return (after_prefix(name, "sea_floor_depth") &&
            !same_word(name, "sea_floor_depth_below_sea_surface")) ||
           is_any(name, WORDS("depth_below_geoid", "depth below geoid"));
}

/* A "depth" or a "bathymetry" counts only if it says which way is positive. */
static int rank_as_bed(const ugrid *in, const array_info *info) {
    const char *name = bare_name(in, info->name);
    if (is_depth_of_bed(info) ||
        attribute_is(info, "standard_name",
                     WORDS("altitude", "surface_altitude", "ground_level_altitude")))
        return 3;
    if (strcmp(info->name, name_in(&in->topology, "node_coordinates", 2).text) == 0 ||
        is_any(name, WORDS("z", "zb", "bed", "bed_level", "bedlevel", "bed_elevation", "elevation",
                           "altitude", "flowelem_bl")))
        return 2;
    return is_any(name, WORDS("depth", "h", "bathymetry")) &&
           attribute_is(info, "positive", WORDS("up", "down"));
}

static bool runs_along(const array_info *info, const array_info *other, size_t axis) {
    return strcmp(info->dimensions[0], other->dimensions[axis]) == 0 &&
           info->lengths[0] == other->lengths[axis];
}

static swe_status consider_as_bed(ugrid *in, const array_info *info) {
    if (info->rank != 1) return SWE_OK;
    const bool on_nodes = runs_along(info, &in->x, 0);
    if (!on_nodes && !runs_along(info, &in->faces, in->face_axis)) return SWE_OK;
    bed_variable *best = on_nodes ? &in->on_nodes : &in->on_faces;
    const int rank = rank_as_bed(in, info);
    if (rank == 0 || rank < best->rank) return SWE_OK;
    (void)snprintf(best->rival, sizeof best->rival, "%s",
                   rank == best->rank ? best->info.name : "");
    best->rank = rank;
    return swi_array_describe(&in->file, info->name, &best->info);
}

/* What a grid mapping says of the system. A code goes before any text that is not well-known. */
static const char *system_in(const array_info *mapping, short_word *code) {
    static const char *const attributes[] = {"crs_wkt",   "spatial_ref",  "wkt",  "epsg_code",
                                             "EPSG_code", "proj4_params", "proj4"};
    enum { WELL_KNOWN = 3 };
    const double epsg = swi_attribute_number(mapping, "epsg");
    for (size_t k = 0; k < COUNT_OF(attributes); k++) {
        const char *text = swi_attribute_text(mapping, attributes[k]);
        if (k == WELL_KNOWN && epsg >= 1 && epsg < 1e6) {
            (void)snprintf(code->text, sizeof code->text, "EPSG:%d", (int)epsg);
            return code->text;
        }
        if (*text && !same_word(text, "EPSG:0")) return text;
    }
    return NULL;
}

/* The grid mapping that the nodes name, or else the first. */
static swe_status consider_as_mapping(ugrid *in, const array_info *info) {
    const bool is_named = strcmp(info->name, name_in(&in->x, "grid_mapping", 0).text) == 0;
    if (!system_in(info, &(short_word){""}) || (in->mapping.name && !is_named)) return SWE_OK;
    return swi_array_describe(&in->file, info->name, &in->mapping);
}

static swe_status scan_variables(ugrid *in) {
    SCOPED_ARRAY_INFO info = {0};
    for (size_t k = 0; k < in->file.variables.count; k++) {
        TRY(swi_array_describe(&in->file, in->file.variables.names[k], &info));
        TRY(consider_as_bed(in, &info));
        TRY(consider_as_mapping(in, &info));
        TRY(read_boundary(in, &info));
    }
    return SWE_OK;
}

/* The metres in a variable's unit. It is left as it is if none is stated. */
static swe_status find_metres(const ugrid *in, const array_info *info, double *metres) {
    const char *unit = swi_attribute_text(info, "units");
    if (!*unit) unit = swi_attribute_text(info, "unit");
    if (*unit) *metres = swi_metres_in(unit);
    if (*metres != 0) return SWE_OK;
    return BAD_FILE(in->path, "the unit '%.40s' of '%.60s' is not one of %s", unit, info->name,
                    swi_unit_choices(DISTANCE));
}

/* `gap` gets the first value that is missing, or NO_CELL. */
static swe_status read_heights(ugrid *in, const bed_variable *bed, double metres, double *heights,
                               size_t *gap) {
    const array_info *info = &bed->info;
    if (*bed->rival)
        return BAD_FILE(in->path, "either '%.60s' or '%.60s' could be the bed; keep one",
                        bed->rival, info->name);
    TRY(find_metres(in, info, &metres));
    if (isnan(metres))
        return BAD_FILE(in->path,
                        "the mesh is not in metres, and '%.60s' has no units; give "
                        "height_unit",
                        info->name);
    const bool is_down = attribute_is(info, "positive", WORDS("down")) ||
                         (is_depth_of_bed(info) && !attribute_is(info, "positive", WORDS("up")));
    TRY(read_piece(in, info, 0, info->lengths[0], heights));
    *gap = NO_CELL;
    for (size_t k = info->lengths[0]; k-- > 0;) {
        heights[k] = is_down ? 0 - metres * heights[k] : metres * heights[k];
        if (!isfinite(heights[k])) *gap = k;
    }
    return SWE_OK;
}

/* With the bed on the faces alone, a node gets the mean of those round it. */
static swe_status spread_to_nodes(ugrid *in) {
    SCRATCH(double, counts, in->draft->nodes.count);
    for (size_t k = 0; k < in->draft->cells.count; k++) {
        const file_cell *cell = &in->draft->cells.items[k];
        for (size_t n = 0; n < cell->count; n++) {
            const size_t node = cell->corner[n] - in->start;
            double *z = &in->draft->nodes.items[node].z;
            *z += (cell->bed - *z) / ++counts[node];
        }
    }
    return SWE_OK;
}

/* The faces' own bed goes before the mean of their nodes', unless it has gaps. */
static swe_status read_bed(ugrid *in, double metres) {
    mesh_draft *draft = in->draft;
    SCRATCH(double, z, draft->nodes.count);
    SCRATCH(double, bed, draft->cells.count);
    size_t node_gap = 0, face_gap = 0;
    if (in->on_nodes.rank) TRY(read_heights(in, &in->on_nodes, metres, z, &node_gap));
    if (in->on_faces.rank) TRY(read_heights(in, &in->on_faces, metres, bed, &face_gap));
    draft->has_cell_beds = face_gap == NO_CELL;
    for (size_t k = 0; draft->has_cell_beds && k < draft->cells.count; k++)
        draft->cells.items[k].bed = bed[k];
    for (size_t k = 0; node_gap == NO_CELL && k < draft->nodes.count; k++)
        draft->nodes.items[k].z = z[k];
    if (node_gap == NO_CELL) return SWE_OK;
    if (face_gap == NO_CELL) return spread_to_nodes(in);
    if (in->on_faces.rank)
        return BAD_FILE(in->path, "'%.60s' has no value on face %zu; give its elevation",
                        in->on_faces.info.name, in->start + face_gap);
    if (in->on_nodes.rank)
        return BAD_FILE(in->path, "'%.60s' has no value at node %zu; give its elevation",
                        in->on_nodes.info.name, in->start + node_gap);
    return BAD_FILE(in->path,
                    "no variable on the nodes or faces of '%.60s' is known to be the bed; give it "
                    "the standard_name 'altitude', or 'sea_floor_depth' if it is positive down",
                    in->topology.name);
}

static swe_status find_system(ugrid *in, char **crs) {
    short_word code;
    const char *text = system_in(&in->mapping, &code);
    if (!text) TRY(swi_prj_load(in->path, crs));
    if (!text && !*crs && is_latitude(&in->y)) text = "EPSG:4326";
    if (text && !strchr(text, '[')) {
        swe_crs_request request = {.crs = text};
        TRY(swi_crs_describe(in->formats, in->path, &request));
        text = request.text;
    }
    return !text || (*crs = swi_duplicate_text(text)) ? SWE_OK : SWE_NO_MEMORY;
}

/* Coordinates in a system of degrees or feet stay as they are. */
static swe_status scale_nodes(ugrid *in, bool *is_in_feet) {
    double x = 1, y = 1;
    TRY(find_metres(in, &in->x, &x));
    TRY(find_metres(in, &in->y, &y));
    *is_in_feet = is_foot(x);
    for (size_t k = 0; k < in->draft->nodes.count; k++) {
        in->draft->nodes.items[k].x *= x;
        in->draft->nodes.items[k].y *= y;
    }
    return SWE_OK;
}

swe_status swi_ugrid_read(const swe_formats *formats, const char *path, double height_unit,
                          mesh_draft *draft, char **crs) {
    SCOPED_BY(free_ugrid) ugrid in = {.formats = formats, .path = path, .draft = draft};
    MAKE_ARRAY(in.piece, PIECE);
    TRY(swi_arrays_open(formats, path, false, &in.file));
    TRY(find_topology(&in));
    TRY(find_arrays(&in));
    TRY(read_nodes(&in));
    TRY(read_faces(&in));
    TRY(scan_variables(&in));
    TRY(find_system(&in, crs));
    const map_unit across = swi_crs_parse(*crs ? *crs : "").across;
    bool is_in_feet = across == OTHER_UNIT;
    if (across != DEGREES && !is_in_feet) TRY(scale_nodes(&in, &is_in_feet));
    return read_bed(&in, height_unit > 0 ? height_unit : is_in_feet ? NAN : 1);
}
