/* A snapshot's envelope. */
#include "core/crc.h"
#include "stepper/snapshot/sections.h"

enum { FORMAT_VERSION = 2, HEAD_BYTES = 3 * WORD, TAIL_BYTES = WORD };

/* As in PNG, the odd bytes show a transfer that took the file for text. */
static const char mark[WORD + 1] = "\x89SWE\r\n\x1A\n";

swe_status swi_envelope_measure(section_body write, void *context, uint64_t *length) {
    archive a = {.pass = MEASURING};
    write(&a, context);
    *length = HEAD_BYTES + a.position + TAIL_BYTES;
    return a.status;
}

typedef struct {
    crc_table table;
    uint32_t crc;
    byte_sink next;
} summing_sink;

static void add_and_pass_on(void *context, const void *bytes, size_t count) {
    summing_sink *s = context;
    s->crc = swi_crc_extend(&s->table, s->crc, bytes, count);
    s->next.put(s->next.context, bytes, count);
}

swe_status swi_envelope_write(byte_sink sink, uint64_t length, section_body write, void *context) {
    summing_sink summed = {.next = sink};
    swi_crc_tabulate(&summed.table);
    archive a = {.pass = SAVING, .sink = {add_and_pass_on, &summed}};
    add_and_pass_on(&summed, mark, WORD);
    swi_put_word(&a, FORMAT_VERSION);
    swi_put_word(&a, length);
    write(&a, context);
    swi_put_word(&a, summed.crc);
    swi_archive_free(&a);
    return a.status;
}

swe_status swi_envelope_check_head(archive *a, uint64_t size) {
    char found[WORD];
    const size_t marked = size < WORD ? (size_t)size : WORD;
    swi_archive_rewind(a, CHECKING, size);
    swi_take_bytes(a, found, marked);
    TRY(a->status);
    if (memcmp(found, mark, marked) != 0)
        return FAIL(SWE_BAD_FILE, "it is not a snapshot, or its first bytes have been altered");
    if (size < HEAD_BYTES + TAIL_BYTES)
        return FAIL(SWE_BAD_FILE, "the snapshot is truncated: it has only %d bytes", (int)size);
    swi_skip(a, WORD);
    const uint64_t length = swi_take_word(a);
    TRY(a->status);
    if (length == size) return SWE_OK;
    return FAIL(SWE_BAD_FILE, "the snapshot %s: it has %llu bytes, and should have %llu",
                size < length ? "is truncated" : "has been altered", (unsigned long long)size,
                (unsigned long long)length);
}

static bool has_right_checksum(archive *a, uint64_t size) {
    crc_table table;
    swi_crc_tabulate(&table);
    uint32_t crc = 0;
    uint8_t some[1 << 12];
    swi_archive_rewind(a, CHECKING, size);
    while (is_sound(a) && a->position < size - TAIL_BYTES) {
        const uint64_t left = size - TAIL_BYTES - a->position;
        const size_t count = left < sizeof some ? (size_t)left : sizeof some;
        swi_take_bytes(a, some, count);
        crc = swi_crc_extend(&table, crc, some, count);
    }
    return swi_take_word(a) == crc;
}

swe_status swi_envelope_check(archive *a, uint64_t size) {
    TRY(swi_envelope_check_head(a, size));
    const bool is_whole = has_right_checksum(a, size);
    swi_archive_rewind(a, CHECKING, size);
    swi_skip(a, WORD);
    const uint64_t version = a->version = swi_take_word(a);
    TRY(a->status);
    if (!is_whole)
        return FAIL(SWE_BAD_FILE, "the snapshot has been altered: its checksum is wrong");
    if (version >= 1 && version <= FORMAT_VERSION) return SWE_OK;
    return FAIL(SWE_UNSUPPORTED,
                "the snapshot has the format's version %llu, and libswe %s reads versions 1 to %d; "
                "use a later release",
                (unsigned long long)version, swe_library_version(), FORMAT_VERSION);
}

void swi_envelope_open(archive *a, archive_pass pass, uint64_t size) {
    swi_archive_rewind(a, pass, size - TAIL_BYTES);
    swi_skip(a, HEAD_BYTES);
}
