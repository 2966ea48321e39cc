/* Decimal numbers, correctly rounded in any locale. */
#ifndef SWI_FORMATS_READ_NUMBER_H
#define SWI_FORMATS_READ_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Whether the `length` characters are one finite number. Its decimal mark may be a point or a
 * comma: the caller knows which is possible. Needs the standard floating-point mode. */
bool swi_parse_number(const char *text, size_t length, double *value);

/* The mark in a number such as 12,345, which could part thousands; otherwise zero. */
char swi_doubtful_mark(const char *number, size_t length);

/* Whether a string starts with a digit, after any sign and decimal mark. */
bool swi_starts_like_number(const char *text);

#endif
