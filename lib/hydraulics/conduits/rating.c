#include "hydraulics/conduits/rating.h"

#include <string.h>

/* Column k has a discharge of (k / COLUMNS_TO_FULL)² A √(g D). Between columns the head is linear
 * in Q², as it is exactly in a drowned barrel. Rows are of tailwater: one is at the sill, and
 * ROWS_IN_RISE span the barrel's rise. */
enum { COLUMNS_TO_FULL = 24, ROWS_IN_RISE = 12, LAST_COLUMN = 1000, LAST_ROW = 1 << 24 };

static passage passage_to(const culvert_rating *r, bool is_reversed, double discharge,
                          double tail) {
    return (passage){.gravity = r->gravity,
                     .discharge = discharge,
                     .is_reversed = is_reversed,
                     .to = {.bed = tail}};
}

void swi_rating_set(culvert_rating *r, const structure_type *type, const double *settings,
                    double gravity) {
    bool is_same = type == r->type && gravity == r->gravity;
    for (size_t n = 0; n < MOST_SETTINGS; n++) is_same &= settings[n] == r->settings[n];
    if (is_same) return;
    const culvert_shape shape = swi_culvert_shape(type, settings);
    const double sill = greater(shape.invert[0], shape.invert[1]);
    *r = (culvert_rating){.sill = sill,
                          .lowest = {shape.invert[1] - sill, shape.invert[0] - sill},
                          .unit = shape.area * sqrt(gravity * shape.rise) /
                                  (COLUMNS_TO_FULL * COLUMNS_TO_FULL),
                          .rows_in_metre = ROWS_IN_RISE / greater(DRY_DEPTH, shape.rise),
                          .hint = r->type ? r->hint : COLUMNS_TO_FULL / 2,
                          .type = type,
                          .gravity = gravity};
    memcpy(r->settings, settings, sizeof r->settings);
    for (int way = 0; way < 2; way++) {
        const passage still = passage_to(r, way, 0, sill);
        r->is_shut[way] = isinf(type->head(settings, &still));
    }
}

static double discharge_at(const culvert_rating *r, int32_t column) {
    return r->unit * (column * column);
}

static rating_node node_at(culvert_rating *r, int32_t column, int32_t row) {
    rating_node *n = &r->nodes[(uint32_t)row % HELD_TAILWATERS][(uint32_t)column % HELD_DISCHARGES];
    if (n->column == column && n->row == row) return *n;
    const double tail = r->sill + row / r->rows_in_metre;
    const passage p = passage_to(r, column < 0, discharge_at(r, column), tail);
    const double head = greater(r->type->head(r->settings, &p), tail);
    return *n = (rating_node){column, row, (float)(head - greater(r->sill, tail)),
                              (float)swi_outlet_speed(r->type, r->settings, &p)};
}

typedef struct {
    double discharge, head, speed;
} rating_point;

/* What a column's discharge needs, with the tailwater that it makes. */
static rating_point point_at(culvert_rating *r, const facing_levels *p, int32_t column) {
    const double discharge = discharge_at(r, column), tail = p->tail + p->rise * discharge;
    const double least = greater(r->sill, tail);
    if (column == 0) return (rating_point){0, least, 0};
    const double rows = clamp(greater(tail - r->sill, r->lowest[p->is_reversed]) * r->rows_in_metre,
                              -LAST_ROW, LAST_ROW);
    const int32_t row = (int32_t)rows - (rows < (int32_t)rows);
    if (p->is_reversed) column = -column;
    const rating_node low = node_at(r, column, row), high = node_at(r, column, row + 1);
    return (rating_point){discharge, least + low.head + (rows - row) * (high.head - low.head),
                          low.speed + (rows - row) * (high.speed - low.speed)};
}

static double surplus_head(const facing_levels *p, rating_point at) {
    return p->head - p->fall * at.discharge - at.head;
}

/* Solves head − fall Q = a + b Q², for the parabola through two points. */
static double discharge_on(const facing_levels *p, rating_point low, rating_point high) {
    const double b = greater(TINY, high.head - low.head) /
                     (high.discharge * high.discharge - low.discharge * low.discharge);
    const double spare = greater(0, p->head - low.head + b * low.discharge * low.discharge);
    return 2 * spare / greater(TINY, p->fall + sqrt(p->fall * p->fall + 4 * b * spare));
}

/* The surplus of head falls from column to column, so the result does not depend on the hint. */
barrel_flow swi_rating_solve(culvert_rating *r, const facing_levels *p) {
    if (r->is_shut[p->is_reversed] || p->head <= greater(r->sill, p->tail)) return (barrel_flow){0};
    int32_t first = 0, last = LAST_COLUMN;
    for (int32_t k = r->hint;;) {
        const rating_point low = point_at(r, p, k), high = point_at(r, p, k + 1);
        double discharge = discharge_on(p, low, high);
        if (surplus_head(p, low) < 0 && k > first) last = k - 1;
        else if (surplus_head(p, high) >= 0 && k < last) first = k + 1;
        else {
            r->hint = k;
            discharge = clamp(discharge, low.discharge, high.discharge);
            const double share = (discharge - low.discharge) / (high.discharge - low.discharge);
            return (barrel_flow){discharge, low.speed + share * (high.speed - low.speed)};
        }
        k = (int32_t)clamp(sqrt(discharge / r->unit), first, last);
    }
}
