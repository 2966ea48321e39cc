#include "frames.h"

#include "netcdf.h"
#include "report.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_FRAMES = 100000, MOST_DECIMALS = 20 };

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

double time_of_frame(const frame_plan *plan, size_t index) {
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

time_stamp stamp_of_frame(const frame_plan *plan, size_t index) {
    time_stamp stamp;
    (void)snprintf(stamp.text, sizeof stamp.text, "_%0*.*f", plan->width, plan->decimals,
                   time_of_frame(plan, index));
    return stamp;
}

bool is_skipped_frame(const frame_plan *plan, double time) {
    return plan->skipped > 0 &&
           time <= strtod(stamp_of_frame(plan, plan->skipped - 1).text + 1, NULL);
}

static bool write_frame(const frame_plan *plan, const swe_stepper *stepper, results_folder *out) {
    const time_stamp stamp = stamp_of_frame(plan, plan->written);
    const double time = time_of_frame(plan, plan->written);
    const output *file = NULL;
    for (size_t k = 0; (file = output_at(k)); k++)
        if (file->is_timed && !write_output(out, file, stepper, time, stamp.text)) return false;
    return write_netcdf_frame(stepper, out, time);
}

/* The index is rewritten each time the frames have grown by 1/64, so its cost stays linear. */
bool write_due_frames(frame_plan *plan, const swe_stepper *stepper, results_folder *out) {
    for (; frame_is_due(plan, time_of(stepper)); plan->written++)
        if (!write_frame(plan, stepper, out)) return false;
    return plan->written <= plan->indexed + plan->indexed / 64 || write_frame_index(plan, out);
}

/* The run that is resumed may have had another folder, or an earlier end and so shorter names. */
static bool find_vtk_frame(frame_plan plan, size_t index, results_folder *out, file_name *name) {
    for (; plan.width > 0; plan.width--) {
        (void)snprintf(name->text, sizeof name->text, "water%s.vtu",
                       stamp_of_frame(&plan, index).text);
        if (index >= plan.skipped || is_own_file(&out->list, name->text)) return true;
    }
    return false;
}

#define INDEX "water.pvd"

static bool write_index(const frame_plan *plan, results_folder *out) {
    SCOPED file_name *names = swi_allocate(plan->written, sizeof *names);
    SCOPED const char **files = swi_allocate(plan->written, sizeof *files);
    SCOPED double *times = swi_allocate(plan->written, sizeof *times);
    if (!names || !files || !times) return did_alone(SWE_NO_MEMORY);
    if (!begin_file(out, INDEX)) return false;
    size_t listed = 0;
    for (size_t k = 0; k < plan->written; k++) {
        times[listed] = time_of_frame(plan, k);
        files[listed] = names[listed].text;
        listed += find_vtk_frame(*plan, k, out, &names[listed]);
    }
    return did_alone(
               swe_vtk_series_write(in_folder(out->path, INDEX).text, files, times, listed)) &&
           end_file(out, INDEX);
}

bool write_frame_index(frame_plan *plan, results_folder *out) {
    const bool is_due =
        plan->written > plan->indexed && is_wanted(output_named(INDEX, NULL), out->run);
    plan->indexed = plan->written;
    return !is_due || all_did(!is_leader() || write_index(plan, out));
}
