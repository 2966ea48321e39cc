/* The values of an ESRI ASCII grid, which are counted when it is opened and parsed by windows. */
#include "core/memory.h"
#include "core/platform.h"
#include "formats/read/grid_reader.h"

#include <float.h>

/* A reader, and the index of the value that it is at. */
typedef struct {
    grid_reader at;
    size_t index;
} bookmark;

enum { VALUES_PER_BOOKMARK = 1 << 15 };

typedef struct {
    esri_grid grid;
    text_stream *stream;
    grid_reader header, values; /* at the first word of each, in the first piece */
    double no_data;
    LIST_OF(bookmark) marks;
    bookmark cursor;
    char piece[GRID_PIECE];
} grid_file;

static grid_reader go_back_to(const grid_file *file, grid_reader place) {
    swi_stream_go_to(file->stream, &place.place);
    (void)swi_stream_read(file->stream, place.piece, GRID_PIECE);
    place.stream = file->stream;
    place.word -= place.carried;
    place.length = place.carried = 0;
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
static swe_status check_count(grid_file *file) {
    esri_grid *grid = &file->grid;
    APPEND(file->marks, ((bookmark){file->values, 0}));
    size_t count = 0, last_line = file->values.line;
    bool has_comma =
        memchr(file->header.word, ',', (size_t)(file->values.word - file->header.word));
    for (grid_reader at = go_back_to(file, file->values); at.length; next_word(&at), count++) {
        if (!swi_starts_like_number(at.word)) TRY(read_value(&at, &(double){0}));
        has_comma = has_comma || memchr(at.word, ',', at.length);
        last_line = at.line;
        if (count >= file->marks.count * VALUES_PER_BOOKMARK && at.word >= at.piece + at.carried)
            APPEND(file->marks, ((bookmark){at, count}));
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

static void go_to_value(grid_file *file, size_t index) {
    const size_t near = index / VALUES_PER_BOOKMARK;
    const bookmark *mark = file->marks.items + (near < file->marks.count ? near : near - 1);
    if (mark->index > index) mark--;
    bookmark *cursor = &file->cursor;
    if (cursor->index > index || cursor->index + VALUES_PER_BOOKMARK < mark->index)
        *cursor = (bookmark){go_back_to(file, mark->at), mark->index};
    for (; cursor->index < index; cursor->index++) next_word(&cursor->at);
}

static swe_status read_window(grid_file *file, const swe_raster_request *window) {
    double *value = window->values;
    for (size_t row = 0; row < window->window_rows; row++) {
        go_to_value(file, (window->first_row + row) * file->grid.columns + window->first_column);
        for (size_t k = 0; k < window->window_columns; k++, value++) {
            TRY(read_value(&file->cursor.at, value));
            if (is_no_data(*value, file->no_data)) *value = NAN;
            next_word(&file->cursor.at);
            file->cursor.index++;
        }
    }
    return SWE_OK;
}

/* Reads the first piece, and declines a file of another format. */
static swe_status recognise(grid_file *file, const char *path) {
    const bool is_own = same_word(extension_of(path), ".asc");
    const file_kind kind = swi_file_facts(path).kind;
    if (kind == FOLDER && !is_own) return SWE_UNSUPPORTED; /* as ArcInfo's binary grids are */
    const swe_status status = swi_stream_open(path, &file->stream, &(size_t){0});
    if (status == SWE_BAD_FILE && kind == ORDINARY_FILE && !is_own && swi_file_facts(path).size > 0)
        return SWE_UNSUPPORTED;
    TRY(status);
    file->values = (grid_reader){.path = path,
                                 .piece = file->piece,
                                 .place = swi_stream_place(file->stream),
                                 .word = file->piece,
                                 .line = 1};
    (void)swi_stream_read(file->stream, file->piece, GRID_PIECE);
    return is_own || swi_grid_has_header(file->values) ? SWE_OK : SWE_UNSUPPORTED;
}

static swe_status open_file(grid_file *file, const char *path) {
    TRY(recognise(file, path));
    file->cursor.index = SIZE_MAX;
    TRY(swi_grid_read_header(&file->values, &file->header, &file->grid, &file->no_data));
    return check_count(file);
}

static swe_status close_file(grid_file *file, swe_status status) {
    if (file->stream) status = swi_stream_close(file->stream, status);
    free(file->marks.items);
    free(file);
    return status;
}

swe_status swi_is_text_grid(const char *path, bool *is_text) {
    *is_text = same_word(extension_of(path), ".asc");
    if (*is_text) return SWE_OK;
    grid_file *file = NULL;
    MAKE_ARRAY(file, 1);
    const swe_status status = recognise(file, path);
    *is_text = status == SWE_OK;
    (void)close_file(file, status);
    return status == SWE_UNSUPPORTED ? SWE_OK : status;
}

void swi_text_open_raster(void *data, swe_raster_request *request) {
    (void)data;
    grid_file *file = swi_allocate(1, sizeof *file);
    request->status = file ? open_file(file, request->path) : SWE_NO_MEMORY;
    if (request->status != SWE_OK) {
        if (file) (void)close_file(file, request->status);
        return;
    }
    const esri_grid *grid = &file->grid;
    const double north = grid->south + (double)grid->rows * grid->dy;
    memcpy(request->transform, (double[]){grid->west, grid->dx, 0, north, 0, -grid->dy},
           6 * sizeof(double));
    request->file = file;
    request->columns = grid->columns;
    request->rows = grid->rows;
    request->block_rows = 1;
}

void swi_text_read_raster(void *data, swe_raster_request *request) {
    (void)data;
    request->status = read_window(request->file, request);
}

void swi_text_close_raster(void *data, swe_raster_request *request) {
    (void)data;
    request->status = close_file(request->file, SWE_OK);
}
