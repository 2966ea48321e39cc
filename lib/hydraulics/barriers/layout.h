/* The barriers from the inside. A face carries a stretch of each line that crosses it. Flows are
 * for a metre of the face's span, which is its projection on the true line. */
#ifndef SWI_HYDRAULICS_BARRIERS_LAYOUT_H
#define SWI_HYDRAULICS_BARRIERS_LAYOUT_H

#include "hydraulics/barriers/barriers.h"
#include "hydraulics/barriers/face_flow.h"
#include "mesh/trace.h"

/* A sill may lie so far below the ground of its cells (m), which is only a mean. */
#define DEEPEST_SILL 0.5

/* What the two sides of a host's law add up to, left and then right. */
typedef struct {
    double volume[2], moment[2]; /* of depth, and of depth times level, along the line */
    double lowest[2];            /* bed */
    double supply[2];            /* of supply_of() */
    double admittance, arriving; /* of the celerity, and of the cells' own discharge */
} law_sums;

/* One for each structure, and empty unless that stands along a line. */
typedef struct barrier {
    polyline line;
    line_trace trace;
    const struct barrier *levee; /* on whose faces it sits, or NULL */
    const char *pierced;         /* the name of a lone levee that it crosses midway, or NULL */

    /* From its settings. */
    double highest_open, open_length; /* its `width` is spread over the ground up to this level */
    bool cuts_banks; /* the terrain leaves it too little room, so it goes down to the cells' beds */
    line_place breach;
    double least_spread;    /* the length of line that shares a narrower breach's flow */
    double breached_length; /* of the part that has the breach, within the model */
    size_t breach_cells[2]; /* at its middle; NO_CELL if the process does not hold them */
    bool is_buried;
    buried_breach buried;

    double law_flow; /* of a host's law, for the sweep */
    size_t law;      /* its place among those */
} barrier;

typedef struct {
    size_t structure;
    const traced_face *on;

    /* From its settings. Without ramps the crest is the structure's own. */
    size_t first_ramp, ramp_count;
} stretch;

/* Books a share of a face's flow to a structure. It is negative if their directions differ. */
typedef struct {
    uint32_t face, structure;
    double portion;
} stretch_meter;

/* The faces' values. A plain face has one levee's straight and fixed crest, and nothing else. */
enum {
    FIRST_BED,
    OTHER_BED,
    NORMAL_X, /* the true line's, out of the first cell */
    NORMAL_Y,
    COSINE, /* that normal along the face's own, and along its tangent */
    SINE,
    SPAN_SHARE, /* the span over the face's length */
    LOW_CREST,  /* of a plain face */
    HIGH_CREST,
    CREST_SHARE, /* its length over the span */
    CREST_COEFFICIENT,
    FACE_VALUES
};

struct barrier_layout {
    barrier *barriers;
    size_t count;
    double *values[FACE_VALUES];
    bool *is_mixed;     /* for each face: it is not plain */
    size_t *first;      /* each face's first stretch, and the end of the last one's */
    stretch *stretches; /* by face, and then by structure */
    stretch_meter *meters;
    LIST_OF(ramp) ramps;
    entry *passed; /* for each structure, in the last sweep */
    law_sums *sums;
    size_t law_count;
    owned_arrays owned;
};

static inline const structure *structure_of(const barrier_set *set, const stretch *s) {
    return &set->structures->all[s->structure];
}

static inline double length_of_stretch(const traced_face *on) { return on->to - on->from; }

static inline double ground_under(const traced_face *on) { return greater(on->bed[0], on->bed[1]); }

/* At an angle to the grid, some of a bridge's faces join a cell of the river to one of its bank,
 * and the higher bed would lose their share of the opening. A `width` says how much of them is
 * river, unless their pixels do. */
static inline double floor_of_bridge(const structure *s, const traced_face *on) {
    if (on->ground.count > 0) return ground_under(on);
    return s->settings[WIDTH].count > 0 ? lesser(on->bed[0], on->bed[1])
                                        : 0.5 * (on->bed[0] + on->bed[1]);
}

/* A `width` goes to the faces at which this is lowest. */
static inline double ground_for_width(const structure *s, const traced_face *on) {
    return s->type == &swi_bridge && on->ground.count == 0 ? 0.5 * (on->bed[0] + on->bed[1])
                                                           : ground_under(on);
}

/* Whether the water beside a face has the face's own section, which is not flat. */
static inline bool is_in_channel(const traced_face *on) {
    return on->ground.count > 0 && !on->ground.is_bank;
}

/* The ground under an opening. It is flat where that is cut through a bank. */
static inline const ground_profile *ground_of(const barrier *b, const traced_face *on) {
    static const ground_profile flat;
    return on->ground.is_bank && b->cuts_banks ? &flat : &on->ground;
}

/* The share of an opening's face whose ground lies below a level. */
static inline double share_open_at(const structure *s, const barrier *b, const traced_face *on,
                                   double level) {
    return ground_of(b, on)->count > 0 ? swi_share_below(&on->ground, level, level)
                                       : ground_for_width(s, on) <= level;
}

/* Those whose flows this process adds up. */
static inline group_range own_faces(const barrier_set *set) {
    return swi_groups_of_cells(&set->faces, set->mesh->south_halo, own_end(set->mesh));
}

static inline double span_of(const barrier_layout *layout, size_t face) {
    return layout->values[SPAN_SHARE][face] * layout->stretches[layout->first[face]].on->length;
}

/* How much of a face's stretch lies within `half` of a place on its line. */
static inline double length_near(const polyline *line, const traced_face *on, line_place place,
                                 double half) {
    if (on->part != place.part) return 0;
    const double middle = swi_way_from(line, place, 0.5 * (on->from + on->to));
    const double own = 0.5 * length_of_stretch(on);
    return greater(0, lesser(middle + own, half) - greater(middle - own, -half));
}

/* The water on one side of a face: 0 for the first cell, and 1 for the other. Over pixels it keeps
 * its level and velocity, and has the face's depth, or beside a bank the cell's mean. */
static inline held_water water_beside(const barrier_set *set, const water *all, size_t face,
                                      size_t side) {
    const barrier_layout *layout = set->layout;
    const size_t cell = set->faces.faces[2 * face + side].cell;
    const double mass = all->of[MASS][cell], depth = depth_of_mass(set->mesh, cell, mass);
    const held_water w = {mass, layout->values[FIRST_BED + side][face] + depth,
                          all->of[MOMENTUM_X][cell], all->of[MOMENTUM_Y][cell]};
    if (!has_tables(set->mesh) || mass == 0) return w;
    const traced_face *on = layout->stretches[layout->first[face]].on;
    const double scale = is_in_channel(on) ? greater(0, w.level - ground_under(on)) / mass
                                           : 1 / swi_ground_share(set->mesh, cell);
    return (held_water){scale * mass, w.level, scale * w.qx, scale * w.qy};
}

/* layout.c: finds the faces, which depend on the lines alone. */
swe_status swi_lay_out_barriers(barrier_set *set);

/* shape.c: checks the settings against the ground, and finds the crests. */
swe_status swi_shape_barriers(const barrier_set *set);

/* A stretch's ramps. `own` is room for one. */
typedef struct {
    const ramp *items;
    size_t count;
} ramp_list;
ramp_list swi_ramps_of(const barrier_set *set, const stretch *s, ramp *own);

/* A structure's crest at a chainage within the stretch of a face. */
double swi_crest_at(const barrier_set *set, size_t index, const traced_face *on, double at);

/* breaches.c. A gap is the part of a stretch that has now given way. */
typedef struct {
    double length, crest;
    double faces, share; /* the whole breach's width: in faces, and over its levee's length */
} gap;
swe_status swi_place_breach(const barrier_set *set, size_t index);
bool swi_may_breach(const barrier_set *set, const stretch *s);
gap swi_breach_in(const barrier_set *set, const stretch *s);

/* toes.c. `high` is the level above which ground buries a breach. The first tells whether it fills
 * most of a cell beside the breach. The second looks for lower ground on both sides of the levee;
 * if there is some, it marks the breach as buried, and gives it those cells. */
swe_status swi_is_breach_cramped(const barrier_set *set, size_t index, double high,
                                 bool *is_cramped);
swe_status swi_find_toes(const barrier_set *set, size_t index, double high, double crest);

/* mixed.c. A face that is not plain is solved as a rectangle with the depth and the area of its
 * water. This is the share of its span that the rectangle has, under a level. */
double swi_fullness_of(const barrier_set *set, size_t face, double level);

/* Solves it for a metre of that rectangle, and sets its meters. */
typedef struct {
    double flow, jet, weight;
} mixed_flow;
mixed_flow swi_solve_mixed_face(const barrier_set *set, size_t face, const face_water *w,
                                double fullness, double g);

/* host_laws.c: finds each law's flow; and gives a stretch's part of it, from the upper side, as
 * if its face were full. */
swe_status swi_solve_host_laws(const barrier_set *set, const numerics *with, const water *inside);
double swi_host_law_flow(const barrier_set *set, const stretch *s, const face_water *w);

#endif
