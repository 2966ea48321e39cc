/* Which variables say where gridded rain lies, and in what coordinate system. */
#include "core/letters.h"
#include "core/limits.h"
#include "formats/rain/gridded.h"
#include "formats/read/unit.h"
#include "formats/reproject.h"

#define DEGREES "EPSG:4326"

typedef enum { EASTING, NORTHING, LONGITUDE, LATITUDE, ROLES } role;

typedef struct {
    const gridded_rain *g;
    const array_file *file;
    pixel_centres *grid;
    array_info found[ROLES]; /* without a name if there is none */
    array_info mapping;
} coordinate_search;

static void end_search(coordinate_search *s) {
    for (role k = 0; k < ROLES; k++) free_array_info(&s->found[k]);
    free_array_info(&s->mapping);
}

static role role_of(const array_info *info) {
    const char *unit = swi_attribute_text(info, "units"),
               *meaning = swi_attribute_text(info, "standard_name"),
               *axis = swi_attribute_text(info, "axis"), *name = info->name;
    if (after_prefix(meaning, "grid_l") || is_any(name, WORDS("rlon", "rlat"))) return ROLES;
    if (is_any(unit, WORDS("degrees_east", "degree_east", "degrees_e", "degree_e")) ||
        same_word(meaning, "longitude") || is_any(name, WORDS("lon", "long", "longitude", "lons")))
        return LONGITUDE;
    if (is_any(unit, WORDS("degrees_north", "degree_north", "degrees_n", "degree_n")) ||
        same_word(meaning, "latitude") || is_any(name, WORDS("lat", "latitude", "lats")))
        return LATITUDE;
    const role first = after_prefix(unit, "degree") ? LONGITUDE : EASTING;
    if (same_word(meaning, "projection_x_coordinate") || same_word(axis, "x") ||
        is_any(name, WORDS("x", "xc", "easting")))
        return first;
    if (same_word(meaning, "projection_y_coordinate") || same_word(axis, "y") ||
        is_any(name, WORDS("y", "yc", "northing")))
        return first + 1;
    return ROLES;
}

/* Which of the rain's axes of space a dimension is: 0, 1, or else 2. */
static size_t axis_of(const gridded_rain *g, const char *name) {
    size_t axis = 0;
    while (axis < 2 && strcmp(name, g->rain.dimensions[g->axes[axis]]) != 0) axis++;
    return axis;
}

/* Some programs repeat the coordinates at each time. */
static bool lies_on_grid(const gridded_rain *g, const array_info *info) {
    size_t along = 0;
    for (size_t k = 0; k < info->rank && info->rank <= MOST_RANK; k++) {
        if (axis_of(g, info->dimensions[k]) < 2) along++;
        else if (strcmp(info->dimensions[k], g->time.dimensions[0]) != 0) return false;
    }
    return along > 0;
}

static const char *crs_in(const array_info *info) {
    static const char *const names[] = {"crs_wkt",     "spatial_ref",  "esri_pe_string",
                                        "proj4",       "proj4_params", "proj4text",
                                        "proj4string", "epsg_code"};
    for (size_t k = 0; k < COUNT_OF(names); k++)
        if (*swi_attribute_text(info, names[k])) return swi_attribute_text(info, names[k]);
    return NULL;
}

static swe_status find_variables(coordinate_search *s) {
    const char *mapping = swi_attribute_text(&s->g->rain, "grid_mapping");
    SCOPED_ARRAY_INFO info = {0};
    for (size_t k = 0; k < s->file->variables.count; k++) {
        const char *name = s->file->variables.names[k];
        TRY(swi_array_describe(s->file, name, &info));
        if (strcmp(name, mapping) == 0 || (!s->mapping.name && crs_in(&info)))
            TRY(swi_array_describe(s->file, name, &s->mapping));
        const role own = lies_on_grid(s->g, &info) ? role_of(&info) : ROLES;
        if (own < ROLES && (!s->found[own].name || info.rank < s->found[own].rank))
            TRY(swi_array_describe(s->file, name, &s->found[own]));
    }
    return SWE_OK;
}

/* `unit` is the metres in that of the coordinate system, or zero for degrees. */
static swe_status read_coordinate(const coordinate_search *s, const array_info *info, double unit,
                                  coordinate *c) {
    array_part part = {info->name, info->rank, {0}, {0}};
    size_t count = 1;
    for (size_t k = info->rank; k-- > 0; count *= part.counts[k]) {
        const size_t axis = axis_of(s->g, info->dimensions[k]);
        part.counts[k] = axis < 2 ? s->grid->lengths[axis] : 1;
        if (axis < 2) c->strides[axis] = count;
        if (part.counts[k] > MOST_FILE_ITEMS / count)
            return BAD_FILE(s->g->subject, "'%.100s' has more values than the limit of %d",
                            info->name, MOST_FILE_ITEMS);
    }
    MAKE_ARRAY(c->values, count);
    TRY(swi_array_read(s->file, &part, c->values));
    swi_array_unpack(info, c->values, count);
    const double own = swi_metres_in(swi_attribute_text(info, "units"));
    for (size_t k = 0; unit > 0 && own > 0 && !(is_foot(own) && is_foot(unit)) && k < count; k++)
        c->values[k] *= own / unit;
    return SWE_OK;
}

/* A projection's own x and y are exact. Without its text, longitude and latitude stand in. */
static swe_status choose_coordinates(coordinate_search *s, const swe_mesh *mesh) {
    const gridded_rain *g = s->g;
    const bool has_xy = s->found[EASTING].name && s->found[NORTHING].name,
               has_degrees = s->found[LONGITUDE].name && s->found[LATITUDE].name;
    swe_crs_request system = {.crs = has_xy ? crs_in(&s->mapping) : NULL, .unit = 1};
    if (system.crs) TRY(swi_crs_describe(g->formats, g->subject, &system));
    const bool is_projected = system.crs && !system.is_geographic;
    const bool takes_degrees = has_degrees && !is_projected && (swe_mesh_crs(mesh) || !has_xy);
    s->grid->is_in_degrees = takes_degrees || system.is_geographic;
    const char *crs = takes_degrees ? DEGREES : system.crs;
    if (crs && !(s->grid->crs = swi_duplicate_text(crs))) return SWE_NO_MEMORY;
    if (!has_xy && !has_degrees)
        return BAD_FILE(g->subject,
                        "it does not say where '%.100s' lies: it has neither x and y, nor "
                        "longitude and latitude",
                        g->rain.name);
    if (s->grid->is_in_degrees && !swe_mesh_crs(mesh))
        return BAD_FILE(g->subject,
                        "it is in degrees, and the model has no coordinate system; give it "
                        "one, which a case does by 'crs' under [mesh]");
    if (!s->grid->crs && swe_mesh_crs(mesh) &&
        *swi_attribute_text(&s->mapping, "grid_mapping_name"))
        return BAD_FILE(g->subject,
                        "its projection, '%.60s', has no text; give '%.60s' an attribute "
                        "'crs_wkt', or the file longitudes and latitudes",
                        swi_attribute_text(&s->mapping, "grid_mapping_name"), s->mapping.name);
    for (size_t k = 0; k < 2; k++)
        TRY(read_coordinate(s, &s->found[(takes_degrees ? LONGITUDE : EASTING) + k],
                            s->grid->is_in_degrees ? 0
                            : swe_mesh_crs(mesh)   ? system.unit
                                                   : 1,
                            &s->grid->of[k]));
    return SWE_OK;
}

swe_status swi_rain_find_centres(const gridded_rain *g, const array_file *file,
                                 const swe_mesh *mesh, pixel_centres *grid) {
    SCOPED_BY(end_search) coordinate_search s = {g, file, .grid = grid};
    for (size_t axis = 0; axis < 2; axis++) grid->lengths[axis] = g->rain.lengths[g->axes[axis]];
    TRY(find_variables(&s));
    return choose_coordinates(&s, mesh);
}
