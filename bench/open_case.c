/* Prints the processor time, in seconds, that it takes to read a case and build its stepper. It
 * keeps the stepper until its input ends, so that the caller can weigh it. */
#include <swe/swe.h>
#ifdef WITH_GDAL
#include <swe/gdal.h>
#endif

#include <stdio.h>
#include <time.h>

int main(int argc, char **argv) {
    swe_formats *formats = NULL;
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    int failed = swe_formats_create(&formats);
#ifdef WITH_GDAL
    failed = failed || swe_formats_add(formats, swe_gdal_format(), NULL);
#endif
    const clock_t start = clock();
    failed = failed || swe_case_read(argc > 1 ? argv[1] : "", &settings) ||
             swe_case_set_formats(settings, formats) || swe_case_build(settings, &stepper);
    if (failed) (void)fprintf(stderr, "%s\n", swe_error_message());
    else printf("%.6f\n", (double)(clock() - start) / CLOCKS_PER_SEC);
    (void)fflush(stdout);
    if (!failed) (void)getchar();
    swe_stepper_release(stepper);
    swe_case_release(settings);
    swe_formats_release(formats);
    return failed;
}
