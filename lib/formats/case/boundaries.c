/* A case's [boundary NAME] sections. */
#include "core/memory.h"
#include "core/names.h"
#include "formats/case/shapes.h"
#include "formats/read/column.h"

#include <math.h>

typedef struct {
    case_builder *builder;
    const char *name, *type; /* as the stepper spells them */
    const case_entry *value, *coefficient;
} case_boundary;

static swe_status set_values(const case_boundary *boundary, const double *values, size_t count) {
    return for_entry(boundary->value,
                     swe_stepper_set_boundary(boundary->builder->stepper, boundary->name,
                                              boundary->type, values, count));
}

static swe_status set_series(const case_boundary *boundary) {
    const series_rows *rows = &boundary->builder->series;
    TRY(swi_case_read_series(boundary->builder, boundary->value,
                             same_word(boundary->type, "absorbing") ? "level" : boundary->type));
    return for_entry(boundary->value, swe_stepper_set_boundary_series(
                                          boundary->builder->stepper, boundary->name,
                                          boundary->type, rows->times, rows->values, rows->count));
}

static swe_status set_state(const case_boundary *boundary) {
    double state[3] = {0};
    TRY(swi_entry_numbers(boundary->value, "depth velocity_x velocity_y", state, COUNT_OF(state)));
    return set_values(boundary, state, COUNT_OF(state));
}

static swe_status set_slope(const case_boundary *boundary) {
    double slope = 0;
    TRY(swi_entry_number(boundary->value, ABOVE_ZERO, &slope));
    return set_values(boundary, &slope, 1);
}

static swe_status set_weir(const case_boundary *boundary) {
    double weir[2] = {0};
    TRY(swi_entry_number(boundary->value, ANY_SIGN, &weir[0]));
    if (boundary->coefficient) TRY(swi_entry_number(boundary->coefficient, ABOVE_ZERO, &weir[1]));
    return set_values(boundary, weir, boundary->coefficient ? 2 : 1);
}

/* Reads pairs of level and discharge, by rising level, into a new array of `count` numbers that
 * the caller frees even after a failure. Some level must be above `bed`. */
static swe_status read_rating(const char *path, double bed, double **pairs, size_t *count) {
    SCOPED_TABLE(table);
    SCOPED double *levels = NULL, *discharges = NULL;
    TRY(swi_table_read(path, &swi_level_quantity, &table));
    TRY(swi_column_read(&table, &swi_level_quantity, &levels));
    TRY(swi_column_read(&table, &swi_discharge_quantity, &discharges));
    if (table.row_count < 2) return BAD_ROW(&table, 0, "a rating needs two or more rows");
    *count = 2 * table.row_count;
    MAKE_ARRAY(*pairs, *count);
    for (size_t row = 0; row < table.row_count; row++) {
        if (row > 0 && levels[row] <= levels[row - 1])
            return BAD_ROW(&table, row, "the levels must rise, but %.10g m follows %.10g m",
                           levels[row], levels[row - 1]);
        (*pairs)[2 * row] = levels[row];
        (*pairs)[2 * row + 1] = discharges[row];
    }
    const size_t last = table.row_count - 1;
    if (levels[last] > bed) return SWE_OK;
    return BAD_ROW(
        &table, last,
        "the highest level, %.10g m, is not above the boundary's lowest bed, at %.10g m; "
        "give levels on the datum of the bed, and not depths or a gauge's readings",
        levels[last], bed);
}

/* Minus infinity if the boundary has no face. */
static swe_status find_lowest_bed(const case_boundary *boundary, double *lowest) {
    const swe_stepper *stepper = boundary->builder->stepper;
    size_t count = 0;
    TRY(swe_stepper_get_boundary(stepper, boundary->name, "bed", NULL, 0, &count));
    SCRATCH(double, bed, count);
    TRY(swe_stepper_get_boundary(stepper, boundary->name, "bed", bed, count, &count));
    *lowest = count > 0 ? bed[0] : -INFINITY;
    for (size_t k = 1; k < count; k++) *lowest = fmin(*lowest, bed[k]);
    return SWE_OK;
}

static swe_status set_rating(const case_boundary *boundary) {
    double bed = 0;
    TRY(find_lowest_bed(boundary, &bed));
    SCOPED double *pairs = NULL;
    size_t count = 0;
    TRY(for_entry(boundary->value, read_rating(boundary->value->path, bed, &pairs, &count)));
    return set_values(boundary, pairs, count);
}

typedef struct {
    const char *name;
    const char *value;                                /* what it is, or NULL if there is none */
    swe_status (*set)(const case_boundary *boundary); /* likewise */
} boundary_form;

static const boundary_form forms[] = {
    {"wall", NULL, NULL},
    {"open", NULL, NULL},
    {"periodic", NULL, NULL},
    {"level", "a number or a CSV series", set_series},
    {"absorbing", "a number or a CSV series", set_series},
    {"depth", "a number or a CSV series", set_series},
    {"head", "a number or a CSV series", set_series},
    {"discharge", "a number or a CSV series", set_series},
    {"state", "depth velocity_x velocity_y", set_state},
    {"normal-depth", "the energy slope", set_slope},
    {"rating", "a CSV file of level and discharge", set_rating},
    {"weir", "the crest's level", set_weir},
};

static const char *mesh_boundary_name(const void *mesh, size_t index) {
    return swe_mesh_boundary_name(mesh, index);
}

static swe_status find_on_mesh(const swe_mesh *mesh, const char *typed, const char **name) {
    size_t index = 0;
    while (mesh_boundary_name(mesh, index) && !same_word(mesh_boundary_name(mesh, index), typed))
        index++;
    if (!mesh_boundary_name(mesh, index))
        TRY(swi_find_name("boundary", typed, mesh_boundary_name, mesh, &index));
    *name = mesh_boundary_name(mesh, index);
    return SWE_OK;
}

static swe_status place_on_line(const case_builder *builder, const case_section *section,
                                const case_entry *line) {
    if (has_channel(builder)) return BAD_ENTRY(line, "only a mesh in 2D has boundaries on lines");
    if (swi_section_entry(section, "side"))
        return BAD_ENTRY(line, "give either a 'line', or 'side' and 'range'");
    SCOPED_SHAPE(shape);
    TRY(swi_case_shape(builder, line, &shape));
    return for_entry(line, swe_stepper_add_boundary_line(builder->stepper, section->name,
                                                         shape.numbers, shape.count));
}

/* The stretch of a warped terrain's own side that lies within a range of x or y. */
static swe_status place_askew(const case_builder *builder, const char *name, const char *side,
                              double from, double to) {
    size_t index = 0, count = 0;
    while (strcmp(swe_mesh_boundary_name(builder->mesh, index), side) != 0) index++;
    const size_t along = index < 2;
    double line[POINTS_OF_SIDE][2];
    for (size_t k = 0; k + 1 < POINTS_OF_SIDE; k++) {
        const double *a = builder->terrain.sides[index][k],
                     *b = builder->terrain.sides[index][k + 1];
        const double ends[] = {fmax(a[along], fmin(from, to)), fmin(b[along], fmax(from, to))};
        for (size_t end = count > 0; end < 2 && ends[0] < ends[1]; end++) {
            const double share = (ends[end] - a[along]) / (b[along] - a[along]);
            line[count][along] = ends[end];
            line[count++][!along] = a[!along] + share * (b[!along] - a[!along]);
        }
    }
    if (count > 0) return swe_stepper_add_boundary_line(builder->stepper, name, *line, 2 * count);
    return FAIL(SWE_INVALID, "the side '%s' has no face between %.10g and %.10g", side, from, to);
}

/* Whole sides go first, so that parts of them and lines take their faces. */
static swe_status place_askew_sides(const case_builder *builder) {
    const case_section *section = swi_case_first(builder->settings, "boundary");
    for (; section && builder->terrain.is_askew; section = swi_case_next(section)) {
        const char *side = NULL;
        if (!swi_section_entry(section, "line") && !swi_section_entry(section, "side") &&
            find_on_mesh(builder->mesh, section->name, &side) == SWE_OK)
            TRY(for_section(section, place_askew(builder, side, side, -INFINITY, INFINITY)));
    }
    return SWE_OK;
}

/* Finds the section's boundary on the mesh, or makes it from a line, part of a side or the rest. */
static swe_status place(const case_builder *builder, const case_section *section,
                        const char **name) {
    const case_entry *line = swi_section_entry(section, "line");
    const case_entry *side = swi_section_entry(section, "side");
    const case_entry *range = swi_section_entry(section, "range");
    *name = section->name;
    if (line) return place_on_line(builder, section, line);
    if (!same_word(swe_mesh_kind(builder->mesh), "raster")) {
        if (side || range)
            return BAD_ENTRY(side ? side : range, "only a raster's sides can be cut into parts");
        return for_section(section, find_on_mesh(builder->mesh, section->name, name));
    }
    if (!side && !range) {
        if (same_word(section->name, "rest"))
            return for_section(section, swe_stepper_add_boundary_rest(builder->stepper, *name));
        if (find_on_mesh(builder->mesh, section->name, name) == SWE_OK) return SWE_OK;
        return for_section(section, FAIL(SWE_UNKNOWN_NAME,
                                         "%s; or give 'side' and 'range' to name part of a side, "
                                         "or a 'line' along any edge",
                                         swe_error_message()));
    }
    if (!side || !range)
        return BAD_SECTION(section, "part of a side needs both 'side' and 'range'");

    const char *whole = NULL;
    double ends[2] = {0};
    TRY(for_entry(side, find_on_mesh(builder->mesh, side->text, &whole)));
    TRY(swi_entry_numbers(range, "from to", ends, COUNT_OF(ends)));
    if (builder->terrain.is_askew)
        return for_entry(range, place_askew(builder, *name, whole, ends[0], ends[1]));
    return for_entry(range,
                     swe_stepper_add_boundary(builder->stepper, *name, whole, ends[0], ends[1]));
}

/* An override of the type leaves behind the file's keys for the old one, and cannot remove them. */
static swe_status refuse_unused(const case_entry *entry, const case_entry *type) {
    if (!entry || (type && type->line == OVERRIDE && entry->line != OVERRIDE)) return SWE_OK;
    if (!type) return BAD_ENTRY(entry, "the boundary has no 'type'");
    return BAD_ENTRY(entry, "the type '%s' takes no '%s'", type->text, entry->key);
}

static swe_status set_boundary(case_builder *builder, const case_section *section) {
    case_boundary boundary = {.builder = builder,
                              .value = swi_section_entry(section, "value"),
                              .coefficient = swi_section_entry(section, "coefficient")};
    TRY(place(builder, section, &boundary.name));
    const case_entry *type = swi_section_entry(section, "type");
    if (!type && swi_section_entry(section, "line"))
        return BAD_SECTION(section,
                           "it has a 'line' but no 'type'; for a wall, write 'type = wall'");
    size_t index = 0;
    if (type) TRY(for_entry(type, FIND_ROW("boundary type", entry_word(type).text, forms, &index)));
    const boundary_form *form = &forms[index];
    boundary.type = form->name;

    if (form->set != set_weir) TRY(refuse_unused(boundary.coefficient, type));
    const case_entry *stations = swi_section_entry(section, "stations");
    const bool takes_stations = is_any(form->name, WORDS("level", "absorbing", "head"));
    if (!takes_stations) TRY(refuse_unused(stations, type));
    if (!form->set) {
        TRY(refuse_unused(boundary.value, type));
        return for_section(section, swe_stepper_set_boundary(builder->stepper, boundary.name,
                                                             boundary.type, NULL, 0));
    }
    if (!boundary.value)
        return BAD_ENTRY(type, "the type '%s' needs a 'value': %s", form->name, form->value);
    if (stations && takes_stations)
        return swi_case_set_stations(builder, section, boundary.name, boundary.type);
    return form->set(&boundary);
}

swe_status swi_case_set_boundaries(case_builder *builder) {
    TRY(place_askew_sides(builder));
    const case_section *section = swi_case_first(builder->settings, "boundary");
    for (; section; section = swi_case_next(section)) TRY(set_boundary(builder, section));
    return SWE_OK;
}
