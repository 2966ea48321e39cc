#include "report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("swe-run: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputs("\n", stderr);
    va_end(arguments);
    return false;
}

bool succeeded(swe_status status) {
    return status == SWE_OK || complain("%s", swe_error_message());
}

void *allocate(size_t count, size_t size) {
    void *items = calloc(count, size);
    if (!items) complain("out of memory");
    return items;
}
