/* Rain from a table of rates, of depths for each interval, or of cumulative depths. */
#include "formats/read/series.h"

#include "core/maths.h"
#include "core/memory.h"
#include "formats/read/column.h"

/* A column of "totals" may hold the depth of each interval, or be cumulative. */
typedef enum { RATES, DEPTHS, CUMULATIVE, TOTALS } rain_form;

static const column_quantity depth_names = {
    .names = {"rain depth", "rainfall depth", "precipitation depth", "incremental rain",
              "incremental rainfall", "incremental precipitation", "precip"}};

static const column_quantity cumulative_names = {
    .names = {"cumulative rain", "cumulative rainfall", "cumulative precipitation",
              "cumulative depth", "accumulated rain", "accumulated rainfall",
              "accumulated precipitation", "rain cumulative", "rainfall cumulative", "rain cum",
              "cum rain"}};

typedef struct {
    size_t column;
    column_quantity held;
} rain_column;

static bool is_exact(const csv_table *table, size_t column, const column_quantity *names) {
    return column != NO_COLUMN &&
           swi_read_heading(swi_record_cell(&table->header, column), names).match >
               MATCH_WITH_SUFFIX;
}

static swe_status find_column(const csv_table *table, const size_t taken[2], rain_column *found) {
    const column_quantity *const choices[] = {&found->held, &depth_names, &cumulative_names};
    for (size_t k = 0; k < COUNT_OF(choices); k++) {
        TRY(swi_column_look_for(table, choices[k], &found->column));
        if (!is_exact(table, found->column, choices[k])) continue;
        memmove((void *)found->held.names, (const void *)choices[k]->names,
                sizeof found->held.names);
        return SWE_OK;
    }
    return swi_column_find_values(table, &found->held, taken, &found->column);
}

/* As a whole word, since a column may be named for a place such as Accra or Cumbria. */
static bool has_word(const char *heading, const char *word) {
    for (const char *at = heading; (at = strstr(at, word)) != NULL; at++)
        if ((at == heading || !is_letter(at[-1])) && !is_letter(at[strlen(word)])) return true;
    return false;
}

/* A word that tells the form may stand anywhere in the heading, in brackets too. */
static rain_form form_of(const csv_table *table, const rain_column *found) {
    const short_word heading = lowered(swi_record_cell(&table->header, found->column));
    const short_word unit = swi_column_unit(table, found->column, &found->held);
    const char *name = heading.text;
    if (is_exact(table, found->column, &cumulative_names) || strstr(name, "cumul") ||
        strstr(name, "kumul") || has_word(name, "cum") || has_word(name, "acc") ||
        has_word(name, "accum") || strstr(name, "running total"))
        return CUMULATIVE;
    if (swi_find_unit(unit.text, RAIN_RATE, &(unit_scale){0})) return RATES;
    if (strstr(name, "intens") || has_word(name, "rate")) return RATES;
    if (strstr(name, "total") || has_word(name, "sum")) return TOTALS;
    const bool is_depth = swi_find_unit(unit.text, RAIN_DEPTH, &(unit_scale){0}) ||
                          strstr(name, "depth") || strstr(name, "amount") || strstr(name, "increm");
    return is_depth ? DEPTHS : RATES;
}

/* Totals that fall somewhere are those of intervals. Any others could be cumulative. */
static swe_status check_totals(const csv_table *table, size_t column, const series_rows *rows) {
    for (size_t row = 1; row < rows->count; row++)
        if (rows->values[row] < rows->values[row - 1]) return SWE_OK;
    return BAD_HEADER(table,
                      "'%.60s' is ambiguous; head the column 'rain (mm)' if each row has the depth "
                      "since the row before, or else 'cumulative rain (mm)'",
                      swi_record_cell(&table->header, column));
}

/* Leaves each row with what fell since the row before. The first is the gauge's reading then. */
static swe_status take_differences(const csv_table *table, series_rows *rows) {
    if (!rows->dated && rows->times[0] > 0 && rows->values[0] > 0)
        return BAD_ROW(table, 0,
                       "the cumulative rain starts above zero and after time zero; add a row "
                       "with its value at time zero");
    double before = rows->values[0];
    for (size_t row = 0; row < rows->count; row++) {
        const double now = rows->values[row];
        if (now < before)
            return BAD_ROW(table, row,
                           "the cumulative rain falls from %.10g to %.10g mm; if the gauge was "
                           "reset, add its last reading to the rows from here on",
                           1000 * before, 1000 * now);
        rows->values[row] = now - before;
        before = now;
    }
    return SWE_OK;
}

/* The first row's interval is as long as the next. In a table of uneven steps without dates, it
 * starts at time zero. */
static double first_interval(const series_rows *rows) {
    const double *t = rows->times, next = rows->count > 1 ? t[1] - t[0] : 0;
    if (rows->dated || t[0] < 0) return next;
    for (size_t row = 2; row < rows->count; row++)
        if (fabs(t[row] - t[row - 1] - next) > 0.01 * next) return t[0];
    return next > 0 ? lesser(next, t[0]) : t[0];
}

static swe_status spread(const csv_table *table, bool has_start, series_rows *rows) {
    const bool starts_wet = rows->values[0] > 0;
    const double first = starts_wet && (has_start || !rows->dated) ? first_interval(rows) : 0;
    if (starts_wet && first == 0)
        return BAD_ROW(table, 0,
                       "each depth is what fell up to its row, so this one has no interval; add a "
                       "row with no rain above it, at the time when the rain began, and give each "
                       "depth the time at which its interval ends");
    series_rows rates = *rows;
    swe_status status = swi_series_rows_allocate(&rates, 2 * rows->count + 2);
    size_t filled = 0;
    double rate = 0;
    for (size_t row = 0; status == SWE_OK && row <= rows->count; row++) {
        const double depth = row < rows->count ? rows->values[row] : 0;
        const double from = row > 0 ? rows->times[row - 1] : rows->times[0] - first;
        const double next = depth > 0 ? depth / (rows->times[row] - from) : 0;
        if (isinf(next))
            status = BAD_ROW(table, row, "rain falls in no time: the row before has the same one");
        /* Both ends stay, for they tell which times the table covers. */
        if (next == rate && row != 0 && row != rows->count) continue;
        rates.times[filled] = from;
        rates.values[filled++] = rate;
        if (next == rate) continue;
        rates.times[filled] = from;
        rates.values[filled++] = rate = next;
    }
    rates.count = filled;
    swi_series_rows_release(rows);
    *rows = rates;
    return status;
}

swe_status swi_rain_read(const csv_table *table, const column_quantity *rate, const size_t taken[2],
                         bool has_start, series_rows *rows) {
    rain_column found = {.held = *rate};
    TRY(find_column(table, taken, &found));
    const rain_form form = form_of(table, &found);
    if (form != RATES) found.held.kind = RAIN_DEPTH;
    TRY(swi_column_numbers(table, found.column, &found.held, rows->values));
    if (form == RATES) return SWE_OK;
    if (form == TOTALS) TRY(check_totals(table, found.column, rows));
    if (form == CUMULATIVE) TRY(take_differences(table, rows));
    return spread(table, has_start, rows);
}
