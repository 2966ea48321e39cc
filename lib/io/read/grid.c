#include "io/read/grid.h"

#include "core/memory.h"
#include "core/names.h"
#include "io/read/letters.h"
#include "io/read/limits.h"
#include "io/read/number.h"
#include "io/read/text.h"

#include <math.h>

enum { NCOLS, NROWS, XLLCORNER, YLLCORNER, XLLCENTER, YLLCENTER, CELLSIZE, DX, DY, NODATA, KEYS };
static const char *const key_names[] = {"ncols",     "nrows",        "xllcorner", "yllcorner",
                                        "xllcenter", "yllcenter",    "cellsize",  "dx",
                                        "dy",        "nodata_value", NULL};

typedef struct {
    const char *path;
    const char *word; /* the present one, which is empty at the end of the file */
    size_t length, line;
    bool has_commas; /* between its words, so that none is a decimal mark */
    double header[KEYS];
    size_t header_line[KEYS]; /* zero for a key that is absent */
} grid_reader;

/* A grid that has been through a spreadsheet has the separators and quotes of CSV. */
static bool parts_words(const grid_reader *reader, char c) {
    return is_blank(c) || c == '\n' || c == ';' || c == '"' || (c == ',' && reader->has_commas);
}

static void next_word(grid_reader *reader) {
    const char *at = reader->word + reader->length;
    for (; parts_words(reader, *at); at++) reader->line += *at == '\n';
    reader->word = at;
    while (*at && !parts_words(reader, *at)) at++;
    reader->length = (size_t)(at - reader->word);
}

/* A key and a number; or else any word and a lone number, since that may be a misspelt key. */
static bool starts_header(grid_reader line) {
    const short_word name = lower_word(line.word, line.length);
    const size_t number = line.line;
    next_word(&line);
    if (!is_letter(*name.text) || line.line != number || !swi_starts_like_number(line.word))
        return false;
    for (size_t k = 0; key_names[k]; k++)
        if (strcmp(name.text, key_names[k]) == 0) return true;
    next_word(&line);
    return line.line != number;
}

/* Goes to the header's first word, past any titles; or to the file's, if it finds no header. */
static void find_header(grid_reader *reader) {
    grid_reader ahead = *reader;
    ahead.has_commas = true;
    for (next_word(&ahead); ahead.length && ahead.line <= LAST_HEADER_LINE; next_word(&ahead)) {
        if (starts_header(ahead)) {
            const char *after = ahead.word + ahead.length;
            *reader = ahead;
            reader->has_commas = after[*after == '"'] == ',';
            return;
        }
        ahead.length = strcspn(ahead.word, "\n");
    }
    next_word(reader);
}

static int shown_length(const grid_reader *reader) {
    return reader->length < 40 ? (int)reader->length : 40;
}

static bool word_is_nan(const grid_reader *reader) {
    const char *rest = after_prefix(reader->word + is_one_of(*reader->word, "+-"), "nan");
    return rest == reader->word + reader->length;
}

static swe_status read_value(const grid_reader *reader, double *value) {
    if (swi_parse_number(reader->word, reader->length, value)) return SWE_OK;
    *value = NAN;
    if (word_is_nan(reader)) return SWE_OK;
    return BAD_LINE(reader->path, reader->line, "'%.*s' is not a finite number",
                    shown_length(reader), reader->word);
}

static swe_status read_header_line(grid_reader *reader) {
    size_t key = 0, line = reader->line;
    if (swi_find_name("header key of an ESRI ASCII grid",
                      lower_word(reader->word, (size_t)shown_length(reader)).text,
                      swi_name_in_array, key_names, &key) != SWE_OK)
        return BAD_LINE(reader->path, line, "%s", swe_error_message());
    if (reader->header_line[key])
        return BAD_LINE(reader->path, line, "'%s' was already given on line %zu", key_names[key],
                        reader->header_line[key]);
    reader->header_line[key] = line;

    next_word(reader);
    if (!reader->length || reader->line != line)
        return BAD_LINE(reader->path, line, "'%s' has no value", key_names[key]);
    TRY(read_value(reader, &reader->header[key]));
    double value = reader->header[key];
    if (key != NODATA && isnan(value))
        return BAD_LINE(reader->path, line, "'%s' is NaN", key_names[key]);
    if (key <= NROWS && (value < 1 || value != floor(value)))
        return BAD_LINE(reader->path, line, "'%s' must be a whole number above zero, not %g",
                        key_names[key], value);
    if (key >= CELLSIZE && key <= DY && value <= 0)
        return BAD_LINE(reader->path, line, "'%s' must be above zero, not %g", key_names[key],
                        value);

    next_word(reader);
    if (reader->length && reader->line == line && !is_letter(*reader->word))
        return BAD_LINE(reader->path, line, "'%s' has more than one value", key_names[key]);
    return SWE_OK;
}

/* The value of whichever of two keys the header has. */
static swe_status either(const grid_reader *reader, size_t usual, size_t other, double *value) {
    const size_t *line = reader->header_line;
    if (!line[usual] && !line[other])
        return BAD_FILE(reader->path, "the header of the ESRI ASCII grid has no '%s'",
                        key_names[usual]);
    if (usual != other && line[usual] && line[other])
        return BAD_LINE(reader->path, line[other], "the header has both '%s' and '%s'",
                        key_names[usual], key_names[other]);
    *value = reader->header[line[usual] ? usual : other];
    return SWE_OK;
}

/* A spreadsheet writes 1,200 beside 950, where a decimal comma would be in every value. */
static swe_status check_commas(const grid_reader *header, const grid_reader *values) {
    grid_reader doubtful = {0};
    bool some_lack_one = false;
    for (grid_reader at = *header; at.length; next_word(&at)) {
        double value = 0;
        if (swi_doubtful_mark(at.word, at.length) == ',') {
            if (!doubtful.word) doubtful = at;
        } else if (memchr(at.word, ',', at.length)) {
            return SWE_OK;
        } else if (at.word >= values->word && swi_parse_number(at.word, at.length, &value)) {
            some_lack_one |= value != values->header[NODATA];
        }
    }
    if (!doubtful.word || !some_lack_one) return SWE_OK;
    return BAD_LINE(header->path, doubtful.line,
                    "'%.*s' is ambiguous: its ',' could mark decimals or thousands; write it "
                    "without thousands separators, or with a decimal point",
                    shown_length(&doubtful), doubtful.word);
}

static swe_status read_header(grid_reader *reader, esri_grid *grid) {
    find_header(reader);
    const grid_reader start = *reader;
    while (is_letter(*reader->word) && !word_is_nan(reader)) TRY(read_header_line(reader));

    double columns = 0, rows = 0;
    TRY(either(reader, NCOLS, NCOLS, &columns));
    TRY(either(reader, NROWS, NROWS, &rows));
    TRY(either(reader, XLLCORNER, XLLCENTER, &grid->west));
    TRY(either(reader, YLLCORNER, YLLCENTER, &grid->south));
    TRY(either(reader, CELLSIZE, DX, &grid->dx));
    TRY(either(reader, CELLSIZE, DY, &grid->dy));
    if (reader->header_line[XLLCENTER]) grid->west -= grid->dx / 2;
    if (reader->header_line[YLLCENTER]) grid->south -= grid->dy / 2;

    if (columns * rows > MOST_FILE_ITEMS)
        return BAD_FILE(
            reader->path,
            "the header promises %.15g columns by %.15g rows, but the limit is %d cells", columns,
            rows, MOST_FILE_ITEMS);

    /* Counting first means that a false header never decides what is allocated. */
    size_t count = 0, last_line = reader->line;
    for (grid_reader ahead = *reader; ahead.length; next_word(&ahead)) {
        double unused = 0;
        if (!swi_starts_like_number(ahead.word)) TRY(read_value(&ahead, &unused));
        count++;
        last_line = ahead.line;
    }
    if ((double)count != columns * rows)
        return BAD_LINE(reader->path, last_line,
                        "the header promises %.15g columns by %.15g rows, but the file holds %zu "
                        "values: %s",
                        columns, rows, count,
                        (double)count < columns * rows ? "it is truncated" : "there are too many");
    grid->columns = (size_t)columns;
    grid->rows = (size_t)rows;
    return strchr(start.word, ',') ? check_commas(&start, reader) : SWE_OK;
}

/* Programs print the greatest float to one precision in the header and to another below it. */
static bool is_no_data(double value, double mark) {
    return value == mark || (fabs(mark) > 1e30 && fabs(value / mark - 1) < 1e-4);
}

static swe_status read_values(grid_reader *reader, esri_grid *grid) {
    grid->values = swi_allocate(grid->columns * grid->rows, sizeof *grid->values);
    if (!grid->values) return SWE_NO_MEMORY;
    for (size_t row = grid->rows; row-- > 0;)
        for (size_t column = 0; column < grid->columns; column++) {
            double *value = &grid->values[row * grid->columns + column];
            TRY(read_value(reader, value));
            if (is_no_data(*value, reader->header[NODATA])) *value = NAN;
            next_word(reader);
        }
    return SWE_OK;
}

swe_status swi_grid_read(const char *path, esri_grid *grid) {
    char *text = NULL;
    TRY(swi_text_load(path, &text));
    grid_reader reader = {.path = path, .word = text, .line = 1};
    reader.header[NODATA] = -9999; /* the format's default */
    *grid = (esri_grid){0};
    swe_status status = read_header(&reader, grid);
    if (status == SWE_OK) status = read_values(&reader, grid);
    if (status != SWE_OK) free(grid->values);
    free(text);
    return status;
}
