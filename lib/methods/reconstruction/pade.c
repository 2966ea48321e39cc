/* Lele's (1992) staggered derivative of fourth order, with α = 1/22 and a = 12/11:
 *
 *   α F′(i − 1) + F′(i) + α F′(i + 1) = a (F(i + ½) − F(i − ½)) / Δx.
 *
 * F′ is the plain difference of F + C if, at each face j,
 *
 *   w C(j − 1) + 22 C(j) + w C(j + 1) = −w (F(j − 1) − 2 F(j) + F(j + 1))
 *
 * with w = 1. Where w falls to 0 the face keeps its own flux, and passes nothing along the line. */
#include "methods/reconstruction/stencil.h"

#include "core/maths.h"

#include <stddef.h>

#define DIAGONAL 22.0

/* The flux's rise across a cell. Beyond an end that is not periodic, the last one goes on. */
INLINE double rise_in(const swe_line_batch *line, ptrdiff_t cell) {
    const ptrdiff_t cells = (ptrdiff_t)line->count - 1;
    if (cell < 0) cell = line->periodic ? (cell + 2 * cells) % cells : 0;
    if (cell >= cells) cell = line->periodic ? cell % cells : cells - 1;
    return line->flux[cell + 1] - line->flux[cell];
}

typedef struct {
    double weight, right_side;
} equation;

/* A central formula rings at a jump. So w fades out as the third differences grow from 0.15 to 0.4
 * of the first: a sine of 12 cells is below that, and a captured shock above. */
INLINE equation equation_at(const swe_line_batch *line, size_t face) {
    const ptrdiff_t j = (ptrdiff_t)face;
    const double a = rise_in(line, j - 2), b = rise_in(line, j - 1), c = rise_in(line, j),
                 d = rise_in(line, j + 1);
    const double roughness = (fabs((a + c) - 2 * b) + fabs((b + d) - 2 * c)) /
                             ((fabs(a) + fabs(d)) + (fabs(b) + fabs(c)) + TINY);
    const double w = clamp(1.6 - 4 * roughness, 0, 1) * (line->share ? line->share[face] : 1);
    return (equation){w, w * (b - c)};
}

/* Thomas's algorithm gives C for ends that get none, and `echo` for ends that get 1 and no right
 * side. On a periodic line, the equation at the ends then says how much of the echo to add. */
void swi_pade_correct_line(void *data, swe_line_batch *batch) {
    (void)data;
    const size_t last = batch->count - 1;
    double *correction = batch->corrected, *factor = batch->work, *echo = factor + batch->count;
    correction[0] = correction[last] = factor[0] = 0;
    echo[0] = echo[last] = batch->periodic != 0;
    for (size_t j = 1; j < last; j++) {
        const equation e = equation_at(batch, j);
        const double per_pivot = 1 / (DIAGONAL - e.weight * factor[j - 1]);
        factor[j] = e.weight * per_pivot;
        correction[j] = (e.right_side - e.weight * correction[j - 1]) * per_pivot;
        echo[j] = fabs(echo[j - 1]) > TINY ? -factor[j] * echo[j - 1] : 0;
    }
    for (size_t j = last - 1; j > 0; j--) {
        correction[j] -= factor[j] * correction[j + 1];
        if (fabs(echo[j + 1]) > TINY) echo[j] -= factor[j] * echo[j + 1];
    }
    double at_ends = 0;
    if (batch->periodic) {
        const equation e = equation_at(batch, 0);
        at_ends = (e.right_side - e.weight * (correction[1] + correction[last - 1])) /
                  (DIAGONAL + e.weight * (echo[1] + echo[last - 1]));
    }
    for (size_t j = 0; j <= last; j++)
        batch->corrected[j] = batch->flux[j] + (correction[j] + at_ends * echo[j]);
    batch->status = SWE_OK;
}
