/* Makes an altered snapshot's checksum right again. */
#ifndef TESTS_STEPPER_SNAPSHOT_SEAL_H
#define TESTS_STEPPER_SNAPSHOT_SEAL_H

#include "core/crc.h"

enum { VERSION_AT = 8, LENGTH_AT = 16, HEAD = 24, TAIL = 8 };

static inline uint32_t crc_of(const void *bytes, size_t count) {
    static crc_table table;
    if (!table.of[0][1]) swi_crc_tabulate(&table);
    return swi_crc_extend(&table, 0, bytes, count);
}

static inline void put_word(uint8_t *at, uint64_t word) {
    for (size_t k = 0; k < 8; k++) at[k] = (uint8_t)(word >> 8 * k);
}

static inline void seal(uint8_t *bytes, size_t count) {
    put_word(bytes + count - TAIL, crc_of(bytes, count - TAIL));
}

#endif
