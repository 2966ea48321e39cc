#include "formats/read/date.h"

#include "core/letters.h"
#include "formats/number.h"

#include <math.h>
#include <stdio.h>

typedef struct {
    int year, month, day;
} calendar_date;

/* Each take_ function moves past what it reads, and says whether it was there. */
static bool take(const char **at, const char *word) {
    const char *rest = after_prefix(*at, word);
    if (rest) *at = rest;
    return rest != NULL;
}

static bool take_digits(const char **at, int fewest, int most, int *value) {
    int count = 0;
    for (*value = 0; count < most && is_digit((*at)[count]); count++)
        *value = 10 * *value + ((*at)[count] - '0');
    if (count >= fewest) *at += count;
    return count >= fewest;
}

static bool take_month_name(const char **at, int *month) {
    static const char *const names[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
    for (*month = 1; *month <= 12; ++*month)
        if (take(at, names[*month - 1]) || take(at, lower_word(names[*month - 1], 3).text))
            return true;
    return false;
}

static bool take_date(const char **at, date_order order, calendar_date *date) {
    bool year_first = take_digits(at, 4, 4, &date->year);
    if (!year_first && !take_digits(at, 1, 2, &date->day)) return false;
    const char mark[] = {**at, '\0'};
    if (!is_one_of(*mark, "-/. ") || !take(at, mark)) return false;
    bool named = take_month_name(at, &date->month);
    if (!(named || take_digits(at, 1, 2, &date->month)) || !take(at, mark)) return false;
    if (year_first) return take_digits(at, 1, 2, &date->day);
    if (order == MONTH_FIRST && !named && *mark != '.')
        *date = (calendar_date){.month = date->day, .day = date->month};
    return take_digits(at, 4, 4, &date->year);
}

static int days_in_month(int year, int month) {
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (month == 2 && leap);
}

static bool exists(calendar_date date) {
    return date.year >= 1 && date.month >= 1 && date.month <= 12 && date.day >= 1 &&
           date.day <= days_in_month(date.year, date.month);
}

static int day_number(calendar_date date) {
    int years = date.year - 1;
    int days = 365 * years + years / 4 - years / 100 + years / 400 + date.day;
    for (int month = 1; month < date.month; month++) days += days_in_month(date.year, month);
    return days;
}

/* The minutes and any seconds that follow an hour. */
static bool take_within_hour(const char **at, instant *time) {
    int minutes = 0, seconds = 0;
    if (!take(at, ":") || !take_digits(at, 2, 2, &minutes)) return false;
    if (take(at, ":")) {
        if (!take_digits(at, 2, 2, &seconds)) return false;
        size_t length = is_one_of(**at, ".,") ? 1 + strspn(*at + 1, "0123456789") : 0;
        if (length && !swi_parse_number(*at, length, &time->fraction)) return false;
        *at += length;
    }
    time->seconds = 60 * minutes + seconds;
    return minutes < 60 && seconds < 60;
}

static bool take_time_of_day(const char **at, instant *time) {
    int hour = 0;
    if (!take_digits(at, 1, 2, &hour) || !take_within_hour(at, time)) return false;
    *at = skip_blanks(*at);
    bool afternoon = take(at, "pm");
    if (afternoon || take(at, "am")) {
        if (hour < 1 || hour > 12) return false;
        hour = hour % 12 + (afternoon ? 12 : 0);
    }
    time->seconds += 3600 * hour;
    return time->seconds + time->fraction <= 86400;
}

static bool take_any_zone(const char **at, instant *time) {
    *at = skip_blanks(*at);
    time->zoned = take(at, "z") || take(at, "utc") || take(at, "gmt");
    bool east = take(at, "+");
    if (!east && !take(at, "-")) return true;
    int hours = 0, minutes = 0;
    if (!take_digits(at, 1, 2, &hours)) return false;
    if ((take(at, ":") || **at) && !take_digits(at, 2, 2, &minutes)) return false;
    time->seconds += (east ? -60 : 60) * (60 * hours + minutes);
    time->zoned = true;
    return hours <= 14 && minutes < 60;
}

bool swi_parse_instant(const char *text, date_order order, instant *when) {
    calendar_date date = {0};
    if (!take_date(&text, order, &date) || !exists(date)) return false;
    *when = (instant){0};
    if (*text) {
        if (!is_one_of(*text, "Tt ")) return false;
        text = skip_blanks(text + 1);
        if (!take_time_of_day(&text, when) || !take_any_zone(&text, when)) return false;
    }
    when->seconds += 86400.0 * (day_number(date) - day_number((calendar_date){1970, 1, 1}));
    return !*text;
}

bool swi_parse_duration(const char *text, double *seconds) {
    int hours = 0;
    instant rest = {0};
    bool has_three_parts = strchr(text, ':') != strrchr(text, ':');
    if (!has_three_parts || !take_digits(&text, 1, 6, &hours) || !take_within_hour(&text, &rest))
        return false;
    *seconds = 3600.0 * hours + rest.seconds + rest.fraction;
    return !*text;
}

date_text swi_format_date(double seconds) {
    date_text made = {""};
    const double days = floor(seconds / 86400),
                 day = days + day_number((calendar_date){1970, 1, 1});
    if (!(day >= 1 && day <= day_number((calendar_date){9999, 12, 31}))) return made;
    calendar_date date = {(int)(day / 366) + 1, 12, 1};
    while (day_number((calendar_date){date.year + 1, 1, 1}) <= day) date.year++;
    while (day_number(date) > day) date.month--;
    const int whole = (int)(floor(seconds) - 86400 * days);
    const int length =
        snprintf(made.text, sizeof made.text, "%04d-%02d-%02d %02d:%02d:%02d.%06d", date.year,
                 date.month, (int)day - day_number(date) + 1, whole / 3600, whole / 60 % 60,
                 whole % 60, (int)fmin(round(1e6 * (seconds - floor(seconds))), 999999));
    if (seconds == floor(seconds)) made.text[length - (int)strlen(".000000")] = '\0';
    return made;
}
