/* Each stock flux against its definition, on single faces. */
#include "../../../bench/host_flux.h"
#include "core/cpu.h"
#include "methods/flux/splitting.h"
#include "methods/flux_probe.h"
#include "support/model.h"

static side water(double h, double u, double v) {
    return (side){h, u, v, G * h * h / 2, sqrt(G * h)};
}

static probed_face probe(const char *name, side l, side r) {
    const plugin method = {.flux = *swe_flux_find(name)};
    probed_face face = {.left = l, .right = r};
    OK(swi_probe_flux(&method, SWE_ISA_BASELINE, &face, 1));
    return face;
}

static double distance(face_flux a, face_flux b) {
    return fabs(a.mass - b.mass) + fabs(a.momentum - b.momentum) +
           fabs(a.tangential - b.tangential);
}

/* From 3 m deep down through films to a dry bed, at up to 8 m/s either way. */
static side any_water(int k) {
    double h = k % 7 == 0 ? 0 : 3 * pow(noise(k, 0), k % 5 == 0 ? 200 : 2);
    return water(h, 16 * noise(k, 1) - 8, noise(k, 2) - 0.5);
}

START_TEST(every_flux_is_mirror_symmetric_to_the_bit_on_every_instruction_set) {
    enum { N = MOST_PROBED_FACES };
    for (size_t n = 0; swe_catalogue_name("flux", n); n++)
        for (int pass = 0; pass < 50; pass++) {
            const plugin method = {.flux = *swe_flux_find(swe_catalogue_name("flux", n))};
            probed_face faces[N], mirrors[N];
            for (int k = 0; k < N; k++) {
                side l = any_water(pass * N + k), r = any_water(3 * (pass * N + k) + k / 9);
                faces[k] = (probed_face){.left = l, .right = r};
                mirrors[k] = (probed_face){.left = mirrored_side(r), .right = mirrored_side(l)};
            }
            OK(swi_probe_flux(&method, SWE_ISA_BASELINE, faces, N));
            OK(swi_probe_flux(&method, pass % (swi_widest_isa() + 1), mirrors, N));
            for (int k = 0; k < N; k++)
                if (distance(faces[k].flux, mirrored_flux(mirrors[k].flux)) != 0)
                    ck_abort_msg("%s, at face %d", method.flux.name, pass * N + k);
        }
}
END_TEST

START_TEST(only_lins_two_splittings_agree) {
    for (size_t i = 0; swe_catalogue_name("flux", i); i++)
        for (size_t j = 0; j < i; j++) {
            const char *a = swe_catalogue_name("flux", j), *b = swe_catalogue_name("flux", i);
            double apart = 0;
            for (int k = 1; k < 100; k++) {
                side l = any_water(k), r = any_water(k + 200);
                l.v = r.v = 0;
                apart += distance(probe(a, l, r).flux, probe(b, l, r).flux);
            }
            bool same_algebra = strcmp(a, "liou-steffen") == 0 && strcmp(b, "van-leer") == 0;
            ck_assert_msg(same_algebra ? apart < 1e-11 : apart > 1, "%s and %s: %g", a, b, apart);
        }
}
END_TEST

static double riemann(side l, side r, const char *quantity) {
    double value = NAN;
    OK(swe_exact_riemann_get(G, l.area, l.u, r.area, r.u, quantity, &value));
    return value;
}

START_TEST(exact_is_the_flux_of_the_riemann_solution_and_hll_bounds_its_waves) {
    for (int k = 0; k < 500; k++) {
        side l = any_water(k), r = any_water(k + 1000);
        double x = 0, h = NAN, u = NAN;
        OK(swe_exact_riemann(G, l.area, l.u, r.area, r.u, 1, &x, 1, &h, &u));
        face_flux due = physical_flux(water(h, u, u > 0 ? l.v : r.v));
        ck_assert_double_le(distance(probe("exact", l, r).flux, due), 1e-12);
        if (l.area + r.area < 1e-100) continue;
        probed_face hll = probe("hll", l, r);
        ck_assert_double_le(hll.slow_speed, riemann(l, r, "left_head") + 1e-13);
        ck_assert_double_ge(hll.fast_speed, riemann(l, r, "right_head") - 1e-13);
    }
}
END_TEST

START_TEST(the_speed_of_hll_into_a_film_is_that_of_the_front) {
    ck_assert_double_eq_tol(probe("hll", water(1, 1, 0), water(1e-14, 0, 0)).fast_speed,
                            1 + 2 * sqrt(G), 1e-5);
}
END_TEST

/* At a Froude number of √3, Bélanger's jump doubles the depth. */
START_TEST(hlle_holds_a_standing_jump_that_central_upwind_smears) {
    const side l = water(1, sqrt(3 * G), 0), r = water(2, sqrt(3 * G) / 2, 0);
    ck_assert_double_le(distance(probe("hlle", l, r).flux, physical_flux(l)), 1e-13);
    probed_face central = probe("central-upwind", l, r);
    ck_assert_double_eq(central.slow_speed, r.u - r.c);
    ck_assert_double_eq(central.fast_speed, l.u + l.c);
    ck_assert_double_lt(central.flux.mass, 0.9 * l.u);
}
END_TEST

/* Lin, Lai and Guo (2003), equations 35 to 37. */
START_TEST(the_splittings_have_lins_halves) {
    const side s = water(2, 1.5, -3), fast = water(1, 9, 0);
    const double h = s.area, u = s.u, v = s.v, c = s.c, m = -h * c * pow(u / c - 1, 2) / 4;
    const struct {
        face_flux found, due;
    } halves[] = {
        {probe("van-leer", s, s).backward, {m, m * (u - 2 * c) / 2, m * v}},
        {probe("steger-warming", s, s).forward,
         {h / 4 * (3 * u + c), h / 4 * (2 * u * u + pow(u + c, 2)), h / 4 * (3 * u + c) * v}},
        {probe("rusanov", s, fast).forward,
         {h * (u + 9 + fast.c) / 2, (h * u * (u + 9 + fast.c) + s.pressure) / 2,
          h * v * (u + 9 + fast.c) / 2}},
        {probe("van-leer", fast, fast).backward, {0, 0, 0}},
        {probe("steger-warming", fast, fast).backward, {0, 0, 0}}};
    for (size_t k = 0; k < LENGTH(halves); k++)
        ck_assert_double_le(distance(halves[k].found, halves[k].due), 1e-13);
}
END_TEST

static double pool(double x, double y) { return hypot(x - 20, y - 15) < 8 ? 3 : 0; }

START_TEST(a_hosts_copy_of_a_stock_flux_gives_the_same_bits) {
    OK(swe_flux_check(&host_hllc, NULL));
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_set_flux(scheme, &host_hllc, NULL));
    plan flood = {.columns = 40, .rows = 30, .dx = 1, .bed = hills, .level = pool};
    model stock = make_model(flood);
    flood.scheme = scheme;
    model own = make_model(flood);
    OK(swe_stepper_advance(stock.stepper, 6));
    OK(swe_stepper_advance(own.stepper, 6));
    expect_same_bits(&stock, &own);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_flux_is_mirror_symmetric_to_the_bit_on_every_instruction_set);
    tcase_add_test(tests, only_lins_two_splittings_agree);
    tcase_add_test(tests, exact_is_the_flux_of_the_riemann_solution_and_hll_bounds_its_waves);
    tcase_add_test(tests, the_speed_of_hll_into_a_film_is_that_of_the_front);
    tcase_add_test(tests, hlle_holds_a_standing_jump_that_central_upwind_smears);
    tcase_add_test(tests, the_splittings_have_lins_halves);
    tcase_add_test(tests, a_hosts_copy_of_a_stock_flux_gives_the_same_bits);
}
