/* The values of an ESRI ASCII grid. Each job makes its own pass through the file. */
#include "core/memory.h"
#include "core/team.h"
#include "formats/read/grid_reader.h"

#include <float.h>

typedef struct {
    text_stream *stream;
    grid_reader header, values; /* at the first word of each, in the first piece */
    double no_data;
    esri_grid *grid;
} grid_file;

static grid_reader go_back_to(const grid_file *file, grid_reader place) {
    swi_stream_rewind(file->stream);
    (void)swi_stream_read(file->stream, place.piece, GRID_PIECE);
    place.stream = file->stream;
    place.length = 0;
    next_word(&place);
    return place;
}

/* A spreadsheet writes 1,200 beside 950, where a decimal comma would be in every value. */
static swe_status check_commas(const grid_file *file) {
    size_t header_words = 0;
    for (grid_reader at = go_back_to(file, file->header); at.length && at.word < file->values.word;
         next_word(&at))
        header_words++;
    short_word doubtful = {""};
    size_t doubtful_line = 0, words = 0;
    bool some_lack_one = false;
    for (grid_reader at = go_back_to(file, file->header); at.length; next_word(&at), words++) {
        double value = 0;
        if (swi_doubtful_mark(at.word, at.length) == ',') {
            if (doubtful_line) continue;
            doubtful = lower_word(at.word, (size_t)shown_length(&at));
            doubtful_line = at.line;
        } else if (memchr(at.word, ',', at.length)) {
            return SWE_OK;
        } else if (words >= header_words && swi_parse_number(at.word, at.length, &value)) {
            some_lack_one |= value != file->no_data;
        }
    }
    if (!doubtful_line || !some_lack_one) return SWE_OK;
    return BAD_LINE(file->header.path, doubtful_line,
                    "'%s' is ambiguous: its ',' could mark decimals or thousands; write it "
                    "without thousands separators, or with a decimal point",
                    doubtful.text);
}

/* The values are counted first, so that a wrong header cannot cause a huge allocation. */
static swe_status check_count(const grid_file *file) {
    esri_grid *grid = file->grid;
    size_t count = 0, last_line = file->values.line;
    bool has_comma =
        memchr(file->header.word, ',', (size_t)(file->values.word - file->header.word));
    for (grid_reader at = go_back_to(file, file->values); at.length; next_word(&at), count++) {
        if (!swi_starts_like_number(at.word)) TRY(read_value(&at, &(double){0}));
        has_comma = has_comma || memchr(at.word, ',', at.length);
        last_line = at.line;
    }
    if (last_line - file->values.line + 1 == grid->rows) grid->first_line = file->values.line;
    if (count == grid->columns * grid->rows) return has_comma ? check_commas(file) : SWE_OK;
    return BAD_LINE(
        file->values.path, last_line,
        "the header promises %zu columns by %zu rows, but the file holds %zu values: %s",
        grid->columns, grid->rows, count,
        count < grid->columns * grid->rows ? "it is truncated" : "there are too many");
}

/* The header and the cells may differ as a double does from a float, or by the digits printed. */
static bool is_no_data(double value, double mark) {
    const double slack = fabs(mark) > 1e30 ? 1e-4 : fabs(mark) > 1e6 ? 5e-6 : FLT_EPSILON;
    return fabs(value - mark) <= slack * fabs(mark);
}

/* Fills in a band's `values`, or else how many each of its rows has. */
static swe_status read_band(const grid_file *file, row_band band, double *values,
                            uint64_t *with_data) {
    const size_t columns = file->grid->columns;
    grid_reader at = go_back_to(file, file->values);
    for (size_t k = (file->grid->rows - band.first - band.count) * columns; k > 0; k--)
        next_word(&at);
    for (size_t row = band.count; row-- > 0;)
        for (size_t column = 0; column < columns; column++, next_word(&at)) {
            double value = 0;
            TRY(read_value(&at, &value));
            if (is_no_data(value, file->no_data)) value = NAN;
            if (values) values[row * columns + column] = value;
            else with_data[row] += !isnan(value);
        }
    return SWE_OK;
}

enum { FEWEST_ROWS = 3 }; /* of a band, as swe_team_create_raster() asks */

/* Each band gets about an equal share of the cells with data, and at least FEWEST_ROWS rows. */
static row_band fair_band(const uint64_t *with_data, size_t rows, size_t rank, size_t ranks) {
    double total = 0, before = 0;
    for (size_t row = 0; row < rows; row++) total += (double)with_data[row];
    row_band band = {0};
    for (size_t k = 0, row = 0; k <= rank; k++) {
        const size_t last = rows - FEWEST_ROWS * (ranks - 1 - k);
        const double due = k + 1 == ranks ? INFINITY : total * (double)(k + 1) / (double)ranks;
        band.first = row;
        while (row < last &&
               (row < band.first + FEWEST_ROWS || before + (double)with_data[row] / 2 < due))
            before += (double)with_data[row++];
        band.count = row - band.first;
    }
    return band;
}

/* To count the cells with data, each process takes an equal number of rows. */
static swe_status find_share(const grid_file *file, swe_team *team, row_band *share) {
    const size_t rows = file->grid->rows, rank = (size_t)rank_in(team),
                 ranks = (size_t)size_of_team(team);
    if (rows < FEWEST_ROWS * ranks)
        return FAIL(SWE_UNSUPPORTED,
                    "%s: its %zu rows are too few for %zu processes, which need %d each",
                    file->values.path, rows, ranks, FEWEST_ROWS);
    SCRATCH(uint64_t, with_data, rows);
    const size_t first = rows * rank / ranks, end = rows * (rank + 1) / ranks;
    TRY(swi_team_reduce(team,
                        read_band(file, (row_band){first, end - first}, NULL, with_data + first)));
    swi_team_merge(team, with_data, rows);
    *share = fair_band(with_data, rows, rank, ranks);
    return swi_team_end_phase(team);
}

static swe_status read_file(grid_file *file, swe_team *team, row_band wanted) {
    esri_grid *grid = file->grid;
    (void)swi_stream_read(file->stream, file->values.piece, GRID_PIECE);
    TRY(swi_grid_read_header(&file->values, &file->header, grid, &file->no_data));
    TRY(check_count(file));
    if (size_of_team(team) > 1) TRY(find_share(file, team, &wanted));
    if (wanted.first > grid->rows) wanted.first = grid->rows;
    if (wanted.count > grid->rows - wanted.first) wanted.count = grid->rows - wanted.first;
    grid->kept = wanted;
    grid->values = swi_allocate(grid->columns * wanted.count, sizeof *grid->values);
    return grid->values ? read_band(file, wanted, grid->values, NULL) : SWE_NO_MEMORY;
}

swe_status swi_grid_read(const char *path, swe_team *team, row_band wanted, esri_grid *grid) {
    *grid = (esri_grid){0};
    SCRATCH(char, piece, GRID_PIECE);
    grid_file file = {.values = {.path = path, .piece = piece, .word = piece, .line = 1},
                      .grid = grid};
    TRY(swi_stream_open(path, &file.stream, &(size_t){0}));
    return swi_stream_close(file.stream, read_file(&file, team, wanted));
}

swe_status swi_grid_refuse_gap(const char *path, const esri_grid *grid, size_t index) {
    const size_t row = row_in_file(grid, index);
    return BAD_LINE(path, grid->first_line ? grid->first_line + row - 1 : 0,
                    "row %zu, column %zu holds %.10g, which looks like a code for missing data; "
                    "give it as NODATA_value, or fill the gap. If that is its value, change it by "
                    "0.01",
                    row, index % grid->columns + 1, grid->values[index]);
}
