#include "picture/matcher.h"

#include <string.h>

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

token swi_next_token(matcher *search) {
    token match = longest_match(search, search->position);
    /* A literal is worth its cost if a longer match starts just after it. */
    if (!match.value || longest_match(search, search->position + 1).value > match.value)
        return (token){0, search->bytes[search->position++]};
    search->position += match.value;
    return match;
}

token swi_next_token_quickly(matcher *search) {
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
