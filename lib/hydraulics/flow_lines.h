/* Flow lines: a face set that only measures. Each line has an entry, whose `in` is the net flow
 * from its left to its right. */
#ifndef SWI_HYDRAULICS_FLOW_LINES_H
#define SWI_HYDRAULICS_FLOW_LINES_H

#include "mesh/crossings.h"
#include "operator/subdomain.h"

typedef struct {
    double *points; /* as they were given */
    size_t count;   /* of numbers */
    crossing_list crossed;
} flow_line;

/* A face that several lines share has a group for each. */
typedef struct {
    uint32_t line;
    int32_t sign;
} line_meter;

typedef struct {
    LIST_OF(flow_line) all;
    name_table names;

    /* Once it is prepared. The faces' flows are zero but within a sweep. */
    size_t count, first_entry;
    face_set faces;
    line_meter *meters;  /* for each group */
    double *flow;        /* across each line, in the last sweep */
    uint8_t *is_crossed; /* a bit for each cell that has any of the faces */
} line_set;

void swi_lines_free(line_set *set);

/* These do the work of the public functions. */
swe_status swi_lines_add(line_set *set, const swe_mesh *mesh, const char *name, const double *line,
                         size_t count);
swe_status swi_lines_read(const line_set *set, const char *name, double *line, size_t capacity,
                          size_t *found);

swe_status swi_lines_prepare(line_set *set, const swe_mesh *mesh, size_t first_entry);

/* Follows a sweep, whose status it passes on, and finds each line's flow. */
swe_status swi_lines_add_up(const line_set *set, const swe_mesh *mesh, const subdomain *within,
                            swe_status status);

static inline bool is_beside_line(const line_set *set, size_t cell) {
    return set->count > 0 && set->is_crossed[cell / 8] >> cell % 8 & 1;
}

/* These book water that no sweep has measured: from a cell to its neighbour, and out of the model
 * by a cell's side. */
void swi_lines_book_move(const line_set *set, size_t from, size_t to, double volume,
                         entry *entries);
void swi_lines_book_exit(const line_set *set, mesh_face by, double volume, entry *entries);

#endif
