/* The public checks pass every stock method, and name just what is wrong with a broken one. */
#include "support/model.h"

START_TEST(every_stock_flux_and_limiter_passes) {
    for (size_t k = 0; swe_catalogue_name("flux", k); k++)
        OK(swe_flux_check(swe_flux_find(swe_catalogue_name("flux", k)), NULL));
    for (size_t k = 0; swe_catalogue_name("limiter", k); k++)
        OK(swe_limiter_check(swe_limiter_find(swe_catalogue_name("limiter", k)), NULL));
}
END_TEST

START_TEST(no_stock_limiter_has_a_trait_that_it_does_not_declare) {
    const uint64_t trait = _i ? SWE_TVD : SWE_SYMMETRIC;
    for (size_t k = 0; swe_catalogue_name("limiter", k); k++) {
        swe_limiter boaster = *swe_limiter_find(swe_catalogue_name("limiter", k));
        if (boaster.traits & trait) continue;
        boaster.traits |= trait;
        REFUSED(swe_limiter_check(&boaster, NULL), SWE_INVALID, _i ? "SWE_TVD:" : "SWE_SYMMETRIC:");
    }
}
END_TEST

static size_t properties_named(void) {
    size_t count = 0;
    for (const char *c = swe_error_message(); *c; c++) count += *c == '\n';
    return count;
}

enum {
    NO_PRESSURE,
    PER_METRE,
    LOPSIDED,
    DIVIDES_BY_DEPTH,
    DRAINS_THE_DRY,
    UNWRITTEN,
    GLOBAL_SPEED,
    FORGETS
};

static void broken_flux(void *data, swe_flux_batch *b) {
    const int fault = *(int *)data;
    const swe_face_state *l = b->left, *r = b->right;
    swe_flux_find("rusanov")->evaluate(NULL, b);
    for (size_t i = 0; i < b->count; i++) {
        double hl = l->area[i], hr = r->area[i], pressure = (l->pressure[i] + r->pressure[i]) / 2;
        if (fault == NO_PRESSURE) b->momentum[i] -= pressure;
        if (fault == PER_METRE) b->momentum[i] += b->gravity * (hl * hl + hr * hr) / 4 - pressure;
        if (fault == LOPSIDED) b->tangential[i] = b->mass[i] * l->tangential[i];
        if (fault == DIVIDES_BY_DEPTH) b->momentum[i] *= (hl + hr) / (hr + hl);
        if (fault == DRAINS_THE_DRY) b->mass[i] = (hl * l->velocity[i] + hr * r->velocity[i]) / 2;
        if (fault == UNWRITTEN && hl > 100 && hr > 0) b->mass[i] = NAN;
        if (fault == GLOBAL_SPEED) b->mass[i] += (l->celerity[0] + r->celerity[0]) * (hl - hr);
    }
    if (fault == FORGETS) b->status = SWE_UNFINISHED;
}

START_TEST(each_fault_of_a_flux_is_named_alone) {
    const char *words[] = {"consistency: momentum",
                           "channel sections: momentum",
                           "mirror symmetry: tangential",
                           "dry sides: a result",
                           "dry sides: the flow out of the dry side",
                           "finite results:",
                           "independence of faces: mass",
                           "'broken' returned without setting its status"};
    int fault = _i;
    swe_flux flux = {
        .size = sizeof flux, .name = "broken", .traits = SWE_DRY_BEDS, .evaluate = broken_flux};
    REFUSED(swe_flux_check(&flux, &fault), SWE_INVALID, words[fault]);
    ck_assert_uint_eq(properties_named(), fault != FORGETS);
    flux.traits = 0;
    if (fault == DIVIDES_BY_DEPTH || fault == DRAINS_THE_DRY) OK(swe_flux_check(&flux, &fault));
}
END_TEST

START_TEST(a_flux_for_rectangles_must_say_so) {
    swe_flux flux = *swe_flux_find("van-leer");
    flux.traits = 0;
    REFUSED(swe_flux_check(&flux, NULL), SWE_INVALID, "channel sections:");
}
END_TEST

static void swapped_waves(void *data, swe_wave_batch *batch) {
    double *slow = batch->slow_strength;
    batch->slow_strength = batch->fast_strength;
    batch->fast_strength = slow;
    swe_flux_find("roe")->waves(data, batch);
}

START_TEST(the_optional_slots_are_tried_and_all_faults_are_listed) {
    swe_flux flux = *swe_flux_find("hll");
    flux.waves = swapped_waves;
    flux.split = swe_flux_find("rusanov")->split;
    REFUSED(swe_flux_check(&flux, NULL), SWE_INVALID, "waves: the jump in A u");
    REFUSED(swe_flux_check(&flux, NULL), SWE_INVALID, "split: ");
    ck_assert_uint_eq(properties_named(), 2);

    flux.courant_limit = 2;
    REFUSED(swe_flux_check(&flux, NULL), SWE_INVALID, "'courant_limit'");
    REFUSED(swe_flux_check(NULL, NULL), SWE_INVALID, "null");
}
END_TEST

enum { RATIO_OF_ZEROS, HALVED, RISING_ONLY, TOO_STEEP, FAILS };

static void broken_limiter(void *data, swe_limiter_batch *batch) {
    const int fault = *(int *)data;
    for (size_t i = 0; i < batch->count; i++) {
        double a = batch->upwind[i], b = batch->downwind[i], r = a / b;
        double gentler = a * b > 0 ? copysign(fmin(fabs(a), fabs(b)), a) : 0;
        const double slopes[] = {b * (r + fabs(r)) / (1 + fabs(r)), gentler / 2,
                                 a > b && b > 0 ? 0 : gentler, a * b > 0 ? (a + b) / 2 : 0,
                                 gentler};
        batch->slope[i] = slopes[fault];
    }
    batch->status = fault == FAILS ? 77 : SWE_OK;
}

START_TEST(each_fault_of_a_limiter_is_named_alone) {
    const char *words[] = {
        "finite results:", "consistency:", "mirror symmetry:", "SWE_TVD:", "status 77"};
    int fault = _i;
    const swe_limiter limiter = {sizeof limiter, "broken", NULL, SWE_TVD, broken_limiter};
    REFUSED(swe_limiter_check(&limiter, &fault), SWE_INVALID, words[fault]);
    ck_assert_uint_eq(properties_named(), fault != FAILS);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_stock_flux_and_limiter_passes);
    tcase_add_loop_test(tests, no_stock_limiter_has_a_trait_that_it_does_not_declare, 0, 2);
    tcase_add_loop_test(tests, each_fault_of_a_flux_is_named_alone, 0, FORGETS + 1);
    tcase_add_test(tests, a_flux_for_rectangles_must_say_so);
    tcase_add_test(tests, the_optional_slots_are_tried_and_all_faults_are_listed);
    tcase_add_loop_test(tests, each_fault_of_a_limiter_is_named_alone, 0, FAILS + 1);
}
