/* What a .prj file lets pass as metres on the ground. In these texts ' stands for ". */
#include "support/files.h"

#include <stdio.h>

static swe_status read_with(const char *prj) {
    char text[1024];
    ck_assert_int_lt(snprintf(text, sizeof text, "%s", prj), sizeof text);
    for (char *at = text; (at = strchr(at, '\'')) != NULL;) *at = '"';
    write_text("bed.prj", text);
    write_text("bed.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner -3767000\ncellsize 9\n1 2\n");
    swe_mesh *mesh = NULL;
    const swe_status status = swe_mesh_read("bed.asc", &mesh);
    swe_mesh_release(mesh);
    return status;
}

#define GLOBE "GEOGCS['WGS 84',DATUM['D',SPHEROID['S',6378137,298.26]],UNIT['degree',0.01745]]"
#define WKT1(name, method, rest) "PROJCS['" name "'," GLOBE ",PROJECTION['" method "']," rest "]"
#define METRE "UNIT['Meter',1.0]"
#define WKT2(method, unit)                                                                         \
    "PROJCRS['A',\n "                                                                              \
    "BASEGEOGCRS['B',DATUM['D',ELLIPSOID['E',20926202,293,LENGTHUNIT['foot',0.3]]]],"              \
    "\n CONVERSION['C',METHOD['" method "'],PARAMETER['False easting',9,LENGTHUNIT['foot',0.3]]]," \
    "\n CS[Cartesian,2],AXIS['(E)',east,LENGTHUNIT[" unit "]],AXIS['(N)',north,LENGTHUNIT[" unit   \
    "]],\n USAGE[AREA['Foothills (not for Mercator), by Scotland Yard']]]"

static const char *const in_metres[] = {
    WKT1("UTM 32N", "Transverse_Mercator", METRE),
    WKT1("Foothills Mercator", "Hotine_Oblique_Mercator_Azimuth_Center", METRE),
    WKT1("Schwarzeck", "Transverse_Mercator_South_Orientated", "UNIT['German legal',1.0000136]"),
    WKT1("Lambert-93", "Lambert_Conformal_Conic", METRE) ",VERTCS['NGF',VDATUM['V']," METRE "]",
    WKT1("Mercator 41", "Mercator_2SP", "PARAMETER['standard_parallel_1',-41]," METRE),
    WKT2("Transverse Mercator", "'metre',1"),
    WKT2("Laborde Oblique Mercator", "'metre',1"),
    "BOUNDCRS[SOURCECRS[" WKT2("Krovak", "'metre',1") "],TARGETCRS[" WKT1("", "Mercator", "") "]]",
    "Projection UTM\nZone 10\nZunits NO\nUnits METERS\nSpheroid GRS80\nParameters",
    "+proj=tmerc +lon_0=9 +units=m +no_defs",
    "EPSG:32632",
    "Proj Title=A project of another program",
};

START_TEST(metres_on_the_ground_are_read) { OK(read_with(in_metres[_i])); }
END_TEST

static const char *const not_in_metres[][2] = {
    {WKT1("Web", "Mercator_Auxiliary_Sphere", "PARAMETER['Standard_Parallel_1',0.0]," METRE),
     "bed.asc: the grid has the projection 'mercator auxiliary sphere', as its .prj file says"},
    {WKT1("World", "Mercator_1SP", "PARAMETER['scale_factor',1]," METRE), "gdalwarp -t_srs"},
    {WKT1("Far off", "Mercator_2SP", "PARAMETER['standard_parallel_1',60]," METRE), "mercator"},
    {WKT1("MODIS", "Sinusoidal", METRE), "'sinusoidal'"},
    {WKT1("World", "Plate_Carree", METRE), "not those on the ground"},
    {WKT2("Popular Visualisation Pseudo Mercator", "'metre',1"), "pseudo mercator"},
    {"LOCAL_CS['WGS 84 / Pseudo-Mercator'," METRE "]", "pseudo-mercator"},
    {"Projection MERCATOR\nUnits METERS", "mercator"},
    {"+proj=merc +a=6378137 +units=m", "'merc'"},
    {"EPSG:3857", "mercator"},
    {WKT1("India", "Lambert_Conformal_Conic", "UNIT['Yard_Indian',0.91439]"), "is in yard indian"},
    {WKT1("Ohio", "Transverse_Mercator", "UNIT['Foot_US',0.3048006]"), "leaves the heights as"},
    {WKT2("Cassini-Soldner", "'link',0.201168"), "is in link"},
    {"LOCAL_CS['Site',UNIT['kilometre',1000]]", "is in kilometre"},
    {"LOCAL_CS['feet']", "is in feet"},
    {"+proj=utm +zone=17 +units=us-ft", "is in feet"},
    {"Projection STATEPLANE\nUnits FEET", "is in feet"},
    {"COMPD_CS['A'," WKT1("UTM", "Transverse_Mercator", METRE) ",VERT_CS['V',UNIT['foot',0.3048]]]",
     "the heights of the grid are in 'foot'"},
    {"Projection UTM\nZunits FEET\nUnits METERS", "the heights of the grid are in 'feet'"},
    {"GEOGCRS['WGS 84',CS[ellipsoidal,3],AXIS['h',up,LENGTHUNIT['metre',1]]]", "is in degrees"},
    {"Projection GEOGRAPHIC\nUnits DD", "is in degrees"},
    {"+proj=longlat +datum=WGS84", "is in degrees"},
};

START_TEST(any_other_length_is_refused) {
    REFUSED(read_with(not_in_metres[_i][0]), SWE_BAD_FILE, not_in_metres[_i][1]);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, metres_on_the_ground_are_read, 0, LENGTH(in_metres));
    tcase_add_loop_test(tests, any_other_length_is_refused, 0, LENGTH(not_in_metres));
}
