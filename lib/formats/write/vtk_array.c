#include "formats/write/vtk_array.h"

#include "core/memory.h"
#include "formats/write/deflate.h"

#include <string.h>

void swi_vtk_start(output_file *file, const char *type) {
    const uint16_t one = 1;
    swi_output_format(file,
                      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"%s\" "
                      "version=\"1.0\" byte_order=\"%s\" header_type=\"UInt64\" "
                      "compressor=\"vtkZLibDataCompressor\">\n<%s>\n",
                      type, *(const uint8_t *)&one ? "LittleEndian" : "BigEndian", type);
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

static void free_packer(packer *p) {
    free(p->block);
    free(p->packed);
    free(p->header);
}

static swe_status pack_block(packer *p) {
    SCOPED uint8_t *piece = NULL;
    size_t count = 0;
    TRY(swi_deflate(p->block, p->filled, QUICK, &piece, &count));
    RESERVE(p->header, p->header_capacity, p->header_count + 1);
    RESERVE(p->packed, p->packed_capacity, p->packed_count + count);
    memcpy(p->packed + p->packed_count, piece, count);
    p->packed_count += p->header[p->header_count++] = count;
    p->header[0] = p->header_count - HEADER_START;
    p->header[1] = p->header[0] == 1 ? p->filled : BLOCK;
    p->header[2] = p->filled;
    p->filled = 0;
    return SWE_OK;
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

swe_status swi_vtk_array(output_file *file, swe_team *team, vtk_array array) {
    SCOPED_BY(free_packer) packer p = {.header_count = HEADER_START};
    MAKE_ARRAY(p.block, BLOCK);
    TRY(swi_team_funnel(team, FIRST_RANK_FIRST, array.produce, array.source,
                        (byte_sink){pack, &p}));
    TRY(p.status);
    if (p.filled > 0) TRY(pack_block(&p));
    if (!p.header) return SWE_OK; /* only rank zero has it */
    swi_output_format(file, "<DataArray type=\"%s\" Name=\"%s\"%s format=\"binary\">\n", array.type,
                      array.name, array.is_vector ? " NumberOfComponents=\"3\"" : "");
    output_base_64(file, (const uint8_t *)p.header, p.header_count * sizeof *p.header);
    output_base_64(file, p.packed, p.packed_count);
    swi_output_text(file, "\n</DataArray>\n");
    return SWE_OK;
}
