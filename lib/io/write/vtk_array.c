#include "io/write/vtk_array.h"

#include "core/error.h"
#include "io/picture/deflate.h"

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
    for (size_t at = 0; at < count; at += 3) {
        uint32_t bits = 0;
        char text[4] = {'=', '=', '=', '='};
        for (size_t k = 0; k < 3; k++) bits = bits << 8 | (at + k < count ? bytes[at + k] : 0);
        for (size_t k = 0; k < 4 && at + k <= count; k++)
            text[k] = digits[bits >> (18 - 6 * k) & 63];
        swi_output_bytes(file, text, sizeof text);
    }
}

swe_status swi_vtk_array(output_file *file, const char *type, const char *name, bool is_vector,
                         const void *values, size_t bytes) {
    uint8_t *packed = NULL;
    size_t packed_bytes = 0;
    TRY(swi_deflate(values, bytes, &packed, &packed_bytes));
    char tag[160];
    (void)snprintf(tag, sizeof tag, "<DataArray type=\"%s\" Name=\"%s\"%s format=\"binary\">\n",
                   type, name, is_vector ? " NumberOfComponents=\"3\"" : "");
    swi_output_text(file, tag);
    /* The number of blocks, the size of each and of the last, and each one's packed size. */
    const uint64_t sizes[] = {1, bytes, bytes, packed_bytes};
    uint8_t header[sizeof sizes];
    memcpy(header, sizes, sizeof sizes);
    output_base_64(file, header, sizeof header);
    output_base_64(file, packed, packed_bytes);
    swi_output_text(file, "\n</DataArray>\n");
    free(packed);
    return SWE_OK;
}
