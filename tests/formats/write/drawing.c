#include "picture/measure.h"
#include "picture/palette.h"
#include "picture/text.h"
#include "support/suite.h"

enum { SIDE = 100 };

static const colour black = {0, 0, 0};
static canvas page;

static void make_page(void) { OK(swi_canvas_create(SIDE, SIDE, &page)); }
static void destroy_page(void) { swi_canvas_destroy(&page); }

/* In pixels' worth of black. */
static double ink_in(box area) {
    double ink = 0;
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            ink += 1 - page.pixels[CHANNELS * (size_t)(y * SIDE + x)] / 255.0;
    return ink;
}

static double all_ink(void) { return ink_in((box){0, 0, SIDE, SIDE}); }

START_TEST(a_slanting_line_covers_its_true_area) {
    swi_canvas_trace(&page, (point){10.3, 20.1}, (point){70.3, 65.1}, 3);
    swi_canvas_paint(&page, black, 1);
    ck_assert_double_eq_tol(all_ink(), 75 * 3 + acos(-1) * 1.5 * 1.5, 1);
}
END_TEST

START_TEST(what_falls_off_the_canvas_is_dropped) {
    swi_canvas_trace(&page, (point){-1e6, 50}, (point){1e6, 50}, 2);
    swi_canvas_paint(&page, black, 1);
    swi_canvas_fill(&page, (box){-5, -5, 3, 3}, black);
    ck_assert_double_eq_tol(all_ink(), 2 * SIDE + 9, 1e-9);
}
END_TEST

START_TEST(every_printable_character_has_a_shape_of_its_own) {
    static uint8_t shapes[127][SIDE * SIDE * CHANNELS];
    for (int code = ' '; code <= '~'; code++) {
        swi_canvas_fill(&page, (box){0, 0, SIDE, SIDE}, PAPER);
        swi_draw_text(&page, (point){20, 60}, (char[]){(char)code, '\0'},
                      (text_style){.height = 30, .ink = black});
        memcpy(shapes[code], page.pixels, sizeof shapes[code]);
        for (int other = ' '; other < code; other++)
            if (memcmp(shapes[other], shapes[code], sizeof shapes[code]) == 0)
                ck_abort_msg("'%c' looks like '%c'", code, other);
    }
}
END_TEST

START_TEST(text_stands_on_its_baseline_within_its_width) {
    text_style style = {.height = 20, .ink = black, .align = ALIGN_RIGHT};
    swi_draw_text(&page, (point){90, 60}, "HEM", style);
    int left = 90 - (int)ceil(swi_text_width("HEM", style));
    ck_assert_double_eq_tol(ink_in((box){left, 40, 91, 60}), all_ink(), 0.5);
    ck_assert_double_gt(ink_in((box){left, 40, left + 3, 60}), 20);
    ck_assert_double_gt(ink_in((box){87, 40, 90, 60}), 20);
}
END_TEST

START_TEST(an_accent_stands_above_its_letter) {
    text_style style = {.height = 28, .ink = black};
    swi_draw_text(&page, (point){10, 60}, "e", style);
    ck_assert_double_eq(ink_in((box){0, 0, SIDE, 37}), 0);
    swi_draw_text(&page, (point){10, 60}, "è", style);
    ck_assert_double_gt(ink_in((box){0, 0, SIDE, 37}), 10);
    ck_assert_double_eq(swi_text_width("è", style), swi_text_width("e", style));
}
END_TEST

START_TEST(long_text_is_cut_between_characters) {
    text_style style = {.height = 12};
    char text[8];
    swi_shorten_text("Weir", style, 100, text, sizeof text);
    ck_assert_str_eq(text, "Weir");
    swi_shorten_text("Oriège valley", style, 1000, text, sizeof text);
    ck_assert_str_eq(text, "Ori...");
    swi_shorten_text("WWWWWW", style, 45, text, sizeof text);
    ck_assert_str_eq(text, "WW...");
}
END_TEST

START_TEST(quantities_are_said_in_everyday_units) {
    ck_assert_str_eq(swi_describe_length(0.014).text, "14 mm");
    ck_assert_str_eq(swi_describe_length(74.43).text, "74.4 m");
    ck_assert_str_eq(swi_describe_length(5000).text, "5 km");
    ck_assert_str_eq(swi_describe_time(22.5).text, "22.5 s");
    ck_assert_str_eq(swi_describe_time(2500).text, "41 min 40 s");
    ck_assert_str_eq(swi_describe_time(7199.9).text, "2 h");
    ck_assert_str_eq(swi_describe_time(4.5 * 86400).text, "4 d 12 h");
}
END_TEST

static const struct {
    double depths[3], first_tick, last_tick;
    int tick_count;
} floods[] = {{{0, 0.3, 55}, 0.2, 100, 9},       /* a dam break */
              {{0, 0.003, 0.14}, 0.002, 0.2, 7}, /* a wave tank */
              {{0.5, 0.7, 1}, 0.5, 1, 6},        /* deep everywhere */
              {{2, 2, 2}, 0, 2, 5},              /* a level pool */
              {{0, 0.2, 5200}, 0.1, 10000, 6}};  /* an ocean and its shore */

START_TEST(the_depth_scale_fits_the_flood_with_round_numbers) {
    palette scales =
        swi_fit_palette(DEPTH_MAP, (double[3]){0}, floods[_i].depths, floods[_i].depths, 3);
    ck_assert_int_eq(scales.tick_count, floods[_i].tick_count);
    ck_assert_double_eq_tol(scales.ticks[0], floods[_i].first_tick, 1e-12);
    ck_assert_double_eq_tol(scales.ticks[scales.tick_count - 1], floods[_i].last_tick, 1e-9);
    ck_assert_double_le(scales.shallowest, 0.1);
    for (int k = 0; k < scales.tick_count; k++)
        ck_assert_double_eq_tol(swi_water_share(&scales, scales.ticks[k]),
                                k / (scales.tick_count - 1.0), 1e-12);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, make_page, destroy_page);
    tcase_add_test(tests, a_slanting_line_covers_its_true_area);
    tcase_add_test(tests, what_falls_off_the_canvas_is_dropped);
    tcase_add_test(tests, every_printable_character_has_a_shape_of_its_own);
    tcase_add_test(tests, text_stands_on_its_baseline_within_its_width);
    tcase_add_test(tests, an_accent_stands_above_its_letter);
    tcase_add_test(tests, long_text_is_cut_between_characters);
    tcase_add_test(tests, quantities_are_said_in_everyday_units);
    tcase_add_loop_test(tests, the_depth_scale_fits_the_flood_with_round_numbers, 0,
                        LENGTH(floods));
}
