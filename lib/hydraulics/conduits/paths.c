#include "hydraulics/conduits/paths.h"

enum { NUMBERS_IN_PIECE = 64 };

/* Ties are broken by moving the path so far to the grid's east, and far less to its north (m). */
#define HAIR 1e-4

swe_status swi_cut_into_pieces(size_t line, const double *points, size_t count,
                               piece_list *pieces) {
    for (size_t first = 0; first + 2 < count; first += NUMBERS_IN_PIECE - 2) {
        line_piece piece = {line,
                            points + first,
                            count - first < NUMBERS_IN_PIECE ? count - first : NUMBERS_IN_PIECE,
                            {INFINITY, INFINITY, -INFINITY, -INFINITY}};
        for (const double *p = piece.points; p < piece.points + piece.count; p += 2)
            if (!isnan(p[0])) piece.box = enclose(piece.box, box_of((plane_xy){p[0], p[1]}));
        APPEND(*pieces, piece);
    }
    return SWE_OK;
}

bool swi_is_near_piece(const line_piece *piece, extent box) {
    const extent own = piece->box;
    return greater(greater(own.west - box.east, box.west - own.east),
                   greater(own.south - box.north, box.south - own.north)) <= 2 * HAIR;
}

static bool is_left(plane_xy a, plane_xy b, plane_xy point) {
    return (b.x - a.x) * (point.y - a.y) > (b.y - a.y) * (point.x - a.x);
}

int swi_times_crossed(const line_piece *piece, const grid_frame *frame, plane_xy from,
                      plane_xy to) {
    if (!swi_is_near_piece(piece, enclose(box_of(from), box_of(to)))) return 0;
    const plane_xy hair = vector_on_map(frame, HAIR, HAIR / 128);
    from = (plane_xy){from.x + hair.x, from.y + hair.y};
    to = (plane_xy){to.x + hair.x, to.y + hair.y};
    int times = 0;
    for (const double *p = piece->points; p + 2 < piece->points + piece->count; p += 2) {
        const plane_xy a = {p[0], p[1]}, b = {p[2], p[3]};
        if (!isnan(a.x + b.x) && is_left(from, to, a) != is_left(from, to, b))
            times += is_left(a, b, from) - is_left(a, b, to);
    }
    return times;
}
