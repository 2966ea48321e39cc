#define _XOPEN_SOURCE 700 /* NOLINT: it declares realpath() */

#include "io/write/output.h"

#include "core/error.h"
#include "core/memory.h"
#include "io/write/number.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUFFER_SIZE = 1 << 16, MOST_DRAFTS = 1000 };

struct output_file {
    FILE *stream;
    const char *path;
    char *target; /* the path with its links followed, so that a link stays a link */
    char *draft;  /* the name until the file is whole; NULL for a pipe or a device */
    int error;    /* the first errno */
    size_t buffered;
    char buffer[BUFFER_SIZE];
};

static void note_error(output_file *file) {
    if (!file->error) file->error = errno ? errno : EIO;
}

static swe_status report_error(const output_file *file) {
    swi_set_file_message("write", file->path, file->error);
    return SWE_FILE_ERROR;
}

static void free_file(output_file *file) {
    free(file->target);
    free(file->draft);
    free(file);
}

/* The draft lies beside its target, because a rename is atomic only within one file system. */
static swe_status name_draft_and_open(output_file *file) {
    file->target = realpath(file->path, NULL);
    if (!file->target) file->target = swi_duplicate_text(file->path); /* it is new */
    if (!file->target) return SWE_NO_MEMORY;
    size_t capacity = strlen(file->target) + sizeof ".1000.part";
    file->draft = swi_allocate(capacity, 1);
    if (!file->draft) return SWE_NO_MEMORY;
    /* Another writer may be at work, or may have been killed. */
    for (int attempt = 1; attempt <= MOST_DRAFTS; attempt++) {
        (void)snprintf(file->draft, capacity, "%s.%d.part", file->target, attempt);
        file->stream = fopen(file->draft, "wbx");
        if (file->stream || errno != EEXIST) break;
    }
    return SWE_OK;
}

static swe_status open_stream(output_file *file) {
    struct stat existing;
    if (stat(file->path, &existing) == 0 && !S_ISREG(existing.st_mode))
        file->stream = fopen(file->path, "wb"); /* a pipe or a device must not be replaced */
    else TRY(name_draft_and_open(file));
    if (file->stream) return SWE_OK;
    note_error(file);
    return report_error(file);
}

swe_status swi_output_open(const char *path, output_file **file) {
    if (!*path) return FAIL(SWE_INVALID, "the path to write is empty");
    output_file *opened = swi_allocate(1, sizeof *opened);
    if (!opened) return SWE_NO_MEMORY;
    opened->path = path;
    swe_status status = open_stream(opened);
    if (status == SWE_OK) *file = opened;
    else free_file(opened);
    return status;
}

static void write_through(output_file *file, const void *bytes, size_t count) {
    if (!file->error && fwrite(bytes, 1, count, file->stream) != count) note_error(file);
}

void swi_output_bytes(output_file *file, const void *bytes, size_t count) {
    if (count > BUFFER_SIZE - file->buffered) {
        write_through(file, file->buffer, file->buffered);
        write_through(file, bytes, count);
        file->buffered = 0;
    } else if (count > 0) {
        memcpy(file->buffer + file->buffered, bytes, count);
        file->buffered += count;
    }
}

void swi_output_text(output_file *file, const char *text) {
    swi_output_bytes(file, text, strlen(text));
}

void swi_output_number(output_file *file, double value) {
    number_text number = swi_format_number(value);
    swi_output_bytes(file, number.text, number.length);
}

swe_status swi_output_close(output_file *file, swe_status status) {
    write_through(file, file->buffer, file->buffered);
    if (fflush(file->stream) != 0) note_error(file);
    /* Some disks tell that they are full only now. EINVAL is from one that cannot be synced. */
    if (file->draft && fsync(fileno(file->stream)) != 0 && errno != EINVAL) note_error(file);
    if (fclose(file->stream) != 0) note_error(file);

    if (status == SWE_OK && !file->error && file->draft && rename(file->draft, file->target) != 0)
        note_error(file);
    if (status == SWE_OK && file->error) status = report_error(file);
    if (status != SWE_OK && file->draft) (void)remove(file->draft);
    free_file(file);
    return status;
}
