#include "picture/map.h"

#include "core/error.h"
#include "core/maths.h"
#include "formats/write/number.h"
#include "picture/header.h"
#include "picture/legend.h"
#include "picture/png.h"

#include <stdio.h>

enum { LEGEND_GAP = 22 };
enum { THINNEST_SCENE = 64 };

typedef struct {
    box header, scene, legend;
    double stretch; /* the scale northwards over that eastwards */
} layout;

/* The scene is as large as fits and true to scale, unless that would make it a hairline. */
static layout lay_out(const scene *view) {
    double scale = lesser(WIDEST_SCENE / view->width, TALLEST_SCENE / view->height);
    double true_width = scale * view->width, true_height = scale * view->height;
    double width = greater(true_width, THINNEST_SCENE);
    double height = greater(true_height, THINNEST_SCENE);
    int columns = (int)round(width), rows = (int)round(height);
    int right = MARGIN + (columns > LEGEND_LEAST_WIDTH ? columns : LEGEND_LEAST_WIDTH);
    int left = (MARGIN + right - columns) / 2, top = MARGIN + HEADER_HEIGHT;
    int legend_top = top + rows + LEGEND_GAP;
    return (layout){.header = {MARGIN, MARGIN, right, top},
                    .scene = {left, top, left + columns, top + rows},
                    .legend = {MARGIN, legend_top, right, legend_top + LEGEND_HEIGHT},
                    .stretch = (height / true_height) / (width / true_width)};
}

static caption describe_stretch(double stretch) {
    caption words = {""};
    if (fabs(stretch - 1) > 0.01)
        (void)snprintf(words.text, sizeof words.text, "  ·  stretched %s times from %s",
                       swi_format_rounded(greater(stretch, 1 / stretch), 3).text,
                       stretch > 1 ? "south to north" : "west to east");
    return words;
}

static void draw_header(canvas *page, const layout *places, const flood_map *map) {
    char details[3 * sizeof(caption) + 64];
    (void)snprintf(details, sizeof details, "Peak depth up to t = %s  ·  %s%s",
                   swi_describe_time(map->time).text, map->view->cells.text,
                   describe_stretch(places->stretch).text);
    swi_draw_header(page, places->header, map->title, details);
}

swe_status swi_write_map(const char *path, const flood_map *map) {
    const scene *view = map->view;
    if (!isfinite(view->width * view->height))
        return FAIL(SWE_INVALID, "cannot draw %s: the mesh's area is not finite", path);
    layout places = lay_out(view);
    canvas page;
    TRY(swi_canvas_create(places.legend.right + MARGIN, places.legend.bottom + MARGIN - 6, &page));

    draw_header(&page, &places, map);
    swi_paint_relief(&page, places.scene, view);
    bool has_first_shore = swi_trace_first_shore(&page, places.scene, view, SHORE_WIDTH);
    swi_canvas_paint(&page, SHORE_COLOUR, 1);
    swi_canvas_frame(&page, places.scene, FRAME_COLOUR);
    swi_draw_markers(&page, places.scene, view, map->markers, map->marker_count);
    swi_draw_legend(&page, places.legend, &view->scales, has_first_shore,
                    view->width / (places.scene.right - places.scene.left));

    swe_status status = swi_write_png(path, &page);
    swi_canvas_destroy(&page);
    return status;
}
