/* The volumes are the integrator's own, from its entries. The discharge at a time is the mean over
 * the explicit step that holds it, since nothing shorter is resolved. An implicit or adaptive step
 * may be far longer, and there it runs from one end's value to the other's. */
#include "records/flows.h"

/* Their places among a record's values. MASS is left at zero, since a course treats it as a depth.
 */
enum { DISCHARGE = MASS + 1, VOLUME };

/* As many as the shortest local steps that are planned. */
enum { SLICES = 128 };

static const flow_model *model_of(const flow_set *set) { return set->driver->model; }

static const boundary *boundary_of(const flow_set *set, const flow_record *f) {
    return f->is_line ? NULL : &model_of(set)->boundaries.all[f->index];
}

static bool lets_water_out(const boundary *b) { return b->type != WALL && b->type != PERIODIC; }

/* A boundary that is shut goes on with its record. */
static bool is_recorded(const flow_set *set, const flow_record *f) {
    return f->log.count > 0 || f->is_line || lets_water_out(boundary_of(set, f));
}

static flow_record *flow_named(const flow_set *set, const char *name) {
    const size_t index = swi_name_table_place(&set->names, name);
    return index < set->all.count ? &set->all.items[index] : NULL;
}

void swi_flows_free(flow_set *set) {
    for (size_t k = 0; k < set->all.count; k++) free(set->all.items[k].log.records);
    free(set->all.items);
    free(set->slices.items);
    swi_name_table_free(&set->names);
    *set = (flow_set){set->driver, set->book, set->gauges, .is_asked_for = set->is_asked_for};
}

bool swi_flow_has_records(const flow_set *set, const char *name) {
    const flow_record *f = flow_named(set, name);
    return f && f->log.count > 0;
}

const char *swi_flow_name(const void *flows, size_t index) {
    const flow_set *set = flows;
    const flow_model *model = model_of(set);
    if (index < model->lines.all.count) return model->lines.names.names[index];
    index -= model->lines.all.count;
    for (size_t k = 0; k < model->boundaries.count; k++) {
        const boundary *b = &model->boundaries.all[k];
        const char *title = set->book->titles.names[b->account];
        if ((lets_water_out(b) || swi_flow_has_records(set, title)) && index-- == 0) return title;
    }
    return NULL;
}

static swe_status add_flow(flow_set *set, const char *name, flow_record added) {
    RESERVE(set->all.items, set->all.capacity, set->all.count + 1);
    TRY(swi_name_table_add(&set->names, name));
    added.log.name = set->names.names[set->all.count];
    set->all.items[set->all.count++] = added;
    set->line_count += added.is_line;
    return SWE_OK;
}

/* A line's place is a mean of its points, with weights that tell its direction. */
static flow_record record_of_line(const line_set *lines, size_t index) {
    const flow_line *line = &lines->all.items[index];
    flow_record made = {.is_line = true, .index = index};
    for (size_t k = 0; k < line->count; k++)
        if (!isnan(line->points[k]))
            made.log.place[k % 2] += line->points[k] * (double)(k + 1) / (double)line->count;
    return made;
}

swe_status swi_flows_prepare(flow_set *set) {
    const line_set *lines = &model_of(set)->lines;
    const boundary_set *sides = &model_of(set)->boundaries;
    for (size_t k = set->line_count; k < lines->all.count; k++)
        TRY(add_flow(set, lines->names.names[k], record_of_line(lines, k)));
    for (size_t k = set->all.count - set->line_count; k < sides->count; k++)
        TRY(add_flow(set, set->book->titles.names[sides->all[k].account],
                     (flow_record){.index = k}));
    for (size_t k = 0; k < set->all.count; k++)
        if (set->all.items[k].log.deferred.count > 0)
            TRY(swi_timeline_store_deferred(&set->all.items[k].log));
    return SWE_OK;
}

bool swi_flows_are_starting(const flow_set *set) {
    for (size_t k = 0; k < set->all.count; k++)
        if (set->all.items[k].log.count == 0 && is_recorded(set, &set->all.items[k])) return true;
    return false;
}

static double flow_in_last_sweep(const flow_set *set, const flow_record *f) {
    const boundary *b = boundary_of(set, f);
    if (!b) return model_of(set)->lines.flow[f->index];
    double entering = 0;
    for (size_t k = 0; lets_water_out(b) && k < b->face_count; k++)
        entering -= model_of(set)->boundaries.faces.flow[b->faces[k]];
    return entering;
}

static double volume_in(const flow_set *set, const flow_record *f, const entry *entries) {
    const entry passed = entries[f->is_line ? model_of(set)->lines.first_entry + f->index
                                            : boundary_of(set, f)->account];
    return passed.in - passed.out;
}

void swi_flows_take_sample(flow_set *set) {
    for (size_t k = 0; k < set->all.count; k++) {
        flow_record *f = &set->all.items[k];
        if (f->log.count > 0) continue;
        const account *own = f->is_line ? NULL : &set->book->accounts[boundary_of(set, f)->account];
        f->volume = (running_sum){own ? sum_value(own->in) - sum_value(own->out) : 0, 0};
        f->discharge = flow_in_last_sweep(set, f);
    }
    set->sampled_revision = set->driver->state->revision;
    set->sampled_time = set->driver->state->time;
    set->is_sampled = true;
}

swe_status swi_flows_reserve(flow_set *set, double start, double end) {
    if (set->all.count == 0) return SWE_OK;
    const record_schedule when = set->gauges->when;
    const size_t due = swi_records_due(start, end, when.every);
    for (flow_record *f = set->all.items; f < set->all.items + set->all.count; f++)
        if ((due > 0 || f->log.count == 0) && is_recorded(set, f))
            TRY(swi_timeline_reserve(&f->log, when, due));
    const size_t slices = when.is_traced && due > 0 ? SLICES * set->all.count : 0;
    if (slices > 0) RESERVE(set->slices.items, set->slices.capacity, slices);
    set->slices.count = slices;
    return SWE_OK;
}

void swi_flows_forget_traces(flow_set *set) {
    for (size_t k = 0; k < set->slices.count; k++) set->slices.items[k] = 0;
}

void swi_flows_trace(flow_set *set, double from, double to, const entry *passed) {
    const size_t first = (size_t)clamp(from * SLICES + 1e-3, 0, SLICES - 1),
                 count = (size_t)clamp((to - from) * SLICES + 0.5, 1, (double)(SLICES - first));
    for (size_t k = 0; k < set->slices.count / SLICES; k++) {
        const double each = volume_in(set, &set->all.items[k], passed) / (double)count;
        for (size_t n = 0; each != 0 && n < count; n++)
            set->slices.items[SLICES * k + first + n] += each;
    }
}

static cell_fields values_of(double discharge, double volume) {
    return (cell_fields){.of = {[DISCHARGE] = discharge, [VOLUME] = volume}};
}

/* A given discharge is linear in a step. It keeps that shape, scaled to what really passed at the
 * time `known_at`. */
static void follow_series(const series *given, double known_at, cell_course *step) {
    const double passed = step->after.of[DISCHARGE],
                 asked = swi_series_at(given, (moment){known_at, step->start}),
                 share = asked == 0 ? 1 : clamp(passed / asked, 0, 1);
    step->before.of[DISCHARGE] =
        passed + share * (swi_series_at(given, (moment){step->start, step->start}) - asked);
    step->after.of[DISCHARGE] =
        passed + share * (swi_series_at(given, (moment){step->end, step->start}) - asked);
}

/* Each slice has its own mean. What no local step moved is spread over them all. */
static void trace_slices(flow_record *f, const double *slices, double every,
                         const cell_course *step) {
    const double dt = (step->end - step->start) / SLICES;
    double rest = step->after.of[VOLUME] - step->before.of[VOLUME];
    for (size_t n = 0; n < SLICES; n++) rest -= slices[n];
    cell_course part = {.end = step->start, .after = step->before};
    for (size_t n = 0; n < SLICES; n++) {
        const double passed = slices[n] + rest / SLICES;
        const bool is_last = n == SLICES - 1;
        part.start = part.end;
        part.end = is_last ? step->end : lesser(step->start + (double)(n + 1) * dt, step->end);
        part.before = values_of(passed / dt, part.after.of[VOLUME]);
        part.after = values_of(passed / dt,
                               is_last ? step->after.of[VOLUME] : part.before.of[VOLUME] + passed);
        if (every > 0 || is_last) swi_timeline_trace(&f->log, every, &part);
    }
}

/* `knows_end` if the last sweep was of the step's end. */
static void take_step(flow_set *set, flow_record *f, const interval *taken, bool knows_end,
                      bool is_due) {
    const double dt = taken->end - taken->start, before = sum_value(f->volume),
                 passed = volume_in(set, f, entries_of_step(set->driver)), last = f->discharge;
    if (f->log.count == 0)
        f->log.records[f->log.count++] = (timed_record){taken->start, values_of(last, before)};
    sum_add(&f->volume, passed);
    f->discharge = knows_end ? flow_in_last_sweep(set, f) : passed / dt;
    if (!is_due) return;

    cell_course step = {taken->start, taken->end,
                        values_of(knows_end ? last : f->discharge, before),
                        values_of(f->discharge, sum_value(f->volume)), .bend_count = 1};
    const boundary *b = boundary_of(set, f);
    const bool is_given = b && b->type == GIVEN_DISCHARGE && !b->callback;
    if (is_given) follow_series(&b->curve, knows_end ? step.end : step.start + dt / 2, &step);
    /* The integral of a linear discharge, but never so bent that the volume turns back. */
    const double bend = dt / 2 * (step.before.of[DISCHARGE] - step.after.of[DISCHARGE]);
    step.bends[0].of[VOLUME] = clamp(bend, -fabs(passed), fabs(passed));

    const double every = set->gauges->when.every;
    if (set->slices.count > 0 && !is_given)
        trace_slices(f, set->slices.items + SLICES * (f - set->all.items), every, &step);
    else swi_timeline_follow(&f->log, every, &step);
    commit_timeline(&f->log);
}

void swi_flows_commit(flow_set *set, const interval *step) {
    if (set->all.count == 0) return;
    const bool is_due = swi_records_due(step->start, step->end, set->gauges->when.every) > 0,
               knows_end =
                   uses_plain_rates(&set->driver->system) &&
                   fabs(model_of(set)->swept_at - step->end) <= 0.01 * (step->end - step->start);
    for (flow_record *f = set->all.items; f < set->all.items + set->all.count; f++)
        if (is_recorded(set, f)) take_step(set, f, step, knows_end, is_due);
}

void swi_flows_discard(flow_set *set, double before) {
    for (size_t k = 0; k < set->all.count; k++)
        swi_timeline_discard(&set->all.items[k].log, before);
}

/* A flow keeps one record, since one with none would take its volume from the ledger. */
void swi_flows_reset(flow_set *set) {
    for (size_t k = 0; k < set->all.count; k++) {
        flow_record *f = &set->all.items[k];
        if (f->log.count == 0) continue;
        f->volume = (running_sum){0};
        f->log.records[0] = (timed_record){set->driver->state->time, values_of(f->discharge, 0)};
        f->log.count = 1;
        f->log.deferred.count = 0;
    }
}

swe_status swi_flows_read(const flow_set *set, const char *name, const char *field, double *values,
                          size_t capacity, size_t *found) {
    static const char *const fields[] = {"time", [DISCHARGE] = "discharge", "volume", NULL};
    const flow_record *f = flow_named(set, name);
    size_t index = 0;
    if (!f || !is_recorded(set, f)) return swi_find_name("flow", name, swi_flow_name, set, &index);
    TRY(swi_find_name("field of a flow", field, swi_name_in_array, fields, &index));
    const timed_record now = {set->sampled_time, values_of(f->discharge, sum_value(f->volume))};
    *found = f->log.count > 0 ? length_of_timeline(&f->log) : 1;
    for (size_t k = 0; k < *found && k < capacity; k++) {
        const timed_record held = f->log.count > 0 ? swi_timeline_at(&f->log, k) : now;
        values[k] = index == 0 ? held.time : held.values.of[index];
    }
    return SWE_OK;
}

static const kept_values kept = {2, {DISCHARGE, VOLUME}};

static void keep_present(archive *a, flow_record *f) {
    swi_keep_numbers(a, &f->discharge, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &f->volume.sum, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &f->volume.lost, 1, FINITE_NUMBERS);
}

static bool take_flows(archive *a, flow_set *set) {
    for (size_t k = 0; is_storing(a) && k < set->all.count; k++) set->all.items[k].log.count = 0;
    if (a->version == 1) return set->line_count == 0;
    const bool has_as_many = swi_agrees(a, set->line_count);
    size_t place = 0, same = 0;
    for (const char *name; *(name = swi_take_text(a)); place++) {
        flow_record *f = flow_named(set, name);
        const bool goes_on = swi_timeline_take(a, f ? &f->log : NULL, kept) && f;
        keep_present(a, goes_on ? f : &(flow_record){0});
        same += goes_on && f->is_line && f->index == place;
    }
    return has_as_many && same == set->line_count;
}

bool swi_flows_keep(archive *a, flow_set *set) {
    if (is_reading(a)) return take_flows(a, set);
    swe_team *team = set->driver->mesh->team;
    swi_put_word(a, set->line_count);
    for (size_t k = 0; swi_flow_name(set, k); k++) {
        flow_record *f = flow_named(set, swi_flow_name(set, k));
        if (!f || (!f->is_line && f->log.count == 0)) continue;
        swi_put_text(a, f->log.name);
        swi_timeline_put(a, &f->log, kept, team, rank_in(team) == 0);
        keep_present(a, f->log.count > 0 ? f : &(flow_record){0});
    }
    swi_put_text(a, "");
    return true;
}
