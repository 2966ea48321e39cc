#include "slots.h"

static void expect_layer(const char *path, const char *layer, const char *where, const char *text) {
    OK(read_layer(path, layer, where));
    ck_assert_str_eq(found_text, text);
}

static size_t count_of(char letter) {
    size_t count = 0;
    for (const char *at = found_text; *at; at++) count += *at == letter;
    return count;
}

START_TEST(every_geometry_becomes_a_shape) {
    const char *const cases[][2] = {
        {"POINT (1 2)", "1 (1 2)"},
        {"MULTIPOINT (1 2, 3 4)", "1 (1 2 | 3 4)"},
        {"MULTILINESTRING Z ((0 0 5, 1 1 6), (2 2 7, 3 3 8))", "2 (0 0 5, 1 1 6 | 2 2 7, 3 3 8)"},
        {"LINESTRING M (0 0 5, 1 1 6)", "2 (0 0, 1 1)"},
        {"POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))",
         "3 (0 0, 9 0, 0 9, 0 0 | 1 1, 2 1, 1 2, 1 1)"},
        {"GEOMETRYCOLLECTION (LINESTRING (5 5, 6 6), POLYGON ((0 0, 1 0, 0 1, 0 0)))",
         "3 (0 0, 1 0, 0 1, 0 0)"},
        {"TIN (((0 0, 1 0, 0 1, 0 0)))", "3 (0 0, 1 0, 0 1, 0 0)"},
        {"MULTICURVE ((0 0, 1 1))", "2 (0 0, 1 1)"},
        {"POLYGON EMPTY", "0 ()"},
        {"", "0 ()"},
    };
    for (size_t k = 0; k < LENGTH(cases); k++) {
        OK(read_layer(write_text("a.csv", CPLSPrintf("id,WKT\n1,\"%s\"\n", cases[k][0])), NULL,
                      NULL));
        *strstr(found_text, " id=") = '\0';
        ck_assert_str_eq(found_text, cases[k][1]);
    }
}

START_TEST(a_curve_comes_as_straight_pieces) {
    swe_feature_request file = {
        .path =
            write_text("a.csv", "id,WKT\n1,\"CURVEPOLYGON (CIRCULARSTRING (5 0, -5 0, 5 0))\"")};
    OK(CALL(open_features, &file));
    OK(CALL(read_feature, &file));
    double area = 0;
    for (const double *p = file.shape; p + 2 < file.shape + file.shape_count; p += 2)
        area += (p[0] * p[3] - p[2] * p[1]) / 2;
    ck_assert_int_eq(file.geometry, SWE_POLYGONS);
    ck_assert_double_eq_tol(fabs(area), 25 * acos(-1), 0.01);
    OK(CALL(close_features, &file));
}

START_TEST(attributes_keep_their_values) {
    write_text(
        "a.geojson",
        "{\"type\": \"Feature\", \"geometry\": {\"type\": \"Point\", \"coordinates\": [7, 50]},"
        "\"properties\": {\"a\": 3.0, \"b\": 0.1, \"c\": 0.30000000000000004, \"d\": null, "
        "\"e\": 9007199254740993, \"f\": \"007\", \"g\": \"2024-01-31\", \"h\": 1e20}}");
    expect_layer("a.geojson", NULL, NULL,
                 "1 (7 50) a=3 b=0.1 c=0.30000000000000004 d=- e=9007199254740993 f=007 "
                 "g=2024-01-31 h=100000000000000000000\n");
}

START_TEST(conditions_pick_features_in_any_format) {
    const char *paths[] = {write_lines("a.geojson", 3), convert("a.geojson", "voie é.shp", ""),
                           convert("a.geojson", "voie é.gpkg", ""),
                           convert("a.geojson", "a.shp.zip", "-f \"ESRI Shapefile\"")};
    for (size_t k = 0; k < LENGTH(paths); k++) {
        expect_layer(paths[k], NULL, "\"Name\" = 'n2'", "2 (2 0, 2 10) Name=n2 Width=2.5\n");
        expect_layer(paths[k], NULL, "width < 2", "2 (1 0, 1 10) Name=n1 Width=1.5\n");
        expect_layer(paths[k], NULL, "Name = '\"x\"'", "");
        ck_assert_ptr_nonnull(strstr(found.crs, "UTM zone 33N"));
        REFUSED(read_layer(paths[k], NULL, "Nmae = 'n2'"), SWE_INVALID, "'Name', 'Width'");
        REFUSED(read_layer(paths[k], NULL, "\"Nmae\" <> 'n2'"), SWE_INVALID, "Nmae");
        REFUSED(read_layer(paths[k], NULL, "Name = = 'n2"), SWE_INVALID, "where");
    }
}

START_TEST(one_of_several_layers_must_be_chosen) {
    convert(write_lines("a.geojson", 1), "a.gpkg", "-nln roads");
    convert("a.geojson", "a.gpkg", "-update -nln styles -nlt NONE");
    OK(read_layer("a.gpkg", NULL, NULL));
    convert(write_lines("a.geojson", 2), "a.gpkg", "-update -nln rivers");
    REFUSED(read_layer("a.gpkg", NULL, NULL), SWE_INVALID, "'roads', 'rivers'");
    REFUSED(read_layer("a.gpkg", "lakes", NULL), SWE_UNKNOWN_NAME, "'roads', 'rivers'");
    OK(read_layer("a.gpkg", "Rivers", NULL));
    ck_assert_uint_eq(count_of('\n'), 2);
}

START_TEST(a_layer_may_have_no_system) {
    write_text("a.csv", "id,WKT\n1,POINT (500000 4000000)\n");
    OK(read_layer(convert("a.csv", "a.gpkg", ""), NULL, NULL));
    ck_assert_str_eq(found.crs, "");
}

START_TEST(a_shapefile_needs_its_parts) {
    convert(write_lines("a.geojson", 2), "a.shp", "");
    const char *parts[] = {"a.dbf", "a.shx"};
    for (size_t k = 0; k < LENGTH(parts); k++) {
        ck_assert_int_eq(rename(parts[k], "aside"), 0);
        REFUSED(read_layer("a.shp", NULL, NULL), SWE_BAD_FILE, parts[k]);
        ck_assert_int_eq(rename("aside", parts[k]), 0);
    }
    write_text("a.prj", "PROJCS[\"WGS_19");
    REFUSED(read_layer("a.shp", NULL, NULL), SWE_BAD_FILE, "a.prj");
    ck_assert_int_eq(remove("a.prj"), 0);
    OK(read_layer("a.shp", NULL, NULL));
    ck_assert_str_eq(found.crs, "");
}

START_TEST(a_table_is_read_in_its_encoding) {
    const struct {
        const char *name, *encoding;
        bool is_stated;
    } cases[] = {{"Cœur d’eau", "UTF-8", true},   {"Cœur d’eau", "UTF-8", false},
                 {"Cœur d’eau", "CP1252", false}, {"Rivière", "LDID/87", true},
                 {"Река", "CP1251", true},        {"Řeka", "LDID/200", true}};
    for (size_t k = 0; k < LENGTH(cases); k++) {
        write_text("a.csv", CPLSPrintf("Name,WKT\n%s,POINT (1 2)\nb,POINT (3 4)\n", cases[k].name));
        convert("a.csv", "a.shp", CPLSPrintf("-select Name -lco ENCODING=%s", cases[k].encoding));
        if (!cases[k].is_stated) ck_assert_int_eq(remove("a.cpg"), 0);
        char where[64];
        (void)snprintf(where, sizeof where, "Name = '%s'", cases[k].name);
        OK(read_layer("a.shp", NULL, where));
        ck_assert_str_eq(found_text, CPLSPrintf("1 (1 2) Name=%s\n", cases[k].name));
    }
}

START_TEST(real_layers_read_as_described) {
    OK(read_layer(real_data("gis/muncie_zones.shp"), NULL, NULL));
    ck_assert(count_of('\n') == 6 && *found_text == '3' && strstr(found.crs, "US survey foot"));
    OK(read_layer(real_data("gis/weir_line.geojson"), NULL, NULL));
    ck_assert(strncmp(found_text, "2 (12.", 6) == 0 && strstr(found.crs, "GEOGCRS"));
    OK(read_layer(real_data("gis/merewether_inflow.geojson"), NULL, NULL));
    ck_assert(strncmp(found_text, "2 (382", 6) == 0 && strstr(found.crs, "32756"));
    REFUSED(read_layer(real_data("gis/river_sections.gpkg"), NULL, NULL), SWE_INVALID, "'XS'");
    OK(read_layer(real_data("gis/river_sections.gpkg"), "River", NULL));
    ck_assert(*found_text == '2' && strstr(found.crs, "foot"));
}

void add_tests(TCase *tests) {
    use_gdal(tests);
    tcase_add_test(tests, every_geometry_becomes_a_shape);
    tcase_add_test(tests, a_curve_comes_as_straight_pieces);
    tcase_add_test(tests, attributes_keep_their_values);
    tcase_add_test(tests, conditions_pick_features_in_any_format);
    tcase_add_test(tests, one_of_several_layers_must_be_chosen);
    tcase_add_test(tests, a_layer_may_have_no_system);
    tcase_add_test(tests, a_shapefile_needs_its_parts);
    tcase_add_test(tests, a_table_is_read_in_its_encoding);
    if (have_real_data()) tcase_add_test(tests, real_layers_read_as_described);
    else skip_test("real_layers_read_as_described", "SWE_DATA is not set");
}
