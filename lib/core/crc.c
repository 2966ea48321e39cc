#include "core/crc.h"

#define REVERSED_POLYNOMIAL 0xEDB88320U

static uint32_t after_byte(const crc_table *table, uint32_t rest, uint8_t byte) {
    return rest >> 8 ^ table->of[0][(uint8_t)rest ^ byte];
}

void swi_crc_tabulate(crc_table *table) {
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t rest = byte;
        for (int bit = 0; bit < 8; bit++) rest = rest >> 1 ^ (rest & 1) * REVERSED_POLYNOMIAL;
        table->of[0][byte] = rest;
    }
    for (size_t k = 1; k < 8; k++)
        for (size_t byte = 0; byte < 256; byte++)
            table->of[k][byte] = after_byte(table, table->of[k - 1][byte], 0);
}

/* Eight bytes at a time, whose look-ups do not wait for each other. */
uint32_t swi_crc_extend(const crc_table *table, uint32_t crc, const void *bytes, size_t count) {
    const uint8_t *at = bytes;
    uint32_t rest = ~crc;
    for (; count >= 8; count -= 8, at += 8) {
        uint32_t sum = 0;
        for (size_t k = 0; k < 8; k++)
            sum ^= table->of[7 - k][at[k] ^ (k < 4 ? (uint8_t)(rest >> 8 * k) : 0)];
        rest = sum;
    }
    for (size_t k = 0; k < count; k++) rest = after_byte(table, rest, at[k]);
    return ~rest;
}
