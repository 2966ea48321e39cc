#include "rows.h"

#include "report.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_ROW = 1 << 20 };

double time_in(const table_row *row) { return strtod(row->text, NULL); }

/* Returns false if the row is not all there. Only its name may be in quotes. */
static bool find_row(const char *text, table_row *row) {
    const char *name = text + strcspn(text, ",\n"), *rest = name += *name == ',';
    while (*rest == '"') {
        rest = strchr(rest + 1, '"');
        if (!rest++) return false;
    }
    rest += strcspn(rest, ",\n");
    const char *end = strchr(rest, '\n');
    if (end) *row = (table_row){text, (size_t)(end + 1 - text), name, (size_t)(rest + 1 - name)};
    return end;
}

/* After a power cut a file may end in zeros, at which this stops too. */
static void visit_in_pieces(FILE *file, char *piece, row_visitor visit, void *context) {
    bool is_header = true;
    for (size_t held = 0, added; (added = fread(piece + held, 1, LONGEST_ROW - held, file)) > 0;) {
        piece[held += added] = '\0';
        const char *rest = piece;
        for (table_row row; find_row(rest, &row); rest += row.length, is_header = false)
            if (!is_header) visit(context, &row);
        held -= (size_t)(rest - piece);
        memmove(piece, rest, held);
    }
}

bool visit_rows(const char *table_path, row_visitor visit, void *context) {
    char *piece = malloc(LONGEST_ROW + 1);
    FILE *file = piece ? fopen(table_path, "rb") : NULL;
    if (file) visit_in_pieces(file, piece, visit, context);
    const bool was_read = file && !ferror(file);
    if (!was_read) complain("cannot read %s: %s", table_path, strerror(errno));
    if (file) (void)fclose(file);
    free(piece);
    return was_read;
}
