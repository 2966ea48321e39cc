#include "methods/flux_probe.h"

#include "core/error.h"

typedef double column[MOST_PROBED_FACES];

enum { SIDE_COLUMNS = 5 };
enum { WHOLE = 0, FORWARD_HALF = 3, BACKWARD_HALF = 6, WAVE = 9, RESULT_COLUMNS = 13 };

static void put_side(column *c, size_t i, side s) {
    const double values[SIDE_COLUMNS] = {s.area, s.u, s.v, s.pressure, s.c};
    for (size_t k = 0; k < SIDE_COLUMNS; k++) c[k][i] = values[k];
}

static swe_face_state state_of(column *c) {
    return (swe_face_state){sizeof(swe_face_state), c[0], c[1], c[2], c[3], c[4]};
}

static face_flux flux_at(column *c, size_t i) { return (face_flux){c[0][i], c[1][i], c[2][i]}; }

static swe_status call_slots(const plugin *method, int32_t isa, size_t count, swe_face_state left,
                             swe_face_state right, column *out) {
#define BATCH(type, ...)                                                                           \
    { sizeof(type), SWE_UNFINISHED, isa, count, PROBED_GRAVITY, &left, &right, __VA_ARGS__ }
    double *const halves[] = {out[FORWARD_HALF],  out[FORWARD_HALF + 1],  out[FORWARD_HALF + 2],
                              out[BACKWARD_HALF], out[BACKWARD_HALF + 1], out[BACKWARD_HALF + 2]};
    swe_flux_batch whole = BATCH(swe_flux_batch, out[WHOLE], out[WHOLE + 1], out[WHOLE + 2]);
    swe_wave_batch waves =
        BATCH(swe_wave_batch, out[WAVE], out[WAVE + 1], out[WAVE + 2], out[WAVE + 3]);
    swe_split_batch split = BATCH(swe_split_batch, halves, halves + 3);
#undef BATCH
    method->flux.evaluate(method->data, &whole);
    TRY(slot_outcome("flux", method, whole.status));
    if (method->flux.waves) {
        method->flux.waves(method->data, &waves);
        TRY(slot_outcome("'waves' slot of the flux", method, waves.status));
    }
    if (!method->flux.split) return SWE_OK;
    method->flux.split(method->data, &split);
    return slot_outcome("'split' slot of the flux", method, split.status);
}

swe_status swi_probe_flux(const plugin *method, int32_t isa, probed_face *faces, size_t count) {
    column left[SIDE_COLUMNS] = {{0}}, right[SIDE_COLUMNS] = {{0}}, out[RESULT_COLUMNS];
    for (size_t i = 0; i < count; i++) {
        put_side(left, i, faces[i].left);
        put_side(right, i, faces[i].right);
        for (size_t k = 0; k < RESULT_COLUMNS; k++) out[k][i] = NAN;
    }
    TRY(call_slots(method, isa, count, state_of(left), state_of(right), out));
    for (size_t i = 0; i < count; i++) {
        probed_face *f = &faces[i];
        f->flux = flux_at(out + WHOLE, i);
        f->forward = flux_at(out + FORWARD_HALF, i);
        f->backward = flux_at(out + BACKWARD_HALF, i);
        f->slow_speed = out[WAVE][i];
        f->fast_speed = out[WAVE + 1][i];
        f->slow_strength = out[WAVE + 2][i];
        f->fast_strength = out[WAVE + 3][i];
    }
    return SWE_OK;
}
