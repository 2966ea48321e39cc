/* What a host may read of a structure. */
#include "hydraulics/structures.h"

#include "core/names.h"
#include "mesh/channel.h"

/* The x or y of a structure's face, or of the point halfway along its line. */
static double place_of(const structure *s, const swe_mesh *mesh, size_t axis) {
    if (!s->line) {
        const channel_cell *cell = &swi_as_channel(mesh)->cells[s->cell];
        return axis == 0 ? cell->face_x[DOWNSTREAM] : (double)cell->reach;
    }
    double left = s->length / 2;
    for (const double *p = s->line; p + 3 < s->line + s->line_count; p += 2) {
        const double dx = p[2] - p[0], dy = p[3] - p[1], length = sqrt(dx * dx + dy * dy);
        if (!(length > 0)) continue;
        if (left <= length) return p[axis] + left / length * (p[2 + axis] - p[axis]);
        left -= length;
    }
    return NAN;
}

static bool has_setting(const structure *s, const char *name) {
    for (const setting_rule *rule = s->type->settings; rule->name; rule++)
        if (strcmp(rule->name, name) == 0) return true;
    return false;
}

/* A crest that varies along its line reads as its lowest point. */
static swe_status read_setting(const structure *s, const char *name, double time, double *value) {
    size_t index = 0;
    TRY(swi_structure_find_setting(s, name, &index));
    double values[MOST_SETTINGS];
    swi_structure_settings(s, (moment){time, time}, values);
    for (size_t k = 0; s->crests && k < s->line_count / 2; k++)
        if (!isnan(s->line[2 * k])) values[0] = fmin(values[0], s->crests[k]);
    *value = values[index];
    return SWE_OK;
}

static bool is_running(const structure *s, double time) {
    double start_level = NAN;
    if (has_setting(s, "start_level")) (void)read_setting(s, "start_level", time, &start_level);
    return isnan(start_level) || !isnan(s->started);
}

swe_status swi_structures_get(const structure_set *set, const swe_mesh *mesh, const char *name,
                              const char *quantity, double time, double *value) {
    structure *s = NULL;
    TRY(swi_structures_find(set, name, &s));
    if (strcmp(quantity, "flow") == 0) *value = s->flow;
    else if (strcmp(quantity, "x") == 0) *value = place_of(s, mesh, 0);
    else if (strcmp(quantity, "y") == 0) *value = place_of(s, mesh, 1);
    else if (strcmp(quantity, "breach_start") == 0 && has_setting(s, "breach_time"))
        *value = s->started;
    else if (strcmp(quantity, "running") == 0 && s->type == &swi_pump) *value = is_running(s, time);
    else return read_setting(s, quantity, time, value);
    return SWE_OK;
}
