/* The peaks are those of every state that a run has held, though a raster's sweep takes a state in
 * only at the next step. */
#include "support/model.h"

static double sea_bed(double x, double y) {
    return 0.2 * hills(x, y) + (x > 100 ? 0.1 * x : 0) - 10;
}
static double swell(double x, double y) { return 0.5 * sin(0.3 * x + 0.2 * y); }

static void raise_to_depths(const model *m, double *peak) {
    const double *depth = field(m, "depth");
    for (size_t cell = 0; cell < m->cells; cell++) peak[cell] = fmax(peak[cell], depth[cell]);
}

static void step_and_watch(const model *m, double *peak) {
    for (int k = 0; k < 5; k++) {
        take_steps(m, 1);
        raise_to_depths(m, peak);
    }
}

enum { NOTHING, DRAINING, ANOTHER_STEPPER, A_CLONE, INTERRUPTIONS };

START_TEST(the_peaks_miss_no_state_whatever_comes_between_two_steps) {
    model m =
        make_model((plan){.columns = 160, .rows = 24, .dx = 1, .bed = sea_bed, .level = swell});
    double *peak = make_array(m.cells);
    raise_to_depths(&m, peak);
    step_and_watch(&m, peak);

    swe_stepper *other = NULL;
    if (_i == DRAINING) OK(swe_state_set(m.state, "level", &(double){-2}, 1));
    if (_i == ANOTHER_STEPPER) {
        OK(swe_stepper_create(make_scheme("default"), m.state, &other));
        OK(swe_stepper_step(other, INFINITY));
        raise_to_depths(&m, peak);
    }
    if (_i == A_CLONE) {
        OK(swe_stepper_clone(m.stepper, &other));
        m.stepper = other;
        m.state = swe_stepper_state(other);
    }
    ck_assert_double_eq(largest_difference(field(&m, "peak_depth"), peak, m.cells), 0);
    step_and_watch(&m, peak);
    ck_assert_double_eq(largest_difference(field(&m, "peak_depth"), peak, m.cells), 0);
    swe_stepper_release(other);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_peaks_miss_no_state_whatever_comes_between_two_steps, 0,
                        INTERRUPTIONS);
}
