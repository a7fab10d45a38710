/* Arithmetic on a node's values in one, four or eight vectors. Compilers do not vectorise these loops inside a sweep
   unaided. Pairs of doubles are native to every 64-bit processor, and give the same bits as single ones. */

#if defined(__GNUC__)
typedef double imb_pack __attribute__((vector_size(16), aligned(8), may_alias));
#else
typedef double imb_pack;
#endif
#define IMB_PACKS (int)(8 * sizeof(double) / sizeof(imb_pack))

typedef struct { double value[1]; } One;
typedef union { double value[4]; imb_pack pack[IMB_PACKS / 2]; } Four;
typedef union { double value[8]; imb_pack pack[IMB_PACKS]; } Eight;

/* total += p * x */
static inline void add_one(One *total, double p, const double *x) { total->value[0] += p * *x; }
static inline void add_eight(Eight *total, double p, const double *x) {
    for (int i = 0; i < IMB_PACKS; i++) total->pack[i] += p * ((const imb_pack *)x)[i];
}

/* miss *= 1 - p * x */
static inline void miss_one(One *miss, double p, const double *x) { miss->value[0] *= 1.0 - p * *x; }
static inline void miss_eight(Eight *miss, double p, const double *x) {
    for (int i = 0; i < IMB_PACKS; i++) miss->pack[i] *= 1.0 - p * ((const imb_pack *)x)[i];
}

/* u and v each point to a node's values, which its sums follow. Add the values of each to the sums of the other. */
static inline void exchange_one(One *u, One *v) {
    double of_u = u->value[0], of_v = v->value[0];
    u[1].value[0] += of_v;
    v[1].value[0] += of_u;
}
static inline void exchange_four(Four *u, Four *v) {
    for (int i = 0; i < IMB_PACKS / 2; i++) {
        imb_pack of_u = u->pack[i], of_v = v->pack[i];
        u[1].pack[i] += of_v;
        v[1].pack[i] += of_u;
    }
}
