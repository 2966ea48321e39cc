#include "formats/rain/calendar.h"

#include "core/letters.h"
#include "core/memory.h"
#include "formats/number.h"
#include "formats/read/unit.h"

#include <math.h>

#define DAY 86400.0

typedef struct {
    int year, month, day;
} day_name;

static int month_length(calendar kind, int year, int month) {
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool is_leap =
        kind == ALL_LEAP || (kind != NO_LEAP && year % 4 == 0 &&
                             (kind == JULIAN || year % 100 != 0 || year % 400 == 0));
    return kind == THIRTY_DAYS ? 30 : days[month - 1] + (month == 2 && is_leap);
}

/* Since 1970 began; or NaN if there is no such day. The standard calendar is Julian up to 1582. */
static double day_number(calendar kind, day_name d) {
    if (kind == STANDARD)
        kind = d.year * 10000 + d.month * 100 + d.day < 15821015 ? JULIAN : GREGORIAN;
    if (d.month < 1 || d.month > 12 || d.day < 1 || d.day > month_length(kind, d.year, d.month))
        return NAN;
    const double past = d.year - 1;
    double days = kind == GREGORIAN
                      ? floor(365.25 * past) - floor(past / 100) + floor(past / 400) - 719162
                  : kind == JULIAN ? floor(365.25 * past) - 719164
                                   : (d.year - 1970.0) * (kind == NO_LEAP    ? 365
                                                          : kind == ALL_LEAP ? 366
                                                                             : 360);
    for (int month = 1; month < d.month; month++) days += month_length(kind, d.year, month);
    return days + d.day - 1;
}

static double renamed(calendar from, calendar to, double seconds) {
    if (from < NO_LEAP && to < NO_LEAP) return seconds;
    const double day = floor(seconds / DAY);
    if (!(fabs(day) < 3e6)) return NAN;
    day_name d = {1970 + (int)(fmax(day / 360, day / 366)) + 1, 1, 1};
    while (day_number(from, d) > day) d.year--;
    for (d.month = 12; day_number(from, d) > day;) d.month--;
    d.day += (int)(day - day_number(from, d));
    return seconds + DAY * (day_number(to, d) - day);
}

double swi_real_date(calendar kind, double seconds) { return renamed(kind, GREGORIAN, seconds); }

double swi_date_in_calendar(calendar kind, double real_seconds) {
    return renamed(GREGORIAN, kind, real_seconds);
}

bool swi_clock_set_calendar(cf_clock *clock, const char *name) {
    static const char *const names[][4] = {[STANDARD] = {"standard", "gregorian"},
                                           [GREGORIAN] = {"proleptic_gregorian"},
                                           [JULIAN] = {"julian"},
                                           [NO_LEAP] = {"noleap", "no_leap", "365_day"},
                                           [ALL_LEAP] = {"all_leap", "366_day"},
                                           [THIRTY_DAYS] = {"360_day"}};
    for (clock->kind = STANDARD; clock->kind < COUNT_OF(names); clock->kind++)
        if (!*name || is_any(name, names[clock->kind])) return true;
    return false;
}

/* Moves past one of some marks, unless there are none, and then up to `most` digits. */
static bool take_part(const char **at, const char *marks, int most, int *value) {
    const char *digit = *at + (*marks != 0);
    if ((*marks && !is_one_of(**at, marks)) || !is_digit(*digit)) return false;
    for (*value = 0; is_digit(*digit) && most-- > 0; digit++) *value = 10 * *value + (*digit - '0');
    *at = digit;
    return true;
}

/* As UDUNITS has it, any part may be short, and the later ones left out: "1-1-1 0:0:0.0 -6". */
static double read_epoch(calendar kind, const char *at) {
    day_name d = {0, 1, 1};
    int hour = 0, minute = 0, second = 0, zone = 0, zone_minute = 0;
    double fraction = 0;
    if (!take_part(&at, "", 4, &d.year)) return NAN;
    if (take_part(&at, "-/", 2, &d.month)) (void)take_part(&at, "-/", 2, &d.day);
    at = skip_blanks(at + is_one_of(*at, "t_"));
    if (take_part(&at, "", 2, &hour) && take_part(&at, ":", 2, &minute) &&
        take_part(&at, ":", 2, &second) && *at == '.') {
        const size_t length = 1 + strspn(at + 1, "0123456789");
        (void)swi_parse_number(at, length, &fraction);
        at += length;
    }
    at = skip_blanks(at);
    at = skip_blanks(at + (after_prefix(at, "utc") || after_prefix(at, "gmt") ? 3 : *at == 'z'));
    const int east = *at == '-' ? -1 : 1;
    at += is_one_of(*at, "+-");
    if (take_part(&at, "", 2, &zone)) (void)take_part(&at, *at == ':' ? ":" : "", 2, &zone_minute);
    if (*skip_blanks(at) || hour > 24 || minute > 59 || second > 60 || zone > 14) return NAN;
    return DAY * day_number(kind, d) + 3600 * (hour - east * zone) +
           60 * (minute - east * zone_minute) + second + fraction;
}

bool swi_clock_set_units(cf_clock *clock, const char *units) {
    static const char *const small[][4] = {{"milliseconds", "millisecond", "ms"},
                                           {"microseconds", "microsecond", "us"},
                                           {"nanoseconds", "nanosecond", "ns"}};
    static const double fractions[] = {1e-3, 1e-6, 1e-9};
    short_word text = lowered(units);
    char *since = strstr(text.text, " since ");
    if (!since) return false;
    *since = '\0';
    unit_scale scale;
    clock->unit = swi_find_unit(text.text, DURATION, &scale) ? to_si(1, scale) : NAN;
    for (size_t k = 0; k < COUNT_OF(small); k++)
        if (is_any(trim(text.text), small[k])) clock->unit = fractions[k];
    clock->epoch = read_epoch(clock->kind, skip_blanks(since + strlen(" since ")));
    return !isnan(clock->unit + clock->epoch);
}
