/* The shore at the start, as a contour found by marching squares. */
#include "picture/scene.h"

enum { SQUARE = 2, CORNERS = 4 }; /* a square's side is in pixels */

/* Returns how many of the square's edges the shore crosses; none if a corner has no data. */
static int find_crossings(box area, const scene *view, int left, int top, double inland,
                          point *crossings) {
    const point corners[CORNERS] = {
        {left, top}, {left + SQUARE, top}, {left + SQUARE, top + SQUARE}, {left, top + SQUARE}};
    spot seen[CORNERS];
    for (int k = 0; k < CORNERS; k++)
        if (!view->look(view, (corners[k].x - area.left) / (area.right - area.left),
                        (area.bottom - corners[k].y) / (area.bottom - area.top), &seen[k]))
            return 0;

    int count = 0;
    for (int k = 0; k < CORNERS; k++) {
        point from = corners[k], to = corners[(k + 1) % CORNERS];
        double here = seen[k].first_shore, there = seen[(k + 1) % CORNERS].first_shore;
        if ((here > 0) == (there > 0)) continue;
        double along = here / (here - there) + (here > 0 ? inland : -inland) / SQUARE;
        crossings[count++] =
            (point){from.x + along * (to.x - from.x), from.y + along * (to.y - from.y)};
    }
    return count;
}

bool swi_trace_first_shore(canvas *page, box area, const scene *view, double width) {
    bool found = false;
    for (int top = area.top; top + SQUARE <= area.bottom; top += SQUARE)
        for (int left = area.left; left + SQUARE <= area.right; left += SQUARE) {
            point crossings[CORNERS];
            /* The line lies on the landward side, so that it hides no narrow river. */
            int count = find_crossings(area, view, left, top, width * 0.6, crossings);
            for (int k = 0; k + 1 < count; k += 2)
                swi_canvas_trace(page, crossings[k], crossings[k + 1], width);
            found |= count > 0;
        }
    return found;
}
