/* Work space: the values of a run of cells or faces, as plain arrays. */
#ifndef SWI_OPERATOR_STRIPS_H
#define SWI_OPERATOR_STRIPS_H

/* Instrumented builds need only one copy of each kernel. */
#if defined(__x86_64__) && (!defined(SWI_WIDE_COPIES) || SWI_WIDE_COPIES)
#define HAS_WIDE_KERNELS 1
#else
#define HAS_WIDE_KERNELS 0
#endif

/* A raster's strips are the wider, since each has a halo to pay for. */
enum { STRIP_WIDTH = 256, WIDEST_STRIP = 512 };

/* Room for a strip of cells, its halo, and a cache line at each end. Work space is made of these,
 * not of pointers, so that a loop reaches all its arrays from a few registers. */
enum { STRIP_ROOM = WIDEST_STRIP + 56 };
typedef double strip[STRIP_ROOM];

/* A struct of nothing but strips, as seen from index `first` of each. In a loop that counts from
 * zero it takes one register, where GCC would give each of its strips one. */
#define SHIFTED(strips, first) ((__typeof__(&*(strips)))((const double *)(strips) + (first)))

#endif
