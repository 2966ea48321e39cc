/* Dates and times of day, without the C library's time zones. */
#ifndef SWI_FORMATS_READ_DATE_H
#define SWI_FORMATS_READ_DATE_H

#include <stdbool.h>

/* How to take 01/02/2024. Every other form has only one reading. */
typedef enum { DAY_FIRST, MONTH_FIRST } date_order;

/* The fraction is apart, so that the difference of two instants keeps its precision. */
typedef struct {
    double seconds, fraction; /* since 1970 began */
    bool zoned;               /* it named its offset from UTC */
} instant;

/* Reads a date such as 2024-01-31, 2024/01/31, 31.01.2024, 31 Jan 2024 or 31/01/2024, and then
 * any time of day, such as 23:39, T23:39:00.5+01:00 or 11:39 PM. */
bool swi_parse_instant(const char *text, date_order order, instant *when);

/* The same, but false where the day and the month could change places. */
static inline bool parse_plain_date(const char *text, instant *when) {
    instant other = {0};
    return swi_parse_instant(text, DAY_FIRST, when) &&
           swi_parse_instant(text, MONTH_FIRST, &other) && other.seconds == when->seconds;
}

/* Reads hours, minutes and seconds, such as 36:00:00. */
bool swi_parse_duration(const char *text, double *seconds);

/* Such as "2024-01-31 23:39:00", for seconds since 1970 began. Empty beyond the years 1 to 9999. */
typedef struct {
    char text[80];
} date_text;
date_text swi_format_date(double seconds);

static inline double seconds_between(instant from, instant to) {
    return (to.seconds - from.seconds) + (to.fraction - from.fraction);
}

#endif
