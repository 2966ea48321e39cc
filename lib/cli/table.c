#include "table.h"

#include "report.h"

#include "core/memory.h"
#include "formats/number.h"
#include "formats/write/quote.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BATCH = 1 << 16, MOST_DRAFTS = 1000 };

void put_bytes(table *out, const char *bytes, size_t count) {
    char *grown = swi_reserve(out->rows.items, &out->rows.capacity, out->rows.count + count, 1);
    if (!grown && !out->error) out->error = ENOMEM;
    if (!grown) return;
    out->rows.items = grown;
    memcpy(grown + out->rows.count, bytes, count);
    out->rows.count += count;
}

void put_number(table *out, double value) {
    const number_text number = swi_format_number(value);
    put_bytes(out, number.text, number.length);
    put_bytes(out, ",", 1);
}

static void add_bytes(void *out, const void *bytes, size_t count) { put_bytes(out, bytes, count); }

void put_text(table *out, const char *text) {
    swi_put_csv_text((byte_sink){add_bytes, out}, text);
    put_bytes(out, ",", 1);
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
    if (out->file && !out->error && out->rows.count > 0) {
        if (fwrite(out->rows.items, out->rows.count, 1, out->file) == 1) {
            out->length += (off_t)out->rows.count;
        } else {
            note_error(out);
            /* A full disk may have taken half a row. A pipe cannot give it back. */
            if (ftruncate(fileno(out->file), out->length) != 0) note_error(out);
        }
    }
    out->rows.count = 0;
}

void end_row(table *out) {
    if (out->rows.count > 0) out->rows.items[out->rows.count - 1] = '\n';
    if (out->rows.count >= BATCH) write_rows(out);
}

off_t write_rows_at(table *out, off_t place) {
    const size_t count = out->rows.count;
    if (!out->error && count > 0 &&
        (fseeko(out->file, place, SEEK_SET) != 0 ||
         fwrite(out->rows.items, count, 1, out->file) != 1))
        note_error(out);
    out->rows.count = 0;
    return (off_t)count;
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
    free(out->rows.items);
    *out = (table){0};
}

/* An editor that saves the table replaces it, and our rows then go to an unlinked file. */
static bool was_tampered_with(const table *out) {
    if (!out->file || *out->draft.text) return false;
    const file_facts about = swi_file_facts(out->name.text);
    return about.kind == NO_FILE ||
           (about.kind == ORDINARY_FILE && about.size != (uint64_t)out->length);
}

bool close_table(table *out) {
    bool is_whole = flush_table(out);
    if (is_whole && was_tampered_with(out))
        is_whole = complain("%s was changed as the run wrote it, and lacks rows", out->name.text);
    is_whole &= close_and_name(out);
    abandon_table(out);
    return is_whole;
}

bool visit_rows(const char *table_path, row_visitor visit, void *context) {
    return !*table_path || did_alone(swi_visit_rows(table_path, NULL, visit, context));
}
