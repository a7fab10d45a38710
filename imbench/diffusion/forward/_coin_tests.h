/* Find the arcs of a row that may be live in a world; the caller settles ties.
 *
 * Independent coins (IC): one vector hash gives a random byte for each of 32 arcs, and an arc passes if its
 * byte is at most its limit, which is 256 times its probability, rounded down. It is then live, unless the
 * two are equal.
 * Shared coins (LT, SD): an arc passes, and is live, if the coin that it names falls in its window.
 *
 * A "run" is the part of a row that is still to be tested, and a "hit" a step of it in which arcs passed.
 * Every test has a portable form and an AVX2 form that returns the same bits.
 */
#include <stdint.h>

#include "_bits.h"
#include "_prefetch.h"

#define WORLDS_PER_BUNDLE 8       /* worlds simulated together, one bit of a byte each */
#define LANE_SHIFT 55 /* an "arc in a lane" is the lane's bit << LANE_SHIFT | arc id; likewise for a node */
#define ID_MASK ((1LL << LANE_SHIFT) - 1)
#define BYTE_STEP 32   /* arcs per step with independent coins */
#define WINDOW_STEP 16 /* and with shared coins */
#define LOOKAHEAD 16   /* how many runs ahead to prefetch */
#define STEPS 256      /* steps per call: enough to hide memory latency, few enough to stay in L1 */

/* FAR_LIMITS are ARC_LIMITS that are too many for the cache. */
typedef enum { SAME_LIMIT, ARC_LIMITS, FAR_LIMITS, ARC_WINDOWS, NODE_WINDOWS } layout_t;

typedef struct {
    layout_t layout;
    int vector;
    const int64_t *offsets, *in_offsets;
    const int32_t *targets, *sources;
    const uint8_t *limits;            /* tables by arc are padded by a step */
    const uint32_t *coin, *low, *width; /* NODE_WINDOWS has only a width, by node */
} tables_t;

typedef struct { uint32_t before[8], between[8]; } hash_keys_t; /* the key of a bundle */
typedef struct { int64_t next, end; } run_t;                /* arcs in a lane that are still to be tested */
typedef struct { int64_t arc; uint32_t passed, tied; } hit_t; /* bit i is for arc + i */

#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static inline
#endif

INLINE int lane_of(int64_t tagged) { return lowest_bit((uint32_t)(tagged >> LANE_SHIFT)); }

INLINE uint32_t scatter(int64_t arc) { return (uint32_t)((uint64_t)arc * 0x9E3779B97F4A7C15ULL >> 32); }

/* Wellons's lowbias32 mixer, keyed before and between its two rounds. */
INLINE uint32_t mix(uint32_t x, uint32_t before, uint32_t between) {
    x += before;
    x = (x ^ x >> 16) * 0x7FEB352DU;
    x = (x ^ x >> 15 ^ between) * 0x846CA68BU;
    return x ^ x >> 16;
}

INLINE uint32_t shared_coin(uint32_t id, const hash_keys_t *keys, int lane) {
    return mix(id, keys->before[lane], keys->between[lane]) >> 1;
}

/* The limits of the arcs from `arc` on. */
INLINE const uint8_t *limits_at(const tables_t *s, layout_t layout, int64_t arc) {
    return s->limits + (layout == SAME_LIMIT ? 0 : arc);
}

/* Test `count` arcs in a lane, from `first` on. */
INLINE hit_t test_portable(const tables_t *s, layout_t layout, const hash_keys_t *keys, int64_t first, int count) {
    int64_t arc = first & ID_MASK;
    int lane = lane_of(first);
    uint32_t passed = 0, tied = 0;
    if (layout == ARC_WINDOWS) {
        for (int i = 0; i < count; i++) {
            uint32_t depth = shared_coin(s->coin[arc + i], keys, lane) - s->low[arc + i];
            passed |= (uint32_t)(depth < s->width[arc + i]) << i;
        }
    } else if (layout == NODE_WINDOWS) { /* equal windows: the coin gives the place of the live in-arc */
        for (int i = 0; i < count; i++) {
            int32_t v = s->targets[arc + i];
            if (!s->width[v]) continue;
            int64_t place = s->in_offsets[v] + shared_coin(v, keys, lane) / s->width[v];
            if (place >= s->in_offsets[v + 1]) continue;
            const int64_t *row = s->offsets + s->sources[place];
            passed |= (uint32_t)(row[0] <= arc && arc < row[1]) << i;
        }
    } else {
        const uint8_t *limits = limits_at(s, layout, arc);
        for (int word = 0; 4 * word < count; word++) {
            uint32_t bytes = mix(scatter(first), keys->before[word], keys->between[word]);
            for (int i = 4 * word; i < 4 * word + 4; i++, bytes >>= 8) {
                passed |= (uint32_t)(i < count && (uint8_t)bytes <= limits[i]) << i;
                tied |= (uint32_t)((uint8_t)bytes == limits[i]) << i;
            }
        }
    }
    return (hit_t){first, passed, tied};
}

/* Fetching from inside the loop over the runs overlaps the cache misses with its arithmetic. */
INLINE void fetch_step(const tables_t *s, layout_t layout, int64_t arc) {
    if (layout == ARC_LIMITS || layout == FAR_LIMITS)
        imb_prefetch(s->limits + arc), imb_prefetch(s->limits + arc + BYTE_STEP - 1);
    if (layout == ARC_WINDOWS)
        imb_prefetch(s->coin + arc), imb_prefetch(s->low + arc), imb_prefetch(s->width + arc);
    if (layout == NODE_WINDOWS) imb_prefetch(s->targets + arc);
}

/* Where long rows come from main memory, also fetch the next lines of a coming run, and ahead in this one. */
INLINE void fetch_further(const tables_t *s, run_t coming, int64_t arc, int64_t left) {
    int64_t last = coming.end - coming.next;
    const uint8_t *limits = s->limits + (coming.next & ID_MASK);
    for (int64_t ahead = 64; ahead < 320; ahead += 64) imb_prefetch(limits + (ahead < last ? ahead : last));
    for (int64_t ahead = 320; ahead < 2048; ahead *= 4) imb_prefetch(s->limits + arc + (ahead < left ? ahead : 0));
}

typedef hit_t (*test_t)(const tables_t *, layout_t, const hash_keys_t *, int64_t, int);

/* Take up to STEPS steps off a stack of *count runs. Write the steps in which arcs pass, and return their
 * number. How long a run is and whether arcs pass are unpredictable, so nothing branches on either.
 * The stack must have LOOKAHEAD readable runs below its bottom. */
INLINE int find_hits_with(test_t test, layout_t layout, tables_t s, hash_keys_t keys, run_t *runs, int64_t *count,
                     hit_t *hits) {
    const int step = layout >= ARC_WINDOWS ? WINDOW_STEP : BYTE_STEP;
    run_t *top = runs + *count;
    hit_t *found = hits;
    for (int i = 1; i <= LOOKAHEAD && layout == FAR_LIMITS; i++) { /* the newest runs, which no step looks ahead to */
        fetch_step(&s, layout, top[-i].next & ID_MASK);
        fetch_further(&s, top[-i], 0, 0);
    }
    for (int steps = STEPS; steps > 0 && top > runs; steps--) {
        int64_t next = top[-1].next, left = top[-1].end - next;
        fetch_step(&s, layout, top[-LOOKAHEAD].next & ID_MASK);
        if (layout == FAR_LIMITS) fetch_further(&s, top[-LOOKAHEAD / 2], next & ID_MASK, left);
        top[-1].next = next + step;
        top -= left <= step;
        *found = test(&s, layout, &keys, next, left < step ? (int)left : step);
        found += found->passed != 0;
    }
    *count = top - runs;
    return (int)(found - hits);
}

/* One copy of the loop per layout, so that the layout costs nothing inside it. */
#define LAYOUT_CASE(test, layout) \
    case layout: return find_hits_with(test, layout, *s, *keys, runs, count, hits);
#define FOR_LAYOUT(test) \
    switch (s->layout) { \
        LAYOUT_CASE(test, SAME_LIMIT) LAYOUT_CASE(test, ARC_LIMITS) LAYOUT_CASE(test, FAR_LIMITS) \
        LAYOUT_CASE(test, ARC_WINDOWS) default: LAYOUT_CASE(test, NODE_WINDOWS) \
    }

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>
#define AVX2 __attribute__((target("avx2,bmi,bmi2")))
#define LOAD(address) _mm256_loadu_si256((const __m256i *)(address))
#define EQUAL(a, b) (uint32_t) _mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b))

static inline int has_vectors(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"); }

AVX2 INLINE __m256i mix8(__m256i x, __m256i before, __m256i between) {
    x = _mm256_add_epi32(x, before);
    x = _mm256_mullo_epi32(x ^ _mm256_srli_epi32(x, 16), _mm256_set1_epi32(0x7FEB352D));
    x = _mm256_mullo_epi32(x ^ _mm256_srli_epi32(x, 15) ^ between, _mm256_set1_epi32((int)0x846CA68BU));
    return x ^ _mm256_srli_epi32(x, 16);
}

AVX2 INLINE hit_t test_avx2(const tables_t *s, layout_t layout, const hash_keys_t *keys, int64_t first, int count) {
    if (layout == NODE_WINDOWS) return test_portable(s, layout, keys, first, count);
    int64_t arc = first & ID_MASK;
    if (layout == ARC_WINDOWS) {
        __m256i before = _mm256_set1_epi32(keys->before[lane_of(first)]);
        __m256i between = _mm256_set1_epi32(keys->between[lane_of(first)]);
        uint32_t dead = 0;
        for (int i = 0; i < WINDOW_STEP; i += 8) {
            __m256i coin = _mm256_srli_epi32(mix8(LOAD(s->coin + arc + i), before, between), 1);
            __m256i depth = _mm256_sub_epi32(coin, LOAD(s->low + arc + i));
            __m256i outside = _mm256_cmpeq_epi32(_mm256_max_epu32(depth, LOAD(s->width + arc + i)), depth);
            dead |= (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(outside)) << i;
        }
        return (hit_t){first, _bzhi_u32(~dead, count), 0};
    }
    __m256i bytes = mix8(_mm256_set1_epi32(scatter(first)), LOAD(keys->before), LOAD(keys->between));
    __m256i limits = LOAD(limits_at(s, layout, arc));
    uint32_t passed = EQUAL(_mm256_min_epu8(bytes, limits), bytes);
    return (hit_t){first, _bzhi_u32(passed, count), EQUAL(bytes, limits)};
}

AVX2 static int find_hits_avx2(const tables_t *s, const hash_keys_t *keys, run_t *runs, int64_t *count, hit_t *hits) {
    FOR_LAYOUT(test_avx2)
}
#else
static inline int has_vectors(void) { return 0; }
#define find_hits_avx2(...) 0
#endif

static inline int find_hits(const tables_t *s, const hash_keys_t *keys, run_t *runs, int64_t *count, hit_t *hits) {
    if (s->vector) return find_hits_avx2(s, keys, runs, count, hits);
    FOR_LAYOUT(test_portable)
}
