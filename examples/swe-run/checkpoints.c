#include "checkpoints.h"

#include "report.h"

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

path checkpoint_in(const char *folder) { return in_folder(folder, "checkpoint.swe"); }

bool write_checkpoint(checkpoint_plan *plan, swe_stepper *stepper, const char *folder) {
    plan->last = swe_state_time(swe_stepper_state(stepper));
    return succeeded(swe_stepper_save(stepper, checkpoint_in(folder).text));
}

bool resume_from(const char *file, swe_stepper *stepper, double end) {
    if (!succeeded(swe_stepper_resume(stepper, file))) return false;
    const double now = swe_state_time(swe_stepper_state(stepper));
    return now <= end || complain("%s is of t = %g s, which is after run.end = %g", file, now, end);
}
