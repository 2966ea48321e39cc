#include "formats/read/rows.h"

#include "core/memory.h"
#include "formats/read/text.h"
#include "formats/write/quote.h"

#include <errno.h>
#include <string.h>

enum { LONGEST_ROW = 1 << 20 };

/* Returns false if the row is not all there. Only its name may be in quotes. */
static bool find_row(const char *text, table_row *row) {
    const char *name = text + strcspn(text, ",\n"), *rest = name += *name == ',';
    while (*rest == '"') {
        rest = strchr(rest + 1, '"');
        if (!rest++) return false;
    }
    rest += strcspn(rest, ",\n");
    const char *end = strchr(rest, '\n');
    if (end)
        *row = (table_row){text, (size_t)(end + 1 - text), name, (size_t)(rest - name),
                           row->number + 1};
    return end;
}

/* After a power cut a file may end in zeros, at which this stops too. */
static swe_status visit_in_pieces(const char *path, FILE *file, char *piece, row_visitor visit,
                                  void *context) {
    table_row row = {0};
    for (size_t held = 0, added; (added = fread(piece + held, 1, LONGEST_ROW - held, file)) > 0;) {
        piece[held += added] = '\0';
        const char *rest = piece;
        for (; find_row(rest, &row); rest += row.length) visit(context, &row);
        if (strlen(rest) == LONGEST_ROW)
            return BAD_LINE(path, row.number + 1, "the row has no end");
        held -= (size_t)(rest - piece);
        memmove(piece, rest, held);
    }
    return ferror(file) ? FILE_ERROR("read", path, errno) : SWE_OK;
}

swe_status swi_visit_rows(const char *path, row_visitor visit, void *context) {
    FILE *file = NULL;
    TRY(swi_open_any_size(path, &file, &(uint64_t){0}));
    char *piece = swi_allocate(LONGEST_ROW + 1, 1);
    const swe_status status =
        piece ? visit_in_pieces(path, file, piece, visit, context) : SWE_NO_MEMORY;
    (void)fclose(file);
    free(piece);
    return status;
}

swe_status swi_gauge_names_spell(gauge_names *names, const swe_stepper *stepper, size_t count) {
    *names = (gauge_names){.spellings = (char **)swi_allocate(count, sizeof(char *))};
    if (!names->spellings) return SWE_NO_MEMORY;
    TRY(swi_name_table_reserve(&names->places, count));
    while (names->count < count) {
        char *spelling = swi_csv_field(swe_stepper_gauge_name(stepper, names->count));
        if (!spelling) return SWE_NO_MEMORY;
        swi_name_table_add(&names->places, names->spellings[names->count++] = spelling);
    }
    return SWE_OK;
}

void swi_gauge_names_release(gauge_names *names) {
    for (size_t k = 0; k < names->count; k++) free(names->spellings[k]);
    free((void *)names->spellings);
    free(names->places.slots);
}
