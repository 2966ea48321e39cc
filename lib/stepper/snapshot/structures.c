/* The structures in a snapshot's set-up. */
#include "mesh/channel.h"
#include "stepper/snapshot/setup.h"

void swi_put_structure(archive *a, const swe_mesh *mesh, const structure *s) {
    const channel_cell *upstream = &swi_as_channel(mesh)->cells[s->cell];
    swi_put_text(a, s->name);
    swi_put_text(a, s->law ? "" : s->type->name);
    swi_put_numbers(a, (double[]){upstream->face_x[DOWNSTREAM], (double)upstream->reach}, 2);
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
    return swe_stepper_add_structure_law(job->stepper, name, s->law, s->data, place[0], place[1]);
}

void swi_take_structure(archive *a, const snapshot_job *job, const char *name) {
    swe_stepper *stepper = job->stepper;
    const char *type = swi_take_text(a);
    double place[2];
    swi_take_numbers(a, place, 2);
    if (*type) REPLAY(a, swe_stepper_add_structure(stepper, name, type, place[0], place[1]));
    else ATTEMPT(a, copy_law(job, name, place));
    for (const char *setting; *(setting = swi_take_text(a));) {
        const char *kept = swe_stepper_structure_name(stepper, stepper->model.structures.count - 1);
        const series s = take_series(a);
        REPLAY(a, swe_stepper_set_structure_series(stepper, kept, setting, s.x, s.y, s.count));
    }
}
