/* The CRC-32 of PNG and zlib. */
#ifndef SWI_CORE_CRC_H
#define SWI_CORE_CRC_H

#include <stddef.h>
#include <stdint.h>

/* `of[k][b]` is the remainder of the byte b followed by k zeros. */
typedef struct {
    uint32_t of[8][256];
} crc_table;

void swi_crc_tabulate(crc_table *table);

/* The CRC of some bytes and then these, from that of the former. That of no bytes is zero. */
uint32_t swi_crc_extend(const crc_table *table, uint32_t crc, const void *bytes, size_t count);

#endif
