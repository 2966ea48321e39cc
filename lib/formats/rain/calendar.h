/* Times by the CF conventions (section 4.4): a unit since a date, in one of several calendars. */
#ifndef SWI_FORMATS_RAIN_CALENDAR_H
#define SWI_FORMATS_RAIN_CALENDAR_H

#include <stdbool.h>

typedef enum { STANDARD, GREGORIAN, JULIAN, NO_LEAP, ALL_LEAP, THIRTY_DAYS } calendar;

typedef struct {
    calendar kind;
    double unit;  /* s */
    double epoch; /* in seconds since the calendar's own 1970 began */
} cf_clock;

/* These say whether they know the text. The first sets the kind, and comes first. */
bool swi_clock_set_calendar(cf_clock *clock, const char *name);
bool swi_clock_set_units(cf_clock *clock, const char *units);

/* Between the calendar's seconds and the real ones, both since 1970 began. A model's calendar goes
 * by the names of its days, and one that the other calendar lacks gives NaN. */
double swi_real_date(calendar kind, double seconds);
double swi_date_in_calendar(calendar kind, double real_seconds);

#endif
