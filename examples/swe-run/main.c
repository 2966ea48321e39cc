/* swe-run: the reference host. It runs a case file and writes the results, using only the public
 * API. */
#include "checkpoints.h"
#include "flows.h"
#include "folder.h"
#include "frames.h"
#include "naming.h"
#include "options.h"
#include "platform.h"
#include "progress.h"
#include "report.h"
#include "results.h"
#include "team.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SUCCESS = 0, RUN_FAILED = 1, BAD_INPUT = 2 };

typedef struct {
    swe_stepper *stepper;
    double end;
    const char *folder;
    frame_plan frames;
    flow_log flows;
    checkpoint_plan checkpoints;
    progress_meter meter;
    bool was_stopped; /* on request, with a checkpoint */
} job;

static double time_of(const job *run) { return swe_state_time(swe_stepper_state(run->stepper)); }

static void list_methods(void) {
    for (size_t k = 0; swe_catalogue_kind(k); k++) {
        const char *kind = swe_catalogue_kind(k);
        for (size_t m = 0; swe_catalogue_name(kind, m); m++)
            printf("%-15s %-18s %s\n", kind, swe_catalogue_name(kind, m),
                   swe_catalogue_summary(kind, m));
    }
}

static bool build_case(const options *chosen, swe_case *settings, job *run) {
    for (size_t k = 0; k < chosen->override_count; k++)
        if (!succeeded(
                swe_case_set(settings, chosen->overrides[k].key, chosen->overrides[k].value)))
            return false;
    /* The checkpoint's water takes the place of any steady flow. */
    if (chosen->checkpoint && !succeeded(swe_case_set(settings, "initial.steady", "no")))
        return false;
    if (!succeeded(swe_team_build_case(the_team(), settings, &run->stepper)) ||
        !succeeded(swe_stepper_prepare(run->stepper)) ||
        !succeeded(swe_case_get_number(settings, "run.end", &run->end)))
        return false;
    if (!plan_frames(settings, time_of(run), run->end, &run->frames)) return false;
    if (chosen->checkpoint && !resume_from(chosen->checkpoint, run->stepper, run->end))
        return false;
    if (chosen->checkpoint) skip_frames(&run->frames, time_of(run));
    return plan_checkpoints(settings, time_of(run), &run->checkpoints);
}

static bool load_case(const options *chosen, job *run) {
    swe_case *settings = NULL;
    bool loaded =
        succeeded(swe_case_read(chosen->case_path, &settings)) && build_case(chosen, settings, run);
    swe_case_release(settings);
    return loaded;
}

static void after_step(void *data, swe_progress *progress) {
    job *run = data;
    if (frame_is_due(&run->frames, progress->time)) clear_progress(&run->meter);
    bool written = log_flows(&run->flows, run->stepper) &&
                   write_due_frames(&run->frames, run->stepper, run->folder);
    const bool stops = written && progress->time < run->end && !all_did(!is_interrupted());
    if (stops || (written && checkpoint_is_due(&run->checkpoints, progress->time, run->end))) {
        clear_progress(&run->meter);
        written = flush_table(&run->flows.out) &&
                  write_checkpoint(&run->checkpoints, run->stepper, run->folder);
    }
    run->was_stopped = stops && written;
    if (written) show_progress(&run->meter, progress->time);
    progress->status = written && !stops ? SWE_OK : SWE_CANCELLED;
}

static bool advance(const options *chosen, job *run) {
    catch_interruptions();
    if (!start_flow_log(&run->flows, run->stepper, run->folder, chosen->checkpoint) ||
        !write_due_frames(&run->frames, run->stepper, run->folder) ||
        !succeeded(swe_stepper_set_progress(run->stepper, after_step, run)))
        return false;
    run->meter = start_progress(time_of(run), run->end, chosen->quiet || !is_leader());
    swe_status status = swe_stepper_advance(run->stepper, run->end);
    clear_progress(&run->meter);
    return status != SWE_CANCELLED && succeeded(status); /* after_step() has said why */
}

static int run_and_write(const options *chosen, job *run) {
    bool finished = advance(chosen, run);
    if (run->was_stopped)
        complain("stopped at t = %g s; to go on, add --resume %s", time_of(run),
                 checkpoint_in(run->folder).text);
    bool written = close_table(&run->flows.out);
    written &= write_frame_index(&run->frames, run->stepper, run->folder);
    written &= write_results(run->stepper, run->folder, title_of_case(chosen->case_path).text);
    warn_of_overtopping(run->stepper);
    if (!written || run->was_stopped) return RUN_FAILED;
    if (!finished) {
        complain("the run failed; its last good state, at t = %g s, is in %s", time_of(run),
                 run->folder);
        return RUN_FAILED;
    }
    if (!chosen->quiet) print_summary(run->stepper, run->folder);
    return SUCCESS;
}

static int run_case(const options *chosen) {
    case_name name = name_of_case(chosen->case_path);
    job run = {.folder = chosen->folder ? chosen->folder : name.text};
    bool ready = load_case(chosen, &run) && all_did(!is_leader() || prepare_folder(run.folder));
    int outcome = ready ? run_and_write(chosen, &run) : BAD_INPUT;
    swe_stepper_release(run.stepper);
    return outcome;
}

static int act(const options *chosen) {
    if (chosen->action != RUN_CASE && !is_leader()) return SUCCESS;
    switch (chosen->action) {
    case RUN_CASE: return run_case(chosen);
    case LIST_METHODS: list_methods(); break;
    case SHOW_HELP: print_help(); break;
    case SHOW_VERSION: printf("swe-run %s\n", swe_library_version()); break;
    }
    return SUCCESS;
}

int main(int argc, char **argv) {
    prepare_console();
    if (!join_team(&argc, &argv)) {
        leave_team();
        return RUN_FAILED;
    }
    options chosen;
    int outcome = parse_options(argc, argv, &chosen) ? act(&chosen) : BAD_INPUT;
    free(chosen.overrides);
    leave_team();
    if (fflush(stdout) == 0) return outcome;
    complain("cannot write to the standard output: %s", strerror(errno));
    return RUN_FAILED;
}
