#include "io/picture/matcher.h"

/* Filtered pixels make cheap literals, which a shorter match does not beat. */
enum { SHORTEST_MATCH = 6, MOST_TRIES = 16 };

static size_t hash_at(const matcher *search, size_t position) {
    uint64_t key = 0;
    for (size_t k = 0; k < SHORTEST_MATCH; k++) key = key << 8 | search->bytes[position + k];
    return (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - HASH_BITS));
}

static void index_up_to(matcher *search, size_t position) {
    for (; search->indexed < position; search->indexed++) {
        size_t *newest = &search->newest[hash_at(search, search->indexed)];
        search->older[search->indexed % WINDOW] = *newest;
        *newest = search->indexed + 1;
    }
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
        if (there[best.value] == here[best.value])
            while (length < limit && there[length] == here[length]) length++;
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
