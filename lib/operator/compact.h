/* The stage of a compact scheme, on one line of cells.
 *
 * The plug-in gets the running sum of the cells' net outflows, with the force of the level in them.
 * That is constant in a lake, which so stays at rest. */
#ifndef SWI_OPERATOR_COMPACT_H
#define SWI_OPERATOR_COMPACT_H

#include "operator/high_order.h"

typedef struct {
    size_t count;              /* of cells; face j lies behind cell j */
    line_end ends[LINE_FACES]; /* a line that goes on is periodic */
    size_t *cell;              /* for the caller */
    double *share;             /* each cell's share of high order */
    double *net;               /* each cell's flux in front, less that behind */
    double *correction;        /* out: at each face */
    double *work;
} compact_line;

/* Replaces `count` lines, if they are fewer, by one block with a line of `cells` for each worker.
 */
swe_status swi_prepare_lines(size_t workers, size_t cells, compact_line **lines, size_t *count);

/* No water and no momentum along it pass a wall, so it corrects only a flux that `is_normal`. */
swe_status swi_correct_line(const numerics *with, const compact_line *line, bool is_normal);

#endif
