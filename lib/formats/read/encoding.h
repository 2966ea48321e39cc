/* The characters of the encodings in which people save text. */
#ifndef SWI_FORMATS_READ_ENCODING_H
#define SWI_FORMATS_READ_ENCODING_H

#include <swe/base.h>

#include <stdbool.h>

enum { LONGEST_CHARACTER = 4, MALFORMED = 0x110000 };

typedef struct {
    const uint8_t *at, *end;
} byte_range;

/* UNMARKED is UTF-8, unless that turns out to be malformed. */
typedef enum { UNMARKED, UTF_8, UTF_16_BIG, UTF_16_LITTLE, WINDOWS_1252 } encoding;

/* From a file's first bytes. */
encoding swi_guess_encoding(byte_range start);

/* Takes one character from a range that is not empty. */
uint32_t swi_next_code(encoding kind, byte_range *bytes);

/* Writes a character in UTF-8 after `length` bytes of a text, and returns the new length. */
size_t swi_append_code(char *text, size_t length, uint32_t code);

#endif
