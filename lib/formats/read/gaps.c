#include "formats/read/gaps.h"

#include "core/maths.h"
#include "core/memory.h"
#include "formats/view.h"

#include <math.h>

bool swi_is_gap_code(double value, bool either_sign) {
    /* As floats, since many files were written from those. 32768, 65535 and 2147483648 are the
     * limits of integers. */
    static const float codes[] = {
        99,       99.9F,     99.99F, 99.999F, 888,     999,         999.25F,      999.9F,
        999.99F,  999.999F,  7777,   8888,    9997,    9998,        9999,         9999.9F,
        9999.99F, 9999.999F, 32766,  32767,   32768,   65535,       88888,        99999,
        99999.9F, 99999.99F, 999999, 1e6F,    9999999, 99999999.0F, 999999999.0F, 2147483648.0F};
    if (!(value <= -99 || (either_sign && value >= 999))) return false;
    if (fabs(value) >= 1e10) return true;
    for (size_t k = 0; k < COUNT_OF(codes); k++)
        if ((float)fabs(value) == codes[k]) return true;
    return false;
}

void swi_gap_search_add(gap_search *search, size_t place, double value, const double *neighbours,
                        size_t count) {
    double lowest = INFINITY, highest = -INFINITY;
    size_t known = 0;
    for (size_t k = 0; k < count; k++) {
        if (isnan(neighbours[k]) || swi_is_gap_code(neighbours[k], search->either_sign)) continue;
        known++;
        lowest = lesser(lowest, neighbours[k]);
        highest = greater(highest, neighbours[k]);
    }
    if (isnan(value) || known == 0) return;
    const double miss = greater(lowest - value, value - highest);
    const size_t sign = value >= 0;
    if (!swi_is_gap_code(value, search->either_sign)) {
        /* With only one neighbour, any slope would put the value outside their range. */
        if (known > 1) search->ordinary_miss[sign] = greater(search->ordinary_miss[sign], miss);
    } else if (2 * miss > fabs(value) && miss > search->code_miss[sign]) {
        search->code_miss[sign] = miss;
        search->place[sign] = place;
    }
}

size_t swi_gap_search_result(const gap_search *search) {
    for (size_t sign = 0; sign < 2; sign++)
        if (search->code_miss[sign] > 2 * search->ordinary_miss[sign]) return search->place[sign];
    return NO_GAP;
}

static size_t values_around(const swe_mesh *mesh, const double *values, size_t cell,
                            double around[MOST_CORNERS]) {
    size_t beyond[MOST_CORNERS];
    const size_t count = isnan(values[cell]) ? 0 : list_neighbours(mesh, cell, beyond);
    for (size_t k = 0; k < count; k++) around[k] = beyond[k] == NO_CELL ? NAN : values[beyond[k]];
    return count;
}

swe_status swi_find_gap_in_field(const swe_mesh *mesh, const double *values, size_t *cell) {
    swe_team *team = swe_mesh_team(mesh);
    const own_cells own = swi_view_own_cells(mesh);
    size_t too_low = NO_GAP;
    uint64_t codes = 0, ordinary = 0;
    for (size_t k = own.first; k < own.end; k++) {
        const bool is_code = swi_is_gap_code(values[k], false);
        codes += is_code;
        ordinary += !is_code && !isnan(values[k]);
        if (is_code && is_below_any_bed(values[k])) too_low = k;
    }
    *cell = NO_GAP;
    TRY(swi_team_count(team, &codes));
    if (codes == 0) return SWE_OK;

    gap_search search = {0};
    for (size_t k = own.first; k < own.end; k++) {
        double around[MOST_CORNERS];
        swi_gap_search_add(&search, k, values[k], around, values_around(mesh, values, k, around));
    }
    TRY(swi_team_count(team, &ordinary));
    TRY(swi_team_reduce_max(team, SWE_OK, &search.ordinary_miss[0]));
    *cell = ordinary > 0 ? swi_gap_search_result(&search) : too_low;
    return SWE_OK;
}

swe_status swi_codes_mark_dry_land(const swe_mesh *mesh, const double *levels, bool *they_do) {
    SCOPED double *bed = swi_view_field(mesh, "bed");
    if (!bed) return SWE_NO_MEMORY;
    const own_cells own = swi_view_own_cells(mesh);
    uint64_t shores = 0, codes = 0, active = 0;
    for (size_t cell = own.first; cell < own.end; cell++) {
        active += !isnan(bed[cell]);
        if (!swi_is_gap_code(levels[cell], false)) continue;
        codes++;
        double around[MOST_CORNERS];
        for (size_t k = values_around(mesh, levels, cell, around); k-- > 0;)
            shores += around[k] <= bed[cell] && !swi_is_gap_code(around[k], false);
    }
    TRY(swi_team_count(swe_mesh_team(mesh), &shores));
    TRY(swi_team_count(swe_mesh_team(mesh), &codes));
    TRY(swi_team_count(swe_mesh_team(mesh), &active));
    *they_do = shores > 0 || 4 * codes >= active;
    return SWE_OK;
}
