#include "slots.h"

START_TEST(a_system_is_described) {
    const struct {
        const char *crs, *esri_start;
        double unit, height_unit;
    } cases[] = {
        {"EPSG:32760", "PROJCS[\"WGS_1984_UTM_Zone_60S\"", 1, 0},
        {" epsg:2965", "PROJCS[", 1200.0 / 3937, 0},
        {"EPSG:2222+8228", "PROJCS[", 0.3048, 0.3048},
        {"EPSG:7415", "PROJCS[\"RD_New\"", 1, 1},
        {"+proj=utm +zone=33 +ellps=intl +towgs84=-87,-98,-121 +vunits=ft", "PROJCS[", 1, 0.3048},
        {"Projection UTM\r\nZone 33\r\nDatum WGS84\r\nUnits METERS\r\n", "PROJCS[", 1, 0},
        {"LOCAL_CS[\"site\",UNIT[\"foot\",0.3048]]", "LOCAL_CS[", 0.3048, 0},
        {"EPSG:4979", "GEOGCS[", 1, 1},
        {"EPSG:4326", "GEOGCS[", 1, 0},
    };
    for (size_t k = 0; k < LENGTH(cases); k++) {
        swe_crs_request system = {.crs = cases[k].crs};
        OK(CALL(describe_crs, &system));
        ck_assert_msg(STARTS_WITH(system.esri_text, cases[k].esri_start), "%s", system.esri_text);
        ck_assert_int_eq(!!system.is_geographic, *cases[k].esri_start == 'G');
        ck_assert_double_eq_tol(system.unit, cases[k].unit, 1e-12);
        ck_assert_double_eq_tol(system.height_unit, cases[k].height_unit, 1e-12);
        system.crs = system.text;
        OK(CALL(describe_crs, &system));
        ck_assert_double_eq(system.height_unit, 0);
    }
}

START_TEST(what_is_no_map_is_refused) {
    const char *texts[] = {"", "EPSG:1", "PROJCS[\"cut", "EPSG:5703", "EPSG:4978", NULL};
    for (size_t k = 0; k < LENGTH(texts); k++) {
        swe_crs_request system = {.crs = texts[k]};
        REFUSED(CALL(describe_crs, &system), SWE_INVALID, "coordinate system");
    }
    swe_crs_request points = {.crs = "EPSG:32633", .source = "LOCAL_CS[\"site\"]"};
    REFUSED(CALL(transform, &points), SWE_INVALID, "from 'site' to 'WGS 84 / UTM zone 33N'");
}

/* Each projection's origin lands on its false easting and northing. Both EPSG:4167 and EPSG:2193
 * list the north first. */
START_TEST(the_easting_comes_first) {
    double x[] = {173, NAN, 173}, y[] = {0, NAN, 95};
    swe_crs_request points = {
        .crs = "EPSG:2193", .source = "EPSG:4167", .count = 3, .x = x, .y = y};
    OK(CALL(transform, &points));
    ck_assert_double_eq_tol(x[0], 1600000, 1e-6);
    ck_assert_double_eq_tol(y[0], 10000000, 1e-6);
    ck_assert(isnan(x[1]) && isnan(y[1]) && isnan(x[2]) && isnan(y[2]));

    points.source = points.crs, points.crs = "EPSG:4167+7839";
    OK(CALL(transform, &points));
    ck_assert_double_eq_tol(x[0], 173, 1e-10);
    ck_assert_double_eq_tol(y[0], 0, 1e-10);
}

START_TEST(like_systems_leave_the_bits) {
    const char *codes[] = {"EPSG:32760", "EPSG:2193", "EPSG:2965", "EPSG:4326"};
    for (size_t k = 0; k < LENGTH(codes); k++) {
        double x = 170.123456789, y = 41.987654321;
        swe_crs_request points = {.crs = codes[k], .count = 1, .x = &x, .y = &y};
        OK(CALL(describe_crs, &points));
        points.source = points.esri_text;
        OK(CALL(transform, &points));
        ck_assert_msg(x == 170.123456789 && y == 41.987654321, "%s", codes[k]);
    }
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_system_is_described);
    tcase_add_test(tests, what_is_no_map_is_refused);
    tcase_add_test(tests, the_easting_comes_first);
    tcase_add_test(tests, like_systems_leave_the_bits);
}
