/* The keys under a map: water, ground, the first shore, no-data and the scale bar. */
#include "picture/palette.h"

#include "core/maths.h"
#include "formats/number.h"
#include "picture/measure.h"
#include "picture/text.h"

#include <stdio.h>

enum { BAR_TOP = 22, BAR_HEIGHT = 14, KEY_GAP = 30, NO_DATA_WIDTH = 56, SHORE_KEY_WIDTH = 104 };
enum { KEYS_HEIGHT = 58, CLASSES_IN_ROW = 3 };
enum { WATER_BAR_WIDTH = 400, GROUND_BAR_WIDTH = 116, LONGEST_SCALE_BAR = 200 };

static box bar_at(int left, int top, int width) {
    return (box){left, top + BAR_TOP, left + width, top + BAR_TOP + BAR_HEIGHT};
}

static void draw_heading(canvas *page, box bar, const char *text) {
    swi_draw_text(page, (point){bar.left - 1, bar.top - 10}, text,
                  (text_style){.height = 12, .ink = INK});
}

static void draw_label(canvas *page, box bar, double x, const char *text, alignment align) {
    swi_draw_text(page, (point){x, bar.bottom + 20}, text,
                  (text_style){.height = 11, .ink = PALE_INK, .align = align});
}

static void draw_ramp(canvas *page, box bar, const palette *scales,
                      colour (*ramp)(const palette *scales, double share)) {
    for (int x = bar.left; x < bar.right; x++)
        swi_canvas_fill(page, (box){x, bar.top, x + 1, bar.bottom},
                        ramp(scales, (x + 0.5 - bar.left) / (bar.right - bar.left)));
    swi_canvas_frame(page, bar, FRAME_COLOUR);
}

static void draw_swatch(canvas *page, box bar, colour paint) {
    swi_canvas_fill(page, bar, paint);
    swi_canvas_frame(page, bar, FRAME_COLOUR);
}

/* Under the other keys, it says what each class means. */
static void draw_hazard_key(canvas *page, box bar, const palette *scales) {
    draw_heading(page, bar, "Hazard class, by depth, speed and their product");
    draw_ramp(page, bar, scales, swi_water_colour);
    for (int k = 0; k < HAZARD_CLASSES; k++) {
        const hazard_class *own = &swi_hazard_classes[k];
        draw_label(page, bar, bar.left + (k + 0.5) * WATER_BAR_WIDTH / HAZARD_CLASSES, own->name,
                   ALIGN_CENTRE);
        const int left = bar.left + k % CLASSES_IN_ROW * (LEGEND_LEAST_WIDTH / CLASSES_IN_ROW - 18),
                  bottom = bar.top - BAR_TOP + KEYS_HEIGHT +
                           (k / CLASSES_IN_ROW + 1) * LEGEND_ROW_HEIGHT;
        draw_swatch(page, (box){left, bottom - 12, left + 12, bottom}, own->paint);
        swi_draw_text(page, (point){left + 19, bottom}, own->name,
                      (text_style){.height = 11, .ink = INK});
        swi_draw_text(page, (point){left + 44, bottom}, own->meaning,
                      (text_style){.height = 11, .ink = PALE_INK});
    }
}

static void draw_water_key(canvas *page, box bar, const palette *scales) {
    if (scales->tick_count == 0) {
        draw_heading(page, bar, "No water: every cell stayed dry");
        return;
    }
    if (scales->theme == HAZARD_MAP) {
        draw_hazard_key(page, bar, scales);
        return;
    }
    static const char *const headings[][2] = {
        [DEPTH_MAP] = {"Peak depth (m)", "Peak depth (mm)"},
        [SPEED_MAP] = {"Peak speed (m/s)", "Peak speed (mm/s)"}};
    int last = scales->tick_count - 1;
    bool millimetres = scales->ticks[last] <= 0.5;
    draw_heading(page, bar, headings[scales->theme][millimetres]);
    draw_ramp(page, bar, scales, swi_water_colour);
    double free_from = -INFINITY;
    for (int k = 0; k <= last; k++) {
        int x = bar.left - 1 + (bar.right - bar.left + 1) * k / last;
        swi_canvas_fill(page, (box){x, bar.bottom, x + 1, bar.bottom + 5}, FRAME_COLOUR);
        caption label;
        (void)snprintf(label.text, sizeof label.text, "%s%s",
                       k == 0 && scales->least_value < 0.999 * scales->ticks[0] ? "≤" : "",
                       swi_format_rounded(scales->ticks[k] * (millimetres ? 1000 : 1), 6).text);
        double half_width = swi_text_width(label.text, (text_style){.height = 11}) / 2;
        if (x - half_width < free_from) continue;
        draw_label(page, bar, x + 0.5, label.text, ALIGN_CENTRE);
        free_from = x + half_width + 6;
    }
}

/* To about a hundredth of the range, however high the ground lies. */
static number_text describe_bed(double bed, double range) {
    double step = range > 0 ? pow(10, floor(log10(range)) - 1) : 1e-3;
    return swi_format_rounded(round(bed / lesser(step, 1)) * lesser(step, 1) + 0.0, 7);
}

static void draw_ground_key(canvas *page, box bar, const palette *scales) {
    double range = scales->highest_bed - scales->lowest_bed;
    draw_heading(page, bar, "Ground (m)");
    draw_label(page, bar, bar.left - 1, describe_bed(scales->lowest_bed, range).text, ALIGN_LEFT);
    if (range == 0) {
        draw_swatch(page, bar,
                    swi_ground_colour(scales, swi_bed_share(scales, scales->lowest_bed)));
        return;
    }
    draw_ramp(page, bar, scales, swi_ground_colour);
    draw_label(page, bar, bar.right + 1, describe_bed(scales->highest_bed, range).text,
               ALIGN_RIGHT);
}

static void draw_shore_key(canvas *page, box bar, const palette *scales) {
    double middle = (bar.top + bar.bottom + 1) / 2.0;
    draw_heading(page, bar, "Shore at start");
    draw_swatch(page, bar, swi_water_colour(scales, scales->theme == HAZARD_MAP ? 0.25 : 0.6));
    swi_canvas_trace(page, (point){bar.left + 8, middle}, (point){bar.right - 8, middle},
                     SHORE_WIDTH);
    swi_canvas_paint(page, SHORE_COLOUR, 1);
}

/* It ends at the right of the room that it is given. */
static void draw_scale_bar(canvas *page, box room, double metres_per_pixel) {
    double longest = lesser(room.right - room.left, LONGEST_SCALE_BAR) * metres_per_pixel;
    int rank = swi_rank_above(longest) - 1;
    int parts = (rank + 1) % 3 == 0 ? 5 : 4; /* so that each is round too */
    double metres = swi_round_number(rank);
    int width = (int)lesser(round(metres / metres_per_pixel), LONGEST_SCALE_BAR);
    box bar = {room.right - width, room.bottom - 6, room.right, room.bottom};
    for (int k = 0; k < parts; k += 2)
        swi_canvas_fill(page,
                        (box){bar.left + width * k / parts, bar.top,
                              bar.left + width * (k + 1) / parts, bar.bottom},
                        INK);
    swi_canvas_frame(page, bar, INK);
    draw_label(page, bar, bar.left - 1, "0", ALIGN_CENTRE);
    draw_label(page, bar, bar.right + 1, swi_describe_length(metres).text, ALIGN_RIGHT);
}

int swi_legend_height(const palette *scales) {
    const bool has_classes = scales->theme == HAZARD_MAP && scales->tick_count > 0;
    return KEYS_HEIGHT + (has_classes ? HAZARD_CLASSES / CLASSES_IN_ROW * LEGEND_ROW_HEIGHT : 0);
}

void swi_draw_legend(canvas *page, box area, const palette *scales, bool has_first_shore,
                     double metres_per_pixel) {
    box bar = bar_at(area.left, area.top, WATER_BAR_WIDTH);
    draw_water_key(page, bar, scales);
    bar = bar_at(bar.right + KEY_GAP + 10, area.top, GROUND_BAR_WIDTH);
    draw_ground_key(page, bar, scales);
    if (has_first_shore) {
        bar = bar_at(bar.right + KEY_GAP, area.top, SHORE_KEY_WIDTH);
        draw_shore_key(page, bar, scales);
    }
    if (scales->has_no_data) {
        bar = bar_at(bar.right + KEY_GAP, area.top, NO_DATA_WIDTH);
        draw_heading(page, bar, "No data");
        draw_swatch(page, bar, NO_DATA_COLOUR);
    }
    int left = bar.right + KEY_GAP;
    draw_scale_bar(page, bar_at(left, area.top, area.right - left), metres_per_pixel);
}
