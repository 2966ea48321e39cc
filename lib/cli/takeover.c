#include "takeover.h"

#include "formats/read/text.h"
#include "manifest.h"
#include "report.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *path;
    file_identity identity;
} input_file;

typedef struct {
    results_folder *out;
    const run_outline *run;
    LIST_OF(input_file) inputs;
    fingerprint resumed;   /* of the checkpoint that is resumed, or zero */
    bool is_same_run;      /* that checkpoint is one of this folder's run */
    bool keeps_checkpoint; /* the folder's is that very one */
} takeover;

static swe_status add_input(takeover *job, const char *name) {
    input_file input = {.path = name};
    if (name && identify(name, &input.identity)) APPEND(job->inputs, input);
    return SWE_OK;
}

static swe_status find_inputs(takeover *job) {
    const char *input = "";
    for (size_t k = 0; input; k++) {
        TRY(swe_case_input_path(job->run->settings, k, &input));
        TRY(add_input(job, input));
    }
    return add_input(job, job->run->checkpoint);
}

static bool spares_inputs(const takeover *job, const char *name, const char *fate) {
    const path place = in_folder(job->out->path, name);
    file_identity identity;
    if (!identify(place.text, &identity)) return true;
    for (size_t k = 0; k < job->inputs.count; k++) {
        const input_file *input = &job->inputs.items[k];
        if (is_same_file(input->identity, identity))
            return complain("%s is an input of this run, and would be %s %s; give another --out, "
                            "or move the input",
                            input->path, fate, place.text);
    }
    return true;
}

/* The library leaves a .prj alone if it has the right text. */
static bool has_crs(const takeover *job, const char *name) {
    SCOPED char *text = NULL;
    return swi_text_load(in_folder(job->out->path, name).text, &text) == SWE_OK &&
           strcmp(text, job->out->prj) == 0;
}

/* A provider must be able to go back and forth in its file. */
static bool has_room(const takeover *job, const output *file, const char *name) {
    const path place = in_folder(job->out->path, name);
    const file_kind kind = swi_file_facts(place.text).kind;
    const bool must_seek = file->form == GEOTIFF || file->form == NETCDF_FILE;
    if (kind != FOLDER && (kind != PIPE_OR_DEVICE || !must_seek)) return true;
    return complain("cannot write %s: it is %s; move it, or give another --out", place.text,
                    kind == FOLDER ? "a folder" : "not an ordinary file");
}

static bool may_write(const takeover *job, const output *file, const char *stamp) {
    const file_name name = name_of_output(file, stamp);
    if (file->form == SNAPSHOT && job->keeps_checkpoint) return true;
    if (!spares_inputs(job, name.text, "replaced by the result")) return false;
    if (!has_room(job, file, name.text)) return false;
    if (!is_foreign(job->out, name.text)) return true;
    return (file->form == GRID_PRJ && has_crs(job, name.text)) ||
           refuse_foreign(job->out, name.text);
}

static bool may_write_all(const takeover *job) {
    const frame_plan *frames = job->run->frames;
    const output *file = NULL;
    for (size_t k = 0; (file = output_at(k)); k++) {
        if (!is_wanted(file, job->out->run)) continue;
        if (!file->is_timed && !may_write(job, file, "")) return false;
        for (size_t frame = frames->written; file->is_timed && frame < frames->count; frame++)
            if (!may_write(job, file, stamp_of_frame(frames, frame).text)) return false;
    }
    return true;
}

/* NAME.1.part, which a run left when it was killed as it wrote NAME. A provider's draft has NAME's
 * extension after that. */
static bool is_left_draft(const manifest *list, const char *name) {
    const char *part = strstr(name, ".part"), *number = part;
    if (!part) return false;
    while (number > name && strchr("0123456789", number[-1])) number--;
    if (number == part || number == name || number[-1] != '.') return false;
    file_name target;
    (void)snprintf(target.text, sizeof target.text, "%.*s", (int)(number - 1 - name), name);
    const listed_file *listed = find_listed(list, target.text);
    const char *rest = part + strlen(".part");
    return listed && !listed->hash && !list->is_empty &&
           (!*rest || strcmp(rest, strrchr(target.text, '.')) == 0);
}

static bool is_kept(const takeover *job, const char *name) {
    double time = 0;
    const output *file = output_named(name, &time);
    if (file->form == SNAPSHOT) return job->keeps_checkpoint;
    if (!job->is_same_run) return false;
    if (file->is_timed) return time <= job->run->now || is_skipped_frame(job->run->frames, time);
    return file->form == NETCDF_FILE || file->form == GAUGE_TABLE || file->form == FLOW_TABLE ||
           file->form == STRUCTURE_TABLE;
}

static bool is_stale(const takeover *job, const char *name) {
    manifest *list = &job->out->list;
    if (!output_named(name, NULL)) return is_left_draft(list, name);
    return !is_kept(job, name) && is_own_file(list, name);
}

static bool may_remove(void *job, const char *name) {
    return !is_stale(job, name) || spares_inputs(job, name, "removed as the earlier result");
}

static bool remove_if_stale(void *context, const char *name) {
    const takeover *job = context;
    const path place = in_folder(job->out->path, name);
    return !is_stale(job, name) || remove(place.text) == 0 || errno == ENOENT ||
           complain("cannot remove the earlier result %s: %s", place.text, strerror(errno));
}

/* A run that did not finish needs its checkpoint. So does one that this run would make longer. */
static bool spares_checkpoint(const takeover *job) {
    manifest *list = &job->out->list;
    if (job->is_same_run || job->keeps_checkpoint || !is_own_file(list, CHECKPOINT)) return true;
    const bool is_finished = !isnan(list->finished_at);
    if (is_finished && (job->run->checkpoint || job->run->end <= list->finished_at)) return true;
    const path place = in_folder(job->out->path, CHECKPOINT);
    return complain(
        "%s has the checkpoint of an earlier run that %s; to go on from it, add --resume "
        "%s. To start afresh, delete that file or give another --out",
        job->out->path, is_finished ? "ended before run.end" : "did not finish", place.text);
}

static bool is_folders_checkpoint(const char *folder, fingerprint hash) {
    const path place = in_folder(folder, CHECKPOINT);
    return hash && kind_of_entry(place.text) == PLAIN_FILE && fingerprint_of(place.text) == hash;
}

static bool is_run_of(manifest *list, fingerprint checkpoint) {
    return has_checkpoint(list, checkpoint) ||
           (is_folders_checkpoint(list->folder, checkpoint) && is_own_file(list, CHECKPOINT));
}

static void find_tables(manifest *list, earlier_tables *earlier) {
    earlier->is_known = true;
    if (is_own_file(list, NETCDF)) earlier->netcdf = in_folder(list->folder, NETCDF);
    if (is_own_file(list, GAUGES)) earlier->gauges = in_folder(list->folder, GAUGES);
    if (is_own_file(list, FLOWS)) earlier->flows = in_folder(list->folder, FLOWS);
    if (is_own_file(list, STRUCTURES)) earlier->structures = in_folder(list->folder, STRUCTURES);
}

/* They are in this folder, or else beside the checkpoint. Reading this folder's list a second time
 * would give up its lock. */
static bool find_earlier_tables(const takeover *job, earlier_tables *earlier) {
    if (job->is_same_run) find_tables(&job->out->list, earlier);
    if (job->is_same_run || !job->run->checkpoint) return true;
    const path beside = folder_of(job->run->checkpoint);
    file_identity there, here;
    if (!identify(beside.text, &there) || !identify(job->out->path, &here) ||
        is_same_file(here, there))
        return true;
    SCOPED_BY(release_manifest) manifest list = {0};
    if (!read_manifest(&list, beside.text) || !list_results_by_form(&list)) return false;
    if (is_run_of(&list, job->resumed)) find_tables(&list, earlier);
    return true;
}

/* What is listed only in memory goes on the disk before any of it is removed. */
static bool write_list_down(const takeover *job) {
    manifest *list = &job->out->list;
    const bool is_in_memory = list->is_empty;
    for (size_t k = 0; is_in_memory && k < list->files.count; k++)
        if (!note_written(list, list->names.names[k])) return false;
    return true;
}

static bool start_list(const takeover *job) {
    manifest *list = &job->out->list;
    if (!(job->is_same_run ? note_event(list, "resumed", job->run->now, 0) : clear_manifest(list)))
        return false;
    if (job->keeps_checkpoint && !note_written(list, CHECKPOINT)) return false;
    return !job->resumed || note_event(list, "checkpoint", job->run->now, job->resumed);
}

static bool check_and_clear(takeover *job, earlier_tables *earlier) {
    results_folder *out = job->out;
    job->resumed = job->run->checkpoint ? fingerprint_of(job->run->checkpoint) : 0;
    job->keeps_checkpoint = is_folders_checkpoint(out->path, job->resumed);
    job->is_same_run = is_run_of(&out->list, job->resumed);
    if (!find_earlier_tables(job, earlier)) return false;
    if (*earlier->gauges.text && !may_write(job, output_named(GAUGES, NULL), "")) return false;
    if (*earlier->flows.text && !may_write(job, output_named(FLOWS, NULL), "")) return false;
    if (*earlier->structures.text && !may_write(job, output_named(STRUCTURES, NULL), ""))
        return false;
    return may_write_all(job) && visit_folder(out->path, may_remove, job) &&
           spares_checkpoint(job) && try_formats(out, job->run->mesh) && write_list_down(job) &&
           visit_folder(out->path, remove_if_stale, job) && start_list(job);
}

bool take_folder(results_folder *out, const run_outline *run, earlier_tables *earlier) {
    takeover job = {.out = out, .run = run};
    const bool taken = prepare_folder(out->path) && hold_manifest(&out->list, out->path) &&
                       list_results_by_form(&out->list) && did_alone(find_inputs(&job)) &&
                       check_and_clear(&job, earlier);
    free(job.inputs.items);
    return taken;
}
