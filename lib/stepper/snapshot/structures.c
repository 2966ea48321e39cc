/* The structures in a snapshot's set-up. */
#include "mesh/channel.h"
#include "stepper/snapshot/setup.h"

static void put_list(archive *a, const double *numbers, size_t count) {
    swi_put_word(a, count);
    swi_put_numbers(a, numbers, count);
}

void swi_put_structure(archive *a, const swe_mesh *mesh, const structure *s) {
    swi_put_text(a, s->name);
    swi_put_text(a, s->law ? "" : s->type->name);
    if (s->line) {
        put_list(a, s->line, s->line_count);
        put_list(a, s->crests, s->crests ? s->line_count / 2 : 0);
    } else {
        const channel_cell *upstream = &swi_as_channel(mesh)->cells[s->cell];
        swi_put_numbers(a, (double[]){upstream->face_x[DOWNSTREAM], (double)upstream->reach}, 2);
    }
    for (size_t k = 0; k < MOST_SETTINGS; k++) {
        if (s->settings[k].count == 0) continue;
        swi_put_text(a, s->type->settings[k].name);
        put_series(a, &s->settings[k]);
    }
    swi_put_text(a, "");
}

static swe_status copy_law(const snapshot_job *job, const char *name, const double *place) {
    if (!job->donor) return belongs_to_host("law of structure", name);
    const structure *s = &job->donor->model.structures.all[job->stepper->model.structures.count];
    if (s->line)
        return swe_stepper_add_structure_law_line(job->stepper, name, s->law, s->data,
                                                  swi_site_names[s->site], s->line, s->line_count);
    return swe_stepper_add_structure_law(job->stepper, name, s->law, s->data, place[0], place[1]);
}

static void take_in_channel(archive *a, const snapshot_job *job, const char *name,
                            const char *type) {
    double place[2];
    swi_take_numbers(a, place, 2);
    if (*type) REPLAY(a, swe_stepper_add_structure(job->stepper, name, type, place[0], place[1]));
    else ATTEMPT(a, copy_law(job, name, place));
}

static void take_on_line(archive *a, const snapshot_job *job, const char *name, const char *type) {
    size_t count = 0;
    const double *line = take_columns(a, 1, &count);
    if (*type) REPLAY(a, swe_stepper_add_structure_line(job->stepper, name, type, line, count));
    else ATTEMPT(a, copy_law(job, name, line));
    const double *crests = take_columns(a, 1, &count);
    if (count > 0) REPLAY(a, swe_stepper_set_crest_profile(job->stepper, name, crests, count));
}

void swi_take_structure(archive *a, const snapshot_job *job, const char *name) {
    swe_stepper *stepper = job->stepper;
    const char *type = swi_take_text(a);
    if (swi_as_channel(job->mesh)) take_in_channel(a, job, name, type);
    else take_on_line(a, job, name, type);
    for (const char *setting; *(setting = swi_take_text(a));) {
        const char *kept = swe_stepper_structure_name(stepper, stepper->model.structures.count - 1);
        const series s = take_series(a);
        REPLAY(a, swe_stepper_set_structure_series(stepper, kept, setting, s.x, s.y, s.count));
    }
}
