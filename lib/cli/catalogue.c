#include "catalogue.h"
#include "core/memory.h"
#include "formats/write/fields.h"

#include <stdio.h>

traits traits_of(const swe_case *settings, const swe_stepper *stepper) {
    const swe_mesh *mesh = mesh_of(stepper);
    const char *kind = swe_mesh_kind(mesh);
    traits run = strcmp(kind, "channel") == 0 ? IN_CHANNEL : IN_2D;
    if (strcmp(kind, "raster") == 0) run |= ON_RASTER;
    if (swi_view_has_pixels(mesh) && property_of(mesh, "is_plain") == 0) run |= HAS_CRESTS;
    if (swe_mesh_crs(mesh)) run |= HAS_CRS;
    if (swi_keeps_peak_flow(stepper)) run |= HAS_PEAK_FLOW;
    if (swe_stepper_gauge_name(stepper, 0)) run |= HAS_GAUGES;
    if (swe_stepper_flow_name(stepper, 0)) run |= HAS_FLOWS;
    if (swe_stepper_structure_name(stepper, 0)) run |= HAS_STRUCTURES;
    if (swe_case_get(settings, "output.fields_every")) run |= HAS_FRAMES;
    return run;
}

/* clang-format off */
#define GRID_NEEDS(form) (WANTS_GRIDS | ON_RASTER | ((form) == FLOW_GRID ? HAS_PEAK_FLOW : 0) | \
    ((form) == CREST_GRID ? HAS_CRESTS : 0))
#define GRID(field, is_timed, form) {field, ".asc", is_timed, form, GRID_NEEDS(form) | AS_ASC}, \
    {field, ".prj", is_timed, GRID_PRJ, GRID_NEEDS(form) | AS_ASC | HAS_CRS}, \
    {field, ".tif", is_timed, GEOTIFF, GRID_NEEDS(form) | AS_TIF}

/* In the order of writing. A grid is named after its field, and its .prj follows it. */
static const output outputs[] = {
    {"summary", ".json", false, SUMMARY_JSON, 0},
    {"final", ".csv", false, CELL_TABLE, WANTS_CELLS},
    {"hydrographs", ".png", false, HYDROGRAPHS, WANTS_PICTURES | HAS_GAUGES},
    {"flows", ".png", false, FLOW_HYDROGRAPHS, WANTS_PICTURES | HAS_FLOWS},
    {"final", ".vtu", false, VTK_GRID, WANTS_VTK | IN_2D},
    GRID("depth", false, WATER_GRID),
    GRID("level", false, WATER_GRID),
    GRID("speed", false, WATER_GRID),
    GRID("peak_depth", false, RECORD_GRID),
    GRID("peak_level", false, RECORD_GRID),
    GRID("arrival", false, RECORD_GRID),
    GRID("peak_speed", false, FLOW_GRID),
    GRID("peak_hazard", false, FLOW_GRID),
    GRID("peak_time", false, FLOW_GRID),
    GRID("crests", false, CREST_GRID),
    {"map", ".png", false, MAP_OR_PROFILE, WANTS_PICTURES | IN_2D},
    {"hazard", ".png", false, HAZARD_MAP, WANTS_PICTURES | IN_2D | HAS_PEAK_FLOW},
    {"profile", ".png", false, MAP_OR_PROFILE, WANTS_PICTURES | IN_CHANNEL},

    GRID("depth", true, WATER_GRID),
    GRID("level", true, WATER_GRID),
    GRID("speed", true, WATER_GRID),
    {"water", ".vtu", true, VTK_GRID, WANTS_VTK | IN_2D},
    {"profile", ".csv", true, PROFILE_TABLE, WANTS_CELLS | IN_CHANNEL},

    {"water", ".pvd", false, VTK_INDEX, WANTS_VTK | IN_2D | HAS_FRAMES},
    {"results", ".nc", false, NETCDF_FILE, WANTS_NETCDF},
    {"gauges", ".csv", false, GAUGE_TABLE, HAS_GAUGES},
    {"flows", ".csv", false, FLOW_TABLE, HAS_FLOWS},
    {"structures", ".csv", false, STRUCTURE_TABLE, HAS_STRUCTURES},
    {"checkpoint", ".swe", false, SNAPSHOT, 0}, /* any run may be stopped */
};
/* clang-format on */

const output *output_at(size_t index) { return index < COUNT_OF(outputs) ? &outputs[index] : NULL; }

file_name name_of_output(const output *file, const char *stamp) {
    file_name name;
    (void)snprintf(name.text, sizeof name.text, "%s%s%s", file->stem, file->is_timed ? stamp : "",
                   file->extension);
    return name;
}

/* Of the "_060" or "_0.25" at the head of a text; zero if there is none. */
static size_t stamp_length(const char *text) {
    static const char digits[] = "0123456789";
    const size_t whole = *text == '_' ? 1 + strspn(text + 1, digits) : 0;
    if (whole < 2) return 0;
    const size_t decimals = text[whole] == '.' ? strspn(text + whole + 1, digits) : 0;
    return decimals > 0 ? whole + 1 + decimals : whole;
}

const output *output_named(const char *name, double *time) {
    const output *file = NULL;
    for (size_t k = 0; (file = output_at(k)); k++) {
        if (strncmp(name, file->stem, strlen(file->stem)) != 0) continue;
        const char *rest = name + strlen(file->stem);
        const size_t stamp = stamp_length(rest);
        if ((stamp > 0) != file->is_timed || strcmp(rest + stamp, file->extension) != 0) continue;
        if (time && file->is_timed) *time = strtod(rest + 1, NULL);
        break;
    }
    return file;
}

/* In these, '*' stands for the rest of a line and '_' for any byte. */
static const char *const beginnings[] = {
    [SUMMARY_JSON] = "{\n  \"version\": *\n  \"cells\": *\n  \"steps\": ",
    [CELL_TABLE] = "x,y,size,bed,depth,level,velocity_x,velocity_y,discharge,peak_depth,arrival",
    [PROFILE_TABLE] = "x,y,bed,depth,level,velocity_x,discharge\n",
    [WATER_GRID] = "ncols *\nnrows *\nxllcorner *\nyllcorner ",
    [RECORD_GRID] = "ncols *\nnrows *\nxllcorner *\nyllcorner ",
    [FLOW_GRID] = "ncols *\nnrows *\nxllcorner *\nyllcorner ",
    [CREST_GRID] = "ncols *\nnrows *\nxllcorner *\nyllcorner ",
    [GEOTIFF] = "II",
    [NETCDF_FILE] = "\x89HDF\r\n\x1A\n",
    [GRID_PRJ] = "",
    [VTK_GRID] = "<?xml *\n<VTKFile *\n<UnstructuredGrid>\n<FieldData>\n",
    [VTK_INDEX] = "<?xml *\n<VTKFile *\n<Collection>\n",
    [MAP_OR_PROFILE] = "\x89PNG_________________________________IDAT",
    [HAZARD_MAP] = "\x89PNG_________________________________IDAT",
    [HYDROGRAPHS] = "\x89PNG_________________________________IDAT",
    [FLOW_HYDROGRAPHS] = "\x89PNG_________________________________IDAT",
    [GAUGE_TABLE] = GAUGES_HEADER,
    [FLOW_TABLE] = FLOWS_HEADER,
    [STRUCTURE_TABLE] = STRUCTURES_HEADER,
    [SNAPSHOT] = "\x89SWE\r\n\x1A\n"};

static bool begins_with(FILE *file, const char *pattern) {
    for (int letter = getc(file); *pattern; pattern++) {
        while (*pattern == '*' && letter != '\n' && letter != EOF) letter = getc(file);
        if (*pattern == '*') continue;
        if (letter == EOF || (*pattern != '_' && letter != (unsigned char)*pattern)) return false;
        letter = getc(file);
    }
    return true;
}

bool looks_like_output(const char *folder, const char *name) {
    const output *kind = output_named(name, NULL);
    const path place = in_folder(folder, name);
    SCOPED_FILE *file =
        kind && kind_of_entry(place.text) == PLAIN_FILE ? fopen(place.text, "rb") : NULL;
    return file && begins_with(file, beginnings[kind->form]);
}
