#include "formats/write/vtk_array.h"

#include "core/memory.h"
#include "formats/write/deflate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void swi_vtk_start(output_file *file, const char *type) {
    const uint16_t one = 1;
    swi_output_text(file, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"");
    swi_output_text(file, type);
    swi_output_text(file, "\" version=\"1.0\" byte_order=\"");
    swi_output_text(file, *(const uint8_t *)&one ? "LittleEndian" : "BigEndian");
    swi_output_text(file, "\" header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n");
}

/* RFC 4648: four digits for three bytes. */
static void output_base_64(output_file *file, const uint8_t *bytes, size_t count) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char text[4096];
    for (size_t at = 0; at < count;) {
        size_t length = 0;
        for (; length < sizeof text && at < count; at += 3) {
            const uint32_t bits = (uint32_t)bytes[at] << 16 |
                                  (at + 1 < count ? bytes[at + 1] << 8 : 0) |
                                  (at + 2 < count ? bytes[at + 2] : 0);
            for (int shift = 18; shift >= 0; shift -= 6)
                text[length++] = digits[bits >> shift & 63];
        }
        if (at > count) memset(text + length - (at - count), '=', at - count);
        swi_output_bytes(file, text, length);
    }
}

/* The header has the number of blocks, the size of each and of the last, and each one's packed
 * size. It comes first, so the packed blocks must wait in memory. */
enum { BLOCK = 1 << 20, HEADER_START = 3 };

typedef struct {
    uint8_t *block, *packed;
    uint64_t *header;
    size_t filled, packed_count, packed_capacity, header_count, header_capacity;
    swe_status status;
} packer;

static swe_status pack_block(packer *p) {
    uint64_t *header =
        swi_reserve(p->header, &p->header_capacity, p->header_count + 1, sizeof *header);
    if (!header) return SWE_NO_MEMORY;
    p->header = header;
    uint8_t *piece = NULL;
    size_t count = 0;
    TRY(swi_deflate(p->block, p->filled, QUICK, &piece, &count));
    uint8_t *packed = swi_reserve(p->packed, &p->packed_capacity, p->packed_count + count, 1);
    if (packed) {
        p->packed = packed;
        memcpy(packed + p->packed_count, piece, count);
        p->packed_count += header[p->header_count++] = count;
        header[0] = p->header_count - HEADER_START;
        header[1] = header[0] == 1 ? p->filled : BLOCK;
        header[2] = p->filled;
        p->filled = 0;
    }
    free(piece);
    return packed ? SWE_OK : SWE_NO_MEMORY;
}

static void pack(void *context, const void *bytes, size_t count) {
    packer *p = context;
    for (size_t done = 0; done < count && p->status == SWE_OK;) {
        const size_t piece = count - done < BLOCK - p->filled ? count - done : BLOCK - p->filled;
        memcpy(p->block + p->filled, (const uint8_t *)bytes + done, piece);
        p->filled += piece;
        done += piece;
        if (p->filled == BLOCK) p->status = pack_block(p);
    }
}

static swe_status write_array(output_file *file, swe_team *team, vtk_array array, packer *p) {
    TRY(swi_team_funnel(team, FIRST_RANK_FIRST, array.produce, array.source, (byte_sink){pack, p}));
    TRY(p->status);
    if (p->filled > 0) TRY(pack_block(p));
    if (!p->header) return SWE_OK; /* only rank zero has it */
    char tag[160];
    (void)snprintf(tag, sizeof tag, "<DataArray type=\"%s\" Name=\"%s\"%s format=\"binary\">\n",
                   array.type, array.name, array.is_vector ? " NumberOfComponents=\"3\"" : "");
    swi_output_text(file, tag);
    output_base_64(file, (const uint8_t *)p->header, p->header_count * sizeof *p->header);
    output_base_64(file, p->packed, p->packed_count);
    swi_output_text(file, "\n</DataArray>\n");
    return SWE_OK;
}

swe_status swi_vtk_array(output_file *file, swe_team *team, vtk_array array) {
    packer p = {.block = swi_allocate(BLOCK, 1), .header_count = HEADER_START};
    const swe_status status = p.block ? write_array(file, team, array, &p) : SWE_NO_MEMORY;
    free(p.block);
    free(p.packed);
    free(p.header);
    return status;
}
