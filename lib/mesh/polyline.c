#include "mesh/polyline.h"

swe_status swi_polyline_create(const grid_frame *frame, const double *line, size_t count,
                               polyline *made) {
    const size_t points = count / 2;
    MAKE_ARRAY(made->points, points);
    MAKE_ARRAY(made->chainage, points);
    double chainage = 0;
    for (size_t k = 0, first = 0; k < points; k++) {
        made->points[k] = place_on_grid(frame, line[2 * k], line[2 * k + 1]);
        if (isnan(line[2 * k])) first = k + 1;
        if (k > first) chainage += distance_between(made->points[k - 1], made->points[k]);
        made->chainage[k] = chainage;
        const bool is_last = k + 1 == points || isnan(line[2 * k + 2]);
        if (is_last && k > first && chainage > made->chainage[first])
            APPEND(made->parts, ((line_part){first, k}));
    }
    return SWE_OK;
}

void swi_polyline_free(polyline *line) {
    free(line->points);
    free(line->chainage);
    free(line->parts.items);
}

size_t swi_segment_at(const polyline *line, line_part part, double chainage) {
    const double *at = line->chainage;
    size_t low = part.first, high = part.last;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (at[middle] <= greater(chainage, at[part.first]) && at[middle] < at[part.last])
            low = middle;
        else high = middle;
    }
    return low;
}

plane_xy swi_point_at(const polyline *line, line_part part, double chainage) {
    const size_t k = swi_segment_at(line, part, chainage);
    const plane_xy a = line->points[k], b = line->points[k + 1];
    const double share =
        (chainage - line->chainage[k]) / (line->chainage[k + 1] - line->chainage[k]);
    return (plane_xy){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

line_place swi_nearest_place(const polyline *line, plane_xy point) {
    line_place nearest = {.distance = INFINITY};
    for (size_t part = 0; part < line->parts.count; part++)
        for (size_t k = line->parts.items[part].first; k < line->parts.items[part].last; k++) {
            const plane_xy a = line->points[k], b = line->points[k + 1];
            const double dx = b.x - a.x, dy = b.y - a.y;
            const double along = (point.x - a.x) * dx + (point.y - a.y) * dy;
            const double share = clamp(along / greater(TINY, dx * dx + dy * dy), 0, 1);
            const double distance =
                distance_between(point, (plane_xy){a.x + share * dx, a.y + share * dy});
            if (distance < nearest.distance)
                nearest = (line_place){
                    part, (1 - share) * line->chainage[k] + share * line->chainage[k + 1],
                    distance};
        }
    return nearest;
}

line_place swi_place_stretch(const polyline *line, plane_xy point, double width) {
    line_place middle = swi_nearest_place(line, point);
    const line_part part = line->parts.items[middle.part];
    if (!is_ring(line, part))
        middle.chainage = clamp(middle.chainage, line->chainage[part.first] + 0.5 * width,
                                line->chainage[part.last] - 0.5 * width);
    return middle;
}

double swi_way_from(const polyline *line, line_place place, double chainage) {
    const line_part part = line->parts.items[place.part];
    const double way = chainage - place.chainage;
    const double length = line->chainage[part.last] - line->chainage[part.first];
    return is_ring(line, part) ? way - length * round(way / length) : way;
}
