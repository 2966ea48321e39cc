/* Classes of characters and comparisons of words, which <ctype.h> would tie to the locale. */
#ifndef SWI_CORE_LETTERS_H
#define SWI_CORE_LETTERS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline bool is_blank(char c) { return c == ' ' || c == '\t'; }
static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline char to_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }
static inline bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }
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
    /* Here capitals and small letters take turns. */
    if ((code >= 0x100 && code <= 0x12f) || (code >= 0x14a && code <= 0x177)) return code | 1;
    if ((code >= 0x139 && code <= 0x148) || (code >= 0x179 && code <= 0x17e))
        return code + code % 2;
    return code;
}

/* Takes a byte, or a two-byte character of UTF-8, and gives a number that ignores letter case. */
static inline uint32_t take_lower(const char **text) {
    const uint8_t *bytes = (const uint8_t *)*text;
    if (bytes[0] < 0xc2 || bytes[0] > 0xdf || (bytes[1] & 0xc0) != 0x80)
        return (uint8_t)to_lower(*(*text)++);
    *text += 2;
    return small_letter((bytes[0] & 0x1fU) << 6 | (bytes[1] & 0x3fU)) << 8;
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

#endif
