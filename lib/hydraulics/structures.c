/* Adding, setting and removing structures. */
#include "hydraulics/structures.h"

#include "core/memory.h"
#include "core/names.h"
#include "hydraulics/openings.h"
#include "mesh/channel.h"

static const structure_type *const types[] = {
    &swi_weir, &swi_gate, &swi_box_culvert, &swi_pipe_culvert, &swi_pump, &swi_bridge, &swi_levee};

static const structure_type hosts_own = {.name = "law"};

const char *const swi_site_names[] = {[ALONG_LINE] = "along", [BETWEEN_ENDS] = "ends", NULL};

const char *swe_structure_type_name(size_t index) {
    return index < COUNT_OF(types) ? types[index]->name : NULL;
}

static const char *type_name(const void *unused, size_t index) {
    (void)unused;
    return swe_structure_type_name(index);
}

static const char *setting_name(const void *type, size_t index) {
    return index < MOST_SETTINGS ? ((const structure_type *)type)->settings[index].name : NULL;
}

const char *swe_structure_setting_name(const char *type, size_t index) {
    size_t found = 0;
    if (swi_find_name("structure type", type, type_name, NULL, &found) != SWE_OK) return NULL;
    return setting_name(types[found], index);
}

const char *swi_structure_name(const void *set, size_t index) {
    const structure_set *list = set;
    return index < list->count ? list->all[index].name : NULL;
}

static void free_structure(structure *s) {
    for (size_t n = 0; n < MOST_SETTINGS; n++) swi_series_free(&s->settings[n]);
    free(s->line);
    free(s->crests);
}

void swi_structures_free(structure_set *set) {
    for (size_t k = 0; k < set->count; k++) free_structure(&set->all[k]);
    free(set->all);
    free_owned(&set->faces.owned);
    swi_name_table_free(&set->names);
    free(set->is_taken);
}

/* The cell upstream of the inner face that is nearest to a place. */
static swe_status find_face(const swe_mesh *mesh, double x, double y, size_t *cell) {
    const channel *c = swi_as_channel(mesh);
    if (!c)
        return FAIL(SWE_UNSUPPORTED, "it needs a line in 2D, since only a channel has chainages");
    TRY(swe_mesh_locate(mesh, x, y, cell));
    const reach *r = &c->reaches[c->cells[*cell].reach];
    if (r->count < 2) return FAIL(SWE_INVALID, "reach '%s' has only one cell", r->name);
    if (*cell > r->first && (x < centre_of(&c->cells[*cell]) || *cell == r->first + r->count - 1))
        --*cell;
    return SWE_OK;
}

static swe_status place_in_channel(structure_set *set, const swe_mesh *mesh,
                                   const structure_plan *plan, structure *s) {
    swe_status status = find_face(mesh, plan->x, plan->y, &s->cell);
    if (status != SWE_OK)
        return FAIL(status, "structure '%s': %s", plan->name, swe_error_message());
    if (s->type == &swi_levee)
        return FAIL(SWE_UNSUPPORTED,
                    "structure '%s': a levee needs a line in 2D; across a channel, use a weir",
                    plan->name);
    if (!set->is_taken) MAKE_ARRAY(set->is_taken, mesh->cell_count);
    for (size_t k = 0; set->is_taken[s->cell] && k < set->count; k++)
        if (set->all[k].cell == s->cell)
            return FAIL(SWE_INVALID,
                        "the structures '%s' and '%s' fall on the same face; use finer cells, or "
                        "one law for both",
                        set->all[k].name, plan->name);
    return SWE_OK;
}

/* Water goes from the first point to the last, so each part must start where the last one ended. */
static swe_status check_one_run(const structure_plan *plan) {
    const double *line = plan->line, *end = line + plan->line_count, joined = 0.01;
    bool is_whole = !isnan(line[0]) && !isnan(end[-1]);
    for (const double *p = line + 2; is_whole && p < end; p += 2)
        if (isnan(*p)) is_whole = fabs(p[2] - p[-2]) + fabs(p[3] - p[-1]) <= joined;
    if (is_whole) return SWE_OK;
    return FAIL(SWE_INVALID,
                "structure '%s': the parts of its line do not follow one another, so its inlet and "
                "outlet are in doubt; merge them, or make a structure of each",
                plan->name);
}

static swe_status place_on_line(const swe_mesh *mesh, const structure_plan *plan, structure *s) {
    const double *line = plan->line;
    size_t site = s->type->site;
    if (dimensions_of(mesh) == 1)
        return FAIL(SWE_UNSUPPORTED, "structure '%s': in a channel it needs a chainage, not a line",
                    plan->name);
    if (plan->law) TRY(swi_find_name("site", plan->type, swi_name_in_array, swi_site_names, &site));
    for (size_t k = 2; k + 1 < plan->line_count; k += 2) {
        const double dx = line[k] - line[k - 2], dy = line[k + 1] - line[k - 1];
        if (!isnan(dx + dy)) s->length += sqrt(dx * dx + dy * dy);
    }
    bool is_valid = plan->line_count % 2 == 0 && s->length > 0 && s->length < INFINITY;
    for (size_t k = 0; is_valid && k < plan->line_count; k++)
        is_valid = isfinite(line[k]) || (isnan(line[k]) && isnan(line[k ^ 1]));
    if (!is_valid)
        return FAIL(SWE_INVALID,
                    "structure '%s': its line needs two or more distinct, finite points",
                    plan->name);
    if (site == BETWEEN_ENDS) TRY(check_one_run(plan));
    s->site = (structure_site)site;
    s->line_count = plan->line_count;
    return SWE_OK;
}

/* Sweeps then need to look only at the settings of a structure that varies. */
static void note_change(structure_set *set, structure *s) {
    s->varies = false;
    for (size_t n = 0; n < MOST_SETTINGS; n++) s->varies |= s->settings[n].count > 1;
    swi_structure_settings(s, (moment){s->time, s->time}, s->now);
    set->revision++;
}

swe_status swi_structures_add(structure_set *set, const swe_mesh *mesh,
                              const structure_plan *plan) {
    const char *name = plan->name;
    size_t index = 0;
    if (!plan->law) TRY(swi_find_name("structure type", plan->type, type_name, NULL, &index));
    structure added = {.type = plan->law ? &hosts_own : types[index],
                       .law = plan->law,
                       .data = plan->data,
                       .started = NAN};
    if (!name || !name[0]) return FAIL(SWE_INVALID, "the name of the structure is null or empty");
    if (swi_name_table_has(&set->names, name))
        return FAIL(SWE_INVALID, "the structure '%s' exists already", name);
    TRY(plan->line ? place_on_line(mesh, plan, &added) : place_in_channel(set, mesh, plan, &added));
    SCOPED double *line =
        plan->line ? swi_duplicate(plan->line, plan->line_count, sizeof *line) : NULL;
    if (plan->line && !line) return SWE_NO_MEMORY;
    RESERVE(set->all, set->capacity, set->count + 1);
    TRY(swi_name_table_add(&set->names, name));
    added.name = set->names.names[set->count];
    added.line = take_over(&line);
    note_change(set, &added);
    set->all[set->count++] = added;
    set->list_revision++;
    if (!added.line) set->is_taken[added.cell] = true;
    return SWE_OK;
}

swe_status swi_structures_find(const structure_set *set, const char *name, structure **found) {
    size_t index = 0;
    TRY(swi_name_table_find(&set->names, "structure", name, &index));
    *found = &set->all[index];
    return SWE_OK;
}

swe_status swi_structure_find_setting(const structure *s, const char *name, size_t *index) {
    swe_status status = swi_find_name("setting", name, setting_name, s->type, index);
    return status == SWE_OK ? SWE_OK
                            : FAIL(status, "structure '%s': %s", s->name, swe_error_message());
}

static swe_status check_choice(const char *name, const setting_rule *rule, const double *values,
                               size_t count) {
    if (count > 1)
        return FAIL(SWE_INVALID, "structure '%s': its %s cannot follow a series", name, rule->name);
    for (size_t choice = 0; choice < rule->choices; choice++)
        if (values[0] == (double)choice) return SWE_OK;
    return FAIL(SWE_INVALID, "structure '%s': its %s is a whole number from 0 to %zu, not %g", name,
                rule->name, rule->choices - 1, values[0]);
}

swe_status swi_structures_set(structure_set *set, const char *name, const char *setting,
                              const double *times, const double *values, size_t count) {
    structure *s = NULL;
    size_t index = 0;
    TRY(swi_structures_find(set, name, &s));
    TRY(swi_structure_find_setting(s, setting, &index));
    const setting_rule *rule = &s->type->settings[index];
    for (size_t k = 0; values && k < count; k++)
        if (isless(values[k], rule->least))
            return FAIL(SWE_INVALID, "structure '%s': its %s is negative (%g)", name, setting,
                        values[k]);
    if (rule->choices && values && count > 0) TRY(check_choice(name, rule, values, count));
    TRY(swi_series_set(&s->settings[index], "structure", name, times, values, count, 1));
    if (index == 0) free_pointer_at(&s->crests);
    note_change(set, s);
    return SWE_OK;
}

swe_status swi_structures_set_profile(structure_set *set, const char *name, const double *crests,
                                      size_t count) {
    structure *s = NULL;
    size_t index = 0;
    TRY(swi_structures_find(set, name, &s));
    TRY(swi_structure_find_setting(s, "crest", &index));
    if (!s->line || 2 * count != s->line_count)
        return FAIL(SWE_INVALID, "structure '%s' has %zu points, but was given %zu crests", name,
                    s->line_count / 2, count);
    for (size_t k = 0; k < count; k++)
        if (!isnan(s->line[2 * k]) && !isfinite(crests[k]))
            return FAIL(SWE_INVALID, "structure '%s': its crest at (%.10g, %.10g) is %g", name,
                        s->line[2 * k], s->line[2 * k + 1], crests[k]);
    double *copy = swi_duplicate(crests, count, sizeof *crests);
    if (!copy) return SWE_NO_MEMORY;
    free(s->crests);
    s->crests = copy;
    swi_series_free(&s->settings[index]);
    note_change(set, s);
    return SWE_OK;
}

swe_status swi_structures_remove(structure_set *set, const char *name) {
    structure *s = NULL;
    TRY(swi_structures_find(set, name, &s));
    const size_t index = (size_t)(s - set->all);
    if (!s->line) set->is_taken[s->cell] = false;
    free_structure(s);
    memmove(s, s + 1, (--set->count - index) * sizeof *s);
    swi_name_table_remove(&set->names, index);
    set->revision++;
    set->list_revision++;
    return SWE_OK;
}
