#include "formats/read/rows.h"

#include "core/memory.h"
#include "formats/read/text.h"
#include "formats/write/quote.h"

#include <errno.h>
#include <string.h>

enum { LONGEST_ROW = 1 << 20 };

const record_kind swi_gauge_records = {
    "gauge",
    GAUGES_HEADER,
    6,
    {"time", "depth", "level", "velocity_x", "velocity_y", "discharge"},
    swe_stepper_gauge_name,
    swe_stepper_get_gauge};
const record_kind swi_flow_records = {"flow",
                                      FLOWS_HEADER,
                                      3,
                                      {"time", "discharge", "volume"},
                                      swe_stepper_flow_name,
                                      swe_stepper_get_flow};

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

static swe_status check_header(const char *path, const record_kind *kind, const table_row *row) {
    const size_t length = strlen(kind->header) - 1;
    if (strcspn(row->text, "\r\n") == length && strncmp(row->text, kind->header, length) == 0)
        return SWE_OK;
    return BAD_LINE(path, 1, "a table of %ss' records starts with '%.*s'", kind->noun, (int)length,
                    kind->header);
}

/* After a power cut a file may end in zeros, at which this stops too. */
swe_status swi_visit_rows(const char *path, const record_kind *kind, row_visitor visit,
                          void *context) {
    SCOPED_FILE *file = NULL;
    TRY(swi_open_any_size(path, &file, &(uint64_t){0}));
    SCRATCH(char, piece, LONGEST_ROW + 1);
    table_row row = {0};
    for (size_t held = 0, added; (added = fread(piece + held, 1, LONGEST_ROW - held, file)) > 0;) {
        piece[held += added] = '\0';
        const char *rest = piece;
        for (; find_row(rest, &row); rest += row.length)
            if (row.number > 1) visit(context, &row);
            else if (kind) TRY(check_header(path, kind, &row));
        if (strlen(rest) == LONGEST_ROW)
            return BAD_LINE(path, row.number + 1, "the row has no end");
        held -= (size_t)(rest - piece);
        memmove(piece, rest, held);
    }
    return ferror(file) ? FILE_ERROR("read", path, errno) : SWE_OK;
}

swe_status swi_spell_names(name_table *names, const record_kind *kind, const swe_stepper *stepper,
                           size_t count) {
    for (size_t k = 0; k < count; k++) {
        SCOPED char *spelling = swi_csv_field(kind->name(stepper, k));
        TRY(spelling ? swi_name_table_add(names, spelling) : SWE_NO_MEMORY);
    }
    return SWE_OK;
}
