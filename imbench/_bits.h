/* The place of the lowest set bit of a word that is not 0, in one instruction where the compiler has one. */
#ifndef IMB_BITS_H
#define IMB_BITS_H

#include <stdint.h>

static inline int lowest_bit(uint64_t word) {
#if defined(__GNUC__)
    return __builtin_ctzll(word);
#else
    int bit = 0;
    while (!(word >> bit & 1)) bit++;
    return bit;
#endif
}

#endif
