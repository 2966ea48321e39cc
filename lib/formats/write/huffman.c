/* Huffman's prefix codes, of a limited length. */
#include "formats/write/deflate.h"

enum { MOST_NODES = 2 * MOST_SYMBOLS, NO_NODE = MOST_NODES };

/* Takes the lightest node that has a weight, and adds that weight to `parent`'s. */
static size_t take_lightest(uint32_t *weights, size_t parent) {
    size_t lightest = NO_NODE;
    for (size_t node = 0; node < parent; node++)
        if (weights[node] && (lightest == NO_NODE || weights[node] < weights[lightest]))
            lightest = node;
    if (lightest == NO_NODE) return NO_NODE;
    weights[parent] += weights[lightest];
    weights[lightest] = 0;
    return lightest;
}

/* Huffman's method, with no used symbol lighter than `least`. Returns the longest length. */
static int find_lengths(prefix_code *code, size_t count, uint32_t least) {
    uint32_t weights[MOST_NODES] = {0};
    size_t used = 0;
    for (size_t symbol = 0; symbol < count; symbol++) {
        if (!code->uses[symbol]) continue;
        weights[symbol] = code->uses[symbol] > least ? code->uses[symbol] : least;
        used++;
    }
    for (size_t symbol = 0; used < 2; symbol++) {
        if (weights[symbol]) continue;
        weights[symbol] = least;
        used++;
    }

    size_t parents[MOST_NODES + 1] = {0};
    for (size_t node = count; node < count + used - 1; node++) {
        parents[take_lightest(weights, node)] = node;
        parents[take_lightest(weights, node)] = node;
    }

    int longest = 0;
    for (size_t symbol = 0; symbol < count; symbol++) {
        int length = 0;
        for (size_t node = symbol; parents[node]; node = parents[node]) length++;
        code->lengths[symbol] = (uint8_t)length;
        if (length > longest) longest = length;
    }
    return longest;
}

static uint16_t reversed(unsigned bits, int length) {
    unsigned result = 0;
    for (int k = 0; k < length; k++, bits >>= 1) result = result << 1 | (bits & 1);
    return (uint16_t)result;
}

void swi_build_prefix_code(prefix_code *code, size_t count, int longest) {
    /* Making the rarest symbols heavier flattens the tree, at almost no cost in size. */
    for (uint32_t least = 1; find_lengths(code, count, least) > longest;) least *= 2;

    unsigned next = 0;
    for (int length = 1; length <= longest; length++, next <<= 1)
        for (size_t symbol = 0; symbol < count; symbol++)
            if (code->lengths[symbol] == length) code->bits[symbol] = reversed(next++, length);
}
