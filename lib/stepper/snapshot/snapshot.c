/* Saving, loading, resuming and cloning: the order of the sections, and where their bytes lie. */
#include "core/file.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "stepper/snapshot/sections.h"

#include <swe/snapshot.h>

/* The start date must agree: a new forecast's series would count from its own first row. */
static void keep_water(archive *a, void *context) {
    swe_stepper *stepper = context;
    swi_keep_water(a, &stepper->driver);
    const double saved = swi_pass_number(a, stepper->start_date),
                 shift = stepper->start_date - saved;
    if (fabs(shift) > 0)
        ATTEMPT(a, FAIL(SWE_INVALID,
                        "the case's time zero is %.10g s %s than the snapshot's; give the first "
                        "run's date as 'start' under [run]",
                        fabs(shift), shift > 0 ? "later" : "earlier"));
    if (!is_storing(a)) return;
    if (!isnan(saved)) stepper->start_date = saved;
    stepper->last_step = (interval){.start = stepper->state->time, .end = stepper->state->time};
}

static void keep_ledger(archive *a, void *context) {
    snapshot_job *job = context;
    job->has_same_accounts = swi_ledger_keep(a, &job->stepper->ledger, job->stepper->state);
}

static void keep_flows(archive *a, void *context) {
    snapshot_job *job = context;
    job->has_same_accounts &= swi_flows_keep(a, &job->stepper->flows);
}

static void keep_maxima(archive *a, void *context) {
    swe_stepper *stepper = context;
    swi_maxima_keep(a, &stepper->maxima, stepper->driver.steps > 0);
}

static void keep_integrator(archive *a, void *context) {
    const snapshot_job *job = context;
    swi_keep_integrator(a, &job->stepper->driver, job->has_same_accounts);
}

/* Of a stepper that is prepared. */
static void pass_progress(archive *a, snapshot_job *job) {
    swe_stepper *stepper = job->stepper;
    end_lag(stepper->state);
    swi_pass_section(a, "water", keep_water, stepper);
    swi_pass_section(a, "ledger", keep_ledger, job);
    swi_pass_section(a, "maxima", keep_maxima, stepper);
    swi_pass_section(a, "gauges", swi_gauges_keep, &stepper->gauges);
    if (a->version == 1) keep_flows(a, job); /* which has no such section */
    else swi_pass_section(a, "flows", keep_flows, job);
    swi_pass_section(a, "edges", swi_model_keep, &stepper->model);
    if (a->version != 1) swi_pass_section(a, "forcing", swi_keep_forcing, stepper);
    swi_pass_section(a, "history", keep_integrator, job);
    swi_pass_section(a, "jacobian", swi_keep_jacobian, &stepper->driver);
    swi_pass_section(a, "pace", swi_keep_strategy, &stepper->driver);
}

static void write_sections(archive *a, void *job) {
    swi_pass_section(a, "mesh", swi_pass_signature, job);
    swi_pass_section(a, "scheme", swi_save_scheme, job);
    swi_pass_section(a, "setup", swi_save_setup, job);
    pass_progress(a, job);
}

/* Without a stepper, it makes one. Nothing of a given one changes until all has been checked. */
static swe_status read_sections(archive *a, uint64_t size, snapshot_job *job) {
    const bool is_new = !job->stepper;
    TRY(swi_envelope_check(a, size));
    swi_envelope_open(a, CHECKING, size);
    swi_pass_section(a, "mesh", swi_pass_signature, job);
    swi_pass_section(a, "scheme", is_new ? swi_load_scheme : NULL, job);
    swi_pass_section(a, "setup", is_new ? swi_load_setup : NULL, job);
    ATTEMPT(a, swe_stepper_prepare(job->stepper));
    TRY(a->status);
    const uint64_t progress_start = a->position;
    a->taken_count = 0;
    pass_progress(a, job);
    TRY(a->status);
    TRY(swi_team_reduce(job->mesh->team, SWE_OK));

    swi_envelope_open(a, LOADING, size);
    swi_skip(a, progress_start - a->position);
    pass_progress(a, job);
    return a->status;
}

static swe_status read_memory(const uint8_t *bytes, size_t count, snapshot_job *job) {
    SCOPED_BY(swi_archive_free) archive a = {.bytes = bytes};
    return read_sections(&a, count, job);
}

/* A length beyond size_t is asked for as SIZE_MAX, and so is refused. */
static uint8_t *allocate_snapshot(uint64_t length) {
    return swi_allocate(length < SIZE_MAX ? (size_t)length : SIZE_MAX, 1);
}

/* The file is read into memory first, so that no read can fail once loading has begun. A process
 * of a team reads the file itself, since it may have no room for the whole. */
static swe_status read_stream(archive *a, uint64_t size, snapshot_job *job) {
    if (job->mesh->team) return read_sections(a, size, job);
    TRY(swi_envelope_check_head(a, size));
    SCOPED uint8_t *bytes = allocate_snapshot(size);
    if (!bytes) return SWE_NO_MEMORY;
    swi_archive_rewind(a, CHECKING, size);
    swi_take_bytes(a, bytes, (size_t)size);
    ATTEMPT(a, read_memory(bytes, (size_t)size, job));
    return a->status;
}

static swe_status read_file(const char *path, snapshot_job *job) {
    SCOPED_FILE *file = NULL;
    uint64_t size = 0;
    TRY(swi_open_any_size(path, &file, &size));
    SCOPED_BY(swi_archive_free) archive a = {.stream = file};
    const swe_status status = read_stream(&a, size, job);
    return status == SWE_OK ? SWE_OK : FAIL(status, "%s: %s", path, swe_error_message());
}

static swe_status check_unshared(const swe_mesh *mesh, const char *what) {
    if (!mesh->team) return SWE_OK;
    return FAIL(SWE_UNSUPPORTED, "a raster that processes share has no %s; use a file", what);
}

/* Prepares the stepper, and finds the length of its snapshot. */
static swe_status measure(swe_stepper *stepper, snapshot_job *job, uint64_t *length) {
    TRY(swe_stepper_prepare(stepper));
    *job = (snapshot_job){.mesh = stepper->mesh, .stepper = stepper};
    return swi_envelope_measure(write_sections, job, length);
}

swe_status swe_stepper_save(swe_stepper *stepper, const char *path) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(path);
    snapshot_job job;
    uint64_t length = 0;
    output_file *file = NULL;
    TRY(measure(stepper, &job, &length));
    TRY(swi_output_open_for(stepper->mesh->team, path, &file));
    return swi_output_close(
        file, swi_envelope_write(swi_output_sink(file), length, write_sections, &job));
}

static void put_in_memory(void *place, const void *bytes, size_t count) {
    uint8_t **next = (uint8_t **)place;
    memcpy(*next, bytes, count);
    *next += count;
}

static swe_status write_memory(uint8_t *bytes, uint64_t length, snapshot_job *job) {
    return swi_envelope_write((byte_sink){put_in_memory, (void *)&bytes}, length, write_sections,
                              job);
}

swe_status swe_stepper_save_to_memory(swe_stepper *stepper, uint8_t *bytes, size_t capacity,
                                      size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(bytes);
    TRY(check_unshared(stepper->mesh, "snapshots in memory"));
    snapshot_job job;
    uint64_t length = 0;
    TRY(measure(stepper, &job, &length));
    if (capacity > 0 && capacity < length)
        return FAIL(SWE_INVALID, "the snapshot needs %llu bytes, and the capacity is %zu",
                    (unsigned long long)length, capacity);
    if (capacity > 0) TRY(write_memory(bytes, length, &job));
    *found = (size_t)length;
    return SWE_OK;
}

static swe_status hand_over(swe_status status, const snapshot_job *job, swe_stepper **stepper) {
    if (status == SWE_OK) *stepper = job->stepper;
    else swe_stepper_release(job->stepper);
    return status;
}

swe_status swe_stepper_load(const char *path, const swe_mesh *mesh, swe_stepper **stepper) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    REQUIRE(stepper);
    snapshot_job job = {.mesh = mesh};
    return hand_over(read_file(path, &job), &job, stepper);
}

swe_status swe_stepper_load_from_memory(const uint8_t *bytes, size_t count, const swe_mesh *mesh,
                                        swe_stepper **stepper) {
    STANDARD_FP_MODE;
    REQUIRE(bytes);
    REQUIRE(mesh);
    REQUIRE(stepper);
    TRY(check_unshared(mesh, "snapshots in memory"));
    snapshot_job job = {.mesh = mesh};
    return hand_over(read_memory(bytes, count, &job), &job, stepper);
}

swe_status swe_stepper_resume(swe_stepper *stepper, const char *path) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(path);
    return read_file(path, &(snapshot_job){.mesh = stepper->mesh, .stepper = stepper});
}

swe_status swe_stepper_resume_from_memory(swe_stepper *stepper, const uint8_t *bytes,
                                          size_t count) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(bytes);
    TRY(check_unshared(stepper->mesh, "snapshots in memory"));
    return read_memory(bytes, count, &(snapshot_job){.mesh = stepper->mesh, .stepper = stepper});
}

swe_status swe_stepper_clone(swe_stepper *stepper, swe_stepper **clone) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(clone);
    TRY(check_unshared(stepper->mesh, "clones"));
    snapshot_job saving, job = {.mesh = stepper->mesh, .donor = stepper};
    uint64_t length = 0;
    TRY(measure(stepper, &saving, &length));
    SCOPED uint8_t *bytes = allocate_snapshot(length);
    if (!bytes) return SWE_NO_MEMORY;
    TRY(write_memory(bytes, length, &saving));
    return hand_over(read_memory(bytes, (size_t)length, &job), &job, clone);
}
