/* A system that will start only so many threads, as in a container with a limit. */
#include "support/model.h"

#include <errno.h>
#include <pthread.h>

typedef int thread_starter(pthread_t *thread, const pthread_attr_t *how, void *(*work)(void *),
                           void *argument);
thread_starter __real_pthread_create, __wrap_pthread_create;

static int threads_left;

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *how, void *(*work)(void *),
                          void *argument) {
    return threads_left-- > 0 ? __real_pthread_create(thread, how, work, argument) : EAGAIN;
}

static model make_flood(double threads) {
    const model m =
        make_model((plan){.columns = 262, .rows = 100, .dx = 1, .bed = hills, .depth = one});
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    return m;
}

START_TEST(threads_that_cannot_start_are_reported_and_the_run_goes_on_with_fewer) {
    const model m = make_flood(3), alone = make_flood(1);
    threads_left = _i;
    REFUSED(swe_stepper_advance(m.stepper, 1), SWE_NO_MEMORY, "set 'threads' to fewer");
    OK(swe_stepper_set_option(m.stepper, "threads", 1));
    OK(swe_stepper_advance(m.stepper, 1));
    OK(swe_stepper_advance(alone.stepper, 1));
    expect_same_bits(&m, &alone);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(
        tests, threads_that_cannot_start_are_reported_and_the_run_goes_on_with_fewer, 0, 2);
}
