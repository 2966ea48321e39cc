#include "table.h"

#include "report.h"

#include <errno.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool cannot_write(const table *out) {
    return complain("cannot write %s: %s", out->name.text, strerror(errno));
}

bool open_table(table *made, const char *folder, const char *name) {
    *made = (table){.name = in_folder(folder, name)};
    made->file = fopen(made->name.text, "wb");
    return made->file || cannot_write(made);
}

/* Reads to the end of a row, and returns whether it has one. A crash may have cut it short. */
static bool read_row(FILE *file, double *first) {
    char start[32] = "";
    bool is_quoted = false;
    for (size_t length = 0;; length++) {
        const int letter = fgetc(file);
        if (letter == EOF) return false;
        if (letter == '\n' && !is_quoted) break;
        is_quoted ^= letter == '"';
        if (length + 1 < sizeof start) start[length] = (char)letter;
    }
    *first = strtod(start, NULL);
    return true;
}

bool reopen_table(table *made, const char *folder, const char *name, double time,
                  bool *has_header) {
    *made = (table){.name = in_folder(folder, name)};
    *has_header = false;
    made->file = fopen(made->name.text, "r+b");
    if (!made->file) return errno == ENOENT ? open_table(made, folder, name) : cannot_write(made);
    off_t kept = 0;
    for (double first = 0; read_row(made->file, &first) && (kept == 0 || first <= time);)
        kept = ftello(made->file);
    *has_header = kept > 0;
    return (fseeko(made->file, kept, SEEK_SET) == 0 && ftruncate(fileno(made->file), kept) == 0) ||
           cannot_write(made);
}

static void begin_field(table *out) {
    if (out->row_begun) (void)fputc(',', out->file);
    out->row_begun = true;
}

void put_number(table *out, double value) {
    char text[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value) break;
    }
    begin_field(out);
    (void)fputs(text, out->file);
}

static bool starts_formula(const char *text) {
    return strspn(text + strspn(text, " \""), "=+-@") > 0;
}

/* As in the library's tables, what a spreadsheet would take for a formula gets an apostrophe, both
 * at the start and wherever another separator would start a cell. */
void put_text(table *out, const char *text) {
    const bool is_padded = *text && (*text == ' ' || text[strlen(text) - 1] == ' ');
    const char *quote = is_padded || strpbrk(text, ",\";\t\r\n#") ? "\"" : "";
    begin_field(out);
    (void)fputs(quote, out->file);
    for (const char *at = text; *at; at++) {
        const bool starts_cell = at == text || strchr(";\t\r\n", at[-1]);
        if (starts_cell && starts_formula(at)) (void)fputc('\'', out->file);
        (void)fprintf(out->file, "%c%s", *at, *at == '"' ? "\"" : "");
    }
    (void)fputs(quote, out->file);
}

void end_row(table *out) {
    (void)fputc('\n', out->file);
    out->row_begun = false;
}

bool flush_table(table *out) { return !out->file || fflush(out->file) == 0 || cannot_write(out); }

bool close_table(table *out) {
    if (!out->file) return true;
    bool whole = !ferror(out->file);
    whole &= fclose(out->file) == 0;
    out->file = NULL;
    return whole || cannot_write(out);
}
