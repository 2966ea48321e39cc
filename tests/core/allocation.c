/* Fails each allocation in turn. The linker sends the library's allocations through here. */
#include "support/suite.h"

#include <stdbool.h>

void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *old, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size);

static long allocations, doomed = -1;

static bool fails(void) { return allocations++ == doomed; }
void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : __real_calloc(count, size);
}
void *__wrap_realloc(void *old, size_t size) { return fails() ? NULL : __real_realloc(old, size); }
void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return fails() ? NULL : __real_aligned_alloc(alignment, size);
}

/* A call that runs out of memory says so, and changes nothing: made again, it succeeds. */
#define PERSIST(call)                                                                              \
    do {                                                                                           \
        swe_status first = (call);                                                                 \
        if (first != SWE_OK) REFUSED(first, SWE_NO_MEMORY, "out of memory");                       \
        if (first != SWE_OK) OK(call);                                                             \
    } while (0)

static swe_stepper *build(void) {
    enum { COLUMNS = 6, ROWS = 70, CELLS = COLUMNS * ROWS };
    static const double bed[CELLS] = {0}, times[] = {0, 1}, flows[] = {1, -1},
                        small[] = {0.01, 0.02};
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *s = NULL;
    PERSIST(swe_mesh_create_raster(COLUMNS, ROWS, 1, 1, 0, 0, bed, NULL, CELLS, &mesh));
    PERSIST(swe_state_create(mesh, &state));
    PERSIST(swe_scheme_create("default", &scheme));
    PERSIST(swe_stepper_create(scheme, state, &s));
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    PERSIST(swe_stepper_set_option(s, "threads", 2));
    PERSIST(swe_stepper_set_field(s, "roughness", small, 1));
    PERSIST(swe_stepper_set_field(s, "infiltration", small, 1));
    PERSIST(swe_stepper_set_rain_series(s, times, small, 2));
    PERSIST(swe_stepper_add_boundary(s, "gate", "west", 3, 9));
    PERSIST(swe_stepper_set_boundary_series(s, "gate", "discharge", times, flows, 2));
    PERSIST(swe_stepper_add_inflow(s, "pump", (size_t[]){20, 21}, 2));
    PERSIST(swe_stepper_set_inflow_series(s, "pump", times, flows, 2));
    return s;
}

static double run(void) {
    swe_stepper *s = build();
    double volume = 0;
    PERSIST(swe_stepper_add_gauge(s, "quay", 1, 5));
    PERSIST(swe_stepper_advance(s, 2));
    OK(swe_stepper_get_total(s, "volume_end", &volume));
    swe_stepper_release(s);
    return volume;
}

START_TEST(a_failed_allocation_is_reported_and_loses_nothing) {
    allocations = 0;
    const double volume = run();
    const long count = allocations;
    ck_assert_int_gt(count, 40);
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        ck_assert(run() == volume);
    }
    doomed = -1;
}
END_TEST

START_TEST(a_prepared_stepper_steps_without_allocating) {
    swe_stepper *s = build();
    OK(swe_stepper_prepare(s));
    allocations = 0;
    OK(swe_stepper_advance(s, 2));
    long count = allocations;
    ck_assert_int_eq(count, 0);
    swe_stepper_release(s);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_failed_allocation_is_reported_and_loses_nothing);
    tcase_add_test(tests, a_prepared_stepper_steps_without_allocating);
}
