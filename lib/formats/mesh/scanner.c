#include "formats/mesh/scanner.h"

#include "core/letters.h"
#include "formats/number.h"

#include <math.h>

static bool ends_line(char c) { return c == '\n' || c == '\r' || c == '\0'; }

token swi_scan_word(scanner *in) {
    const char *start = in->at = skip_blanks(in->at);
    while (!is_blank(*in->at) && !ends_line(*in->at)) in->at++;
    return (token){start, (size_t)(in->at - start)};
}

bool swi_word_is(token word, const char *text) {
    return after_prefix(word.text, text) == word.text + word.length;
}

token swi_scan_name(scanner *in) {
    const char *start = in->at = skip_blanks(in->at);
    while (!ends_line(*in->at)) in->at++;
    const char *end = in->at;
    if (*start == '"') {
        for (end = ++start; end < in->at && *end != '"';) end++;
        start = skip_blanks(start);
    }
    while (end > start && is_blank(end[-1])) end--;
    return (token){start, (size_t)(end - start)};
}

void swi_scan_space(scanner *in) {
    for (; !in->is_binary && is_one_of(*in->at, " \t\r\n"); in->at++)
        in->line += in->line && *in->at == '\n';
}

swe_status swi_scan_line_end(scanner *in, const char *what) {
    if (in->is_binary) return SWE_OK;
    const token extra = swi_scan_word(in);
    if (extra.length) return BAD_HERE(in, "'%.*s' is one too many for %s", SHOWN(extra), what);
    swi_scan_space(in);
    return SWE_OK;
}

static swe_status take_bytes(scanner *in, const char *what, void *value, size_t bytes) {
    if ((size_t)(in->end - in->at) < bytes)
        return BAD_HERE(in, "the file is truncated: it ends before %s", what);
    memcpy(value, in->at, bytes);
    in->at += bytes;
    return SWE_OK;
}

static swe_status refuse_word(const scanner *in, token word, const char *what, const char *kind) {
    if (word.length) return BAD_HERE(in, "%s must be a %s, not '%.*s'", what, kind, SHOWN(word));
    if (in->at == in->end) return BAD_HERE(in, "the file is truncated: it ends before %s", what);
    return BAD_HERE(in, "the line ends before %s", what);
}

swe_status swi_scan_real(scanner *in, const char *what, double *value) {
    if (in->is_binary) return take_bytes(in, what, value, sizeof *value);
    const token word = swi_scan_word(in);
    if (swi_parse_number(word.text, word.length, value)) return SWE_OK;
    return refuse_word(in, word, what, "finite number");
}

swe_status swi_scan_integer(scanner *in, const char *what, size_t bytes, int64_t *value) {
    if (in->is_binary && bytes == sizeof *value) return take_bytes(in, what, value, bytes);
    if (in->is_binary) {
        int32_t narrow = 0;
        TRY(take_bytes(in, what, &narrow, sizeof narrow));
        *value = narrow;
        return SWE_OK;
    }
    /* With a comma in it, "1,000" would be read as one. */
    const token word = swi_scan_word(in);
    double number = 0;
    if (memchr(word.text, ',', word.length) || !swi_parse_number(word.text, word.length, &number) ||
        number != floor(number))
        return refuse_word(in, word, what, "whole number");
    if (fabs(number) >= 0x1p53) return BAD_HERE(in, "%s is too large (%.*s)", what, SHOWN(word));
    *value = (int64_t)number;
    return SWE_OK;
}

swe_status swi_scan_count(scanner *in, const char *what, size_t bytes, size_t *value) {
    int64_t number = 0;
    TRY(swi_scan_integer(in, what, bytes, &number));
    if (number < 0) return BAD_HERE(in, "%s is negative (%lld)", what, (long long)number);
    *value = (size_t)number;
    return SWE_OK;
}
