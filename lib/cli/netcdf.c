#include "netcdf.h"

#include "formats.h"
#include "report.h"

/* Whether the end needs a time of its own: not if this run's last frame is within rounding of it.
 */
static bool needs_end_time(const frame_plan *plan) {
    return plan->count == plan->skipped ||
           plan->end - time_of_frame(plan, plan->count - 1) > SLACK * plan->every;
}

bool write_netcdf_frame(const swe_stepper *stepper, const results_folder *out, double time) {
    return !(out->run & WANTS_NETCDF) ||
           succeeded(swe_netcdf_write_water(the_formats(), in_folder(out->path, NETCDF).text,
                                            stepper, time));
}

/* The manifest has the file as being written until the run ends. */
bool start_netcdf(const frame_plan *plan, const swe_stepper *stepper, results_folder *out,
                  const path *earlier) {
    if (!(out->run & WANTS_NETCDF)) return true;
    const double now = time_of(stepper);
    const bool repeats_frame =
        plan->skipped > 0 && time_of_frame(plan, plan->skipped - 1) == now && now < plan->end;
    SCOPED double *times = allocate(plan->count + 1, sizeof *times);
    if (!times || !all_did(begin_file(out, NETCDF))) return false;
    size_t count = 0;
    for (size_t k = plan->skipped - repeats_frame; k < plan->count; k++)
        times[count++] = time_of_frame(plan, k);
    if (needs_end_time(plan)) times[count++] = plan->end;
    const path place = in_folder(out->path, NETCDF);
    if (!*earlier->text) {
        if (!succeeded(swe_netcdf_create(the_formats(), place.text, stepper, times, count)))
            return false;
    } else if (!succeeded(swe_netcdf_continue(the_formats(), place.text, earlier->text, stepper,
                                              times, count)))
        return complain("to go on without the water in %s, move that file", earlier->text);
    return !repeats_frame || write_netcdf_frame(stepper, out, now);
}

bool end_netcdf(const frame_plan *plan, const swe_stepper *stepper, results_folder *out) {
    if (!(out->run & WANTS_NETCDF)) return true;
    const path place = in_folder(out->path, NETCDF);
    const double now = time_of(stepper);
    const bool is_cut = now < plan->end;
    if (is_cut &&
        !succeeded(swe_netcdf_continue(the_formats(), place.text, place.text, stepper, &now, 1)))
        return false;
    if ((is_cut || needs_end_time(plan)) && !write_netcdf_frame(stepper, out, now)) return false;
    return succeeded(swe_netcdf_write_peaks(the_formats(), place.text, stepper)) &&
           all_did(end_file(out, NETCDF));
}
