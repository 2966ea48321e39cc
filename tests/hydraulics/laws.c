/* The structures' laws by themselves: the head that they need has no jump, and never falls as the
 * discharge or the tailwater rises or as a gate closes. */
#include "hydraulics/laws.h"

#include "support/model.h"

enum { TRIALS = 60, POINTS = 2000 };
enum { BY_DISCHARGE, BY_TAILWATER, BY_OPENING };

/* In a channel 1 m wide. The tailwater is critical at least. The pool's speed would only cancel. */
static double head_needed(const structure_type *type, const double *settings, double bed,
                          double discharge, double tailwater) {
    const section *shape = &swi_unit_section;
    const double depth = fmax(tailwater - bed, cbrt(discharge * discharge / G));
    const passage p = {.gravity = G,
                       .discharge = discharge,
                       .from = {shape, 0, swi_section_at(shape, 1), 0},
                       .to = {shape, bed, swi_section_at(shape, depth), discharge / depth},
                       .shooting_level = INFINITY};
    return type == &swi_weir ? type->head(settings, &p) : 1 + swi_lacking_head(type, settings, &p);
}

/* A change of 0.1% in what varies may change the head by 3% at most. */
static void expect_steady_rise(const structure_type *type, double *settings, double bed,
                               double discharge, double tailwater, int varied) {
    double last = 0;
    for (int k = 0; k < POINTS; k++) {
        const double head = head_needed(type, settings, bed, discharge, tailwater);
        if (k > 0 && !(head >= last - 1e-12 && head < last + 0.03 * (0.1 + fabs(last))))
            ck_abort_msg("the %s's head goes from %.9g to %.9g, with %g m³/s and a tailwater of %g",
                         type->name, last, head, discharge, tailwater);
        last = head;
        if (varied == BY_DISCHARGE) discharge *= 1.001;
        else if (varied == BY_TAILWATER) tailwater += 0.001;
        else settings[2] /= 1.001;
    }
}

static double between(double low, double high, int trial, int draw) {
    return low + (high - low) * noise(trial, draw);
}

START_TEST(a_gates_head_rises_steadily_through_drowning_and_as_its_lip_dips) {
    for (int k = 0; k < TRIALS; k++) {
        const double width = k % 2 ? 1 : between(0.1, 1, k, 1);
        double settings[] = {k % 3 ? 0 : between(0, 1, k, 0), width, between(0.3, 1.5, k, 2),
                             0.611};
        expect_steady_rise(&swi_gate, settings, 0, width * between(0.2, 2, k, 3),
                           between(0.1, 1.2, k, 4), _i);
    }
}
END_TEST

START_TEST(a_weirs_head_rises_steadily_as_it_is_drowned_and_becomes_a_sill) {
    for (int k = 0; k < TRIALS; k++) {
        double settings[] = {between(0, 0.5, k, 0), k % 2 ? 1 : between(0.5, 1.5, k, 1), 0.6};
        expect_steady_rise(&swi_weir, settings, 0, between(0.05, 1.5, k, 3), between(0.1, 1, k, 4),
                           _i);
    }
}
END_TEST

START_TEST(a_culverts_head_rises_steadily_from_one_control_to_the_next) {
    for (int k = 0; k < TRIALS; k++) {
        const double length = between(5, 80, k, 0), fall = length * between(-0.005, 0.03, k, 1);
        const double manning = between(0.01, 0.03, k, 2), inlet = k / 2 % 9;
        double box[] = {0, 0.5, 0.4, length, manning, 0.5, -fall, inlet, 1},
               pipe[] = {0, 0.5, length, manning, 0.5, -fall, inlet, 1};
        expect_steady_rise(k % 2 ? &swi_box_culvert : &swi_pipe_culvert, k % 2 ? box : pipe,
                           -fall - 1, between(0.01, 0.15, k, 3), between(-0.5, 0.5, k, 4) - fall,
                           _i);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_gates_head_rises_steadily_through_drowning_and_as_its_lip_dips,
                        BY_DISCHARGE, BY_OPENING + 1);
    tcase_add_loop_test(tests, a_weirs_head_rises_steadily_as_it_is_drowned_and_becomes_a_sill,
                        BY_DISCHARGE, BY_OPENING);
    tcase_add_loop_test(tests, a_culverts_head_rises_steadily_from_one_control_to_the_next,
                        BY_DISCHARGE, BY_OPENING);
}
