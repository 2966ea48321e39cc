#include "core/error.h"

#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char message[MESSAGE_CAPACITY];

const char *swe_error_message(void) { return message; }

const char *swe_library_version(void) { return SWE_VERSION_TEXT; }

void swi_set_message(const char *format, ...) {
    /* The "C" locale, for this thread alone, keeps the decimal point a point. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t hosts = plain ? uselocale(plain) : (locale_t)0;

    char text[MESSAGE_CAPACITY] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(message, text, sizeof message);

    if (plain) {
        uselocale(hosts);
        freelocale(plain);
    }
}

void swi_set_file_message(const char *action, const char *path, int error_number) {
    char reason[128] = "unknown error";
    (void)strerror_r(error_number, reason, sizeof reason);
    swi_set_message("cannot %s %s: %s", action, path, reason);
}
