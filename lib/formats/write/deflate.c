/* Every block has prefix codes of its own (RFC 1951, section 3.2.7). */
#include "formats/write/deflate.h"

#include "core/memory.h"

#include <stdbool.h>
#include <string.h>

enum { END_OF_BLOCK = 256, LITERAL_SYMBOLS = 286, DISTANCE_SYMBOLS = 30 };
enum { FEW_ZEROS = 17, MANY_ZEROS = 18, HEADER_SYMBOLS = 19, LONGEST_HEADER_CODE = 7 };
enum { BLOCK_TOKENS = 1 << 17, MOST_TOKEN_BYTES = 6, MOST_HEADER_BYTES = 512 };

/* LZ77: bytes as a run of literals and copies of what came before. */
enum { WINDOW = 1 << 15, LONGEST_MATCH = 258, HASH_BITS = 15 };

typedef struct {
    uint16_t distance; /* zero for a literal */
    uint16_t value;    /* the literal, or the length to copy */
} token;

/* Start with all but `bytes` and `count` zero. */
typedef struct {
    const uint8_t *bytes;
    size_t count, position;
    size_t indexed;          /* the positions before this one are in the chains */
    size_t misses, next_try; /* of the quick search */
    /* Chains of the positions that share a hash, newest first. They count from one. */
    size_t newest[1 << HASH_BITS], older[WINDOW];
} matcher;

/* Filtered pixels make cheap literals, which a shorter match does not beat. */
enum { SHORTEST_MATCH = 6, MOST_TRIES = 16 };

static size_t hash_at(const matcher *search, size_t position) {
    const uint8_t *at = search->bytes + position;
    const uint32_t head =
        at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
    const uint64_t key = head | (uint64_t)(at[4] | (uint32_t)at[5] << 8) << 32;
    return (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - HASH_BITS));
}

static void index_up_to(matcher *search, size_t position) {
    for (; search->indexed < position; search->indexed++) {
        size_t *newest = &search->newest[hash_at(search, search->indexed)];
        search->older[search->indexed % WINDOW] = *newest;
        *newest = search->indexed + 1;
    }
}

static size_t common_length(const uint8_t *here, const uint8_t *there, size_t limit) {
    size_t length = 0;
    while (length + 8 <= limit && memcmp(here + length, there + length, 8) == 0) length += 8;
    while (length < limit && here[length] == there[length]) length++;
    return length;
}

/* Its value is zero if there is none. */
static token longest_match(matcher *search, size_t position) {
    token best = {0, 0};
    size_t limit = search->count - position;
    if (limit < SHORTEST_MATCH) return best;
    if (limit > LONGEST_MATCH) limit = LONGEST_MATCH;
    index_up_to(search, position);

    const uint8_t *here = search->bytes + position;
    size_t link = search->newest[hash_at(search, position)];
    for (int tries = 0; link && tries < MOST_TRIES && best.value < limit; tries++) {
        size_t distance = position - (link - 1), length = 0;
        if (distance > WINDOW) break;
        const uint8_t *there = here - distance;
        if (there[best.value] == here[best.value]) length = common_length(here, there, limit);
        if (length >= SHORTEST_MATCH && length > best.value)
            best = (token){(uint16_t)distance, (uint16_t)length};
        link = search->older[(link - 1) % WINDOW];
    }
    return best;
}

/* The token at the matcher's position, which must be below its count, and moves on. */
static token next_token(matcher *search) {
    token match = longest_match(search, search->position);
    /* A literal is worth its cost if a longer match starts just after it. */
    if (!match.value || longest_match(search, search->position + 1).value > match.value)
        return (token){0, search->bytes[search->position++]};
    search->position += match.value;
    return match;
}

/* The same for doubles and other words of eight bytes, where a search seldom pays. It tries only
 * the latest place with the same hash, and tries ever fewer places while none matches. */
static token next_token_quickly(matcher *search) {
    enum { MISSES_FOR_A_SKIP = 32 };
    const size_t position = search->position, left = search->count - position;
    const uint8_t *here = search->bytes + position;
    if (position >= search->next_try && left >= SHORTEST_MATCH) {
        size_t *newest = &search->newest[hash_at(search, position)];
        const size_t distance = position + 1 - *newest;
        const size_t length =
            *newest && distance <= WINDOW
                ? common_length(here, here - distance, left < LONGEST_MATCH ? left : LONGEST_MATCH)
                : 0;
        *newest = position + 1;
        if (length >= SHORTEST_MATCH) {
            search->position += length;
            search->misses = 0;
            return (token){(uint16_t)distance, (uint16_t)length};
        }
        search->next_try = position + 1 + search->misses++ / MISSES_FOR_A_SKIP;
    }
    search->position++;
    return (token){0, *here};
}

typedef struct {
    uint8_t *bytes;
    size_t count, capacity;
    uint64_t waiting; /* fewer than 32 bits that are not yet among the bytes */
    int waiting_count;
} bit_stream;

typedef struct {
    matcher search;
    token (*take_token)(matcher *search);
    token tokens[BLOCK_TOKENS];
    size_t token_count;
    prefix_code literals, distances;
} deflater;

/* A symbol, and the plain bits that follow its code. */
typedef struct {
    unsigned symbol, extra;
    int extra_count;
} coded;

static inline void put_bytes(bit_stream *stream, int count) {
    uint8_t *end = stream->bytes + stream->count;
    for (int k = 0; k < count; k++) end[k] = (uint8_t)(stream->waiting >> 8 * k);
    stream->count += (size_t)count;
    stream->waiting >>= 8 * count;
    stream->waiting_count -= 8 * count;
}

/* At most 32 of them. */
static inline void put_bits(bit_stream *stream, uint32_t bits, int count) {
    stream->waiting |= (uint64_t)bits << stream->waiting_count;
    stream->waiting_count += count;
    if (stream->waiting_count >= 32) put_bytes(stream, 4);
}

static inline void put_coded(bit_stream *stream, const prefix_code *code, coded item) {
    const int length = code->lengths[item.symbol];
    put_bits(stream, code->bits[item.symbol] | item.extra << length, length + item.extra_count);
}

/* The tables of section 3.2.5 give `group` symbols to each count of extra bits. */
static coded code_in_groups(unsigned offset, unsigned group, unsigned first_symbol) {
    const unsigned shift = (unsigned)(__builtin_clz(group) - __builtin_clz(offset | group));
    return (coded){first_symbol + shift * group + (offset >> shift), offset & ((1U << shift) - 1),
                   (int)shift};
}

static coded code_value(token item) {
    if (!item.distance) return (coded){item.value, 0, 0};
    if (item.value == LONGEST_MATCH) return (coded){LITERAL_SYMBOLS - 1, 0, 0};
    return code_in_groups(item.value - 3U, 4, END_OF_BLOCK + 1);
}

static coded code_distance(token item) { return code_in_groups(item.distance - 1U, 2, 0); }

static void gather_block(deflater *block) {
    block->literals = (prefix_code){.uses[END_OF_BLOCK] = 1};
    block->distances = (prefix_code){0};
    block->token_count = 0;
    while (block->token_count < BLOCK_TOKENS && block->search.position < block->search.count) {
        token item = block->tokens[block->token_count++] = block->take_token(&block->search);
        block->literals.uses[code_value(item).symbol]++;
        if (item.distance) block->distances.uses[code_distance(item).symbol]++;
    }
    swi_build_prefix_code(&block->literals, LITERAL_SYMBOLS, LONGEST_CODE);
    swi_build_prefix_code(&block->distances, DISTANCE_SYMBOLS, LONGEST_CODE);
}

/* Returns how many items the code lengths make, once runs of zeros are joined. */
static size_t join_zeros(const uint8_t *lengths, size_t count, coded *items) {
    size_t made = 0;
    for (size_t k = 0; k < count;) {
        unsigned zeros = 0;
        while (k + zeros < count && zeros < 138 && !lengths[k + zeros]) zeros++;
        if (zeros >= 11) items[made++] = (coded){MANY_ZEROS, zeros - 11, 7};
        else if (zeros >= 3) items[made++] = (coded){FEW_ZEROS, zeros - 3, 3};
        else items[made++] = (coded){lengths[k], 0, 0};
        k += zeros >= 3 ? zeros : 1;
    }
    return made;
}

static void put_codes(bit_stream *stream, const deflater *block) {
    static const uint8_t order[HEADER_SYMBOLS] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                  11, 4,  12, 3, 13, 2, 14, 1, 15};
    coded items[LITERAL_SYMBOLS + DISTANCE_SYMBOLS];
    size_t count = join_zeros(block->literals.lengths, LITERAL_SYMBOLS, items);
    count += join_zeros(block->distances.lengths, DISTANCE_SYMBOLS, items + count);
    prefix_code header = {0};
    for (size_t k = 0; k < count; k++) header.uses[items[k].symbol]++;
    swi_build_prefix_code(&header, HEADER_SYMBOLS, LONGEST_HEADER_CODE);

    put_bits(stream, LITERAL_SYMBOLS - 257, 5);
    put_bits(stream, DISTANCE_SYMBOLS - 1, 5);
    put_bits(stream, HEADER_SYMBOLS - 4, 4);
    for (size_t k = 0; k < HEADER_SYMBOLS; k++) put_bits(stream, header.lengths[order[k]], 3);
    for (size_t k = 0; k < count; k++) put_coded(stream, &header, items[k]);
}

static void put_block(bit_stream *stream, const deflater *block, bool last) {
    enum { WITH_OWN_CODES = 2 };
    put_bits(stream, last, 1);
    put_bits(stream, WITH_OWN_CODES, 2);
    put_codes(stream, block);
    bit_stream own = *stream; /* which no byte can alias, so that it stays in registers */
    for (size_t k = 0, count = block->token_count; k < count; k++) {
        token item = block->tokens[k];
        put_coded(&own, &block->literals, code_value(item));
        if (item.distance) put_coded(&own, &block->distances, code_distance(item));
    }
    *stream = own;
    put_coded(stream, &block->literals, (coded){END_OF_BLOCK, 0, 0});
}

static uint32_t adler_checksum(const uint8_t *bytes, size_t count) {
    enum { MODULUS = 65521, SAFE_RUN = 4096 };
    uint32_t sum = 1, sum_of_sums = 0;
    for (size_t start = 0; start < count; start += SAFE_RUN) {
        for (size_t k = start; k < count && k < start + SAFE_RUN; k++) {
            sum += bytes[k];
            sum_of_sums += sum;
        }
        sum %= MODULUS;
        sum_of_sums %= MODULUS;
    }
    return sum_of_sums << 16 | sum;
}

static swe_status put_stream(bit_stream *stream, deflater *block) {
    enum { DEFLATE_WITH_32K_WINDOW = 0x9C78 };
    for (bool last = false; !last;) {
        gather_block(block);
        last = block->search.position == block->search.count;
        size_t needed = stream->count + MOST_HEADER_BYTES + MOST_TOKEN_BYTES * block->token_count;
        RESERVE(stream->bytes, stream->capacity, needed);
        if (stream->count == 0) put_bits(stream, DEFLATE_WITH_32K_WINDOW, 16);
        put_block(stream, block, last);
    }
    put_bits(stream, 0, (32 - stream->waiting_count) % 8);
    uint32_t checksum = adler_checksum(block->search.bytes, block->search.count);
    for (int shift = 24; shift >= 0; shift -= 8) put_bits(stream, checksum >> shift & 0xFF, 8);
    put_bytes(stream, stream->waiting_count / 8);
    return SWE_OK;
}

swe_status swi_deflate(const uint8_t *bytes, size_t count, effort search, uint8_t **packed,
                       size_t *packed_count) {
    SCRATCH(deflater, block, 1);
    block->take_token = search == QUICK ? next_token_quickly : next_token;
    block->search.bytes = bytes;
    block->search.count = count;
    bit_stream stream = {0};
    const swe_status status = put_stream(&stream, block);
    *packed = stream.bytes;
    *packed_count = stream.count;
    return status;
}
