/* The boundaries and the wind in a snapshot's set-up. */
#include "stepper/snapshot/setup.h"

void swi_put_placing(archive *a, const placing *call) {
    static const char *const kinds[] = {
        [BY_RANGE] = "part", [BY_LINE] = "line", [AS_REST] = "rest"};
    swi_put_text(a, kinds[call->kind]);
    swi_put_text(a, call->name);
    if (call->kind == BY_RANGE) swi_put_text(a, call->side);
    if (call->kind == BY_LINE) swi_put_word(a, call->count);
    swi_put_numbers(a, call->numbers, call->count);
}

static void put_stations(archive *a, const boundary *b) {
    const size_t count = b->stations.count, rows = b->curve.count;
    swi_put_word(a, count);
    swi_put_numbers(a, b->stations.places, 2 * count);
    swi_put_word(a, rows);
    swi_put_numbers(a, b->curve.x, rows);
    for (size_t k = 0; k < rows * count; k++)
        swi_put_number(a, b->stations.levels[k % count * rows + k / count]);
}

void swi_put_boundary(archive *a, const boundary *b) {
    swi_put_text(a, b->name);
    swi_put_text(a, swe_boundary_type_name(b->type));
    swi_put_text(a, b->callback                          ? "callback"
                    : b->stations.count > 0              ? "stations"
                    : has_trait(b->type, FOLLOWS_SERIES) ? "series"
                                                         : "values");
    if (b->callback) return;
    if (b->stations.count > 0) put_stations(a, b);
    else if (has_trait(b->type, FOLLOWS_SERIES)) put_series(a, &b->curve);
    else if (b->type == RATING) {
        swi_put_word(a, 2 * b->curve.count);
        for (size_t k = 0; k < b->curve.count; k++)
            swi_put_numbers(a, (double[]){b->curve.x[k], b->curve.y[k]}, 2);
    } else {
        swi_put_word(a, b->constant_count);
        swi_put_numbers(a, b->constants, b->constant_count);
    }
}

static void take_part(archive *a, swe_stepper *stepper, const char *name) {
    const char *whole = swi_take_text(a);
    double range[2];
    swi_take_numbers(a, range, 2);
    REPLAY(a, swe_stepper_add_boundary(stepper, name, whole, range[0], range[1]));
}

static void take_boundary_line(archive *a, swe_stepper *stepper, const char *name) {
    size_t count = 0;
    const double *line = take_columns(a, 1, &count);
    REPLAY(a, swe_stepper_add_boundary_line(stepper, name, line, count));
}

void swi_take_placing(archive *a, swe_stepper *stepper, const char *kind, const char *name) {
    if (strcmp(kind, "part") == 0) take_part(a, stepper, name);
    else if (strcmp(kind, "line") == 0) take_boundary_line(a, stepper, name);
    else {
        swi_expect(a, strcmp(kind, "rest") == 0);
        REPLAY(a, swe_stepper_add_boundary_rest(stepper, name));
    }
}

static swe_status copy_callback(const snapshot_job *job, const char *name, const char *type) {
    for (size_t k = 0; job->donor && k < job->donor->model.boundaries.count; k++) {
        const boundary *b = &job->donor->model.boundaries.all[k];
        if (strcmp(b->name, name) == 0)
            return swe_stepper_set_boundary_callback(job->stepper, name, type, b->callback,
                                                     b->data);
    }
    return belongs_to_host("callback of boundary", name);
}

static void take_stations(archive *a, swe_stepper *stepper, const char *name, const char *type) {
    size_t count = 0, rows = 0;
    SCOPED char *own_name = swi_duplicate_text(name); /* which the arrays would displace */
    if (!own_name) ATTEMPT(a, SWE_NO_MEMORY);
    const double *places = take_columns(a, 2, &count), *times = take_columns(a, 1 + count, &rows);
    REPLAY(a, swe_stepper_set_boundary_stations(stepper, own_name, type, places, count, times,
                                                times + rows, rows));
}

void swi_take_boundary(archive *a, const snapshot_job *job, const char *name) {
    const char *type = swi_take_text(a), *form = swi_take_text(a);
    if (strcmp(form, "callback") == 0) ATTEMPT(a, copy_callback(job, name, type));
    else if (strcmp(form, "stations") == 0) take_stations(a, job->stepper, name, type);
    else if (strcmp(form, "series") == 0) {
        const series s = take_series(a);
        REPLAY(a, swe_stepper_set_boundary_series(job->stepper, name, type, s.x, s.y, s.count));
    } else {
        size_t count = 0;
        swi_expect(a, strcmp(form, "values") == 0);
        const double *values = take_columns(a, 1, &count);
        REPLAY(a, swe_stepper_set_boundary(job->stepper, name, type, values, count));
    }
}

void swi_put_wind(archive *a, const wind_series *wind) {
    for (size_t k = 0; k < WIND_COMPONENTS; k++) put_series(a, &wind->along[k]);
}

void swi_take_wind(archive *a, swe_stepper *stepper) {
    for (size_t k = 0; a->version > 1 && k < WIND_COMPONENTS; k++) {
        const series s = take_series(a);
        if (s.count > 0)
            REPLAY(a,
                   swe_stepper_set_parameter_series(stepper, wind_parameter(k), s.x, s.y, s.count));
    }
}
