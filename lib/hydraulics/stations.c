/* Levels that vary along a boundary. Each station belongs to the boundary's nearest point, and a
 * face lies between two of those by the distance along the true edge. */
#include "core/fpmode.h"
#include "hydraulics/boundaries.h"
#include "mesh/edge.h"
#include "mesh/polyline.h"

/* A station may be this share of the boundary's length away from it. */
#define FARTHEST_STATION 0.5

/* A face in the order of the walk, which has the model on its left. */
typedef struct {
    size_t place; /* among its boundary's faces */
    plane_xy middle, tangent;
    double width;
    double gap;      /* from the face before it */
    double chainage; /* of its middle */
} walked_face;

typedef struct {
    walked_face *faces;
    size_t count, first; /* it starts after its widest gap, and wraps round */
    double length;
    bool is_closed;
} walk;

typedef struct {
    double chainage;
    size_t station;
} station_mark;

/* Parts of the boundary that do not touch. */
typedef struct {
    size_t first, count;
    plane_xy ends[FACE_ENDS];
} piece;

/* Each piece is followed by the one that starts nearest to its end. */
static void order_pieces(piece *pieces, size_t count) {
    for (size_t k = 1; k < count; k++)
        for (size_t n = k + 1; n < count; n++) {
            const plane_xy end = pieces[k - 1].ends[END];
            if (distance_between(end, pieces[n].ends[START]) >=
                distance_between(end, pieces[k].ends[START]))
                continue;
            const piece nearer = pieces[n];
            pieces[n] = pieces[k];
            pieces[k] = nearer;
        }
}

static void measure_walk(walk *w) {
    for (size_t k = 0; k < w->count; k++)
        if (w->faces[k].gap > w->faces[w->first].gap) w->first = k;
    w->is_closed = w->faces[w->first].gap == 0;
    w->faces[w->first].gap = 0;
    for (size_t k = 0; k < w->count; k++) {
        walked_face *s = &w->faces[(w->first + k) % w->count];
        s->chainage = w->length + s->gap + s->width / 2;
        w->length += s->gap + s->width;
    }
}

static int by_key(const void *key, const void *face) {
    const uint64_t a = *(const size_t *)key, b = ((const edge_face *)face)->key;
    return (a > b) - (a < b);
}

/* The caller frees the faces even after a failure. */
static swe_status walk_along(const boundary_set *set, size_t owner, walk *w) {
    SCOPED_BY(swi_edge_list_free) edge_list edge = {0};
    TRY(swi_list_edge(set->mesh, EVERYWHERE, &edge));
    SCRATCH(bool, members, edge.count);
    SCRATCH(size_t, order, edge.count);
    SCRATCH(walked_face, on_edge, edge.count);
    for (size_t k = 0; k < set->table.count; k++) {
        if (boundary_at(set, k) != owner) continue;
        const boundary_face *face = &set->table.faces[k];
        const edge_face *own = bsearch(&face->key, edge.faces, edge.count, sizeof *own, by_key);
        members[own - edge.faces] = true;
        on_edge[own - edge.faces] = (walked_face){
            w->count++, own->middle, left_of((plane_xy){face->normal_x, face->normal_y}),
            .width = face->width};
    }
    if (w->count == 0) return FAIL(SWE_INVALID, "it has lost all its faces to other boundaries");
    SCRATCH(piece, pieces, w->count);
    size_t count = 0;
    for (size_t k = 0, taken = 0; k < edge.count; k++) {
        if (!members[k]) continue;
        const edge_chain chain = swi_take_chain(&edge, members, k, order + taken);
        pieces[count++] =
            (piece){taken,
                    chain.count,
                    {swi_end_of_side(set->mesh, face_in(&chain, 0)->key, START).at,
                     swi_end_of_side(set->mesh, face_in(&chain, chain.count - 1)->key, END).at}};
        taken += chain.count;
    }
    order_pieces(pieces, count);
    MAKE_ARRAY(w->faces, w->count);
    for (size_t n = 0, done = 0; n < count; done += pieces[n++].count) {
        for (size_t k = 0; k < pieces[n].count; k++)
            w->faces[done + k] = on_edge[order[pieces[n].first + k]];
        w->faces[done].gap =
            distance_between(pieces[(n + count - 1) % count].ends[END], pieces[n].ends[START]);
    }
    measure_walk(w);
    return SWE_OK;
}

/* Of the walk's nearest point. The faces at its ends go on in a straight line. */
static double chainage_of(const walk *w, plane_xy at, double *away) {
    double chainage = 0;
    *away = INFINITY;
    for (size_t k = 0; k < w->count; k++) {
        const walked_face *s = &w->faces[(w->first + k) % w->count];
        const double along = dot_of(way_to(s->middle, at), s->tangent),
                     within = clamp(along, -s->width / 2, s->width / 2);
        const double from_face =
            distance_between(at, (plane_xy){s->middle.x + within * s->tangent.x,
                                            s->middle.y + within * s->tangent.y});
        if (from_face >= *away) continue;
        *away = from_face;
        const bool is_beyond = !w->is_closed && (along < 0 ? k == 0 : k == w->count - 1);
        chainage = s->chainage + (is_beyond ? along : within);
    }
    return chainage;
}

static int by_chainage(const void *a, const void *b) {
    const station_mark *one = a, *other = b;
    if (one->chainage != other->chainage) return one->chainage < other->chainage ? -1 : 1;
    return (one->station > other->station) - (one->station < other->station);
}

static swe_status mark_stations(const swe_mesh *mesh, const walk *w, const station_set *stations,
                                station_mark *marks) {
    for (size_t k = 0; k < stations->count; k++) {
        const double x = stations->places[2 * k], y = stations->places[2 * k + 1];
        if (!isfinite(x) || !isfinite(y))
            return FAIL(SWE_INVALID, "the place of station %zu is not finite", k + 1);
        double away = 0;
        marks[k] = (station_mark){chainage_of(w, place_on_grid(&mesh->frame, x, y), &away), k};
        if (away > FARTHEST_STATION * w->length)
            return FAIL(SWE_INVALID,
                        "station %zu, at (%.10g, %.10g), is %.6g m from it, which is over half its "
                        "length of %.6g m; check the station's coordinates and their system",
                        k + 1, x, y, away, w->length);
    }
    qsort(marks, stations->count, sizeof *marks, by_chainage);
    for (size_t k = 1; k < stations->count; k++)
        if (marks[k].chainage - marks[k - 1].chainage <= 1e-9 * w->length)
            return FAIL(SWE_INVALID, "stations %zu and %zu are nearest to the same point of it",
                        marks[k - 1].station + 1, marks[k].station + 1);
    return SWE_OK;
}

/* `next` is the first mark beyond the chainage. */
static station_weight weight_at(const walk *w, const station_mark *marks, size_t count, size_t next,
                                double chainage) {
    station_mark from = marks[(next + count - 1) % count], to = marks[next % count];
    if (!w->is_closed && next == 0) return (station_weight){to.station, to.station, 0};
    if (!w->is_closed && next == count) return (station_weight){from.station, from.station, 0};
    if (next == 0) from.chainage -= w->length;
    if (next == count) to.chainage += w->length;
    return (station_weight){from.station, to.station,
                            (chainage - from.chainage) / (to.chainage - from.chainage)};
}

static void free_walk(walk *w) { free(w->faces); }

static swe_status weigh(const boundary_set *set, size_t owner, station_set *stations) {
    SCOPED_BY(free_walk) walk w = {0};
    TRY(walk_along(set, owner, &w));
    SCRATCH(station_mark, marks, stations->count);
    TRY(mark_stations(set->mesh, &w, stations, marks));
    SCRATCH(station_weight, weights, w.count);
    for (size_t k = 0, next = 0; k < w.count; k++) {
        const walked_face *s = &w.faces[(w.first + k) % w.count];
        while (next < stations->count && marks[next].chainage <= s->chainage) next++;
        weights[s->place] = weight_at(&w, marks, stations->count, next, s->chainage);
    }
    free(stations->weights);
    stations->weights = take_over(&weights);
    return SWE_OK;
}

swe_status swi_stations_weigh(const boundary_set *set, const boundary *b, station_set *stations) {
    STANDARD_FP_MODE;
    const swe_status status = weigh(set, (size_t)(b - set->all), stations);
    return status == SWE_INVALID ? FAIL(status, "boundary '%s': %s", b->name, swe_error_message())
                                 : status;
}

void swi_stations_free(station_set *stations) {
    free(stations->places);
    free(stations->levels);
    free(stations->weights);
    *stations = (station_set){0};
}

swe_status swi_stations_copy(const char *name, const station_table *given, station_set *stations,
                             double *lowest) {
    const size_t count = stations->count = given->stations, rows = given->rows;
    stations->places = swi_duplicate(given->places, count, 2 * sizeof(double));
    stations->levels = swi_allocate(rows, count * sizeof(double));
    if (!stations->places || !stations->levels) return SWE_NO_MEMORY;
    for (size_t row = 0; row < rows; row++)
        for (size_t k = 0; k < count; k++) {
            const double level = stations->levels[k * rows + row] = given->values[row * count + k];
            if (!isfinite(level))
                return FAIL(SWE_INVALID, "boundary '%s': row %zu of station %zu is not finite (%g)",
                            name, row + 1, k + 1, level);
            lowest[row] = k == 0 ? level : lesser(lowest[row], level);
        }
    return SWE_OK;
}

double swi_station_level(const boundary *b, size_t station, moment when) {
    const series own = {b->curve.count, b->curve.x, b->stations.levels + station * b->curve.count};
    return swi_series_at(&own, when);
}

double swi_level_between_stations(const boundary *b, size_t face, moment when) {
    const station_weight w = b->stations.weights[face];
    const double from = swi_station_level(b, w.from, when);
    return from + w.share * (swi_station_level(b, w.to, when) - from);
}
