/* A canvas as a PNG file. */
#include "picture/canvas.h"

#include "core/crc.h"
#include "core/error.h"
#include "core/file.h"
#include "core/memory.h"
#include "formats/write/deflate.h"

#include <string.h>

enum { FILTER_NONE, FILTER_SUB, FILTER_UP, FILTER_AVERAGE, FILTER_PAETH, FILTERS };

/* The neighbour that is nearest to the plane through all three. */
static int paeth(int left, int above, int corner) {
    int from_left = abs(above - corner), from_above = abs(left - corner);
    int from_corner = abs(left + above - 2 * corner);
    if (from_left <= from_above && from_left <= from_corner) return left;
    return from_above <= from_corner ? above : corner;
}

static int predict(int filter, int left, int above, int corner) {
    switch (filter) {
    case FILTER_SUB: return left;
    case FILTER_UP: return above;
    case FILTER_AVERAGE: return (left + above) / 2;
    case FILTER_PAETH: return paeth(left, above, corner);
    default: return 0;
    }
}

/* Returns the sum of the residuals' sizes. `previous` is NULL for the top row. */
static size_t filter_row(int filter, const uint8_t *row, const uint8_t *previous, size_t length,
                         uint8_t *residuals) {
    size_t total = 0;
    for (size_t k = 0; k < length; k++) {
        int left = k >= CHANNELS ? row[k - CHANNELS] : 0, above = previous ? previous[k] : 0;
        int corner = previous && k >= CHANNELS ? previous[k - CHANNELS] : 0;
        residuals[k] = (uint8_t)(row[k] - predict(filter, left, above, corner));
        total += residuals[k] < 128 ? residuals[k] : 256U - residuals[k];
    }
    return total;
}

/* A line is a row's best filter, and then its residuals. */
static void filter_line(const uint8_t *row, const uint8_t *previous, size_t length, uint8_t *line) {
    if (previous && memcmp(row, previous, length) == 0) { /* as in much of a chart */
        line[0] = FILTER_UP;
        memset(line + 1, 0, length);
        return;
    }
    size_t least = SIZE_MAX;
    for (int filter = 0; filter < FILTERS; filter++) {
        size_t total = filter_row(filter, row, previous, length, line + 1);
        if (total >= least) continue;
        least = total;
        line[0] = (uint8_t)filter;
    }
    (void)filter_row(line[0], row, previous, length, line + 1);
}

static swe_status pack_pixels(const canvas *page, uint8_t **packed, size_t *count) {
    size_t length = (size_t)page->width * CHANNELS, rows = (size_t)page->height;
    SCRATCH(uint8_t, lines, rows * (length + 1));
    for (size_t y = 0; y < rows; y++) {
        const uint8_t *row = page->pixels + y * length;
        filter_line(row, y ? row - length : NULL, length, lines + y * (length + 1));
    }
    return swi_deflate(lines, rows * (length + 1), THOROUGH, packed, count);
}

static void store_big_endian(uint8_t *bytes, uint32_t value) {
    for (int k = 0; k < 4; k++) bytes[k] = (uint8_t)(value >> (24 - 8 * k));
}

static void write_chunk(output_file *file, const char *type, const uint8_t *data, size_t count) {
    uint8_t length[4], crc[4];
    store_big_endian(length, (uint32_t)count);
    crc_table table;
    swi_crc_tabulate(&table);
    store_big_endian(crc, swi_crc_extend(&table, swi_crc_extend(&table, 0, type, 4), data, count));
    swi_output_bytes(file, length, sizeof length);
    swi_output_text(file, type);
    swi_output_bytes(file, data, count);
    swi_output_bytes(file, crc, sizeof crc);
}

swe_status swi_write_png(const char *path, const canvas *page) {
    SCOPED uint8_t *packed = NULL;
    size_t count = 0;
    TRY(pack_pixels(page, &packed, &count));
    enum { BITS_PER_CHANNEL = 8, TRUE_COLOUR = 2 };
    uint8_t header[13] = {[8] = BITS_PER_CHANNEL, TRUE_COLOUR};
    store_big_endian(header, (uint32_t)page->width);
    store_big_endian(header + 4, (uint32_t)page->height);

    output_file *file = NULL;
    TRY(swi_output_open(path, &file));
    swi_output_text(file, "\x89PNG\r\n\x1A\n");
    write_chunk(file, "IHDR", header, sizeof header);
    write_chunk(file, "IDAT", packed, count);
    write_chunk(file, "IEND", NULL, 0);
    return swi_output_close(file, SWE_OK);
}
