#include "table.h"

#include "report.h"

#include "core/memory.h"
#include "formats/number.h"
#include "formats/write/quote.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BATCH = 1 << 16, MOST_DRAFTS = 1000 };

void put_bytes(text_buffer *row, const char *bytes, size_t count) {
    char *grown = swi_reserve(row->bytes, &row->capacity, row->length + count, 1);
    row->is_short_of_memory |= !grown;
    if (!grown) return;
    row->bytes = grown;
    memcpy(grown + row->length, bytes, count);
    row->length += count;
}

void put_number(text_buffer *row, double value) {
    const number_text number = swi_format_number(value);
    put_bytes(row, number.text, number.length);
    put_bytes(row, ",", 1);
}

static void add_bytes(void *row, const void *bytes, size_t count) { put_bytes(row, bytes, count); }

void put_text(text_buffer *row, const char *text) {
    swi_put_csv_text((byte_sink){add_bytes, row}, text);
    put_bytes(row, ",", 1);
}

static void note_error(table *out) {
    if (!out->error) out->error = errno ? errno : EIO;
}

static bool report(table *out) {
    if (out->error && !out->has_failed)
        complain("cannot write %s: %s", out->name.text, strerror(out->error));
    out->has_failed = out->error != 0;
    return !out->has_failed;
}

static void open_file(table *out, const path *name, const char *mode) {
    out->file = fopen(name->text, mode);
    if (!out->file || setvbuf(out->file, NULL, _IONBF, 0) != 0) note_error(out);
}

bool open_table(table *made, const path *name) {
    *made = (table){.name = *name};
    const bool is_special = kind_of_entry(name->text) == SPECIAL;
    for (int number = 1; !is_special && number <= MOST_DRAFTS; number++) {
        (void)snprintf(made->draft.text, sizeof made->draft.text, "%.*s.%d.part",
                       (int)(sizeof name->text - sizeof ".-2147483648.part"), name->text, number);
        if (kind_of_entry(made->draft.text) == ABSENT) break;
    }
    open_file(made, is_special ? name : &made->draft, "wb");
    return report(made);
}

static void write_rows(table *out) {
    text_buffer *rows = &out->rows;
    if (rows->is_short_of_memory && !out->error) out->error = ENOMEM;
    if (out->file && !out->error && rows->length > 0) {
        if (fwrite(rows->bytes, rows->length, 1, out->file) == 1) {
            out->length += (off_t)rows->length;
        } else {
            note_error(out);
            /* A full disk may have taken half a row. A pipe cannot give it back. */
            if (ftruncate(fileno(out->file), out->length) != 0) note_error(out);
        }
    }
    rows->length = 0;
}

void end_row(table *out) {
    if (out->rows.length > 0) out->rows.bytes[out->rows.length - 1] = '\n';
    if (out->rows.length >= BATCH) write_rows(out);
}

void write_at(table *out, off_t place, const char *bytes, size_t count) {
    if (!out->error && count > 0 &&
        (fseeko(out->file, place, SEEK_SET) != 0 || fwrite(bytes, count, 1, out->file) != 1))
        note_error(out);
}

bool flush_table(table *out) {
    write_rows(out);
    return report(out);
}

bool sync_table(table *out) {
    write_rows(out);
    if (out->file && !out->error && !swi_file_sync(out->file)) note_error(out);
    return report(out);
}

/* Windows cannot rename an open file. A table that replaces another must first be on the disk. */
static bool close_and_name(table *out) {
    const bool is_draft = *out->draft.text;
    (void)(is_draft && kind_of_entry(out->name.text) != ABSENT ? sync_table(out)
                                                               : flush_table(out));
    if (out->file && fclose(out->file) != 0) note_error(out);
    out->file = NULL;
    if (is_draft && !out->error && !swi_file_replace(out->draft.text, out->name.text))
        note_error(out);
    if (!out->error) out->draft.text[0] = '\0';
    return report(out);
}

bool publish_table(table *out) {
    if (!*out->draft.text) return flush_table(out);
    if (close_and_name(out)) open_file(out, &out->name, "ab");
    return report(out);
}

void abandon_table(table *out) {
    if (out->file) (void)fclose(out->file);
    if (*out->draft.text) (void)remove(out->draft.text);
    free(out->rows.bytes);
    *out = (table){0};
}

/* An editor that saves the table replaces it, and our rows then go to an unlinked file. */
static bool was_tampered_with(const table *out) {
    struct stat about;
    if (!out->file || *out->draft.text) return false;
    return stat(out->name.text, &about) != 0 ||
           (S_ISREG(about.st_mode) && about.st_size != out->length);
}

bool close_table(table *out) {
    bool is_whole = flush_table(out);
    if (is_whole && was_tampered_with(out))
        is_whole = complain("%s was changed as the run wrote it, and lacks rows", out->name.text);
    is_whole &= close_and_name(out);
    abandon_table(out);
    return is_whole;
}

typedef struct {
    row_visitor visit;
    void *context;
} visitor;

static void visit_unless_header(void *context, const table_row *row) {
    const visitor *inner = context;
    if (row->number > 1) inner->visit(inner->context, row);
}

bool visit_rows(const char *table_path, row_visitor visit, void *context) {
    return swi_visit_rows(table_path, visit_unless_header, &(visitor){visit, context}) == SWE_OK ||
           complain("%s", swe_error_message());
}
