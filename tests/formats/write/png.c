#include "decode.h"
#include "formats/write/deflate.h"
#include "picture/canvas.h"

static uint8_t random_byte(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint8_t)(*seed >> 56);
}

static size_t round_trip_with(effort search, const uint8_t *bytes, size_t count) {
    uint8_t *packed = NULL;
    size_t packed_count = 0;
    OK(swi_deflate(bytes, count, search, &packed, &packed_count));
    uint8_t *unpacked = inflate(packed, packed_count, count);
    ck_assert_int_eq(memcmp(unpacked, bytes, count), 0);
    free(packed);
    free(unpacked);
    return packed_count;
}

/* Returns the packed size after a thorough search. */
static size_t round_trip(const uint8_t *bytes, size_t count) {
    (void)round_trip_with(QUICK, bytes, count);
    return round_trip_with(THOROUGH, bytes, count);
}

START_TEST(a_quick_search_finds_the_dry_land_after_a_wide_flood) {
    enum { WET = 200000 };
    static uint8_t bytes[5 * WET];
    uint64_t seed = 1;
    for (size_t k = 0; k < WET; k++) bytes[k] = random_byte(&seed);
    ck_assert_uint_lt(round_trip_with(QUICK, bytes, sizeof bytes), WET + WET / 20);
}
END_TEST

START_TEST(runs_of_every_length_come_back) {
    static const uint8_t zeros[600];
    for (size_t count = 0; count <= sizeof zeros; count++) INSIST(round_trip(zeros, count) < 40);
}
END_TEST

START_TEST(noise_hardly_grows) {
    static uint8_t noise[200000];
    uint64_t seed = 1;
    for (size_t k = 0; k < sizeof noise; k++) noise[k] = random_byte(&seed);
    ck_assert_uint_lt(round_trip(noise, sizeof noise), sizeof noise + sizeof noise / 200);
}
END_TEST

static const size_t periods[] = {2, 7, 300, 5000, 32767, 32768, 32769};

START_TEST(repeats_are_found_throughout_the_window) {
    static uint8_t bytes[200000];
    size_t period = periods[_i];
    uint64_t seed = 1;
    for (size_t k = 0; k < sizeof bytes; k++)
        bytes[k] = k < period ? random_byte(&seed) : bytes[k - period];
    size_t size = round_trip(bytes, sizeof bytes);
    if (period <= 32768) ck_assert_uint_lt(size, period + 2000);
}
END_TEST

START_TEST(a_lopsided_code_is_kept_short_enough) {
    prefix_code code = {.uses = {1, 1}};
    for (size_t k = 2; k < 30; k++) code.uses[k] = code.uses[k - 1] + code.uses[k - 2];
    swi_build_prefix_code(&code, 30, LONGEST_CODE);
    double space = 0;
    for (size_t k = 0; k < 30; k++) {
        ck_assert_int_le(code.lengths[k], LONGEST_CODE);
        space += ldexp(1, -code.lengths[k]);
    }
    ck_assert_double_eq(space, 1);
    ck_assert_int_le(code.lengths[29], 2);
}
END_TEST

START_TEST(a_picture_comes_back_whole_from_a_much_smaller_file) {
    enum { WIDTH = 301, HEIGHT = 200 };
    canvas page;
    OK(swi_canvas_create(WIDTH, HEIGHT, &page));
    uint64_t seed = 1;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            colour smooth = {x * 0.8, 128 + 100 * sin(x * y / 4000.0), y};
            if (y % 50 < 4) smooth.red = random_byte(&seed);
            swi_canvas_set(&page, x, y, smooth);
        }
    OK(swi_write_png("a.png", &page));

    image picture = read_png("a.png");
    ck_assert_int_eq(picture.width, WIDTH);
    ck_assert_int_eq(picture.height, HEIGHT);
    for (int y = 0; y < HEIGHT; y++)
        ck_assert_mem_eq(pixel_at(&picture, 0, y), page.pixels + 3 * WIDTH * (size_t)y, 3 * WIDTH);
    ck_assert_uint_lt(picture.file_size, 3 * WIDTH * HEIGHT / 6);
    free(picture.lines);
    swi_canvas_destroy(&page);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch(tests);
    tcase_add_test(tests, runs_of_every_length_come_back);
    tcase_add_test(tests, a_quick_search_finds_the_dry_land_after_a_wide_flood);
    tcase_add_test(tests, noise_hardly_grows);
    tcase_add_loop_test(tests, repeats_are_found_throughout_the_window, 0, LENGTH(periods));
    tcase_add_test(tests, a_lopsided_code_is_kept_short_enough);
    tcase_add_test(tests, a_picture_comes_back_whole_from_a_much_smaller_file);
}
