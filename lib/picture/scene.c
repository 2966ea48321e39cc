#include "picture/scene.h"

typedef struct {
    map_theme theme;
    cell_visitor visit;
    void *context;
} layer_visit;

enum { SPEED_FIELD = SHOWN_LAYER, HAZARD_FIELD, FIELDS };

static void visit_cell(void *context, const double *values) {
    const layer_visit *v = context;
    const double depth = values[PEAK_LAYER];
    const double shown = v->theme == DEPTH_MAP ? depth
                         : v->theme == SPEED_MAP
                             ? values[SPEED_FIELD]
                             : swi_hazard_class(depth, values[SPEED_FIELD], values[HAZARD_FIELD]);
    v->visit(v->context, (double[LAYERS]){values[START_LAYER], depth, values[BED_LAYER], shown});
}

swe_status swi_visit_layers(const swe_stepper *stepper, map_theme theme, cell_visitor visit,
                            void *context) {
    static const char *const names[FIELDS] = {"start_depth", "peak_depth", "bed", "peak_speed",
                                              "peak_hazard"};
    const cell_fields fields = {stepper, time_of(stepper), names,
                                theme == DEPTH_MAP ? SPEED_FIELD : FIELDS};
    return swi_view_visit_map(&fields, visit_cell, &(layer_visit){theme, visit, context});
}
