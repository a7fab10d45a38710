/* Ask the processor to load an address into its cache, where the compiler has a way to say so.
 *
 * Both forms are expressions, so a call may stand wherever a function call can.
 */
#ifndef IMB_PREFETCH_H
#define IMB_PREFETCH_H

#if defined(__GNUC__)
#define imb_prefetch(address) __builtin_prefetch(address)
#else
#define imb_prefetch(address) ((void)(address))
#endif

#endif
