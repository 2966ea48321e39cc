#include "frames.h"

#include "folder.h"
#include "report.h"
#include "samples.h"
#include "team.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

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

typedef struct {
    char text[LONGEST_STAMP + 1];
} time_stamp;

typedef struct {
    char text[LONGEST_FILE_NAME + 1];
} file_name;

static time_stamp stamp_of(const frame_plan *plan, double time) {
    time_stamp stamp;
    (void)snprintf(stamp.text, sizeof stamp.text, "_%0*.*f", plan->width, plan->decimals, time);
    return stamp;
}

static file_name vtk_name(const frame_plan *plan, double time) {
    file_name name;
    (void)snprintf(name.text, sizeof name.text, "water%s.vtu", stamp_of(plan, time).text);
    return name;
}

static bool write_frame(const frame_plan *plan, const swe_stepper *stepper, const char *folder,
                        double time) {
    const time_stamp stamp = stamp_of(plan, time);
    if (mesh_is(stepper, "channel")) return write_profile(stepper, time, folder, stamp.text);
    if (mesh_is(stepper, "raster") && !write_grids(stepper, time, folder, stamp.text)) return false;
    return succeeded(
        swe_stepper_write_vtk(stepper, time, in_folder(folder, vtk_name(plan, time).text).text));
}

static double time_of_frame(const frame_plan *plan, size_t index) {
    double time = (plan->first + (double)index) * plan->every;
    return fmin(fmax(time, plan->start), plan->end);
}

bool frame_is_due(const frame_plan *plan, double time) {
    return plan->written < plan->count && time_of_frame(plan, plan->written) <= time;
}

void skip_frames(frame_plan *plan, double time) {
    while (frame_is_due(plan, time)) plan->written++;
    plan->skipped = plan->written;
}

bool write_due_frames(frame_plan *plan, const swe_stepper *stepper, const char *folder) {
    const swe_state *state = swe_stepper_state(stepper);
    for (; frame_is_due(plan, swe_state_time(state)); plan->written++)
        if (!write_frame(plan, stepper, folder, time_of_frame(plan, plan->written))) return false;
    return true;
}

/* An earlier run may have had another folder, or an earlier end and so shorter names. */
static bool find_earlier(frame_plan plan, const char *folder, double time, file_name *name) {
    for (; plan.width > 0; plan.width--) {
        *name = vtk_name(&plan, time);
        if (access(in_folder(folder, name->text).text, F_OK) == 0) return true;
    }
    return false;
}

bool write_frame_index(const frame_plan *plan, const swe_stepper *stepper, const char *folder) {
    if (plan->written == 0 || mesh_is(stepper, "channel")) return true;
    file_name *names = allocate(plan->written, sizeof *names);
    const char **files = (const char **)allocate(plan->written, sizeof *files);
    double *times = allocate(plan->written, sizeof *times);
    bool done = names && files && times;
    size_t listed = 0;
    for (size_t k = 0; done && k < plan->written; k++) {
        times[listed] = time_of_frame(plan, k);
        names[listed] = vtk_name(plan, times[listed]);
        files[listed] = names[listed].text;
        listed += k >= plan->skipped || find_earlier(*plan, folder, times[listed], &names[listed]);
    }
    done = done && succeeded(is_leader() ? swe_vtk_series_write(in_folder(folder, "water.pvd").text,
                                                                files, times, listed)
                                         : SWE_OK);
    free(names);
    free((void *)files);
    free(times);
    return done;
}
