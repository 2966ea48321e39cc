#include "formats/write/quote.h"

#include "core/letters.h"
#include "core/memory.h"
#include "formats/number.h"

static void put_code(byte_sink into, uint32_t code) {
    char bytes[LONGEST_CHARACTER];
    into.put(into.context, bytes, put_character(bytes, code));
}

static bool starts_formula(const char *text) {
    char first = text[strspn(text, " \"")];
    return first && strchr("=+-@", first);
}

void swi_put_csv_text(byte_sink into, const char *text) {
    size_t length = strlen(text);
    /* Some spreadsheets split at semicolons or tabs, and some readers trim or see comments. */
    bool quoted =
        strpbrk(text, ",\";\t\r\n#") || text[0] == ' ' || (length > 0 && text[length - 1] == ' ');
    if (quoted) into.put(into.context, "\"", 1);
    if (starts_formula(text)) into.put(into.context, "'", 1);
    while (*text) {
        uint32_t code = take_character(&text);
        if (code == '"') into.put(into.context, "\"", 1);
        put_code(into, code);
        /* A spreadsheet that splits at another separator misses the quotes, and starts a cell. */
        if (code < 0x80 && strchr(";\t\r\n", (int)code) && starts_formula(text))
            into.put(into.context, "'", 1);
    }
    if (quoted) into.put(into.context, "\"", 1);
}

void swi_output_csv_text(output_file *file, const char *text) {
    swi_put_csv_text(swi_output_sink(file), text);
}

static void append(void *end, const void *bytes, size_t count) {
    memcpy(*(char **)end, bytes, count);
    *(char **)end += count;
}

/* No byte becomes more than two, and the field gains at most its quotes and an apostrophe. */
char *swi_csv_field(const char *text) {
    char *field = swi_allocate(strlen(text) + 2, 2), *end = field;
    if (field) swi_put_csv_text((byte_sink){append, (void *)&end}, text);
    return field;
}

void swi_output_json_text(output_file *file, const char *text) {
    swi_output_text(file, "\"");
    while (*text) {
        uint32_t code = take_character(&text);
        if (code < ' ') {
            swi_output_format(file, "\\u%04x", (unsigned)code);
            continue;
        }
        if (code == '"' || code == '\\') swi_output_text(file, "\\");
        put_code(swi_output_sink(file), code);
    }
    swi_output_text(file, "\"");
}

void swi_output_xml_text(output_file *file, const char *text) {
    swi_output_text(file, "\"");
    while (*text) {
        uint32_t code = take_character(&text);
        if (code == '&') swi_output_text(file, "&amp;");
        else if (code == '<') swi_output_text(file, "&lt;");
        else if (code == '>') swi_output_text(file, "&gt;");
        else if (code == '"') swi_output_text(file, "&quot;");
        else put_code(swi_output_sink(file), code);
    }
    swi_output_text(file, "\"");
}

void swi_output_number(output_file *file, double value) {
    const number_text number = swi_format_number(value);
    swi_output_bytes(file, number.text, number.length);
}
