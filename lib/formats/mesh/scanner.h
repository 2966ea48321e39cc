/* Reading a mesh file's numbers one by one, as words on lines or as binary values. */
#ifndef SWI_FORMATS_MESH_SCANNER_H
#define SWI_FORMATS_MESH_SCANNER_H

#include "formats/read/text.h"

#include <stdbool.h>

typedef struct {
    const char *path;
    const char *at, *end; /* there is a zero at the end */
    size_t line;          /* zero in a binary file, where lines mean nothing */
    bool is_binary;       /* in the section that is being read */
} scanner;

typedef struct {
    const char *text;
    size_t length;
} token;

#define BAD_HERE(in, ...) BAD_LINE((in)->path, (in)->line, __VA_ARGS__)

/* The arguments of "%.*s". */
#define SHOWN(word) ((word).length < 40 ? (int)(word).length : 40), (word).text

/* The next word, which is empty at the end of the line. */
token swi_scan_word(scanner *in);
bool swi_word_is(token word, const char *text);

/* What is left of the line, without the blanks and quotes round it. */
token swi_scan_name(scanner *in);

/* Passes blanks and line ends, unless the numbers are binary. */
void swi_scan_space(scanner *in);

/* The same, but it is an error if the line holds more after `what`. */
swe_status swi_scan_line_end(scanner *in, const char *what);

/* These name `what` they wanted if they fail. A binary integer has `bytes` bytes, 4 or 8. */
swe_status swi_scan_real(scanner *in, const char *what, double *value);
swe_status swi_scan_integer(scanner *in, const char *what, size_t bytes, int64_t *value);
swe_status swi_scan_count(scanner *in, const char *what, size_t bytes, size_t *value);

static inline swe_status skip_reals(scanner *in, const char *what, size_t count) {
    for (size_t k = 0; k < count; k++) TRY(swi_scan_real(in, what, &(double){0}));
    return SWE_OK;
}

#endif
