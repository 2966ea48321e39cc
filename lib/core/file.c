#include "core/file.h"

#include "core/error.h"
#include "core/memory.h"
#include "core/platform.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { BUFFER_SIZE = 1 << 16, MOST_DRAFTS = 1000 };

swe_status swi_open_any_size(const char *path, FILE **file, uint64_t *size) {
    /* Asked first, since a pipe or a device might never end. */
    const file_facts about = swi_file_facts(path);
    if (about.kind == NO_FILE) return FILE_ERROR("open", path, errno);
    if (about.kind != ORDINARY_FILE)
        return FAIL(SWE_FILE_ERROR, "cannot read %s: it is %s", path,
                    about.kind == FOLDER ? "a folder" : "not an ordinary file");
    *size = about.size;
    *file = swi_file_open(path, TO_READ);
    return *file ? SWE_OK : FILE_ERROR("open", path, errno);
}

struct output_file {
    swe_team *team;
    FILE *stream;     /* only rank zero has one */
    byte_sink funnel; /* takes the bytes of another rank to rank zero */
    const char *path;
    char *target; /* the path with its links followed, so that a link stays a link */
    char *draft;  /* the name until the file is whole; NULL for a pipe or a device */
    bool is_lent; /* another library writes the draft */
    int error;    /* the first errno */
    size_t buffered;
    char buffer[BUFFER_SIZE];
};

static void note_error(output_file *file) {
    if (!file->error) file->error = errno ? errno : EIO;
}

static void free_file(output_file *file) {
    free(file->target);
    free(file->draft);
    free(file);
}

/* The draft lies beside its target, because a rename is atomic only within one file system. */
static swe_status name_draft_and_open(output_file *file, const char *extension) {
    file->target = swi_file_resolve(file->path);
    if (!file->target) file->target = swi_duplicate_text(file->path); /* it is new */
    if (!file->target) return SWE_NO_MEMORY;
    const size_t capacity = strlen(file->target) + sizeof ".1000.part" + strlen(extension);
    MAKE_ARRAY(file->draft, capacity);
    /* Another writer may be at work, or may have been killed. */
    for (int attempt = 1; attempt <= MOST_DRAFTS; attempt++) {
        (void)snprintf(file->draft, capacity, "%s.%d.part%s", file->target, attempt, extension);
        file->stream = swi_file_open(file->draft, TO_CREATE);
        if (file->stream || errno != EEXIST) break;
    }
    return SWE_OK;
}

static swe_status open_stream(output_file *file) {
    const file_kind kind = swi_file_facts(file->path).kind;
    const char *extension = file->is_lent ? strrchr(swi_file_name(file->path), '.') : NULL;
    if (kind == NO_FILE || kind == ORDINARY_FILE)
        TRY(name_draft_and_open(file, extension ? extension : ""));
    else if (file->is_lent)
        return FAIL(SWE_FILE_ERROR, "cannot write %s: it is not an ordinary file", file->path);
    else file->stream = swi_file_open(file->path, TO_WRITE); /* a pipe must not be replaced */
    if (file->stream) return SWE_OK;
    note_error(file);
    return FILE_ERROR("write", file->path, file->error);
}

static swe_status open_output(swe_team *team, const char *path, bool is_lent, output_file **file) {
    if (!*path) return FAIL(SWE_INVALID, "the path to write is empty");
    output_file *opened = swi_allocate(1, sizeof *opened);
    if (!opened) return SWE_NO_MEMORY;
    opened->path = path;
    opened->team = team;
    opened->is_lent = is_lent;
    swe_status status = rank_in(team) == 0 ? open_stream(opened) : SWE_OK;
    if (status == SWE_OK) *file = opened;
    else free_file(opened);
    return status;
}

swe_status swi_output_open_for(swe_team *team, const char *path, output_file **file) {
    return open_output(team, path, false, file);
}

swe_status swi_output_lend(swe_team *team, const char *path, output_file **file,
                           const char **draft) {
    TRY(open_output(team, path, true, file));
    close_file_at(&(*file)->stream);
    (*file)->stream = NULL;
    *draft = (*file)->draft;
    return SWE_OK;
}

swe_status swi_output_open(const char *path, output_file **file) {
    return swi_output_open_for(NULL, path, file);
}

static void write_through(output_file *file, const void *bytes, size_t count) {
    if (file->funnel.put) file->funnel.put(file->funnel.context, bytes, count);
    else if (file->stream && !file->error && fwrite(bytes, 1, count, file->stream) != count)
        note_error(file);
}

void swi_output_bytes(output_file *file, const void *bytes, size_t count) {
    if (count > BUFFER_SIZE - file->buffered) {
        write_through(file, file->buffer, file->buffered);
        write_through(file, bytes, count);
        file->buffered = 0;
    } else if (count == 1) {
        file->buffer[file->buffered++] = *(const char *)bytes;
    } else if (count > 0) {
        memcpy(file->buffer + file->buffered, bytes, count);
        file->buffered += count;
    }
}

void swi_output_text(output_file *file, const char *text) {
    swi_output_bytes(file, text, strlen(text));
}

void swi_output_format(output_file *file, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    swi_output_text(file, text);
}

typedef struct {
    output_file *file;
    part_writer write;
    const void *source;
} turn;

static void take_in(void *file, const void *bytes, size_t count) {
    swi_output_bytes(file, bytes, count);
}

byte_sink swi_output_sink(output_file *file) { return (byte_sink){take_in, file}; }

static void take_turn(const void *context, byte_sink into) {
    const turn *own = context;
    output_file *file = own->file;
    if (!file->stream) {
        file->buffered = 0;
        file->funnel = into;
    }
    own->write(file, own->source);
    write_through(file, file->buffer, file->buffered);
    file->buffered = 0;
    file->funnel = (byte_sink){0};
}

swe_status swi_output_in_turn(output_file *file, turns order, part_writer write,
                              const void *source) {
    return swi_team_funnel(file->team, order, take_turn, &(turn){file, write, source},
                           swi_output_sink(file));
}

static void close_stream(output_file *file) {
    write_through(file, file->buffer, file->buffered);
    if (fflush(file->stream) != 0) note_error(file);
    /* Some disks tell that they are full only now. */
    if (file->draft && !swi_file_sync(file->stream)) note_error(file);
    if (fclose(file->stream) != 0) note_error(file);
}

static swe_status finish(output_file *file, swe_status status) {
    if (file->is_lent) file->stream = swi_file_open(file->draft, TO_UPDATE);
    if (file->stream) close_stream(file);
    else note_error(file);

    if (status == SWE_OK && !file->error && file->draft &&
        !swi_file_replace(file->draft, file->target))
        note_error(file);
    if (status == SWE_OK && file->error) status = FILE_ERROR("write", file->path, file->error);
    if (status != SWE_OK && file->draft) (void)swi_file_remove(file->draft);
    return status;
}

swe_status swi_output_close(output_file *file, swe_status status) {
    const swe_status outcome = file->stream || file->draft ? finish(file, status) : status;
    swe_team *team = file->team;
    free_file(file);
    return status == SWE_OK ? swi_team_reduce(team, outcome) : outcome;
}

swe_status swi_file_store(const char *path) {
    SCOPED_FILE *stream = swi_file_open(path, TO_UPDATE);
    return stream && swi_file_sync(stream) ? SWE_OK : FILE_ERROR("write", path, errno);
}

swe_status swi_file_renew(const char *path) {
    output_file *copy = NULL;
    TRY(swi_output_open(path, &copy));
    FILE *old = NULL;
    swe_status status = swi_open_any_size(path, &old, &(uint64_t){0});
    for (size_t count; old && (count = fread(copy->buffer, 1, BUFFER_SIZE, old)) > 0;)
        write_through(copy, copy->buffer, count);
    if (old && ferror(old)) status = FILE_ERROR("read", path, errno);
    close_file_at(&old);
    return swi_output_close(copy, status);
}
