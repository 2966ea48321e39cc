#include "checkpoints.h"

#include "core/cpu.h"
#include "report.h"

#include <math.h>
#include <sys/stat.h>

bool plan_checkpoints(const swe_case *settings, double now, checkpoint_plan *plan) {
    *plan = (checkpoint_plan){.last = now};
    return !swe_case_get(settings, "output.checkpoint_every") ||
           succeeded(swe_case_get_number(settings, "output.checkpoint_every", &plan->every));
}

bool checkpoint_is_due(const checkpoint_plan *plan, double time, double end) {
    return plan->every > 0 &&
           (time == end || floor(time / plan->every) > floor(plan->last / plan->every));
}

bool write_checkpoint(checkpoint_plan *plan, swe_stepper *stepper, results_folder *out) {
    plan->last = time_of(stepper);
    if (!all_did(begin_file(out, CHECKPOINT))) return false;
    const bool saved = succeeded(swe_stepper_save(stepper, in_folder(out->path, CHECKPOINT).text));
    return all_did(end_file(out, CHECKPOINT) && saved &&
                   (!is_leader() || note_event(&out->list, "checkpoint", plan->last,
                                               find_listed(&out->list, CHECKPOINT)->hash)));
}

bool resume_from(const char *file, swe_stepper *stepper, double end) {
    if (!succeeded(swe_stepper_resume(stepper, file))) return false;
    const double now = time_of(stepper);
    return now <= end || complain("%s is of t = %g s, which is after run.end = %g", file, now, end);
}

#define INTERVAL 0.25 /* s */

static time_t change_of(const path *file) {
    struct stat about;
    return stat(file->text, &about) == 0 ? about.st_mtime : 0;
}

watch start_watch(const char *folder) {
    watch guard = {.stop_file = in_folder(folder, "stop"), .looked = swi_wall_time()};
    guard.touched = change_of(&guard.stop_file);
    return guard;
}

bool keep_watch(watch *guard) {
    const double now = swi_wall_time();
    guard->must_stop = is_interrupted();
    if (!guard->must_stop && now - guard->looked < INTERVAL) return false;
    guard->looked = now;
    const time_t changed = change_of(&guard->stop_file);
    guard->must_stop |= changed != 0 && changed != guard->touched;
    return true;
}
