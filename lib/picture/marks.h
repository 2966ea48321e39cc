/* What is drawn over a map's scene: the gauges, the boundaries that are no walls, and the flow
 * lines, with their names. */
#ifndef SWI_PICTURE_MARKS_H
#define SWI_PICTURE_MARKS_H

#include "picture/scene.h"

typedef enum { GAUGE_MARK, BOUNDARY_MARK, FLOW_MARK, MARK_KINDS } mark_kind;

#define BOUNDARY_COLOUR ((colour){190, 0, 150})
#define FLOW_LINE_COLOUR ((colour){16, 20, 24})

/* Its shape is pairs of x and y (m), with a pair of NaN between its parts. A gauge has one pair. */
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

/* The lines have a key, in a row of the legend. */
static inline bool has_lines(const map_marks *marks) {
    return marks->of[BOUNDARY_MARK].count + marks->of[FLOW_MARK].count > 0;
}

/* Draws them on the scene that fills `area`, and any key on the baseline that starts at `key`. */
void swi_draw_marks(canvas *page, box area, const scene *view, const map_marks *marks, point key);

#endif
