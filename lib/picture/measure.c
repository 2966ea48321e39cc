#include "picture/measure.h"

#include "formats/number.h"

#include <math.h>
#include <stdio.h>

double swi_round_number(int rank) {
    static const double leading[] = {1, 2, 5};
    int within = (rank % 3 + 3) % 3, decade = (rank - within) / 3;
    return decade < 0 ? leading[within] / pow(10, -decade) : leading[within] * pow(10, decade);
}

int swi_rank_above(double value) {
    int rank = 3 * (int)floor(fmax(fmin(log10(value), 300), -300));
    for (int tries = 0; tries < 3 && swi_round_number(rank) < value * (1 - 1e-9); tries++) rank++;
    return rank;
}

static caption with_unit(double value, int digits, const char *unit) {
    caption words;
    (void)snprintf(words.text, sizeof words.text, "%s %s", swi_format_rounded(value, digits).text,
                   unit);
    return words;
}

caption swi_describe_length(double metres) {
    if (metres >= 1000) return with_unit(metres / 1000, 3, "km");
    return metres < 0.1 ? with_unit(metres * 1000, 3, "mm") : with_unit(metres, 3, "m");
}

/* `count` is in the smaller unit. */
static caption in_two_units(double count, double ratio, const char *larger, const char *smaller) {
    double whole = floor(round(count) / ratio), rest = round(count) - whole * ratio;
    if (rest == 0) return with_unit(whole, 9, larger);
    caption words;
    (void)snprintf(words.text, sizeof words.text, "%.30s %.30s", with_unit(whole, 9, larger).text,
                   with_unit(rest, 2, smaller).text);
    return words;
}

caption swi_describe_time(double seconds) {
    enum { MINUTE = 60, HOUR = 3600, DAY = 86400 };
    if (seconds < 2 * MINUTE) return with_unit(seconds, 4, "s");
    if (seconds < HOUR) return in_two_units(seconds, 60, "min", "s");
    if (seconds < 3 * DAY) return in_two_units(seconds / MINUTE, 60, "h", "min");
    return in_two_units(seconds / HOUR, 24, "d", "h");
}
