/* Land cover that may leave gaps, for a case. */
#ifndef SWI_FORMATS_READ_LAND_COVER_H
#define SWI_FORMATS_READ_LAND_COVER_H

#include "formats/read/materials.h"

#include <swe/gis.h>

/* Keeps the files that it read last, since each region of a layer names the same ones. The members
 * from `cover` on start as zeros. Free it even after a failure. */
typedef struct {
    const swe_formats *formats;
    const swe_mesh *mesh;
    const char *column;
    const char *const *words_held; /* as in a material_request */
    const char *soil_group;
    bool takes_blanks;    /* as gaps */
    swe_land_cover cover; /* the last, whose texts must outlive the reader */
    material_column materials;
    /* For each cell: a raster's class, or the place of a polygon's among `words`; NaN in a gap. */
    double *codes;
    double *active;
    name_table words;
    name_table unknown; /* the classes that the materials lack */
} cover_reader;

/* Makes it read the materials again, for another column. */
static inline void choose_column(cover_reader *reader, const char *column) {
    reader->column = column;
    reader->cover.materials = NULL;
}

void swi_cover_reader_free(cover_reader *reader);

/* As swe_land_cover_read(), but it leaves the values in the gaps alone, and after a failure may
 * have changed others. It sets only the `count` cells that are listed, or all if that is NULL. */
swe_status swi_land_cover_lay(cover_reader *reader, const swe_land_cover *cover,
                              const size_t *cells, size_t count, double *values);

#endif
