#include "frames.h"

#include "folder.h"
#include "report.h"
#include "snapshot.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_FRAMES = 100000, MOST_DECIMALS = 20, LONGEST_STAMP = 200 };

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
        return complain("output.fields_every = %g asks for files at %g times; the most is %d",
                        plan->every, count, MOST_FRAMES);
    plan->count = (size_t)count;
    plan->decimals = decimals_of(plan->every);
    plan->width = snprintf(NULL, 0, "%.*f", plan->decimals, end);
    return true;
}

static bool write_frame(const frame_plan *plan, const swe_stepper *stepper, const char *folder,
                        double time) {
    char stamp[LONGEST_STAMP + 1];
    (void)snprintf(stamp, sizeof stamp, "_%0*.*f", plan->width, plan->decimals, time);
    if (mesh_is(stepper, "channel")) return write_profile(stepper, time, folder, stamp);
    return write_grids(stepper, time, folder, stamp);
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
    for (; frame_is_due(plan, swe_state_time(state)); plan->written++)
        if (!write_frame(plan, stepper, folder, next_time(plan))) return false;
    return true;
}
