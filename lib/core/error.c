#include "core/error.h"

#include "core/platform.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char message[MESSAGE_CAPACITY];

const char *swe_error_message(void) { return message; }

const char *swe_library_version(void) { return SWE_VERSION_TEXT; }

/* The length of the text that the first `count` bytes of a format give. */
static size_t printed_length(const char *format, size_t count, va_list arguments) {
    char start[MESSAGE_CAPACITY];
    (void)snprintf(start, sizeof start, "%.*s", (int)count, format);
    va_list copy;
    va_copy(copy, arguments);
    const int length = vsnprintf(NULL, 0, start, copy);
    va_end(copy);
    return length > 0 ? (size_t)length : 0;
}

/* Puts a point for the decimal mark of the host's locale, in the numbers of `text` alone. Windows
 * has no sure way to change the locale for one thread. */
static void restore_points(char *text, const char *format, va_list arguments) {
    char half[16] = "";
    const int length = snprintf(half, sizeof half, "%.1f", 0.5);
    if (length < 3 || strcmp(half, "0.5") == 0) return;
    half[length - 1] = '\0';
    const char *mark = half + 1;

    size_t removed = 0;
    for (const char *at = strchr(format, '%'); at;) {
        const char *type = at + 1 + strspn(at + 1, "+-#0123456789.* ");
        if (!*type) return;
        if (strchr("efg", *type)) {
            const size_t first = printed_length(format, (size_t)(at - format), arguments) - removed;
            const size_t end = printed_length(format, (size_t)(type + 1 - format), arguments);
            char *found = first < strlen(text) ? strstr(text + first, mark) : NULL;
            if (found && found < text + end - removed) {
                *found = '.';
                memmove(found + 1, found + strlen(mark), strlen(found + strlen(mark)) + 1);
                removed += strlen(mark) - 1;
            }
        }
        at = strchr(type + 1, '%');
    }
}

void swi_set_message(const char *format, ...) {
    char text[MESSAGE_CAPACITY] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    va_start(arguments, format);
    restore_points(text, format, arguments);
    va_end(arguments);
    memcpy(message, text, sizeof message);
}

void swi_set_file_message(const char *action, const char *path, int error_number) {
    char reason[128] = "unknown error";
    swi_describe_error(error_number, reason, sizeof reason);
    swi_set_message("cannot %s %s: %s", action, path, reason);
}
