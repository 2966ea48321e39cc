/* Numbers as text, whatever the host's locale. */
#ifndef SWI_FORMATS_WRITE_NUMBER_H
#define SWI_FORMATS_WRITE_NUMBER_H

#include <stddef.h>

typedef struct {
    char text[32];
    size_t length;
} number_text;

/* The fewest digits that read back to the same bits, such as "0.1", "250" or "1.5e-9". A whole
 * number below 1e21 has no point and no exponent. The others are "nan", "inf" and "-inf". */
number_text swi_format_number(double value);

/* The same in place, with no zero after it. It may change NUMBER_ROOM bytes, and returns its end.
 */
enum { NUMBER_ROOM = 48 };
char *swi_spell_number(double value, char *at);

/* The same after rounding to 1 to 17 significant digits, for people to read. */
number_text swi_format_rounded(double value, int digits);

#endif
