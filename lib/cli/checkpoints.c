#include "checkpoints.h"

#include "report.h"
#include "samples.h"
#include "team.h"

#include <math.h>

bool plan_checkpoints(const swe_case *settings, double now, checkpoint_plan *plan) {
    *plan = (checkpoint_plan){.last = now};
    return !swe_case_get(settings, "output.checkpoint_every") ||
           succeeded(swe_case_get_number(settings, "output.checkpoint_every", &plan->every));
}

bool checkpoint_is_due(const checkpoint_plan *plan, double time, double end) {
    return plan->every > 0 &&
           (time == end || floor(time / plan->every) > floor(plan->last / plan->every));
}

static bool note_saved(results_folder *out, double time) {
    return !is_leader() ||
           note_checkpoint(&out->list, time, find_listed(&out->list, CHECKPOINT)->hash);
}

bool write_checkpoint(checkpoint_plan *plan, swe_stepper *stepper, results_folder *out) {
    plan->last = time_of(stepper);
    if (!all_did(begin_file(out, CHECKPOINT))) return false;
    const bool saved = succeeded(swe_stepper_save(stepper, in_folder(out->path, CHECKPOINT).text));
    return all_did(end_file(out, CHECKPOINT) && saved && note_saved(out, plan->last));
}

bool resume_from(const char *file, swe_stepper *stepper, double end) {
    if (!succeeded(swe_stepper_resume(stepper, file))) return false;
    const double now = time_of(stepper);
    return now <= end || complain("%s is of t = %g s, which is after run.end = %g", file, now, end);
}
