/* Prints the processor time, in seconds, that it takes to read a case and build its stepper. */
#include <swe/swe.h>

#include <stdio.h>
#include <time.h>

int main(int argc, char **argv) {
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    const clock_t start = clock();
    const int failed =
        swe_case_read(argc > 1 ? argv[1] : "", &settings) || swe_case_build(settings, &stepper);
    if (failed) (void)fprintf(stderr, "%s\n", swe_error_message());
    else printf("%.6f\n", (double)(clock() - start) / CLOCKS_PER_SEC);
    swe_stepper_release(stepper);
    swe_case_release(settings);
    return failed;
}
