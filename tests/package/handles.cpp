// swe.hpp, and the manual's callback. The linker sends this file's releases through a counter.
#include "tide.hpp"

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string>

static int releases;

#define COUNT_RELEASES(kind)                                                                       \
    extern "C" void __real_swe_##kind##_release(swe_##kind *held);                                 \
    extern "C" void __wrap_swe_##kind##_release(swe_##kind *held) {                                \
        releases++;                                                                                \
        __real_swe_##kind##_release(held);                                                         \
    }
COUNT_RELEASES(mesh)
COUNT_RELEASES(state)
COUNT_RELEASES(scheme)
COUNT_RELEASES(stepper)
COUNT_RELEASES(case)
COUNT_RELEASES(solver)

#define EXPECT(truth) expect(truth, #truth, __LINE__)
static void expect(bool holds, const char *text, int line) {
    if (holds) return;
    (void)std::fprintf(stderr, "handles.cpp, line %d: not so: %s\n", line, text);
    std::exit(1);
}

template <class Exception, class Action> static Exception thrown_by(Action action) {
    try {
        action();
    } catch (const Exception &thrown) {
        return thrown;
    }
    throw std::logic_error("nothing was thrown");
}

// Four cells of 1 m², under 1 m of water.
static swe::stepper pond() {
    const double bed[4] = {}, depth = 1;
    const auto mesh = swe::make(swe_mesh_create_raster, 4, 1, 1, 1, 0, 0, bed, nullptr, 4);
    const auto state = swe::make(swe_state_create, mesh.get());
    swe::check(swe_state_set(state.get(), "depth", &depth, 1));
    const auto scheme = swe::make(swe_scheme_create, "default");
    return swe::make(swe_stepper_create, scheme.get(), state.get());
}

static void each_handle_is_released_once() {
    releases = 0;
    {
        swe::stepper first = pond();
        EXPECT(releases == 3);
        const swe::stepper second = std::move(first);
        const swe::case_file settings = swe::make(swe_case_read, "demo/dam-break.ini");
        const swe_equations equations = {
            sizeof equations, 1, 1, 1, 0, 0, 0, [](void *, swe_rate_batch *) {}};
        const swe::solver solver =
            swe::make(swe_solver_create, &equations, nullptr, swe_integrator_find("rk4"), nullptr);
        EXPECT(releases == 3);
    }
    EXPECT(releases == 6);
}

static void a_held_handle_outlives_its_lender() {
    swe::state state = swe::hold(swe_stepper_state(pond().get()));
    double depth[4] = {};
    swe::check(swe_state_get(state.get(), "depth", depth, 4));
    EXPECT(depth[3] == 1);
    const swe::mesh mesh = swe::hold(swe_state_mesh(state.get()));
    state.reset();
    EXPECT(swe_mesh_cell_count(mesh.get()) == 4);
}

static void an_error_keeps_its_status_and_message() {
    releases = 0;
    const auto failure = thrown_by<swe::error>([] { swe::make(swe_scheme_create, "defualt"); });
    EXPECT(swe_stepper_advance(nullptr, 1) == SWE_INVALID);
    EXPECT(failure.status() == SWE_UNKNOWN_NAME);
    EXPECT(std::string(failure.what()).find("did you mean 'default'") != std::string::npos);
    EXPECT(releases == 0);
}

static void a_callbacks_exception_comes_back_and_the_run_goes_on() {
    const swe::stepper stepper = pond();
    const swe_state *state = swe_stepper_state(stepper.get());
    const auto short_record = [](double time) { return time < 5 ? 1 : throw time; };
    EXPECT(thrown_by<double>([&] { advance_with_tide(stepper, "west", 9, short_record); }) >= 5);
    EXPECT(swe_state_time(state) > 4 && swe_state_time(state) < 9);

    // So slow a tide keeps the pond level.
    advance_with_tide(stepper, "west", 1000, [](double time) { return 1 + time / 1000; });
    double volume = 0;
    swe::check(swe_stepper_get_total(stepper.get(), "volume_end", &volume));
    EXPECT(std::fabs(volume - 8) < 0.02);
}

int main() {
    each_handle_is_released_once();
    a_held_handle_outlives_its_lender();
    an_error_keeps_its_status_and_message();
    a_callbacks_exception_comes_back_and_the_run_goes_on();
}
