#include "formats/case/shapes.h"

#include "core/platform.h"
#include "formats/read/crs.h"
#include "formats/read/features.h"

#include <math.h>

void swi_case_shape_free(case_shape *shape) {
    free(shape->numbers);
    free(shape->heights);
    free(shape->crs);
}

bool swi_entry_names_layer(const case_entry *entry) {
    const char *text = entry->text;
    if (!text[strspn(text, "0123456789+-.eE, \t")]) return false;
    return swi_entry_names_file(entry) || swi_file_facts(entry->path).kind != NO_FILE;
}

swe_status swi_check_layer_in_metres(const case_entry *layer, const char *crs) {
    const map_crs own = swi_crs_parse(crs ? crs : "");
    if (own.across != OTHER_UNIT) return SWE_OK;
    return BAD_ENTRY(layer,
                     "'%.200s' is in the unit '%s', but the terrain states no coordinate system, "
                     "and so is taken to be in metres. Put the terrain's .prj file beside it",
                     layer->text, own.unit.text);
}

swe_status swi_entry_features(const swe_formats *formats, const case_entry *entry, const char *crs,
                              swe_features **features) {
    TRY(for_entry(entry,
                  swe_features_read(formats, entry->path, section_text(entry->section, "layer"),
                                    section_text(entry->section, "where"), crs, features)));
    if (crs || same_word(entry->key, "domain")) return SWE_OK;
    return swi_check_layer_in_metres(entry, swe_features_crs(*features));
}

static bool wants_lines(const case_entry *entry) { return same_word(entry->key, "line"); }

static swe_status read_coordinates(const case_entry *entry, case_shape *shape) {
    TRY(swi_entry_points(entry, &shape->numbers, &shape->count));
    if (shape->count % 2 == 0 && shape->count >= (wants_lines(entry) ? 4 : 6)) return SWE_OK;
    return BAD_ENTRY(entry, "a %s, not %zu numbers",
                     wants_lines(entry) ? "line needs x and y of two or more points"
                                        : "polygon needs x and y of three or more corners",
                     shape->count);
}

/* A shape that is being made. */
typedef struct {
    LIST_OF(double) numbers;
    LIST_OF(double) heights;
    bool has_heights;
} shape_draft;

static void free_draft(shape_draft *draft) {
    free(draft->numbers.items);
    free(draft->heights.items);
}

static swe_status add_pair(shape_draft *draft, const double *numbers, const double *heights,
                           size_t pair) {
    APPEND(draft->numbers, numbers[2 * pair]);
    APPEND(draft->numbers, numbers[2 * pair + 1]);
    APPEND(draft->heights, heights ? heights[pair] : NAN);
    return SWE_OK;
}

/* `is_outline` makes each ring end where it starts. */
static swe_status add_parts(shape_draft *draft, const double *n, const double *heights,
                            size_t pairs, bool is_outline) {
    draft->has_heights |= heights != NULL;
    for (size_t k = 0, start = 0; k < pairs; k++) {
        TRY(add_pair(draft, n, heights, k));
        if (k + 1 < pairs && !isnan(n[2 * k + 2])) continue;
        if (is_outline && (n[2 * k] != n[2 * start] || n[2 * k + 1] != n[2 * start + 1]))
            TRY(add_pair(draft, n, heights, start));
        start = k + 2;
    }
    return SWE_OK;
}

/* Joins the features from `first` to before `end`. Those without geometry are passed over. */
static swe_status join(const case_entry *entry, const swe_features *features, size_t first,
                       size_t end, case_shape *shape) {
    const bool as_lines = wants_lines(entry);
    SCOPED_BY(free_draft) shape_draft draft = {0};
    for (size_t index = first; index < end; index++) {
        int32_t geometry = SWE_NO_GEOMETRY;
        const double *numbers = NULL, *heights = NULL;
        size_t count = 0;
        TRY(swe_features_get_shape(features, index, &geometry, &numbers, &count, &heights));
        if (geometry == SWE_NO_GEOMETRY) continue;
        if (geometry != SWE_POLYGONS && !(as_lines && geometry == SWE_LINES)) {
            swi_set_message("it is %s, but a '%s' needs %s", swi_geometry_name(geometry),
                            entry->key,
                            as_lines ? "lines, or the outlines of polygons" : "polygons");
            if (features != entry->section->features) swi_blame_feature(features, index);
            return for_entry(entry, SWE_BAD_FILE);
        }
        for (int breaks = as_lines ? 1 : 2; draft.numbers.count > 0 && breaks > 0; breaks--)
            TRY(add_pair(&draft, (double[]){NAN, NAN}, NULL, 0));
        TRY(add_parts(&draft, numbers, heights, count / 2, as_lines && geometry == SWE_POLYGONS));
    }
    if (draft.numbers.count == 0)
        return BAD_ENTRY(entry, "'%.200s' gives it no geometry; a 'where' can leave a feature out",
                         entry->text);
    shape->count = draft.numbers.count;
    shape->numbers = take_over((void *)&draft.numbers.items);
    if (draft.has_heights) shape->heights = take_over((void *)&draft.heights.items);
    shape->stated = swi_features_stated_crs(features);
    shape->is_one_of_many = swe_features_count(features) > 1;
    return SWE_OK;
}

swe_status swi_case_shape(const case_builder *builder, const case_entry *entry, case_shape *shape) {
    const case_section *item = entry->section;
    if (item->features) return join(entry, item->features, item->feature, item->feature + 1, shape);
    if (!swi_entry_names_layer(entry)) return read_coordinates(entry, shape);
    const bool is_domain = same_word(entry->key, "domain");
    SCOPED_FEATURES *features = NULL;
    TRY(swi_entry_features(builder->settings->formats, entry,
                           is_domain ? NULL : swe_mesh_crs(builder->mesh), &features));
    if (is_domain && swe_features_crs(features)) {
        shape->crs = swi_duplicate_text(swe_features_crs(features));
        if (!shape->crs) return SWE_NO_MEMORY;
    }
    return join(entry, features, 0, swe_features_count(features), shape);
}
