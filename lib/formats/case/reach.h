/* One reach of a case, from [mesh] or from a [reach NAME]. */
#ifndef SWI_FORMATS_CASE_REACH_H
#define SWI_FORMATS_CASE_REACH_H

#include "formats/case/values.h"
#include "formats/read/reach.h"

typedef struct {
    const case_section *section;
    reach_rows rows;
} case_reach;

/* What holds for all the reaches. */
typedef struct {
    double cell_length; /* unless a reach has its own cells */
    const char *conveyance;
    bool drops_manning;
} reach_rules;

static inline const case_entry *shape_file(const case_section *section) {
    const case_entry *file = swi_section_entry(section, "channel");
    return file ? file : swi_section_entry(section, "sections");
}

static inline double length_of_rows(const reach_rows *rows) {
    return rows->x[rows->count - 1] - rows->x[0];
}

/* Reads the rows of the reach's section. Release them even after a failure. */
swe_status swi_case_read_reach(case_reach *r);

/* Refuses too many cells in all, before any reach is cut and fills the memory. */
swe_status swi_case_check_size(const reach_rules *rules, const case_reach *reaches, size_t count);

/* The size must have been checked. */
swe_status swi_case_cut_reach(const reach_rules *rules, const case_reach *r, swe_mesh **mesh);

#endif
