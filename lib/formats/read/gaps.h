/* Numbers such as −999 and −32768, which programs write where they have no data.
 *
 * Such a number may also be a true value, as on a sea bed. It marks a gap only if it stands out:
 * it misses the range of its neighbours by over half its size, and by over twice as much as any
 * ordinary value of the same sign misses theirs. */
#ifndef SWI_FORMATS_READ_GAPS_H
#define SWI_FORMATS_READ_GAPS_H

#include <swe/mesh.h>

#include <stdbool.h>

#define NO_GAP SIZE_MAX

/* The codes above zero, such as 9999, count only if `either_sign`: in a bed they are walls. */
bool swi_is_gap_code(double value, bool either_sign);

/* No ground lies this low, so such a code marks a gap even with no ordinary value beside it. */
static inline bool is_below_any_bed(double code) { return code < -9900; }

/* Start with zeros but for `either_sign`. The pairs are for values below and above zero. */
typedef struct {
    bool either_sign;
    double ordinary_miss[2], code_miss[2]; /* the greatest so far */
    size_t place[2];                       /* of that code */
} gap_search;

/* Takes in a value, and those beside it. A NaN is passed over. */
void swi_gap_search_add(gap_search *search, size_t place, double value, const double *neighbours,
                        size_t count);

/* The place of the code that stands out most, or NO_GAP. */
size_t swi_gap_search_result(const gap_search *search);

/* Searches a field of a 2D mesh, which has NaN in the inactive cells. */
swe_status swi_find_gap_in_field(const swe_mesh *mesh, const double *values, size_t *cell);

/* Whether a field of levels uses its codes for dry land: one of them lies on the shore, or they
 * cover a quarter of the mesh, as below a dam. */
swe_status swi_codes_mark_dry_land(const swe_mesh *mesh, const double *levels, bool *they_do);

#endif
