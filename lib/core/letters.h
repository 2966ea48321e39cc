/* Characters and words, without the locale to which <ctype.h> and <wchar.h> are tied. */
#ifndef SWI_CORE_LETTERS_H
#define SWI_CORE_LETTERS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline bool is_blank(char c) { return c == ' ' || c == '\t'; }
static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline char to_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }
static inline bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }
static inline bool is_surrogate(uint32_t code) { return code >= 0xd800 && code < 0xe000; }
static inline bool is_one_of(char c, const char *set) { return c && strchr(set, c); }

static inline const char *skip_blanks(const char *text) {
    while (is_blank(*text)) text++;
    return text;
}

/* Cuts the blanks off both ends, in place. */
static inline char *trim(char *text) {
    while (is_blank(*text)) text++;
    size_t length = strlen(text);
    while (length > 0 && is_blank(text[length - 1])) length--;
    text[length] = '\0';
    return text;
}

/* The small form of a capital of the Latin, Greek or Cyrillic alphabet, beyond ASCII. */
static inline uint32_t small_letter(uint32_t code) {
    if ((code >= 0xc0 && code <= 0xde && code != 0xd7) || (code >= 0x391 && code <= 0x3a9) ||
        (code >= 0x410 && code <= 0x42f))
        return code + 0x20;
    if (code >= 0x400 && code <= 0x40f) return code + 0x50;
    if (code == 0x3c2) return code + 1; /* the final sigma */
    /* In these ranges capitals and small letters alternate. */
    if ((code >= 0x100 && code <= 0x12f) || (code >= 0x14a && code <= 0x177)) return code | 1;
    if ((code >= 0x139 && code <= 0x148) || (code >= 0x179 && code <= 0x17e))
        return code + code % 2;
    return code;
}

/* Reads a code point of UTF-8, and moves past it. Any other byte is taken alone, as Latin-1. The C
 * library cannot do this without a global locale, or on Windows without a further library. */
static inline uint32_t take_character(const char **text) {
    static const uint32_t least_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)(*text)++;
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) return bytes[0];
    const int length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (int k = 1; k < length; k++) {
        if ((bytes[k] & 0xC0) != 0x80) return bytes[0];
        code = code << 6 | (bytes[k] & 0x3FU);
    }
    if (code < least_of_length[length] || code > 0x10FFFF || is_surrogate(code)) return bytes[0];
    *text += length - 1;
    return code;
}

/* Writes a code point as UTF-8, and returns the count of its bytes. */
enum { LONGEST_CHARACTER = 4 };
static inline size_t put_character(char *text, uint32_t code) {
    static const uint8_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    const unsigned following = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text[0] = (char)(lead[following] | code >> (6 * following));
    for (unsigned k = 1; k <= following; k++)
        text[k] = (char)(0x80 | (code >> (6 * (following - k)) & 0x3f));
    return following + 1;
}

/* Takes a character, and gives a number that ignores its letter case. A byte that is not UTF-8
 * equals only itself. */
static inline uint32_t take_lower(const char **text) {
    const char *start = *text;
    const uint32_t code = take_character(text);
    return *text == start + 1 ? (uint8_t)to_lower(*start) : small_letter(code) << 8;
}

/* What follows `prefix` in `text`, in any letter case; or NULL if the text starts otherwise. */
static inline const char *after_prefix(const char *text, const char *prefix) {
    while (*prefix)
        if (take_lower(&text) != take_lower(&prefix)) return NULL;
    return text;
}

static inline bool same_word(const char *a, const char *b) {
    const char *rest = after_prefix(a, b);
    return rest && !*rest;
}

/* The list ends in NULL, as WORDS makes it. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
static inline bool is_any(const char *text, const char *const *words) {
    while (*words && !same_word(text, *words)) words++;
    return *words;
}

/* A name in lower case. One too long for this matches none that the library knows. */
typedef struct {
    char text[128];
} short_word;

static inline short_word lower_word(const char *text, size_t length) {
    short_word word = {""};
    for (size_t k = 0; k < length && k + 1 < sizeof word.text; k++)
        word.text[k] = to_lower(text[k]);
    return word;
}

static inline short_word lowered(const char *text) { return lower_word(text, strlen(text)); }

#endif
