#include "formats/read/stream.h"

#include "core/file.h"
#include "core/limits.h"
#include "core/memory.h"
#include "formats/read/text.h"

#include <errno.h>
#include <string.h>

#define TIFF "a TIFF image; convert it with gdal_translate -of AAIGrid"

enum { END_OF_FILE_MARK = 0x1a, BYTE_ORDER_MARK = 0xfeff, BUFFER_SIZE = 1 << 14 };

typedef enum { SOUND, UNREADABLE, DAMAGED, BINARY } stream_fault;

struct text_stream {
    FILE *file;
    const char *path;
    encoding kind;
    stream_fault fault;
    int error;
    size_t line;
    bool after_return;
    byte_range unread;
    uint8_t buffer[BUFFER_SIZE];
};

swe_status swi_open_to_read(const char *path, FILE **file, size_t *size) {
    uint64_t bytes = 0;
    TRY(swi_open_any_size(path, file, &bytes));
    *size = bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX - 1;
    if (bytes <= (uint64_t)MOST_GIBIBYTES << 30) return SWE_OK;
    (void)fclose(*file);
    *file = NULL;
    return BAD_FILE(path, "the file has %.15g bytes, but the limit is %d GiB", (double)bytes,
                    MOST_GIBIBYTES);
}

/* Keeps more than a character's bytes at hand. Returns false at the end. */
static bool refill(text_stream *s) {
    size_t count = (size_t)(s->unread.end - s->unread.at);
    if (count > LONGEST_CHARACTER) return true;
    memmove(s->buffer, s->unread.at, count);
    count += fread(s->buffer + count, 1, BUFFER_SIZE - count, s->file);
    s->unread = (byte_range){s->buffer, s->buffer + count};
    if (ferror(s->file)) {
        s->fault = UNREADABLE;
        s->error = errno;
    }
    return count > 0;
}

void swi_stream_rewind(text_stream *s) {
    if (fseek(s->file, 0, SEEK_SET) != 0) {
        s->fault = UNREADABLE;
        s->error = errno;
    }
    s->line = 1;
    s->after_return = false;
    s->unread = (byte_range){s->buffer, s->buffer};
}

/* Byte-order marks, soft hyphens, and the zero-width marks that come with text from a web page. */
static bool is_invisible(uint32_t code) {
    return code == BYTE_ORDER_MARK || code == 0xad || code == 0x200b || code == 0x200e ||
           code == 0x2060;
}

static uint32_t plain_form(uint32_t code) {
    if (code == '\r') return '\n';
    if (code == 0xa0 || code == 0x202f) return ' ';
    return code == 0x2212 ? '-' : code;
}

/* Printable ASCII, which is most of any file, stands for itself. */
static size_t copy_plain(text_stream *s, char *text, size_t room) {
    if (s->kind == UTF_16_BIG || s->kind == UTF_16_LITTLE) return 0;
    const uint8_t *from = s->unread.at;
    const size_t unread = (size_t)(s->unread.end - from), most = unread < room ? unread : room;
    size_t count = 0;
    while (count < most && from[count] >= ' ' && from[count] < 0x7f) count++;
    memcpy(text, from, count);
    s->unread.at += count;
    s->after_return &= count == 0;
    return count;
}

size_t swi_stream_read(text_stream *s, char *text, size_t room) {
    size_t length = 0;
    while (length + LONGEST_CHARACTER < room && s->fault == SOUND && refill(s)) {
        const size_t plain = copy_plain(s, text + length, room - 1 - length);
        length += plain;
        if (plain > 0) continue;
        const uint32_t code = swi_next_code(s->kind, &s->unread);
        const bool is_second_half = code == '\n' && s->after_return;
        s->after_return = code == '\r';
        if (code == MALFORMED || code == 0) s->fault = code ? DAMAGED : BINARY;
        if (s->fault != SOUND || is_invisible(code) || is_second_half) continue;
        if (code == END_OF_FILE_MARK && !refill(s)) break;
        s->line += plain_form(code) == '\n';
        length = swi_append_code(text, length, plain_form(code));
    }
    if (s->fault != SOUND) length = 0;
    text[length] = '\0';
    return length;
}

/* The files that people most often give in place of text. */
static swe_status check_signature(const char *path, byte_range bytes) {
    static const struct {
        char start[5];
        const char *what;
    } signatures[] = {{"PK\3\4", "a workbook or a ZIP archive; save it as CSV, or unpack it"},
                      {"\xd0\xcf\x11\xe0", "a workbook; save it as CSV"},
                      {"II*\0", TIFF},
                      {"II+\0", TIFF},
                      {"MM\0*", TIFF},
                      {"MM\0+", TIFF}};
    for (size_t k = 0; bytes.end - bytes.at >= 4 && k < COUNT_OF(signatures); k++)
        if (memcmp(bytes.at, signatures[k].start, 4) == 0)
            return BAD_FILE(path, "it is not text, but %s", signatures[k].what);
    return SWE_OK;
}

static swe_status outcome(const text_stream *s) {
    if (s->fault == UNREADABLE) return swi_file_error("read", s->path, s->error);
    if (s->fault == DAMAGED)
        return BAD_LINE(s->path, s->line, "a character is damaged or cut short; save it as UTF-8");
    if (s->fault == BINARY)
        return BAD_LINE(s->path, s->line, "there is a zero byte, so this is not a plain text file");
    return SWE_OK;
}

static size_t read_through(text_stream *s) {
    char piece[BUFFER_SIZE];
    size_t length = 0;
    swi_stream_rewind(s);
    for (size_t count; (count = swi_stream_read(s, piece, sizeof piece)) > 0;) length += count;
    return length;
}

static swe_status check(text_stream *s, size_t *length) {
    swi_stream_rewind(s);
    (void)refill(s);
    TRY(check_signature(s->path, s->unread));
    s->kind = swi_guess_encoding(s->unread);
    *length = read_through(s);
    if (s->fault == DAMAGED && s->kind == UNMARKED) {
        s->kind = WINDOWS_1252;
        s->fault = SOUND;
        *length = read_through(s);
    }
    TRY(outcome(s));
    swi_stream_rewind(s);
    return *length ? SWE_OK : BAD_FILE(s->path, "the file is empty");
}

swe_status swi_stream_open(const char *path, text_stream **stream, size_t *length) {
    text_stream *opened = swi_allocate(1, sizeof *opened);
    if (!opened) return SWE_NO_MEMORY;
    opened->path = path;
    swe_status status = swi_open_to_read(path, &opened->file, length);
    if (status == SWE_OK) status = check(opened, length);
    if (status != SWE_OK) return swi_stream_close(opened, status);
    *stream = opened;
    return SWE_OK;
}

swe_status swi_stream_close(text_stream *stream, swe_status status) {
    if (status == SWE_OK) status = outcome(stream);
    if (stream->file) (void)fclose(stream->file);
    free(stream);
    return status;
}
