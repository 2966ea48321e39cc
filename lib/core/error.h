/* The thread-local error message. */
#ifndef SWI_CORE_ERROR_H
#define SWI_CORE_ERROR_H

#include <swe/base.h>

enum { MESSAGE_CAPACITY = 1024 };

#if defined(__MINGW32__) && !defined(__clang__) /* where "printf" means Microsoft's, before C99 */
#define PRINTF_LIKE_AT(place) __attribute__((format(gnu_printf, place, (place) + 1)))
#else
#define PRINTF_LIKE_AT(place) __attribute__((format(printf, place, (place) + 1)))
#endif
#define PRINTF_LIKE PRINTF_LIKE_AT(1)

/* Sets the message. Its arguments may include the present message. */
PRINTF_LIKE void swi_set_message(const char *format, ...);

/* Sets the message to "cannot ACTION PATH: " and the text of an errno value. */
void swi_set_file_message(const char *action, const char *path, int error_number);
#define FILE_ERROR(action, path, number)                                                           \
    (swi_set_file_message(action, path, number), (swe_status)SWE_FILE_ERROR)

/* Sets the message and yields the status. A macro, so that analysers see the status. */
#define FAIL(status, ...) (swi_set_message(__VA_ARGS__), (swe_status)(status))

/* Returns from the caller if a call fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        swe_status tried = (call);                                                                 \
        if (tried != SWE_OK) return tried;                                                         \
    } while (0)

/* Returns from a public function if its argument is null. */
#define REQUIRE(argument)                                                                          \
    do {                                                                                           \
        if (!(argument)) return FAIL(SWE_INVALID, "%s: '%s' is null", __func__, #argument);        \
    } while (0)

#endif
