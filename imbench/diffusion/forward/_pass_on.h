/* The inner loop of _giant.pyx: pass a node's 256 bits on along its arcs.
 *
 * The portable form and the AVX2 form differ only in how they combine the bits, and give the same result.
 */
#include <stdint.h>
#include <string.h>

#include "_prefetch.h"

#define PACK_WORDS 4 /* of 64 worlds each */
#define AHEAD 12     /* arcs between asking for a node's bits and needing them */

typedef struct {
    const int32_t *targets;
    int64_t arcs;
    const uint8_t *pools, *pool_of_arc; /* the latter is NULL if there is one pool */
    const int64_t *lengths;
    int64_t pool_stride;
    uint64_t key;
    uint64_t *active;
    uint8_t *changed, *changed_lines; /* a flag for each node, and one for every 64 nodes */
    int vector;
} pack_t;

/* An arc's coins. Its place in the pool is the upper half of SplitMix64, as in _rng.pxd. */
static inline const uint8_t *coins_of(const pack_t *s, int64_t arc) {
    uint64_t x = s->key + (uint64_t)(arc + 1) * 0x9E3779B97F4A7C15ULL;
    int pool = s->pool_of_arc ? s->pool_of_arc[arc] : 0;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9ULL;
    x = (x ^ x >> 27) * 0x94D049BB133111EBULL;
    return s->pools + pool * s->pool_stride + ((x >> 32) * s->lengths[pool] >> 32);
}

/* theirs |= own & coins. Return whether that changed anything. */
static inline int activate_portable(const uint64_t *own, const uint8_t *coins, uint64_t *theirs) {
    uint64_t live[PACK_WORDS], fresh = 0;
    memcpy(live, coins, sizeof live);
    for (int word = 0; word < PACK_WORDS; word++) {
        fresh |= own[word] & live[word] & ~theirs[word];
        theirs[word] |= own[word] & live[word];
    }
    return fresh != 0;
}

/* The copies of the pack and of the node's bits can stay in registers. */
#define PASS_ON(activate) \
    const pack_t s = *pack; \
    uint64_t own[PACK_WORDS]; \
    memcpy(own, s.active + PACK_WORDS * node, sizeof own); \
    for (; arc < end; arc++) { \
        int64_t target = s.targets[arc]; \
        imb_prefetch(s.active + PACK_WORDS * (int64_t)s.targets[arc + AHEAD < s.arcs ? arc + AHEAD : arc]); \
        int fresh = activate(own, coins_of(&s, arc), s.active + PACK_WORDS * target); \
        s.changed[target] |= fresh; \
        s.changed_lines[target >> 6] |= fresh; \
    }

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>

__attribute__((target("avx2,bmi,bmi2")))
static inline int activate_avx2(const uint64_t *own, const uint8_t *coins, uint64_t *theirs) {
    __m256i before = _mm256_loadu_si256((const __m256i *)theirs);
    __m256i passed = _mm256_loadu_si256((const __m256i *)own) & _mm256_loadu_si256((const __m256i *)coins);
    _mm256_storeu_si256((__m256i *)theirs, before | passed);
    return !_mm256_testc_si256(before, passed);
}

__attribute__((target("avx2,bmi,bmi2")))
static void pass_on_avx2(const pack_t *pack, int64_t node, int64_t arc, int64_t end) { PASS_ON(activate_avx2) }
#else
#define pass_on_avx2(...) ((void)0)
#endif

static inline void pass_on(const pack_t *pack, int64_t node, int64_t arc, int64_t end) {
    if (pack->vector) {
        pass_on_avx2(pack, node, arc, end);
    } else {
        PASS_ON(activate_portable)
    }
}
