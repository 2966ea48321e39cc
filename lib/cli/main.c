/* swe-run: the reference host. It runs a case file and writes the results. */
#include "checkpoints.h"
#include "formats.h"
#include "netcdf.h"
#include "options.h"
#include "outputs.h"
#include "progress.h"
#include "records.h"
#include "report.h"
#include "structures.h"
#include "takeover.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SUCCESS = 0, RUN_FAILED = 1, BAD_INPUT = 2 };

typedef struct {
    swe_stepper *stepper;
    double end;
    results_folder out;
    earlier_tables earlier;
    frame_plan frames;
    record_log records;
    structure_log structures;
    checkpoint_plan checkpoints;
    progress_meter meter;
    watch guard;
    bool was_stopped; /* on request, with a checkpoint */
    bool has_failed;  /* in a step */
} job;

static void list_methods(void) {
    for (size_t k = 0; swe_catalogue_kind(k); k++) {
        const char *kind = swe_catalogue_kind(k);
        for (size_t m = 0; swe_catalogue_name(kind, m); m++)
            printf("%-15s %-18s %s\n", kind, swe_catalogue_name(kind, m),
                   swe_catalogue_summary(kind, m));
    }
    const char *type = NULL, *setting = NULL;
    for (size_t k = 0; (type = swe_structure_type_name(k)); k++) {
        printf("%-15s %-18s", "structure", type);
        for (size_t n = 0; (setting = swe_structure_setting_name(type, n)); n++)
            printf("%s %s", n > 0 ? "," : "", setting);
        printf("\n");
    }
}

/* Stops the search for a steady flow on request. There is nothing to save yet. */
static void watch_search(void *guard, swe_progress *progress) {
    keep_watch(guard);
    progress->status = ((watch *)guard)->must_stop ? SWE_CANCELLED : SWE_OK;
}

static bool build_case(const options *chosen, swe_case *settings, job *run) {
    if (!succeeded(swe_case_set_formats(settings, the_formats()))) return false;
    for (size_t k = 0; k < chosen->override_count; k++)
        if (!succeeded(
                swe_case_set(settings, chosen->overrides[k].key, chosen->overrides[k].value)))
            return false;
    /* The checkpoint's water takes the place of any steady flow. */
    if (chosen->checkpoint && !succeeded(swe_case_set(settings, "initial.steady", "no")))
        return false;
    run->guard = start_watch(run->out.path);
    if (!succeeded(swe_case_set_progress(settings, watch_search, &run->guard)) ||
        !succeeded(swe_team_build_case(the_team(), settings, &run->stepper)) ||
        !succeeded(swe_stepper_set_option(run->stepper, "record_flows", 1)) ||
        !succeeded(swe_stepper_prepare(run->stepper)) ||
        !succeeded(swe_case_get_number(settings, "run.end", &run->end)))
        return false;
    if (!check_record_rows(run->stepper, run->end)) return false;
    if (!plan_frames(settings, time_of(run->stepper), run->end, &run->frames)) return false;
    if (chosen->checkpoint && !resume_from(chosen->checkpoint, run->stepper, run->end))
        return false;
    if (chosen->checkpoint) skip_frames(&run->frames, time_of(run->stepper));
    return plan_checkpoints(settings, time_of(run->stepper), &run->checkpoints);
}

/* The earlier results go only once the case is known to be good. */
static bool claim_folder(const options *chosen, const swe_case *settings, job *run) {
    const run_outline outline = {settings, chosen->checkpoint, time_of(run->stepper),
                                 run->end, &run->frames,       mesh_of(run->stepper)};
    if (!plan_outputs(settings, run->stepper, &run->out)) return false;
    catch_interruptions();
    if (!all_did(!is_leader() || take_folder(&run->out, &outline, &run->earlier))) return false;
    if (chosen->checkpoint && !run->earlier.is_known &&
        run->out.run & (WANTS_NETCDF | HAS_GAUGES | HAS_FLOWS | HAS_STRUCTURES))
        complain("warning: the tables of the run that wrote %s are neither beside it nor in %s, so "
                 "the new ones lack their rows%s",
                 chosen->checkpoint, run->out.path,
                 run->out.run & WANTS_NETCDF ? ", and " NETCDF " its water" : "");
    return start_netcdf(&run->frames, run->stepper, &run->out, &run->earlier.netcdf);
}

static bool set_up(const options *chosen, job *run) {
    swe_case *settings = NULL;
    const bool ready = succeeded(swe_case_read(chosen->case_path, &settings)) &&
                       build_case(chosen, settings, run) && claim_folder(chosen, settings, run);
    swe_case_release(settings);
    return ready;
}

/* A checkpoint lacks the tables' rows, so they must reach the disk first. */
static bool save(job *run) {
    return all_did(sync_record_log(&run->records) && sync_table(&run->structures.out)) &&
           write_checkpoint(&run->checkpoints, run->stepper, &run->out);
}

/* Whether the run goes on. */
static bool after_step(job *run) {
    const double time = time_of(run->stepper);
    const bool is_time = !all_did(!keep_watch(&run->guard));
    const bool stops = is_time && time < run->end && !all_did(!run->guard.must_stop);
    const bool saves = stops || checkpoint_is_due(&run->checkpoints, time, run->end);
    const bool writes_files = saves || frame_is_due(&run->frames, time);
    const bool flushes = is_time || writes_files;
    if (writes_files) clear_progress(&run->meter);
    const bool written = log_structures(&run->structures, run->stepper) &&
                         log_records(&run->records, run->stepper, flushes) &&
                         (!flushes || all_did(flush_table(&run->structures.out))) &&
                         write_due_frames(&run->frames, run->stepper, &run->out) &&
                         (!saves || save(run));
    run->was_stopped = stops && written;
    if (written) show_progress(&run->meter, time);
    return written && !stops;
}

/* It steps by itself, since a progress callback would shorten adaptive steps. */
static bool advance(const options *chosen, job *run) {
    run->guard = start_watch(run->out.path);
    if (!start_record_log(&run->records, run->stepper, &run->out, &run->earlier) ||
        !start_structure_log(&run->structures, run->stepper, &run->out, &run->earlier.structures) ||
        !write_due_frames(&run->frames, run->stepper, &run->out))
        return false;
    run->meter = start_progress(time_of(run->stepper), run->end, chosen->quiet || !is_leader());
    swe_status status = SWE_OK;
    while (status == SWE_OK && time_of(run->stepper) < run->end) {
        status = swe_stepper_step(run->stepper, run->end);
        if (status == SWE_OK && !after_step(run)) status = SWE_CANCELLED;
    }
    clear_progress(&run->meter);
    run->has_failed = status != SWE_OK && status != SWE_CANCELLED;
    return status != SWE_CANCELLED && succeeded(status); /* after_step() has said why */
}

/* Maps need the terrain's files, which may have changed. The run must not be lost with them. */
static void save_for_maps(job *run) {
    if (write_checkpoint(&run->checkpoints, run->stepper, &run->out))
        complain("the run is saved at t = %g s; mend that, and add --resume %s to write the rest",
                 time_of(run->stepper), in_folder(run->out.path, CHECKPOINT).text);
}

static int run_and_write(const options *chosen, job *run) {
    const bool finished = advance(chosen, run);
    const double reached = time_of(run->stepper);
    if (run->was_stopped)
        complain("stopped at t = %g s; to go on, add --resume %s", reached,
                 in_folder(run->out.path, CHECKPOINT).text);
    bool written = end_structure_log(&run->structures, &run->out);
    written &= end_record_log(&run->records, run->stepper, &run->out);
    written &= write_frame_index(&run->frames, &run->out);
    written &= write_results(run->stepper, &run->out);
    written &= end_netcdf(&run->frames, run->stepper, &run->out);
    warn_of_overtopping(run->stepper);
    const bool may_go_on = !run->was_stopped && !run->has_failed;
    if (may_go_on && swi_view_has_pixels(mesh_of(run->stepper)) && !all_did(written))
        save_for_maps(run);
    if (!written || run->was_stopped) return RUN_FAILED;
    if (!finished) {
        complain("the run failed; its last good state, at t = %g s, is in %s", reached,
                 run->out.path);
        return RUN_FAILED;
    }
    if (!all_did(!is_leader() || note_event(&run->out.list, "finished", reached, 0)))
        return RUN_FAILED;
    if (!chosen->quiet) print_summary(run->stepper, &run->out);
    return SUCCESS;
}

static int run_case(const options *chosen) {
    const case_name name = name_of_case(chosen->case_path);
    const case_name title = title_of_case(chosen->case_path);
    job run = {.out = {chosen->folder ? chosen->folder : name.text, .title = title.text}};
    const int outcome = set_up(chosen, &run)  ? run_and_write(chosen, &run)
                        : run.guard.must_stop ? RUN_FAILED
                                              : BAD_INPUT;
    release_manifest(&run.out.list);
    free(run.out.prj);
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
