/* Classes of characters and comparisons of words, which <ctype.h> would tie to the locale. */
#ifndef SWI_IO_READ_LETTERS_H
#define SWI_IO_READ_LETTERS_H

#include <stdbool.h>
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

/* What follows `prefix` in `text`, in any letter case; or NULL if the text starts otherwise. */
static inline const char *after_prefix(const char *text, const char *prefix) {
    for (; *prefix; text++, prefix++)
        if (to_lower(*text) != to_lower(*prefix)) return NULL;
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
