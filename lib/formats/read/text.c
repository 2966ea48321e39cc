#include "formats/read/text.h"

#include "core/file.h"
#include "core/letters.h"
#include "core/limits.h"
#include "core/memory.h"

#include <errno.h>

#define TIFF "a TIFF image; convert it with gdal_translate -of AAIGrid"

enum { END_OF_FILE_MARK = 0x1a, BYTE_ORDER_MARK = 0xfeff, BUFFER_SIZE = 1 << 14 };

typedef enum { NO_FAULT, UNREADABLE, DAMAGED, BINARY } stream_fault;

/* UNMARKED is UTF-8, unless that turns out to be malformed. */
typedef enum { UNMARKED, UTF_8, UTF_16_BIG, UTF_16_LITTLE, WINDOWS_1252 } encoding;
enum { MALFORMED = 0x110000 };

typedef struct {
    const uint8_t *at, *end;
} byte_range;

struct text_stream {
    FILE *file;
    const char *path;
    encoding kind;
    stream_fault fault;
    int error;
    size_t line;
    bool after_return;
    byte_range unread;
    uint8_t buffer[BUFFER_SIZE + 1];
};

/* A zero follows the range, so a character that is cut short is not read past its end. */
static uint32_t next_utf8(byte_range *bytes) {
    const char *start = (const char *)bytes->at, *end = start;
    const uint32_t code = take_character(&end);
    bytes->at += end - start;
    return code >= 0x80 && end == start + 1 ? MALFORMED : code;
}

static uint32_t next_windows_1252(byte_range *bytes) {
    static const uint16_t unlike_latin_1[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    uint32_t code = *bytes->at++;
    return code >= 0x80 && code < 0xa0 ? unlike_latin_1[code - 0x80] : code;
}

static uint32_t next_pair(byte_range *bytes, size_t high_byte) {
    if (bytes->end - bytes->at < 2) return MALFORMED;
    const uint8_t *pair = bytes->at;
    bytes->at += 2;
    return (uint32_t)pair[high_byte] << 8 | pair[1 - high_byte];
}

static uint32_t next_utf16(byte_range *bytes, size_t high_byte) {
    uint32_t first = next_pair(bytes, high_byte);
    if (!is_surrogate(first)) return first;
    uint32_t second = next_pair(bytes, high_byte);
    if (first >= 0xdc00 || second < 0xdc00 || second >= 0xe000) return MALFORMED;
    return 0x10000 + ((first - 0xd800) << 10 | (second - 0xdc00));
}

static encoding guess_encoding(byte_range start) {
    const uint8_t *b = start.at;
    if (start.end - b < 4) return UNMARKED;
    /* Without a byte-order mark, UTF-16 is known by the zero byte in each ASCII letter. */
    if ((b[0] == 0xff && b[1] == 0xfe) || (!b[1] && !b[3])) return UTF_16_LITTLE;
    if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && !b[2])) return UTF_16_BIG;
    return b[0] == 0xef && b[1] == 0xbb && b[2] == 0xbf ? UTF_8 : UNMARKED;
}

static uint32_t next_code(encoding kind, byte_range *bytes) {
    if (kind <= UTF_8) return next_utf8(bytes);
    return kind == WINDOWS_1252 ? next_windows_1252(bytes)
                                : next_utf16(bytes, kind == UTF_16_LITTLE);
}

/* Close the file even after a failure. */
static swe_status open_to_read(const char *path, FILE **file, size_t *size) {
    uint64_t bytes = 0;
    TRY(swi_open_any_size(path, file, &bytes));
    *size = bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX - 1;
    if (bytes <= (uint64_t)MOST_GIBIBYTES << 30) return SWE_OK;

    return BAD_FILE(path, "the file has %.15g bytes, but the limit is %d GiB", (double)bytes,
                    MOST_GIBIBYTES);
}

/* Makes sure that the buffer holds a whole character. Returns false at the end. */
static bool refill(text_stream *s) {
    size_t count = (size_t)(s->unread.end - s->unread.at);
    if (count > LONGEST_CHARACTER) return true;
    memmove(s->buffer, s->unread.at, count);
    count += fread(s->buffer + count, 1, BUFFER_SIZE - count, s->file);
    s->buffer[count] = 0;
    s->unread = (byte_range){s->buffer, s->buffer + count};
    if (ferror(s->file)) {
        s->fault = UNREADABLE;
        s->error = errno;
    }
    return count > 0;
}

static void check_seek(text_stream *s, bool has_failed) {
    if (!has_failed) return;
    s->fault = UNREADABLE;
    s->error = errno;
}

static void rewind_stream(text_stream *s) {
    check_seek(s, fseek(s->file, 0, SEEK_SET) != 0);
    s->line = 1;
    s->after_return = false;
    s->unread = (byte_range){s->buffer, s->buffer};
}

text_place swi_stream_place(text_stream *s) {
    text_place place = {.unread = (long)(s->unread.end - s->unread.at),
                        .line = s->line,
                        .after_return = s->after_return};
    check_seek(s, fgetpos(s->file, &place.read_to) != 0);
    return place;
}

void swi_stream_go_to(text_stream *s, const text_place *place) {
    check_seek(s, fsetpos(s->file, &place->read_to) != 0 ||
                      fseek(s->file, -place->unread, SEEK_CUR) != 0);
    s->line = place->line;
    s->after_return = place->after_return;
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

/* Printable ASCII, which is most of any file, needs no decoding. */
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
    while (length + LONGEST_CHARACTER < room && s->fault == NO_FAULT && refill(s)) {
        const size_t plain = copy_plain(s, text + length, room - 1 - length);
        length += plain;
        if (plain > 0) continue;
        const uint32_t code = next_code(s->kind, &s->unread);
        const bool is_second_half = code == '\n' && s->after_return;
        s->after_return = code == '\r';
        if (code == MALFORMED || code == 0) s->fault = code ? DAMAGED : BINARY;
        if (s->fault != NO_FAULT || is_invisible(code) || is_second_half) continue;
        if (code == END_OF_FILE_MARK && !refill(s)) break;
        s->line += plain_form(code) == '\n';
        length += put_character(text + length, plain_form(code));
    }
    if (s->fault != NO_FAULT) length = 0;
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
    if (s->fault == UNREADABLE) return FILE_ERROR("read", s->path, s->error);
    if (s->fault == DAMAGED)
        return BAD_LINE(s->path, s->line, "a character is damaged or cut short; save it as UTF-8");
    if (s->fault == BINARY)
        return BAD_LINE(s->path, s->line, "there is a zero byte, so this is not a plain text file");
    return SWE_OK;
}

static size_t read_through(text_stream *s) {
    char piece[BUFFER_SIZE];
    size_t length = 0;
    rewind_stream(s);
    for (size_t count; (count = swi_stream_read(s, piece, sizeof piece)) > 0;) length += count;
    return length;
}

static swe_status check(text_stream *s, size_t *length) {
    rewind_stream(s);
    (void)refill(s);
    TRY(check_signature(s->path, s->unread));
    s->kind = guess_encoding(s->unread);
    *length = read_through(s);
    if (s->fault == DAMAGED && s->kind == UNMARKED) {
        s->kind = WINDOWS_1252;
        s->fault = NO_FAULT;
        *length = read_through(s);
    }
    TRY(outcome(s));
    rewind_stream(s);
    return *length ? SWE_OK : BAD_FILE(s->path, "the file is empty");
}

swe_status swi_stream_open(const char *path, text_stream **stream, size_t *length) {
    text_stream *opened = swi_allocate(1, sizeof *opened);
    if (!opened) return SWE_NO_MEMORY;
    opened->path = path;
    swe_status status = open_to_read(path, &opened->file, length);
    if (status == SWE_OK) status = check(opened, length);
    if (status != SWE_OK) return swi_stream_close(opened, status);
    *stream = opened;
    return SWE_OK;
}

swe_status swi_stream_close(text_stream *stream, swe_status status) {
    if (status == SWE_OK) status = outcome(stream);
    close_file_at(&stream->file);
    free(stream);
    return status;
}

swe_status swi_bytes_load(const char *path, char **bytes, size_t *count) {
    SCOPED_FILE *file = NULL;
    TRY(open_to_read(path, &file, count));
    SCRATCH(char, loaded, *count + 1);
    *count = fread(loaded, 1, *count, file);
    if (ferror(file)) return FILE_ERROR("read", path, errno);
    *bytes = take_over(&loaded);
    return SWE_OK;
}

swe_status swi_text_load(const char *path, char **text) {
    text_stream *stream = NULL;
    size_t length = 0;
    TRY(swi_stream_open(path, &stream, &length));
    const size_t room = length + LONGEST_CHARACTER + 1;
    SCOPED char *loaded = swi_allocate(room, 1);
    if (loaded) (void)swi_stream_read(stream, loaded, room);
    TRY(swi_stream_close(stream, loaded ? SWE_OK : SWE_NO_MEMORY));
    *text = take_over(&loaded);
    return SWE_OK;
}

/* A message quotes its file, and may cut the quotation within a character. It must still be one
 * line of UTF-8 that cannot command a terminal. */
void swi_blame_line(const char *path, size_t line) {
    if (line) swi_set_message("%s, line %zu: %s", path, line, swe_error_message());
    else swi_set_message("%s: %s", path, swe_error_message());
    char clean[MESSAGE_CAPACITY];
    size_t length = 0;
    for (const char *at = swe_error_message(), *start = at; *at; start = at) {
        uint32_t code = take_character(&at);
        if (code == '\t' || code == '\n') code = ' ';
        if (code < ' ' || (code >= 0x7f && (code < 0xa0 || at == start + 1))) code = '?';
        length += put_character(clean + length, code);
    }
    swi_set_message("%.*s", (int)length, clean);
}
