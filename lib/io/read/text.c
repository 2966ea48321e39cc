#include "io/read/text.h"

#include "core/memory.h"
#include "core/platform.h"
#include "io/read/limits.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define TIFF "a TIFF image; convert it with gdal_translate -of AAIGrid"

enum { END_OF_FILE_MARK = 0x1a, BYTE_ORDER_MARK = 0xfeff, MALFORMED = 0x110000 };

typedef struct {
    const uint8_t *at, *end;
} byte_range;

/* Takes one character from a range that is not empty. */
typedef uint32_t (*decoder)(byte_range *bytes);

static bool is_surrogate(uint32_t code) { return code >= 0xd800 && code < 0xe000; }

static uint32_t next_utf8(byte_range *bytes) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t code = *bytes->at++;
    if (code < 0x80) return code;
    if (code < 0xc0 || code > 0xf4) return MALFORMED;
    unsigned following = 1U + (code >= 0xe0) + (code >= 0xf0);
    code &= 0x3fU >> following;
    for (unsigned k = 0; k < following; k++) {
        if (bytes->at == bytes->end || (*bytes->at & 0xc0) != 0x80) return MALFORMED;
        code = code << 6 | (*bytes->at++ & 0x3fU);
    }
    return code < least[following] || code > MALFORMED || is_surrogate(code) ? MALFORMED : code;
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

static uint32_t next_utf16_big(byte_range *bytes) { return next_utf16(bytes, 0); }
static uint32_t next_utf16_little(byte_range *bytes) { return next_utf16(bytes, 1); }

static decoder choose_decoder(byte_range bytes) {
    const uint8_t *b = bytes.at;
    if (bytes.end - b >= 4) {
        /* Without its mark, UTF-16 shows by the zero half of each plain letter. */
        if ((b[0] == 0xff && b[1] == 0xfe) || (!b[1] && !b[3])) return next_utf16_little;
        if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && !b[2])) return next_utf16_big;
        if (b[0] == 0xef && b[1] == 0xbb && b[2] == 0xbf) return next_utf8;
    }
    while (bytes.at < bytes.end)
        if (next_utf8(&bytes) == MALFORMED) return next_windows_1252;
    return next_utf8;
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

/* Writes UTF-8 unless `text` is NULL, and returns the new length. */
static size_t append(char *text, size_t length, uint32_t code) {
    static const uint8_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    unsigned following = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    if (text) {
        text[length] = (char)(lead[following] | code >> (6 * following));
        for (unsigned k = 1; k <= following; k++)
            text[length + k] = (char)(0x80 | (code >> (6 * (following - k)) & 0x3f));
    }
    return length + following + 1;
}

/* With `text` NULL, only checks and measures. */
static swe_status decode(const char *path, byte_range bytes, decoder next, char *text,
                         size_t *length) {
    size_t line = 1;
    *length = 0;
    for (uint32_t code = 0; bytes.at < bytes.end;) {
        bool after_return = code == '\r';
        code = next(&bytes);
        if (code == MALFORMED)
            return BAD_LINE(path, line, "a character is damaged or cut short; save it as UTF-8");
        if (code == 0)
            return BAD_LINE(path, line, "there is a zero byte, so this is not a plain text file");
        if (is_invisible(code) || (code == '\n' && after_return)) continue;
        if (code == END_OF_FILE_MARK && bytes.at == bytes.end) break;
        line += plain_form(code) == '\n';
        *length = append(text, *length, plain_form(code));
    }
    return *length ? SWE_OK : BAD_FILE(path, "the file is empty");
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

static swe_status convert(const char *path, byte_range bytes, char **text) {
    TRY(check_signature(path, bytes));
    decoder next = choose_decoder(bytes);
    size_t length = 0;
    TRY(decode(path, bytes, next, NULL, &length));
    *text = swi_allocate(length + 1, 1);
    if (!*text) return SWE_NO_MEMORY;
    (void)decode(path, bytes, next, *text, &length);
    return SWE_OK;
}

static swe_status file_error(const char *action, const char *path) {
    swi_set_file_message(action, path, errno);
    return SWE_FILE_ERROR;
}

static swe_status read_bytes(const char *path, char *bytes, size_t *count) {
    FILE *file = swi_file_open(path, TO_READ);
    if (!file) return file_error("open", path);
    *count = fread(bytes, 1, *count, file);
    swe_status status = ferror(file) ? file_error("read", path) : SWE_OK;
    (void)fclose(file);
    return status;
}

swe_status swi_bytes_load(const char *path, char **bytes, size_t *count) {
    /* Asked first, since a pipe or a device might never end. */
    const file_facts about = swi_file_facts(path);
    if (about.kind == NO_FILE) return file_error("open", path);
    if (about.kind != ORDINARY_FILE)
        return FAIL(SWE_FILE_ERROR, "cannot read %s: it is %s", path,
                    about.kind == FOLDER ? "a folder" : "not an ordinary file");
    if (about.size > (uint64_t)MOST_GIBIBYTES << 30)
        return BAD_FILE(path, "the file has %.15g bytes, but the limit is %d GiB",
                        (double)about.size, MOST_GIBIBYTES);

    *count = about.size < SIZE_MAX ? (size_t)about.size : SIZE_MAX - 1;
    char *loaded = swi_allocate(*count + 1, 1);
    if (!loaded) return SWE_NO_MEMORY;
    swe_status status = read_bytes(path, loaded, count);
    if (status == SWE_OK) *bytes = loaded;
    else free(loaded);
    return status;
}

swe_status swi_text_load(const char *path, char **text) {
    char *bytes = NULL;
    size_t count = 0;
    TRY(swi_bytes_load(path, &bytes, &count));
    const uint8_t *start = (const uint8_t *)bytes;
    swe_status status = convert(path, (byte_range){start, start + count}, text);
    free(bytes);
    return status;
}

/* A message quotes its file, and may cut the quotation within a character. It must still be one
 * line of UTF-8 that cannot command a terminal. */
static void clean_message(void) {
    char clean[MESSAGE_CAPACITY];
    size_t length = 0;
    const uint8_t *message = (const uint8_t *)swe_error_message();
    for (byte_range rest = {message, message + strlen(swe_error_message())}; rest.at < rest.end;) {
        uint32_t code = next_utf8(&rest);
        if (code == '\t' || code == '\n') code = ' ';
        if (code == MALFORMED || code < ' ' || (code >= 0x7f && code < 0xa0)) code = '?';
        length = append(clean, length, code);
    }
    swi_set_message("%.*s", (int)length, clean);
}

void swi_blame_line(const char *path, size_t line) {
    if (line) swi_set_message("%s, line %zu: %s", path, line, swe_error_message());
    else swi_set_message("%s: %s", path, swe_error_message());
    clean_message();
}
