/* What the library's own readers ask of features, beyond the public API. */
#ifndef SWI_FORMATS_READ_FEATURES_H
#define SWI_FORMATS_READ_FEATURES_H

#include "core/error.h"
#include "core/memory.h"
#include "formats/read/crs.h"

#include <swe/gis.h>

static inline void release_features_at(swe_features **features) { swe_features_release(*features); }
#define SCOPED_FEATURES SCOPED_BY(release_features_at) swe_features

/* The system of their file, whatever they have been brought into. */
map_crs swi_features_stated_crs(const swe_features *features);

/* The attribute of a name in any letter case, or SIZE_MAX. */
size_t swi_features_look_for(const swe_features *features, const char *attribute);

/* The same, where it is an error if there is none. The message lists those that there are. */
swe_status swi_features_find(const swe_features *features, const char *attribute, size_t *column);

/* A value without the blanks around it and with spaces for control characters, to be freed. It is
 * NULL if the feature has none, or an empty one. */
swe_status swi_feature_text(const swe_features *features, size_t index, size_t column, char **text);

/* Puts the file and the feature before the present message. */
void swi_blame_feature(const swe_features *features, size_t index);

#define BAD_FEATURE(features, index, ...)                                                          \
    (swi_set_message(__VA_ARGS__), swi_blame_feature(features, index), (swe_status)SWE_BAD_FILE)

/* Ends a message about a file that misses the mesh. */
static inline const char *swi_crs_advice(const swe_mesh *mesh) {
    return swe_mesh_crs(mesh)
               ? ". Check the file's coordinate system; with none, it is taken to be in the model's"
               : ". The mesh has no coordinate system to bring the file into; a case "
                 "gives one as 'crs' under [mesh]";
}

/* "a line", for messages. */
const char *swi_geometry_name(int32_t geometry);

#endif
