/* The header of an ESRI ASCII grid. */
#include "core/limits.h"
#include "core/names.h"
#include "formats/read/grid_reader.h"

#include <float.h>

enum { NCOLS, NROWS, XLLCORNER, YLLCORNER, XLLCENTER, YLLCENTER, CELLSIZE, DX, DY, NODATA, KEYS };
static const char *const key_names[] = {"ncols",     "nrows",        "xllcorner", "yllcorner",
                                        "xllcenter", "yllcenter",    "cellsize",  "dx",
                                        "dy",        "nodata_value", NULL};

typedef struct {
    double value[KEYS];
    size_t line[KEYS]; /* zero for a key that is absent */
} grid_header;

/* A key and a number; or else any word and a lone number, since that may be a misspelt key. */
static bool starts_header(grid_reader line) {
    const short_word name = lower_word(line.word, line.length);
    const size_t number = line.line;
    next_word(&line);
    if (!is_letter(*name.text) || line.line != number) return false;
    if (!swi_starts_like_number(line.word)) return strcmp(name.text, key_names[NODATA]) == 0;
    if (is_any(name.text, key_names)) return true;
    next_word(&line);
    return line.line != number;
}

/* After a blank, a comma could also start a number such as ",5"; but not a count. */
static bool has_comma_after_key(const grid_reader *reader) {
    const short_word key = lower_word(reader->word, reader->length);
    const bool is_count = is_any(key.text, WORDS(key_names[NCOLS], key_names[NROWS]));
    const char *after = reader->word + reader->length;
    while (*after == '"' || (is_count && is_blank(*after))) after++;
    return *after == ',';
}

/* Goes to the header's first word, past any titles; or to the file's, if it finds no header. */
static void find_header(grid_reader *reader) {
    grid_reader ahead = *reader;
    ahead.has_commas = true;
    for (next_word(&ahead); ahead.length && ahead.line <= LAST_HEADER_LINE; next_word(&ahead)) {
        if (starts_header(ahead)) {
            *reader = ahead;
            reader->has_commas = has_comma_after_key(&ahead);
            return;
        }
        ahead.length = strcspn(ahead.word, "\n");
    }
    next_word(reader);
}

bool swi_grid_has_header(grid_reader reader) {
    reader.has_commas = true;
    for (next_word(&reader); reader.length && reader.line <= LAST_HEADER_LINE; next_word(&reader))
        if (word_is(&reader, 0, key_names[NCOLS]) || word_is(&reader, 0, key_names[NROWS]))
            return true;
    return false;
}

/* Gaps may be marked by a word, such as "null", "NA" or Windows' "1.#QNAN". */
static void note_gap_word(grid_reader *reader) {
    const bool is_word =
        !swi_starts_like_number(reader->word) || memchr(reader->word, '#', reader->length);
    if (is_word && reader->length < sizeof reader->gap_word)
        memcpy(reader->gap_word, reader->word, reader->length);
}

static swe_status read_header_line(grid_reader *reader, grid_header *header) {
    size_t key = 0, line = reader->line;
    if (swi_find_name("header key of an ESRI ASCII grid",
                      lower_word(reader->word, (size_t)shown_length(reader)).text,
                      swi_name_in_array, key_names, &key) != SWE_OK)
        return BAD_LINE(reader->path, line, "%s", swe_error_message());
    if (header->line[key])
        return BAD_LINE(reader->path, line, "'%s' was already given on line %zu", key_names[key],
                        header->line[key]);
    header->line[key] = line;

    next_word(reader);
    if (!reader->length || reader->line != line)
        return BAD_LINE(reader->path, line, "'%s' has no value", key_names[key]);
    if (key == NODATA) note_gap_word(reader);
    TRY(read_value(reader, &header->value[key]));
    double value = header->value[key];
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
static swe_status either(const grid_reader *reader, const grid_header *header, size_t usual,
                         size_t other, double *value) {
    const size_t *line = header->line;
    if (!line[usual] && !line[other])
        return BAD_FILE(reader->path, "the header of the ESRI ASCII grid has no '%s'",
                        key_names[usual]);
    if (usual != other && line[usual] && line[other])
        return BAD_LINE(reader->path, line[other], "the header has both '%s' and '%s'",
                        key_names[usual], key_names[other]);
    *value = header->value[line[usual] ? usual : other];
    return SWE_OK;
}

swe_status swi_grid_read_header(grid_reader *reader, grid_reader *start, esri_grid *grid,
                                double *no_data) {
    grid_header header = {.value[NODATA] = -9999}; /* the format's default */
    find_header(reader);
    *start = *reader;
    while (is_letter(*reader->word) && !word_is_gap(reader)) TRY(read_header_line(reader, &header));

    double columns = 0, rows = 0;
    TRY(either(reader, &header, NCOLS, NCOLS, &columns));
    TRY(either(reader, &header, NROWS, NROWS, &rows));
    TRY(either(reader, &header, XLLCORNER, XLLCENTER, &grid->west));
    TRY(either(reader, &header, YLLCORNER, YLLCENTER, &grid->south));
    TRY(either(reader, &header, CELLSIZE, DX, &grid->dx));
    TRY(either(reader, &header, CELLSIZE, DY, &grid->dy));
    if (header.line[XLLCENTER]) grid->west -= grid->dx / 2;
    if (header.line[YLLCENTER]) grid->south -= grid->dy / 2;

    if (columns * rows > MOST_FILE_ITEMS)
        return BAD_FILE(
            reader->path,
            "the header promises %.15g columns by %.15g rows, but the limit is %d cells", columns,
            rows, MOST_FILE_ITEMS);

    grid->columns = (size_t)columns;
    grid->rows = (size_t)rows;
    /* To GDAL, "null" is the lowest float. */
    *no_data = same_word(reader->gap_word, "null") ? -FLT_MAX : header.value[NODATA];
    return SWE_OK;
}
