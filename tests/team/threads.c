#include "threads.h"

#include "support/model.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_barrier_t barrier;
    int ranks;
    const swe_exchange *posted[MOST_RANKS];
    const swe_reduction *reductions[MOST_RANKS];
} meeting_place;

typedef struct {
    meeting_place *place;
    int rank;
    pthread_t thread;
    swe_team *team;
    team_work work;
    void *context;
    swe_status status;
    char message[1024];
} member;

static void exchange(void *data, swe_exchange *messages) {
    const member *self = data;
    meeting_place *place = self->place;
    pthread_mutex_lock(&place->lock);
    if (messages->to >= 0) place->posted[self->rank] = messages;
    pthread_cond_broadcast(&place->changed);
    if (messages->from >= 0) {
        const swe_exchange **other = &place->posted[messages->from];
        while (!*other || (*other)->to != self->rank)
            pthread_cond_wait(&place->changed, &place->lock);
        if ((*other)->count != messages->count) abort();
        memcpy(messages->received, (*other)->sent, messages->count);
        *other = NULL;
        pthread_cond_broadcast(&place->changed);
    }
    while (place->posted[self->rank]) pthread_cond_wait(&place->changed, &place->lock);
    pthread_mutex_unlock(&place->lock);
    messages->status = SWE_OK;
}

static void reduce(void *data, swe_reduction *reduction) {
    const member *self = data;
    meeting_place *place = self->place;
    place->reductions[self->rank] = reduction;
    pthread_barrier_wait(&place->barrier);
    for (int round = 0; self->rank == 0 && round < 2; round++)
        for (int rank = 1; rank < place->ranks; rank++) {
            const swe_reduction *other = place->reductions[rank];
            if (other->count != reduction->count) abort();
            for (size_t k = 0; k < other->count; k++)
                if (other->words[k] > reduction->words[k]) reduction->words[k] = other->words[k];
                else other->words[k] = reduction->words[k];
        }
    pthread_barrier_wait(&place->barrier);
    reduction->status = SWE_OK;
}

static void *take_part(void *argument) {
    member *self = argument;
    self->status =
        swe_team_agree(self->team, self->work(self->team, self->rank, self->context), NULL);
    (void)snprintf(self->message, sizeof self->message, "%s",
                   self->status == SWE_OK ? "" : swe_error_message());
    return NULL;
}

swe_status run_team(int ranks, team_work work, void *context) {
    meeting_place place = {
        .lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER, .ranks = ranks};
    pthread_barrier_init(&place.barrier, NULL, (unsigned)ranks);
    member members[MOST_RANKS] = {0};
    for (int k = 0; k < ranks; k++) {
        members[k] = (member){&place, k, .work = work, .context = context};
        const swe_team_hooks hooks = {sizeof hooks, k, ranks, ranks, exchange, reduce, NULL};
        OK(swe_team_create(&hooks, &members[k], &members[k].team));
    }
    for (int k = 0; k < ranks; k++)
        ck_assert_int_eq(pthread_create(&members[k].thread, NULL, take_part, &members[k]), 0);
    for (int k = 0; k < ranks; k++) pthread_join(members[k].thread, NULL);
    pthread_barrier_destroy(&place.barrier);
    for (int k = 0; k < ranks; k++) {
        swe_team_release(members[k].team);
        ck_assert_int_eq(members[k].status, members[0].status);
        ck_assert_str_eq(members[k].message, members[0].message);
    }
    return swe_team_agree(NULL, members[0].status, members[0].message);
}

static double valley(double x, double y) {
    const bool is_hole = noise(x, y) < 0.02 || (x > 28 && y > 44 && y < 52);
    return is_hole ? -9999 : 0.01 * (40 - x) + 0.3 * hills(x, y);
}

static double patchy(double x, double y) { return 0.02 + 0.03 * noise(y, x); }

static void write_grid(const char *path, surface value) {
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    (void)fputs("ncols 40\nnrows 60\nxllcorner 1000.1\nyllcorner 2000.3\ncellsize 1.1\n", file);
    for (int cell = 0; cell < 40 * 60; cell++) {
        const int column = cell % 40, row = 59 - cell / 40;
        (void)fprintf(file, "%.4f%c", value(column + 0.5, row + 0.5), column == 39 ? '\n' : ' ');
    }
    ck_assert_int_eq(fclose(file), 0);
}

const char *write_valley(const char *settings) {
    write_grid("bed.asc", valley);
    write_grid("roughness.asc", patchy);
    write_text("gauges.csv", "name,x,y\nsouth,1010,2002\nmiddle,1020,2033\nnorth,1005,2065\n");
    write_text("rating.csv", "level,discharge\n-1,0\n0.5,5\n3,200\n");
    char text[2000];
    (void)snprintf(text, sizeof text,
                   "[output]\ngauges = gauges.csv\n"
                   "[region mound]\ncircle = 1015 2031 7\nlevel = 2\n"
                   "[flow ring]\nline = 1003 2001, 1045 2020, 1012 2068, 1003 2001\n"
                   "[flow short]\nline = 1010 2030, 1020 2031\n"
                   "[mesh]\nraster = bed.asc\n%s",
                   settings);
    return write_text("valley.ini", text);
}

typedef struct {
    char text[64];
} file_name;

static file_name named(const char *prefix, const char *name) {
    file_name path;
    (void)snprintf(path.text, sizeof path.text, "%s%s", prefix, name);
    return path;
}

static swe_status write_all(const swe_stepper *s, const char *prefix) {
    const swe_state *state = swe_stepper_state(s);
    const size_t count = swe_mesh_cell_count(swe_state_mesh(state));
    double arrival[40 * 60];
    swe_status status = swe_stepper_get_field(s, "arrival", arrival, count);
    if (status == SWE_OK)
        status = swe_field_write(named(prefix, "arrival.asc").text, swe_state_mesh(state), arrival,
                                 count);
    if (status == SWE_OK) status = swe_stepper_write_summary(s, named(prefix, "summary.json").text);
    if (status == SWE_OK) status = swe_stepper_write_cells(s, named(prefix, "final.csv").text);
    if (status == SWE_OK) status = swe_stepper_write_gauges(s, named(prefix, "records.csv").text);
    if (status == SWE_OK) status = swe_stepper_write_flows(s, named(prefix, "flows.csv").text);
    if (status == SWE_OK)
        status = swe_stepper_write_vtk(s, swe_state_time(state), named(prefix, "final.vtu").text);
    if (status != SWE_OK || !strchr(prefix, 'p')) return status; /* pictures are slow */
    status = swe_stepper_write_hydrographs(s, named(prefix, "records.png").text, NULL);
    return status == SWE_OK ? swe_stepper_write_picture(s, named(prefix, "map.png").text, NULL)
                            : status;
}

swe_status run_case(swe_team *team, const char *path, const char *prefix) {
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    double end = 0;
    swe_status status = swe_case_read(path, &settings);
    if (status == SWE_OK) status = swe_case_get_number(settings, "run.end", &end);
    if (status == SWE_OK) status = swe_team_build_case(team, settings, &stepper);
    if (status == SWE_OK) status = swe_stepper_advance(stepper, end);
    if (status == SWE_OK) status = write_all(stepper, prefix);
    swe_stepper_release(stepper);
    swe_case_release(settings);
    return status;
}
