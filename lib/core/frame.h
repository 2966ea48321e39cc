/* The change of frame between a rotated raster's own grid and the map. */
#ifndef SWI_CORE_FRAME_H
#define SWI_CORE_FRAME_H

#include <stdbool.h>

/* A place or a vector. */
typedef struct {
    double x, y;
} plane_xy;

/* The grid is turned anticlockwise about the pivot, which has the same coordinates in both frames.
 * A frame of all zeros is the map's own, in which every change below keeps the bits. */
typedef struct {
    double degrees; /* above −180, and up to 180 */
    double cosine, sine;
    plane_xy pivot;
} grid_frame;

/* For any finite angle. Quarter turns are exact. */
grid_frame swi_frame(double degrees, double pivot_x, double pivot_y);

static inline bool is_rotated(const grid_frame *frame) { return frame->degrees != 0; }

/* `way` is 1 from the grid to the map, and −1 back. */
static inline plane_xy turn_vector(const grid_frame *frame, double way, double x, double y) {
    if (!is_rotated(frame)) return (plane_xy){x, y};
    const double sine = way * frame->sine;
    return (plane_xy){frame->cosine * x - sine * y, sine * x + frame->cosine * y};
}

static inline plane_xy turn_place(const grid_frame *frame, double way, double x, double y) {
    if (!is_rotated(frame)) return (plane_xy){x, y};
    const plane_xy arm = turn_vector(frame, way, x - frame->pivot.x, y - frame->pivot.y);
    return (plane_xy){frame->pivot.x + arm.x, frame->pivot.y + arm.y};
}

static inline plane_xy vector_on_map(const grid_frame *frame, double x, double y) {
    return turn_vector(frame, 1, x, y);
}

static inline plane_xy vector_on_grid(const grid_frame *frame, double x, double y) {
    return turn_vector(frame, -1, x, y);
}

static inline plane_xy place_on_map(const grid_frame *frame, double x, double y) {
    return turn_place(frame, 1, x, y);
}

static inline plane_xy place_on_grid(const grid_frame *frame, double x, double y) {
    return turn_place(frame, -1, x, y);
}

#endif
