#include "formats/write/quote.h"

#include "core/memory.h"
#include "formats/write/number.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

uint32_t swi_next_character(const char **text) {
    static const uint32_t least_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)(*text)++;
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) return bytes[0];
    int length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (int k = 1; k < length; k++) {
        if ((bytes[k] & 0xC0) != 0x80) return bytes[0];
        code = code << 6 | (bytes[k] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (code < least_of_length[length] || code > 0x10FFFF || surrogate) return bytes[0];
    *text += length - 1;
    return code;
}

/* Writes a character as UTF-8, given the bytes from which it was read. */
static void put_character(byte_sink into, uint32_t code, const char *from, const char *to) {
    const uint8_t recoded[] = {(uint8_t)(0xC0 | code >> 6), (uint8_t)(0x80 | (code & 0x3F))};
    if (code >= 0x80 && to - from == 1) into.put(into.context, recoded, sizeof recoded);
    else into.put(into.context, from, (size_t)(to - from));
}

static bool starts_formula(const char *text) {
    char first = text[strspn(text, " \"")];
    return first && strchr("=+-@", first);
}

static void put_csv_text(byte_sink into, const char *text) {
    size_t length = strlen(text);
    /* Some spreadsheets split at semicolons or tabs, and some readers trim or see comments. */
    bool quoted =
        strpbrk(text, ",\";\t\r\n#") || text[0] == ' ' || (length > 0 && text[length - 1] == ' ');
    if (quoted) into.put(into.context, "\"", 1);
    if (starts_formula(text)) into.put(into.context, "'", 1);
    while (*text) {
        const char *start = text;
        uint32_t code = swi_next_character(&text);
        if (code == '"') into.put(into.context, "\"", 1);
        put_character(into, code, start, text);
        /* A spreadsheet that splits at another separator misses the quotes, and starts a cell. */
        if (strchr(";\t\r\n", *start) && starts_formula(text)) into.put(into.context, "'", 1);
    }
    if (quoted) into.put(into.context, "\"", 1);
}

void swi_output_csv_text(output_file *file, const char *text) {
    put_csv_text(swi_output_sink(file), text);
}

static void append(void *end, const void *bytes, size_t count) {
    memcpy(*(char **)end, bytes, count);
    *(char **)end += count;
}

/* No byte becomes more than two, and the field gains at most its quotes and an apostrophe. */
char *swi_csv_field(const char *text) {
    char *field = swi_allocate(strlen(text) + 2, 2), *end = field;
    if (field) put_csv_text((byte_sink){append, (void *)&end}, text);
    return field;
}

void swi_output_json_text(output_file *file, const char *text) {
    swi_output_text(file, "\"");
    while (*text) {
        const char *start = text;
        uint32_t code = swi_next_character(&text);
        if (code < ' ') {
            char escape[sizeof "\\u0000"];
            (void)snprintf(escape, sizeof escape, "\\u%04x", (unsigned)code);
            swi_output_text(file, escape);
            continue;
        }
        if (code == '"' || code == '\\') swi_output_text(file, "\\");
        put_character(swi_output_sink(file), code, start, text);
    }
    swi_output_text(file, "\"");
}

void swi_output_xml_text(output_file *file, const char *text) {
    swi_output_text(file, "\"");
    while (*text) {
        const char *start = text;
        uint32_t code = swi_next_character(&text);
        if (code == '&') swi_output_text(file, "&amp;");
        else if (code == '<') swi_output_text(file, "&lt;");
        else if (code == '>') swi_output_text(file, "&gt;");
        else if (code == '"') swi_output_text(file, "&quot;");
        else put_character(swi_output_sink(file), code, start, text);
    }
    swi_output_text(file, "\"");
}

void swi_output_number(output_file *file, double value) {
    char text[NUMBER_ROOM];
    swi_output_bytes(file, text, (size_t)(swi_spell_number(value, text) - text));
}
