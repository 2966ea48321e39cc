/* The sections and keys that a case file may have. */
#include "formats/case/settings.h"

#include "core/error.h"
#include "core/memory.h"
#include "core/names.h"

#include <stdio.h>
#include <string.h>

enum { FREE, MESH_FILE, CUTS, WATER, MOTION, SHAPE, STEP, GROUND };

/* clang-format off */
#define REACH_KEYS {"channel", MESH_FILE}, {"sections", MESH_FILE}, {"cells", CUTS}, \
                   {"cell_length", CUTS}, {"faces", CUTS}
#define LAND_COVER_KEYS {"land_cover", FREE}, {"land_cover_attribute", FREE}, \
                        {"default_class", FREE}, {"materials", FREE}
#define RAIN_KEYS {"rain", FREE}, {"losses", FREE}, {"infiltration", FREE}, \
                  {"initial_loss", FREE}, {"curve_number", FREE}, {"suction", FREE}, \
                  {"moisture_deficit", FREE}, {"soil_group", FREE}

const section_rule swi_case_rules[MOST_RULES] = {
    {"mesh", false, {{"raster", MESH_FILE}, {"polygons", MESH_FILE}, REACH_KEYS, {"domain", FREE},
                     {"layer", FREE}, {"where", FREE}, {"crs", FREE}, {"height_unit", FREE},
                     {"cell_size", FREE}, {"subgrid", FREE}}},
    {"physics", false, {{"gravity", FREE}, {"friction", FREE}, {"roughness", FREE}, RAIN_KEYS,
                        {"rain_variable", FREE}, {"rain_unit", FREE},
                        {"conveyance", FREE}, {"wind_x", FREE},
                        {"wind_y", FREE}, {"wind_drag", FREE}, {"latitude", FREE},
                        LAND_COVER_KEYS, {"layer", FREE}, {"where", FREE}}},
    {"initial", false, {{"level", WATER}, {"depth", WATER}, {"velocity_x", MOTION},
                        {"velocity_y", FREE}, {"discharge", MOTION}, {"steady", FREE}}},
    {"region", true, {{"polygon", SHAPE}, {"circle", SHAPE}, {"range", SHAPE}, {"reach", FREE},
                      {"level", WATER}, {"depth", WATER}, {"roughness", FREE}, {"raise", GROUND},
                      {"bed", GROUND}, {"inflow", FREE}, LAND_COVER_KEYS, {"layer", FREE},
                      {"where", FREE}, RAIN_KEYS}},
    {"boundary", true, {{"side", FREE}, {"range", SHAPE}, {"line", SHAPE}, {"layer", FREE},
                        {"where", FREE}, {"type", FREE}, {"value", FREE},
                        {"coefficient", FREE}, {"stations", FREE}}},
    {"reach", true, {{"from", FREE}, {"to", FREE}, REACH_KEYS}},
    {"structure", true, {{"type", FREE}, {"x", FREE}, {"reach", FREE}, {"crest", FREE},
                         {"sill", FREE}, {"invert", FREE}, {"width", FREE}, {"height", FREE},
                         {"diameter", FREE}, {"length", FREE}, {"opening", FREE},
                         {"coefficient", FREE}, {"manning", FREE}, {"entrance_loss", FREE},
                         {"discharge", FREE}, {"outlet_invert", FREE}, {"inlet", FREE},
                         {"barrels", FREE}, {"flap", FREE}, {"start_level", FREE},
                         {"stop_level", FREE}, {"soffit", FREE}, {"deck", FREE},
                         {"blockage", FREE}, {"line", FREE}, {"layer", FREE}, {"where", FREE}}},
    {"levee", true, {{"line", FREE}, {"layer", FREE}, {"where", FREE}, {"crest", FREE},
                     {"coefficient", FREE}, {"breach_at", FREE}, {"breach_width", FREE},
                     {"breach_crest", FREE}, {"breach_time", FREE}, {"breach_level", FREE},
                     {"breach_duration", FREE}}},
    {"flow", true, {{"line", FREE}, {"layer", FREE}, {"where", FREE}}},
    {"scheme", false, {{"preset", FREE}, {"flux", FREE}, {"reconstruction", FREE},
                       {"limiter", FREE}, {"bed", FREE}, {"friction_step", FREE},
                       {"integrator", FREE}, {"local_stepping", FREE}, {"theta", FREE},
                       {"entropy_fix", FREE}, {"bank_links", FREE}}},
    {"adapt", false, {{"levels", FREE}, {"tolerance", FREE}}},
    {"run", false, {{"start", FREE}, {"end", FREE}, {"cfl", STEP}, {"dt", STEP}, {"threads", FREE},
                    {"isa", FREE}, {"tolerance", FREE}, {"max_step", FREE},
                    {"absorbing_time", FREE}}},
    {"output", false, {{"gauges", FREE}, {"layer", FREE}, {"where", FREE},
                       {"gauge_every", FREE}, {"fields_every", FREE},
                       {"checkpoint_every", FREE}, {"arrival_depth", FREE}, {"files", FREE},
                       {"format", FREE}}},
};
/* clang-format on */

/* A key that is right but in the wrong place is better told so than given a look-alike. */
static swe_status misplaced(const section_rule *rule, const char *name) {
    for (const section_rule *home = swi_case_rules; home->kind; home++)
        for (const key_rule *key = home->keys; key->name; key++)
            if (strcmp(key->name, name) == 0)
                return FAIL(SWE_UNKNOWN_NAME, "unknown [%s] key '%s'; it is a key of [%s%s]",
                            rule->kind, name, home->kind, home->named ? " NAME" : "");
    return SWE_UNKNOWN_NAME;
}

swe_status swi_case_find_key(const section_rule *rule, const char *name, size_t *key) {
    char what[64];
    (void)snprintf(what, sizeof what, "[%s] key", rule->kind);
    if (FIND_ROW(what, name, rule->keys, key) == SWE_OK) return SWE_OK;
    return misplaced(rule, name);
}
