#include "flume.h"

/* The dam is in the middle, where the bed is 0.305 m below the flume's head, so the reservoir just
 * reaches that. */
const double *record_flume(method by, size_t cells, const double *stations, size_t count) {
    swe_mesh *mesh = NULL;
    must(swe_mesh_create_channel((double[]){0, 122}, (double[]){0, -0.61}, (double[]){1.22, 1.22},
                                 NULL, 2, NULL, cells, &mesh));
    by.roughness = 0.009;
    const run r = start_run(mesh, by);
    double *level = new_array(cells), *records = new_array(count * FLUME_SECONDS);
    for (size_t k = 0; k < cells; k++) level[k] = r.x[k] < 61 ? 0 : -1;
    must(swe_state_set(r.state, "level", level, cells));
    must(swe_stepper_set_boundary(r.stepper, "downstream", "open", NULL, 0));
    for (size_t t = 0; t < FLUME_SECONDS; t++) {
        must(swe_stepper_advance(r.stepper, (double)t + 1));
        const double *depth = sample_field(&r, "depth", stations, count);
        for (size_t s = 0; s < count; s++) records[s * FLUME_SECONDS + t] = depth[s];
    }
    return records;
}

void draw_flume(const char *const *titles, size_t count, const char *label, const double *records) {
    double times[FLUME_SECONDS];
    for (int t = 0; t < FLUME_SECONDS; t++) times[t] = t + 1;
    for (size_t s = 0; s < count; s++)
        draw_curve((chart){titles[s], "Time (s)", "Depth (m)", 0, 0}, label, times,
                   records + s * FLUME_SECONDS, FLUME_SECONDS);
}
