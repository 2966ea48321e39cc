/* Decimal numbers to and from text, correctly rounded and whatever the host's locale. All of it
 * needs the standard floating-point mode. */
#ifndef SWI_FORMATS_NUMBER_H
#define SWI_FORMATS_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Whether the `length` characters are one finite number. Its decimal mark may be a point or a
 * comma: the caller knows which is possible. */
bool swi_parse_number(const char *text, size_t length, double *value);

/* The mark in a number such as 12,345, which could part thousands; otherwise zero. */
char swi_doubtful_mark(const char *number, size_t length);

/* Whether a string starts with a digit, after any sign and decimal mark. */
bool swi_starts_like_number(const char *text);

typedef struct {
    char text[32];
    size_t length;
} number_text;

/* The fewest digits that read back to the same bits, such as "0.1", "250" or "1.5e-9". A whole
 * number below 1e21 has no point and no exponent. The others are "nan", "inf" and "-inf". */
number_text swi_format_number(double value);

/* The same after rounding to 1 to 17 significant digits, for people to read. */
number_text swi_format_rounded(double value, int digits);

#endif
