/* An ESRI ASCII grid as a run of words. Only a piece of its text is in memory at a time. */
#ifndef SWI_FORMATS_READ_GRID_READER_H
#define SWI_FORMATS_READ_GRID_READER_H

#include "core/letters.h"
#include "formats/number.h"
#include "formats/read/grid.h"
#include "formats/read/text.h"

#include <math.h>

/* The header lies in the first piece. */
enum { GRID_PIECE = 1 << 18 };

typedef struct {
    const char *path;
    text_stream *stream; /* NULL to stay within the piece */
    char *piece;
    text_place place; /* of the piece's text, after what it carried over from the last */
    size_t carried;
    const char *word; /* the present one, which is empty at the end */
    size_t length, line;
    bool has_commas;   /* between its words, so that none is a decimal mark */
    char gap_word[16]; /* the header's mark of a gap, if that is no number */
} grid_reader;

/* A grid that has been through a spreadsheet has the separators and quotes of CSV. */
static inline bool parts_words(const grid_reader *reader, char c) {
    return is_blank(c) || c == '\n' || c == ';' || c == '"' || (c == ',' && reader->has_commas);
}

static inline void next_word(grid_reader *reader) {
    for (const char *at = reader->word + reader->length;; at = reader->piece) {
        for (; parts_words(reader, *at); at++) reader->line += *at == '\n';
        reader->word = at;
        while (*at && !parts_words(reader, *at)) at++;
        const size_t length = reader->length = (size_t)(at - reader->word);
        if (*at || !reader->stream || length > GRID_PIECE / 2) return;
        reader->word = memmove(reader->piece, reader->word, length);
        reader->place = swi_stream_place(reader->stream);
        reader->carried = length;
        if (!swi_stream_read(reader->stream, reader->piece + length, GRID_PIECE - length)) return;
    }
}

static inline int shown_length(const grid_reader *reader) {
    return reader->length < 40 ? (int)reader->length : 40;
}

static inline bool word_is(const grid_reader *reader, size_t from, const char *text) {
    return after_prefix(reader->word + from, text) == reader->word + reader->length;
}

static inline bool word_is_gap(const grid_reader *reader) {
    return word_is(reader, is_one_of(*reader->word, "+-"), "nan") || word_is(reader, 0, "null") ||
           (*reader->gap_word && word_is(reader, 0, reader->gap_word));
}

static inline swe_status read_value(const grid_reader *reader, double *value) {
    if (swi_parse_number(reader->word, reader->length, value)) return SWE_OK;
    *value = NAN;
    if (word_is_gap(reader)) return SWE_OK;
    return BAD_LINE(reader->path, reader->line, "'%.*s' is not a finite number",
                    shown_length(reader), reader->word);
}

/* Whether the first piece has the keys that only this format has. */
bool swi_grid_has_header(grid_reader reader);

/* Leaves `start` at the header's first word, and the reader at the first value. */
swe_status swi_grid_read_header(grid_reader *reader, grid_reader *start, esri_grid *grid,
                                double *no_data);

#endif
