#include "formats/read/encoding.h"

static bool is_surrogate(uint32_t code) { return code >= 0xd800 && code < 0xe000; }

static uint32_t next_utf8(byte_range *bytes) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t code = *bytes->at++;
    if (code < 0x80) return code;
    if (code < 0xc0 || code > 0xf4) return MALFORMED;
    unsigned following = 1U + (code >= 0xe0) + (code >= 0xf0);
    code &= 0x3fU >> following;
    for (unsigned k = 0; k < following; k++) {
        if (bytes->at == bytes->end || (*bytes->at & 0xc0) != 0x80) return MALFORMED;
        code = code << 6 | (*bytes->at++ & 0x3fU);
    }
    return code < least[following] || code > MALFORMED || is_surrogate(code) ? MALFORMED : code;
}

static uint32_t next_windows_1252(byte_range *bytes) {
    static const uint16_t unlike_latin_1[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    uint32_t code = *bytes->at++;
    return code >= 0x80 && code < 0xa0 ? unlike_latin_1[code - 0x80] : code;
}

static uint32_t next_pair(byte_range *bytes, size_t high_byte) {
    if (bytes->end - bytes->at < 2) return MALFORMED;
    const uint8_t *pair = bytes->at;
    bytes->at += 2;
    return (uint32_t)pair[high_byte] << 8 | pair[1 - high_byte];
}

static uint32_t next_utf16(byte_range *bytes, size_t high_byte) {
    uint32_t first = next_pair(bytes, high_byte);
    if (!is_surrogate(first)) return first;
    uint32_t second = next_pair(bytes, high_byte);
    if (first >= 0xdc00 || second < 0xdc00 || second >= 0xe000) return MALFORMED;
    return 0x10000 + ((first - 0xd800) << 10 | (second - 0xdc00));
}

encoding swi_guess_encoding(byte_range start) {
    const uint8_t *b = start.at;
    if (start.end - b < 4) return UNMARKED;
    /* Without its mark, UTF-16 shows by the zero half of each plain letter. */
    if ((b[0] == 0xff && b[1] == 0xfe) || (!b[1] && !b[3])) return UTF_16_LITTLE;
    if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && !b[2])) return UTF_16_BIG;
    return b[0] == 0xef && b[1] == 0xbb && b[2] == 0xbf ? UTF_8 : UNMARKED;
}

uint32_t swi_next_code(encoding kind, byte_range *bytes) {
    if (kind <= UTF_8) return next_utf8(bytes);
    return kind == WINDOWS_1252 ? next_windows_1252(bytes)
                                : next_utf16(bytes, kind == UTF_16_LITTLE);
}

size_t swi_append_code(char *text, size_t length, uint32_t code) {
    static const uint8_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    unsigned following = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text[length] = (char)(lead[following] | code >> (6 * following));
    for (unsigned k = 1; k <= following; k++)
        text[length + k] = (char)(0x80 | (code >> (6 * (following - k)) & 0x3f));
    return length + following + 1;
}
