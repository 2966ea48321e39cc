#include "worker.h"

#include "confine.h"
#include "core/memory.h"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <ogr_srs_api.h>

#include <errno.h>
#include <fenv.h>
#include <locale.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    pid_t process; /* that started it: a forked child has none of its parent's threads */
    sem_t asked, answered;
    swe_status (*job)(void *request);
    void *request;
    swe_status status;
    reply *out;
    char error[400];
} worker;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static worker workers[2];
static _Thread_local worker *self;

static const char *const settings[][2] = {
    /* No code from a file, and no waiting for the keyboard or for a server. */
    {"GDAL_VRT_ENABLE_PYTHON", "NO"},
    {"CPL_ALLOW_VSISTDIN", "NO"},
    {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
    {"GDAL_HTTP_MAX_RETRY", "0"},
    {"GML_DOWNLOAD_WFS_SCHEMA", "NO"},
    /* GDAL's pool of threads is the host's too, and is not confined. */
    {"GDAL_NUM_THREADS", "1"},
    /* Damage is reported. */
    {"GDAL_ERROR_ON_LIBJPEG_WARNING", "YES"},
    {"GTIFF_IGNORE_READ_ERRORS", "NO"},
    {"SHAPE_RESTORE_SHX", "NO"},
    /* All that a file and those beside it say is read, and is not rounded. */
    {"AAIGRID_DATATYPE", "Float64"},
    {"GDAL_DISABLE_READDIR_ON_OPEN", "NO"},
    {"GDAL_PAM_ENABLED", "YES"},
    {"GTIFF_POINT_GEO_IGNORE", "NO"},
    {"GTIFF_REPORT_COMPD_CS", "YES"},
    {"OGR_GEOJSON_DATE_AS_STRING", "YES"},
    {"OGR_GEOJSON_MAX_OBJ_SIZE", "0"},
};

/* Most warnings are harmless. These words are in those of a file that ends too soon. */
static const char *const signs_of_truncation[] = {"IO error", "Premature end", "end of file"};

reply *swi_gdal_reply(void) { return self->out; }

void swi_gdal_set_message(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(self->out->message, sizeof self->out->message, format, arguments);
    va_end(arguments);
}

void *swi_gdal_allocate(size_t count, size_t size) {
    void *items = calloc(count, size);
    if (!items) swi_gdal_set_message("out of memory");
    return items;
}

const char *swi_gdal_error(void) { return self->error; }

void swi_gdal_clear_error(void) { self->error[0] = '\0'; }

swe_status swi_gdal_check(swe_status status, const char *action) {
    if (!self->error[0]) return SWE_OK;
    const bool is_remote = strstr(self->error, "://") || strstr(self->error, "socket");
    return REFUSE(status, "%s: %s%s", action, self->error,
                  is_remote ? " (libswe never reaches a network)" : "");
}

static void CPL_STDCALL record_error(CPLErr level, CPLErrorNum number, const char *text) {
    (void)number;
    bool matters = level >= CE_Failure;
    for (size_t k = 0; k < COUNT_OF(signs_of_truncation); k++)
        matters |= level == CE_Warning && strstr(text, signs_of_truncation[k]);
    if (!matters || self->error[0]) return;
    (void)snprintf(self->error, sizeof self->error, "%s", *text ? text : "GDAL failed");
    for (char *end = self->error; (end = strchr(end, '\n'));) *end = end[1] ? ' ' : '\0';
}

/* A host may have given GDAL a client that fetches on another thread. And a driver may go on
 * without what it asked for, such as a GeoJSON file's coordinate system. */
static CPLHTTPResult *refuse_fetch(const char *url, CSLConstList options, GDALProgressFunc progress,
                                   void *progress_data, CPLHTTPFetchWriteFunc writer,
                                   void *writer_data, void *data) {
    (void)progress, (void)progress_data, (void)writer, (void)writer_data, (void)data;
    CPLHTTPResult *result = CPLCalloc(1, sizeof *result);
    if (CSLFetchNameValue(options, "CLOSE_PERSISTENT")) return result;
    record_error(CE_Failure, CPLE_AppDefined, CPLSPrintf("it needs %.300s", url));
    result->nStatus = 1;
    result->pszErrBuf = CPLStrdup("refused");
    return result;
}

static swe_status set_up_thread(void) {
    const int error = swi_gdal_confine(self == &workers[WRITER]);
    if (error)
        return REFUSE(SWE_HOST_FAILED,
                      "GDAL cannot be kept off the network, since this system has no seccomp "
                      "filters: %s",
                      VSIStrerror(error));
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) return REFUSE(SWE_NO_MEMORY, "out of memory");
    uselocale(plain);
    (void)fesetenv(FE_DFL_ENV);
    CPLPushErrorHandler(record_error);
    CPLHTTPPushFetchCallback(refuse_fetch, NULL);
    for (size_t k = 0; k < COUNT_OF(settings); k++)
        CPLSetThreadLocalConfigOption(settings[k][0], settings[k][1]);
    return SWE_OK;
}

/* PROJ would choose grids that it then could not fetch. GDAL has one switch for all threads. */
static swe_status do_job(void) {
    const bool fetches_grids = OSRGetPROJEnableNetwork();
    if (fetches_grids) OSRSetPROJEnableNetwork(false);
    swi_gdal_clear_error();
    const swe_status status = self->job(self->request);
    if (fetches_grids) OSRSetPROJEnableNetwork(true);
    return status;
}

static void wait_for(sem_t *event) {
    while (sem_wait(event) != 0 && errno == EINTR) continue;
}

static void *serve(void *own) {
    self = own;
    const swe_status started = self->status = set_up_thread();
    sem_post(&self->answered);
    if (started != SWE_OK) return NULL;
    for (;;) {
        wait_for(&self->asked);
        self->status = do_job();
        sem_post(&self->answered);
    }
}

static swe_status start(worker *chosen) {
    sem_init(&chosen->asked, 0, 0);
    sem_init(&chosen->answered, 0, 0);
    sigset_t all, hosts; /* signals are for the host's threads */
    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    pthread_sigmask(SIG_SETMASK, &all, &hosts);
    pthread_t thread;
    const int error = pthread_create(&thread, NULL, serve, chosen);
    pthread_sigmask(SIG_SETMASK, &hosts, NULL);
    if (error) {
        strcpy(chosen->out->message, "cannot start a thread for GDAL"); /* NOLINT: it fits */
        return SWE_NO_MEMORY;
    }
    pthread_detach(thread);
    wait_for(&chosen->answered);
    if (chosen->status == SWE_OK) chosen->process = getpid();
    return chosen->status;
}

swe_status swi_gdal_run(worker_role role, swe_status (*job)(void *request), void *request,
                        const char **message) {
    static _Thread_local reply out;
    worker *chosen = &workers[role];
    pthread_mutex_lock(&lock);
    chosen->out = &out;
    swe_status status = chosen->process == getpid() ? SWE_OK : start(chosen);
    if (status == SWE_OK) {
        const bool could_print = !ferror(stderr);
        chosen->job = job;
        chosen->request = request;
        sem_post(&chosen->asked);
        wait_for(&chosen->answered);
        status = chosen->status;
        if (could_print) clearerr(stderr); /* HDF5 tries to print its errors */
    }
    pthread_mutex_unlock(&lock);
    if (status != SWE_OK) *message = out.message;
    return status;
}
