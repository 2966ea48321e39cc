#include "core/archive.h"

#include "core/memory.h"

#include <string.h>

enum { WORDS_AT_ONCE = 512 };

void swi_archive_free(archive *a) {
    for (size_t k = 0; k < TAKEN_AT_ONCE; k++) free(a->taken[k].items);
}

void swi_archive_rewind(archive *a, archive_pass pass, uint64_t end) {
    a->pass = pass;
    a->position = a->taken_count = 0;
    a->end = end;
    if (a->stream && fseek(a->stream, 0, SEEK_SET) != 0)
        ATTEMPT(a, FAIL(SWE_FILE_ERROR, "it cannot be read again"));
}

void swi_expect(archive *a, bool holds) {
    if (!holds)
        ATTEMPT(a, FAIL(SWE_BAD_FILE, "the snapshot's section '%s' is not valid before byte %llu",
                        a->section, (unsigned long long)a->position));
}

/* Turns the machine's words into those of the stream, or back. */
static void reorder(void *words, size_t count) {
    uint8_t *bytes = words;
    for (size_t k = 0; k < count; k++, bytes += WORD) {
        uint64_t word = 0;
        for (size_t n = 0; n < WORD; n++) word |= (uint64_t)bytes[n] << 8 * n;
        memcpy(bytes, &word, WORD);
    }
}

static void put_bytes(archive *a, const void *bytes, size_t count) {
    if (a->pass == SAVING && is_sound(a) && count > 0) a->sink.put(a->sink.context, bytes, count);
    a->position += count;
}

void swi_put_word(archive *a, uint64_t word) {
    reorder(&word, 1);
    put_bytes(a, &word, WORD);
}

void swi_put_numbers(archive *a, const double *numbers, size_t count) {
    double some[WORDS_AT_ONCE];
    if (a->pass == MEASURING) a->position += WORD * (uint64_t)count;
    for (size_t done = 0; a->pass == SAVING && done < count; done += WORDS_AT_ONCE) {
        const size_t length = count - done < WORDS_AT_ONCE ? count - done : WORDS_AT_ONCE;
        reorder(memcpy(some, numbers + done, WORD * length), length);
        put_bytes(a, some, WORD * length);
    }
}

void swi_put_number(archive *a, double number) { swi_put_numbers(a, &number, 1); }

/* At least one zero ends a text, and fills its last word. */
void swi_put_text(archive *a, const char *text) {
    const size_t length = strlen(text);
    swi_put_word(a, length / WORD + 1);
    put_bytes(a, text, length);
    put_bytes(a, (char[WORD]){0}, WORD - length % WORD);
}

void swi_take_bytes(archive *a, void *bytes, size_t count) {
    swi_expect(a, count <= a->end - a->position);
    if (is_sound(a) && a->bytes) memcpy(bytes, a->bytes + a->position, count);
    else if (is_sound(a) && fread(bytes, 1, count, a->stream) != count)
        a->status = FAIL(SWE_FILE_ERROR, "it cannot be read to its end");
    if (is_sound(a)) a->position += count;
    else memset(bytes, 0, count);
}

void swi_skip(archive *a, uint64_t bytes) {
    swi_expect(a, bytes <= a->end - a->position);
    if (is_sound(a) && a->bytes) a->position += bytes;
    char unused[WORD * WORDS_AT_ONCE];
    for (uint64_t done = 0; !a->bytes && is_sound(a) && done < bytes; done += sizeof unused)
        swi_take_bytes(a, unused, bytes - done < sizeof unused ? bytes - done : sizeof unused);
}

uint64_t swi_take_word(archive *a) {
    uint64_t word = 0;
    swi_take_bytes(a, &word, WORD);
    reorder(&word, 1);
    return word;
}

void swi_take_numbers(archive *a, double *numbers, size_t count) {
    swi_take_bytes(a, numbers, WORD * count);
    reorder(numbers, count);
}

double swi_take_number(archive *a) {
    double number = 0;
    swi_take_numbers(a, &number, 1);
    return number;
}

size_t swi_take_count(archive *a, size_t words_each) {
    const uint64_t count = swi_take_word(a);
    swi_expect(a, count <= (a->end - a->position) / WORD / words_each && count <= SIZE_MAX / WORD);
    return is_sound(a) ? (size_t)count : 0;
}

void *swi_room_to_take(archive *a, size_t count, size_t size) {
    if (!is_sound(a)) return NULL;
    const size_t turn = a->taken_count++ % TAKEN_AT_ONCE;
    void *items = swi_reserve(a->taken[turn].items, &a->taken[turn].capacity, count * size + 1, 1);
    if (items) a->taken[turn].items = items;
    else a->status = SWE_NO_MEMORY;
    return items;
}

const char *swi_take_text(archive *a) {
    const size_t words = swi_take_count(a, 1);
    char *text = swi_room_to_take(a, words, WORD);
    if (!text) return "";
    swi_take_bytes(a, text, WORD * words);
    swi_expect(a, words > 0 && text[WORD * words - 1] == '\0');
    return is_sound(a) ? text : "";
}

void swi_pass_section(archive *a, const char *name, section_body body, void *context) {
    char tag[WORD] = {0}, found[WORD];
    memcpy(tag, name, strnlen(name, WORD));
    a->section = name;
    if (is_reading(a)) {
        swi_take_bytes(a, found, WORD);
        swi_expect(a, memcmp(tag, found, WORD) == 0);
        const uint64_t outer_end = a->end, length = WORD * (uint64_t)swi_take_count(a, 1);
        a->end = a->position + length;
        if (is_sound(a) && body) body(a, context);
        swi_skip(a, a->end - a->position);
        a->end = outer_end;
        return;
    }
    archive measure = {.pass = MEASURING};
    if (is_sound(a)) body(&measure, context);
    swi_archive_free(&measure);
    ATTEMPT(a, measure.status);
    put_bytes(a, tag, WORD);
    swi_put_word(a, measure.position / WORD);
    if (a->pass == MEASURING) a->position += measure.position;
    else if (is_sound(a)) body(a, context);
}

uint64_t swi_pass_word(archive *a, uint64_t word, uint64_t most) {
    if (!is_reading(a)) swi_put_word(a, word);
    else word = swi_take_word(a);
    swi_expect(a, word <= most);
    return is_sound(a) ? word : 0;
}

double swi_pass_number(archive *a, double number) {
    if (is_reading(a)) return swi_take_number(a);
    swi_put_number(a, number);
    return number;
}

const char *swi_pass_text(archive *a, const char *text) {
    if (is_reading(a)) return swi_take_text(a);
    swi_put_text(a, text);
    return text;
}

bool swi_agrees(archive *a, uint64_t word) {
    return swi_pass_word(a, word, UINT64_MAX) == word && is_sound(a);
}

void swi_keep_numbers(archive *a, double *numbers, size_t count, number_rule rule) {
    if (!is_reading(a)) swi_put_numbers(a, numbers, count);
    if (is_storing(a)) swi_take_numbers(a, numbers, count);
    for (size_t k = 0; a->pass == CHECKING && is_sound(a) && k < count; k++)
        swi_expect(a, obeys(rule, swi_take_number(a)));
}

void swi_keep_count(archive *a, uint64_t *count) {
    const uint64_t passed = swi_pass_word(a, *count, INT64_MAX);
    if (is_storing(a)) *count = passed;
}

void swi_keep_flag(archive *a, bool *flag) {
    const bool passed = swi_pass_word(a, *flag, 1);
    if (is_storing(a)) *flag = passed;
}
