#include "report.h"

#include <stdarg.h>
#include <stdio.h>

bool complain(const char *format, ...) {
    if (!is_leader()) return false;
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("swe-run: ", stderr);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it errs on a file that is built twice */
    (void)vfprintf(stderr, format, arguments);
    (void)fputs("\n", stderr);
    va_end(arguments);
    return false;
}

bool did_alone(swe_status status) {
    return status == SWE_OK || complain("%s", swe_error_message());
}

bool succeeded(swe_status status) { return did_alone(swe_team_agree(the_team(), status, NULL)); }

bool all_did(bool done) {
    return swe_team_agree(the_team(), done ? SWE_OK : SWE_HOST_FAILED, "") == SWE_OK;
}

void *allocate(size_t count, size_t size) {
    SCOPED void *items = swi_allocate(count, size);
    return succeeded(items ? SWE_OK : SWE_NO_MEMORY) ? take_over(&items) : NULL;
}
