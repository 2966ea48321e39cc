#include "checkpoints.h"

#include "core/archive.h"
#include "core/cpu.h"
#include "formats/write/fields.h"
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

/* Reads the start of one of the first sections, by docs/snapshots.md. */
static void look_into(const char *snapshot, const char *section, section_body take, void *found) {
    static const char *const sections[] = {"mesh", "scheme", "setup", "water"};
    archive a = {.pass = CHECKING};
    if (swi_open_any_size(snapshot, &a.stream, &a.end) != SWE_OK) return;
    swi_skip(&a, 3 * (uint64_t)WORD);
    for (size_t k = 0; strcmp(sections[k], section) != 0; k++)
        swi_pass_section(&a, sections[k], NULL, NULL);
    swi_pass_section(&a, section, take, found);
    close_file_at(&a.stream);
    swi_archive_free(&a);
}

static void take_time(archive *a, void *time) { *(double *)time = swi_take_number(a); }

double time_of_snapshot(const char *snapshot) {
    double time = NAN;
    look_into(snapshot, "water", take_time, &time);
    return time;
}

static void take_peak_flow(archive *a, void *is_kept) {
    for (const char *option; *(option = swi_take_text(a));)
        if (swi_take_number(a) != 0 && strcmp(option, "peak_flow") == 0) *(bool *)is_kept = true;
}

/* If the checkpoint lacks these peaks, they would cover only the rest of the run. */
static bool drop_partial_peaks(const char *file, swe_stepper *stepper) {
    bool is_whole = !swi_keeps_peak_flow(stepper) || !is_leader();
    if (!is_whole) look_into(file, "setup", take_peak_flow, &is_whole);
    if (all_did(is_whole)) return true;
    complain("warning: the run that wrote %s kept no peak speed, hazard or time of the peak, so "
             "the results lack them",
             file);
    return succeeded(swe_stepper_set_option(stepper, "peak_flow", 0));
}

bool resume_from(const char *file, swe_stepper *stepper, double end) {
    if (!succeeded(swe_stepper_resume(stepper, file)) || !drop_partial_peaks(file, stepper))
        return false;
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
