/* A run's picture. In 2D it is a flood map: a title, the scene with its marks, and a legend. */
#include "core/fpmode.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/names.h"
#include "formats/number.h"
#include "picture/marks.h"
#include "picture/text.h"

#include <math.h>
#include <stdio.h>

/* In the order of map_theme. */
static const struct {
    const char *name, *title, *subject;
} themes[] = {{"peak_depth", "Flood map", "Peak depth"},
              {"peak_speed", "Flood speed", "Peak speed"},
              {"peak_hazard", "Flood hazard", "Peak hazard by Australia's Guideline 7-3,"}};

enum { LEGEND_GAP = 22 };
enum { THINNEST_SCENE = 64 };

typedef struct {
    box header, scene, legend;
    double stretch; /* the scale northwards over that eastwards */
} layout;

typedef struct {
    const scene *view;
    const char *title;
    double time;
    const map_marks *marks;
} flood_map;

/* The scene is as large as fits and true to scale, unless that would make it a hairline. */
static layout lay_out(const flood_map *map) {
    const scene *view = map->view;
    double scale = lesser(WIDEST_SCENE / view->width, TALLEST_SCENE / view->height);
    double true_width = scale * view->width, true_height = scale * view->height;
    double width = greater(true_width, THINNEST_SCENE);
    double height = greater(true_height, THINNEST_SCENE);
    int columns = (int)round(width), rows = (int)round(height);
    int right = MARGIN + (columns > LEGEND_LEAST_WIDTH ? columns : LEGEND_LEAST_WIDTH);
    int left = (MARGIN + right - columns) / 2, top = MARGIN + HEADER_HEIGHT;
    int legend_top = top + rows + LEGEND_GAP;
    int legend_height = swi_legend_height(&view->scales) + key_rows(map->marks) * LEGEND_ROW_HEIGHT;
    return (layout){.header = {MARGIN, MARGIN, right, top},
                    .scene = {left, top, left + columns, top + rows},
                    .legend = {MARGIN, legend_top, right, legend_top + legend_height},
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
    (void)snprintf(details, sizeof details, "%s up to t = %s  ·  %s%s",
                   themes[map->view->scales.theme].subject, swi_describe_time(map->time).text,
                   map->view->cells.text, describe_stretch(places->stretch).text);
    swi_draw_header(page, places->header, map->title, details);
}

static swe_status write_map(const char *path, const flood_map *map) {
    const scene *view = map->view;
    if (!isfinite(view->width * view->height))
        return FAIL(SWE_INVALID, "cannot draw %s: the mesh's area is not finite", path);
    layout places = lay_out(map);
    SCOPED_CANVAS(page);
    TRY(swi_canvas_create(places.legend.right + MARGIN, places.legend.bottom + MARGIN - 6, &page));

    draw_header(&page, &places, map);
    swi_paint_relief(&page, places.scene, view);
    bool has_first_shore = swi_trace_first_shore(&page, places.scene, view, SHORE_WIDTH);
    swi_canvas_paint(&page, SHORE_COLOUR, 1);
    swi_canvas_frame(&page, places.scene, FRAME_COLOUR);
    swi_draw_marks(&page, places.scene, view, map->marks,
                   (point){places.legend.left, places.legend.bottom});
    swi_draw_legend(&page, places.legend, &view->scales, has_first_shore,
                    view->width / (places.scene.right - places.scene.left));

    return swi_write_png(path, &page);
}

swe_status swe_stepper_write_map(const swe_stepper *stepper, const char *field, const char *path,
                                 const char *title) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    size_t theme = 0;
    TRY(FIND_ROW("field of a map", field, themes, &theme));
    if (mesh_is(mesh_of(stepper), "channel"))
        return FAIL(
            SWE_UNSUPPORTED,
            "%s: a map needs a raster or polygons; draw a channel with swe_stepper_write_picture",
            path);
    TRY(swe_stepper_sample_range(stepper, time_of(stepper), themes[theme].name, 0, NULL, 0));
    SCOPED_BY(swi_free_marks) map_marks marks = {0};
    SCOPED scene *view = NULL;
    TRY(swi_gather_marks(stepper, &marks));
    TRY((mesh_is(mesh_of(stepper), "raster") ? swi_raster_scene : swi_polygon_scene)(
        stepper, (map_theme)theme, &view));
    const flood_map map = {view, title && *title ? title : themes[theme].title, time_of(stepper),
                           &marks};
    return swi_team_reduce(team_of(stepper), view ? write_map(path, &map) : SWE_OK);
}

swe_status swe_stepper_write_picture(const swe_stepper *stepper, const char *path,
                                     const char *title) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    if (mesh_is(mesh_of(stepper), "channel"))
        return swi_write_long_profile(stepper, path, title && *title ? title : "Long profile");
    return swe_stepper_write_map(stepper, "peak_depth", path, title);
}
