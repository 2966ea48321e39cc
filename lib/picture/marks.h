/* What is drawn over a map's scene: the gauges, the boundaries that are no walls, the flow lines,
 * the structures and the breaches, with their names. */
#ifndef SWI_PICTURE_MARKS_H
#define SWI_PICTURE_MARKS_H

#include "picture/scene.h"

/* In the order in which they are painted, but for the gauges. */
typedef enum {
    GAUGE_MARK,
    BOUNDARY_MARK,
    FLOW_MARK,
    LEVEE_MARK,
    STRUCTURE_MARK,
    BREACH_MARK,
    MARK_KINDS
} mark_kind;

#define BOUNDARY_COLOUR ((colour){190, 0, 150})
#define FLOW_LINE_COLOUR ((colour){16, 20, 24})
#define LEVEE_COLOUR ((colour){122, 66, 18})
#define STRUCTURE_COLOUR ((colour){0, 112, 48})
#define BREACH_COLOUR ((colour){208, 16, 32})

/* Its shape is pairs of x and y (m), with a pair of NaN between its parts. A gauge or a breach has
 * one pair. */
typedef struct {
    const char *name;
    double *shape;
    size_t count;
} mark;

/* It starts as all zeros. Free it even after a failure. */
typedef struct {
    LIST_OF(mark) of[MARK_KINDS];
    owned_arrays owned;
} map_marks;

/* All the processes of a team call it together. */
swe_status swi_gather_marks(const swe_stepper *stepper, map_marks *marks);
void swi_free_marks(map_marks *marks);

/* The keys take a row of the legend for the lines, and one for the structures. */
static inline bool has_lines(const map_marks *marks) {
    return marks->of[BOUNDARY_MARK].count + marks->of[FLOW_MARK].count > 0;
}

static inline int key_rows(const map_marks *marks) {
    return has_lines(marks) + (marks->of[LEVEE_MARK].count + marks->of[STRUCTURE_MARK].count > 0);
}

/* Draws them on the scene that fills `area`. The last row of keys has its baseline from `key`. */
void swi_draw_marks(canvas *page, box area, const scene *view, const map_marks *marks, point key);

#endif
