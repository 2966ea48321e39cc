#include "frames.h"

#include "folder.h"
#include "report.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_FRAMES = 100000, MOST_DECIMALS = 20 };

/* Lets 3 × 0.1 count as 0.3. */
#define SLACK 1e-9

static int decimals_of(double interval) {
    int decimals = 0;
    for (; decimals < MOST_DECIMALS; decimals++) {
        double shifted = interval * pow(10, decimals);
        if (fabs(shifted - round(shifted)) < 1e-6 * shifted) break;
    }
    return decimals;
}

bool plan_frames(const swe_case *settings, double start, double end, frame_plan *plan) {
    *plan = (frame_plan){.start = start, .end = end};
    if (!swe_case_get(settings, "output.fields_every")) return true;
    if (!succeeded(swe_case_get_number(settings, "output.fields_every", &plan->every)))
        return false;
    plan->first = ceil(start / plan->every - SLACK);
    double count = floor(end / plan->every + SLACK) - plan->first + 1;
    if (!(count <= MOST_FRAMES))
        return complain("output.fields_every = %g asks for grids at %g times; the most is %d",
                        plan->every, count, MOST_FRAMES);
    plan->count = (size_t)count;
    plan->decimals = decimals_of(plan->every);
    plan->width = snprintf(NULL, 0, "%.*f", plan->decimals, end);
    return true;
}

static swe_status write_frame(const frame_plan *plan, const swe_stepper *stepper,
                              const char *folder, double time, double *values) {
    static const char *const fields[] = {"depth", "level", "speed"};
    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(stepper));
    size_t count = swe_mesh_cell_count(mesh);
    swe_status status = SWE_OK;
    for (size_t k = 0; status == SWE_OK && k < sizeof fields / sizeof fields[0]; k++) {
        char name[LONGEST_FILE_NAME + 1];
        (void)snprintf(name, sizeof name, "%s_%0*.*f.asc", fields[k], plan->width, plan->decimals,
                       time);
        status = swe_stepper_sample(stepper, time, fields[k], values, count);
        if (status == SWE_OK)
            status = swe_field_write(in_folder(folder, name).text, mesh, values, count);
    }
    return status;
}

static double next_time(const frame_plan *plan) {
    double time = (plan->first + (double)plan->written) * plan->every;
    return fmin(fmax(time, plan->start), plan->end);
}

bool frame_is_due(const frame_plan *plan, double time) {
    return plan->written < plan->count && next_time(plan) <= time;
}

bool write_due_frames(frame_plan *plan, const swe_stepper *stepper, const char *folder) {
    const swe_state *state = swe_stepper_state(stepper);
    for (; frame_is_due(plan, swe_state_time(state)); plan->written++) {
        double *values = allocate(swe_mesh_cell_count(swe_state_mesh(state)), sizeof *values);
        if (!values) return false;
        swe_status status = write_frame(plan, stepper, folder, next_time(plan), values);
        free(values);
        if (!succeeded(status)) return false;
    }
    return true;
}
