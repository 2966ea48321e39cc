#include "report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool complain(const char *format, ...) {
    if (!is_leader()) return false;
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("swe-run: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputs("\n", stderr);
    va_end(arguments);
    return false;
}

bool succeeded(swe_status status) {
    return swe_team_agree(the_team(), status, NULL) == SWE_OK ||
           complain("%s", swe_error_message());
}

bool all_did(bool done) {
    return swe_team_agree(the_team(), done ? SWE_OK : SWE_HOST_FAILED, "") == SWE_OK;
}

void *allocate(size_t count, size_t size) {
    void *items = calloc(count, size);
    if (swe_team_agree(the_team(), items ? SWE_OK : SWE_NO_MEMORY, "out of memory") == SWE_OK)
        return items;
    free(items);
    complain("%s", swe_error_message());
    return NULL;
}
