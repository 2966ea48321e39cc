/* A list of format providers, and calls to their slots. */
#ifndef SWI_FORMATS_PROVIDERS_H
#define SWI_FORMATS_PROVIDERS_H

#include "core/error.h"

#include <swe/format.h>

#include <stdbool.h>

typedef struct {
    swe_format slots;
    void *data;
} provider;

/* NULL after the last. `formats` may be NULL. */
const provider *swi_provider_at(const swe_formats *formats, size_t index);

/* Takes a hold, which swe_formats_release() gives up. NULL is allowed. */
swe_formats *swi_formats_hold(const swe_formats *formats);

enum { MOST_OPEN_FILES = 200 }; /* any others are opened for each window */

/* A list of the same providers that keeps the files which are read through it, for work that reads
 * them window by window. One thread at a time may use it. Release it even after a failure. */
swe_status swi_formats_keeping(const swe_formats *formats, swe_formats **copy);

/* What was kept under a key, or NULL. */
void *swi_formats_recall(const swe_formats *formats, const char *key);

/* If a list has room, it takes a file over, and closes that when it is freed. */
bool swi_formats_have_room(const swe_formats *formats);
swe_status swi_formats_keep(const swe_formats *formats, const char *key, void *file,
                            void (*close)(void *file));

/* The status that a slot set. For a failure it sets the message, with `subject` before it. */
swe_status swi_provider_status(const provider *by, const char *subject, swe_status status,
                               const char *message);

/* Calls one provider's slot, and sets no message. */
#define CALL_SLOT(by, slot, request)                                                               \
    ((request)->size = sizeof *(request), (request)->message = NULL,                               \
     (request)->status = (by)->slots.slot ? SWE_UNFINISHED : SWE_UNSUPPORTED,                      \
     (by)->slots.slot ? (by)->slots.slot((by)->data, request) : (void)0)

/* The same, and yields its status. `subject` is the path or the text that the request is about. */
#define ASK(by, slot, request, subject)                                                            \
    (CALL_SLOT(by, slot, request),                                                                 \
     swi_provider_status(by, subject, (request)->status, (request)->message))

/* Closes a file that was written. An `earlier` failure keeps its status and its message. */
#define CLOSE_WRITTEN(by, slot, request, subject, earlier)                                         \
    ((earlier) == SWE_OK ? ASK(by, slot, request, subject)                                         \
                         : (CALL_SLOT(by, slot, request), (earlier)))

/* Asks each provider in turn, until one does not decline. `by` is left at that one. If all decline,
 * `outcome` is SWE_UNSUPPORTED, and the message says what to install. */
#define ASK_EACH(outcome, by, formats, slot, request, subject)                                     \
    do {                                                                                           \
        (outcome) = SWE_UNSUPPORTED;                                                               \
        for (size_t asked = 0;                                                                     \
             (outcome) == SWE_UNSUPPORTED && ((by) = swi_provider_at(formats, asked)); asked++)    \
            (outcome) = ASK(by, slot, request, subject);                                           \
        if (!(by) && !swi_provider_at(formats, 1)) swi_ask_for_gdal(subject);                      \
    } while (0)

void swi_ask_for_gdal(const char *subject);

#endif
