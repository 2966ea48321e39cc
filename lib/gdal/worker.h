/* The threads on which GDAL runs, and what it reports there.
 *
 * No setting keeps GDAL off the network. A file may name others, which any driver may then open,
 * and several drivers have their own clients. So GDAL runs on threads that the kernel forbids to
 * open a socket, to start a program or to write to the standard error. Settings and error handlers
 * belong to a thread too, so the host's are never touched. */
#ifndef SWI_GDAL_WORKER_H
#define SWI_GDAL_WORKER_H

#include "core/error.h"

typedef enum {
    READER, /* which may not make a file, nor open one for writing */
    WRITER
} worker_role;

/* Text for the thread that called, until its next call. */
typedef struct {
    char message[600];
    char text[16384], esri_text[4096];
} reply;

/* Runs a job on a worker, and waits for it. Jobs run one at a time. */
swe_status swi_gdal_run(worker_role role, swe_status (*job)(void *request), void *request,
                        const char **message);

/* The rest is for jobs. */

reply *swi_gdal_reply(void);

PRINTF_LIKE void swi_gdal_set_message(const char *format, ...);
#define REFUSE(status, ...) (swi_gdal_set_message(__VA_ARGS__), (swe_status)(status))

/* Zeroed items; or NULL, with the message set. GDAL's own allocators would abort. */
void *swi_gdal_allocate(size_t count, size_t size);

/* GDAL's first error in this job, or its first warning that data was lost; or "". */
const char *swi_gdal_error(void);

void swi_gdal_clear_error(void);

/* SWE_OK if GDAL has had no error. Otherwise `status`, with that error after `action`. */
swe_status swi_gdal_check(swe_status status, const char *action);

/* The same for a call that says whether it succeeded, since some fail without a word. */
#define CHECKED(has_succeeded, status, action)                                                     \
    ((has_succeeded) || *swi_gdal_error() ? swi_gdal_check(status, action)                         \
                                          : REFUSE(status, "%s", action))

#endif
