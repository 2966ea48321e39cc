/* A strict reader of the PNG files that we write. It shares no code with the writer, and takes its
 * tables from RFC 1951. */
#ifndef TESTS_FORMATS_WRITE_DECODE_H
#define TESTS_FORMATS_WRITE_DECODE_H

#include "scratch.h"

/* Check's own assertions are too slow to make for every byte. */
#define INSIST(condition) ((condition) ? (void)0 : ck_abort_msg("not so: %s", #condition))

typedef struct {
    const uint8_t *bytes;
    size_t count, bit;
} bit_reader;

typedef struct {
    unsigned of_length[16], symbols[288];
} decoder;

static inline unsigned take_bits(bit_reader *in, unsigned count) {
    unsigned value = 0;
    for (unsigned k = 0; k < count; k++, in->bit++) {
        INSIST(in->bit / 8 < in->count);
        value |= (in->bytes[in->bit / 8] >> in->bit % 8 & 1U) << k;
    }
    return value;
}

static inline decoder make_decoder(const unsigned *lengths, unsigned count) {
    decoder code = {0};
    unsigned listed = 0, space = 0;
    for (unsigned length = 1; length < 16; length++)
        for (unsigned symbol = 0; symbol < count; symbol++) {
            if (lengths[symbol] != length) continue;
            code.symbols[listed++] = symbol;
            code.of_length[length]++;
            space += 1U << (15 - length);
        }
    INSIST(space == 1U << 15);
    return code;
}

static inline unsigned take_symbol(bit_reader *in, const decoder *code) {
    for (unsigned length = 1, offset = 0, skipped = 0;; length++) {
        offset = 2 * offset + take_bits(in, 1);
        if (offset < code->of_length[length]) return code->symbols[skipped + offset];
        offset -= code->of_length[length];
        skipped += code->of_length[length];
    }
}

static inline void take_codes(bit_reader *in, decoder *literals, decoder *distances) {
    static const int order[] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
    unsigned literal_count = 257 + take_bits(in, 5), distance_count = 1 + take_bits(in, 5);
    unsigned header_count = 4 + take_bits(in, 4), header_lengths[19] = {0}, lengths[320] = {0};
    for (unsigned k = 0; k < header_count; k++) header_lengths[order[k]] = take_bits(in, 3);
    decoder header = make_decoder(header_lengths, 19);
    for (unsigned k = 0; k < literal_count + distance_count;) {
        unsigned symbol = take_symbol(in, &header);
        INSIST(symbol != 16);
        if (symbol < 16) lengths[k++] = symbol;
        else k += symbol == 17 ? 3 + take_bits(in, 3) : 11 + take_bits(in, 7);
    }
    *literals = make_decoder(lengths, literal_count);
    *distances = make_decoder(lengths + literal_count, distance_count);
}

static inline size_t take_block(bit_reader *in, uint8_t *out, size_t made, size_t capacity) {
    static const unsigned shortest[] = {3,  4,  5,  6,   7,   8,   9,   10,  11, 13,
                                        15, 17, 19, 23,  27,  31,  35,  43,  51, 59,
                                        67, 83, 99, 115, 131, 163, 195, 227, 258};
    static const unsigned nearest[] = {
        1,   2,   3,   4,   5,   7,    9,    13,   17,   25,   33,   49,   65,    97,    129,
        193, 257, 385, 513, 769, 1025, 1537, 2049, 3073, 4097, 6145, 8193, 12289, 16385, 24577};
    decoder literals, distances;
    INSIST(take_bits(in, 2) == 2);
    take_codes(in, &literals, &distances);
    for (unsigned symbol; (symbol = take_symbol(in, &literals)) != 256;) {
        INSIST(made < capacity);
        if (symbol < 256) {
            out[made++] = (uint8_t)symbol;
            continue;
        }
        unsigned k = symbol - 257;
        size_t length = shortest[k] + take_bits(in, k < 8 || k == 28 ? 0 : k / 4 - 1);
        unsigned d = take_symbol(in, &distances);
        size_t distance = nearest[d] + take_bits(in, d < 4 ? 0 : d / 2 - 1);
        INSIST(distance <= made && made + length <= capacity);
        for (; length > 0; length--, made++) out[made] = out[made - distance];
    }
    return made;
}

static inline uint32_t big_endian(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

/* The stream must hold exactly `count` bytes. The caller frees them. */
static inline uint8_t *inflate(const uint8_t *packed, size_t packed_count, size_t count) {
    INSIST(packed[0] == 0x78 && (packed[0] * 256 + packed[1]) % 31 == 0);
    uint8_t *out = calloc(count + 1, 1);
    bit_reader in = {packed, packed_count - 4, 16};
    size_t made = 0;
    for (unsigned last = 0; !last;) {
        last = take_bits(&in, 1);
        made = take_block(&in, out, made, count);
    }
    INSIST(made == count && (in.bit + 7) / 8 == in.count);
    uint32_t a = 1, b = 0;
    for (size_t k = 0; k < count; k++) {
        a = (a + out[k]) % 65521;
        b = (b + a) % 65521;
    }
    INSIST(big_endian(packed + in.count) == (b << 16 | a));
    return out;
}

/* Returns the chunk's data, and moves past the chunk. */
static inline const uint8_t *take_chunk(const uint8_t **at, const char *type, size_t *length) {
    const uint8_t *start = *at + 4;
    *length = big_endian(*at);
    INSIST(memcmp(start, type, 4) == 0);
    uint32_t crc = ~0U;
    for (size_t bit = 0; bit < 8 * (*length + 4); bit++)
        crc = (crc ^ start[bit / 8] >> bit % 8) & 1 ? crc >> 1 ^ 0xEDB88320U : crc >> 1;
    INSIST(big_endian(start + 4 + *length) == ~crc);
    *at = start + *length + 8;
    return start + 4;
}

static inline int prediction(int filter, int a, int b, int c) {
    int p = a + b - c, pa = abs(p - a), pb = abs(p - b), pc = abs(p - c);
    const int predictions[] = {0, a, b, (a + b) / 2, pa <= pb && pa <= pc ? a : pb <= pc ? b : c};
    INSIST(filter < 5);
    return predictions[filter];
}

typedef struct {
    int width, height;
    size_t file_size;
    uint8_t *lines; /* each a filter's number, and then the pixels. Free them */
} image;

static inline uint8_t *pixel_at(const image *picture, int x, int y) {
    return picture->lines + (size_t)y * (3 * (size_t)picture->width + 1) + 1 + 3 * (size_t)x;
}

static inline image read_png(const char *path) {
    image picture = {0};
    const uint8_t *file = (const uint8_t *)contents(path, &picture.file_size), *at = file + 8;
    INSIST(memcmp(file, "\x89PNG\r\n\x1A\n", 8) == 0);
    size_t length = 0;
    const uint8_t *header = take_chunk(&at, "IHDR", &length);
    INSIST(length == 13 && memcmp(header + 8, "\x08\x02\0\0\0", 5) == 0);
    picture.width = (int)big_endian(header);
    picture.height = (int)big_endian(header + 4);
    const uint8_t *packed = take_chunk(&at, "IDAT", &length);
    int stride = 3 * picture.width + 1;
    picture.lines = inflate(packed, length, (size_t)stride * (size_t)picture.height);
    take_chunk(&at, "IEND", &length);
    INSIST(at == file + picture.file_size);

    for (int y = 0; y < picture.height; y++) {
        uint8_t *row = pixel_at(&picture, 0, y);
        for (int k = 0; k < stride - 1; k++)
            row[k] += prediction(row[-1], k >= 3 ? row[k - 3] : 0, y ? row[k - stride] : 0,
                                 y && k >= 3 ? row[k - stride - 3] : 0);
    }
    return picture;
}

#endif
