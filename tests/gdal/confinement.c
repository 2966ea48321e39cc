/* What GDAL may not do, and what the host keeps. Every address here is this test's own listener. */
#include "slots.h"

#include <arpa/inet.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static int listener, port;
static atomic_int calls;

static void *hang_up_on_all(void *unused) {
    for (int caller = 0; (caller = accept(listener, NULL, NULL)) >= 0; close(caller)) calls++;
    return unused;
}

/* The text with the listener's port for each PORT. It lasts until the next call. */
static const char *aimed(const char *text) {
    static char out[2048];
    out[0] = '\0';
    for (const char *next = NULL; (next = strstr(text, "PORT")); text = next + 4)
        CPLStrlcat(out, CPLSPrintf("%.*s%d", (int)(next - text), text, port), sizeof out);
    CPLStrlcat(out, text, sizeof out);
    return out;
}

static void start_listening(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t length = sizeof address;
    pthread_t thread;
    listener = socket(AF_INET, SOCK_STREAM, 0);
    ck_assert(bind(listener, (struct sockaddr *)&address, length) == 0 &&
              listen(listener, 9) == 0 &&
              getsockname(listener, (struct sockaddr *)&address, &length) == 0 &&
              pthread_create(&thread, NULL, hang_up_on_all, NULL) == 0);
    port = ntohs(address.sin_port);
    setenv("no_proxy", "*", 1);
}

#define URL "http://127.0.0.1:PORT/"
#define RASTER_VRT(source)                                                                         \
    "<VRTDataset rasterXSize='3' rasterYSize='2'><VRTRasterBand dataType='Byte' band='1'>"         \
    "<SimpleSource><SourceFilename>" source "</SourceFilename></SimpleSource></VRTRasterBand>"     \
    "</VRTDataset>"
#define VECTOR_VRT(source)                                                                         \
    "<OGRVRTDataSource><OGRVRTLayer name='lines'><SrcDataSource>" source "</SrcDataSource>"        \
    "</OGRVRTLayer></OGRVRTDataSource>"
#define WMS                                                                                        \
    "<GDAL_WMS><Service name='WMS'><ServerUrl>" URL "?</ServerUrl><Layers>a</Layers></Service>"    \
    "<DataWindow><SizeX>3</SizeX><SizeY>2</SizeY></DataWindow><BandsCount>1</BandsCount></"        \
    "GDAL_WMS>"

static const struct {
    bool is_raster;
    const char *text;
} roads[] = {
    {true, RASTER_VRT("/vsicurl/" URL "a.tif")},
    {true, RASTER_VRT("/vsicurl_streaming/" URL "a.tif")},
    {true, RASTER_VRT("/vsizip//vsicurl/" URL "a.zip/a.tif")},
    {true, RASTER_VRT(URL "a.tif")},
#ifndef __SANITIZE_ADDRESS__ /* which NetCDF's client ends by fopen(NULL), for want of a cookie    \
                                file */
    {true, RASTER_VRT("NETCDF:\"" URL "a.nc\":z")},
#endif
    {true, RASTER_VRT("wms.xml")},
    {true, WMS},
    {false, VECTOR_VRT(URL "a.geojson")},
    {false, VECTOR_VRT("PG:hostaddr=127.0.0.1 port=PORT dbname=a")},
    {false, "<OGRWFSDataSource><URL>" URL "</URL></OGRWFSDataSource>"},
    {false, "{\"type\": \"FeatureCollection\", \"crs\": {\"type\": \"link\", \"properties\": "
            "{\"href\": \"" URL "crs\"}}, \"features\": [{\"type\": \"Feature\", "
            "\"geometry\": {\"type\": \"Point\", \"coordinates\": [1, 2]}}]}"},
};

/* Plain GDAL, on the host's own thread, shows that the road is real and that the host keeps it. */
START_TEST(no_file_reaches_a_network) {
    start_listening();
    write_text("wms.xml", aimed(WMS));
    write_text("file", aimed(roads[_i].text));
#ifndef __SANITIZE_ADDRESS__ /* which needs the standard error */
    ck_assert_ptr_nonnull(freopen("printed", "w", stderr));
    ck_assert_int_eq(setvbuf(stderr, NULL, _IONBF, 0), 0);
#endif
    REFUSED(roads[_i].is_raster ? read_grid("file") : read_layer("file", NULL, NULL), SWE_BAD_FILE,
            "");
    ck_assert_int_eq(calls, 0);
#ifndef __SANITIZE_ADDRESS__
    ck_assert(size_of("printed") == 0 && !ferror(stderr));
#endif

    VSICurlClearCache();
    GDALDatasetH file = GDALOpenEx("file", 0, NULL, NULL, NULL);
    GByte pixel = 0;
    if (file && roads[_i].is_raster)
        (void)!GDALRasterIO(GDALGetRasterBand(file, 1), GF_Read, 0, 0, 1, 1, &pixel, 1, 1, GDT_Byte,
                            0, 0);
    else if (file) OGR_L_GetFeatureCount(GDALDatasetGetLayer(file, 0), true);
    if (file) GDALClose(file);
    ck_assert_int_gt(calls, 0);
}

START_TEST(nothing_else_in_a_case_reaches_a_network) {
    start_listening();
    const char *paths[] = {(URL "a.tif"), ("/vsicurl/" URL "a.tif"), ("WFS:" URL)};
    for (size_t k = 0; k < LENGTH(paths); k++) {
        REFUSED(read_grid(aimed(paths[k])), SWE_FILE_ERROR, "network");
        REFUSED(read_layer(aimed(paths[k]), NULL, NULL), SWE_FILE_ERROR, "network");
        swe_array_request arrays = {.path = aimed(paths[k])};
        REFUSED(CALL(open_arrays, &arrays), SWE_FILE_ERROR, "network");
        REFUSED(CALL(create_arrays, &arrays), SWE_FILE_ERROR, "");
        swe_crs_request system = {.crs = aimed(paths[k])};
        REFUSED(CALL(describe_crs, &system), SWE_INVALID, "coordinate system");
    }
    convert(write_lines("a.geojson", 2), "a.gpkg", "");
    (void)read_layer("a.gpkg", NULL,
                     aimed("XB_Create(CAST('<a/>' AS BLOB), 1, '" URL "a.xsd') IS NULL"));

    GDALClose(make_tiff("a.tif", 3, 2, 1, GDT_Byte));
    write_text("a.tif.msk", aimed(RASTER_VRT("/vsicurl_streaming/" URL "a.tif")));
    write_text("a.tif.ovr", aimed(WMS));
    (void)read_grid("a.tif");

    write_text(
        "a.gml",
        aimed("<wfs:FeatureCollection xmlns:wfs='http://www.opengis.net/wfs' xmlns:a='a' "
              "xmlns:gml='http://www.opengis.net/gml' xsi:schemaLocation='a " URL
              "?SERVICE=WFS&amp;VERSION=1.0.0&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=a:p' "
              "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'><gml:featureMember><a:p>"
              "<a:g><gml:Point><gml:coordinates>1,2</gml:coordinates></gml:Point></a:g></a:p>"
              "</gml:featureMember></wfs:FeatureCollection>"));
    OK(read_layer("a.gml", NULL, NULL));
    ck_assert(STARTS_WITH(found_text, "1 (1 2)"));
    ck_assert_int_eq(calls, 0);
}

/* The best way from OSGB36 needs a grid. The origin of the National Grid is within 200 m of where
 * its own datum puts it. */
START_TEST(proj_does_without_grids_that_it_would_fetch) {
    start_listening();
    setenv("PROJ_NETWORK_ENDPOINT", aimed(URL), 1);
    setenv("PROJ_USER_WRITABLE_DIRECTORY", ".", 1);
    OSRSetPROJEnableNetwork(true);
    double x = -2, y = 52;
    swe_crs_request points = {
        .crs = "EPSG:27700", .source = "EPSG:4258", .count = 1, .x = &x, .y = &y};
    OK(CALL(transform, &points));
    ck_assert_double_eq_tol(x, 400000, 200);
    ck_assert(calls == 0 && OSRGetPROJEnableNetwork());
}

START_TEST(a_local_vrt_is_read_but_runs_no_code) {
    GDALClose(make_tiff("a.tif", 3, 2, 1, GDT_Byte));
    OK(read_grid(write_text("a.vrt", RASTER_VRT("a.tif"))));
    ck_assert_double_eq(found.values[5], 6);
    write_lines("a.geojson", 1);
    OK(read_layer(write_text("b.vrt", VECTOR_VRT("a.geojson")), NULL, NULL));
    ck_assert_str_eq(found_text, "2 (1 0, 1 10) Name=n1 Width=1.5\n");

    CPLSetConfigOption("GDAL_VRT_ENABLE_PYTHON", "YES");
    write_text(
        "c.vrt",
        "<VRTDataset rasterXSize='1' rasterYSize='1'><VRTRasterBand dataType='Byte' band='1' "
        "subClass='VRTDerivedRasterBand'><PixelFunctionType>f</PixelFunctionType>"
        "<PixelFunctionLanguage>Python</PixelFunctionLanguage><PixelFunctionCode>"
        "def f(*a, **k): pass</PixelFunctionCode></VRTRasterBand></VRTDataset>");
    REFUSED(read_grid("c.vrt"), SWE_BAD_FILE, "explicitly disabled");
}

static int file_count(void) {
    char **names = VSIReadDir(".");
    const int count = CSLCount(names);
    CSLDestroy(names);
    return count;
}

START_TEST(reading_writes_nothing) {
    convert(write_lines("a.geojson", 2), "a.gml", "-f GML -dsco XSISCHEMA=OFF");
    CPLSetConfigOption("OGR_SQLITE_JOURNAL", "WAL");
    convert("a.geojson", "a.gpkg", "");
    CPLSetConfigOption("OGR_SQLITE_JOURNAL", NULL);
    GDALClose(make_tiff("a.tif", 3, 2, 1, GDT_Byte));
    ck_assert_int_eq(CPLCopyFile("/vsigzip/b.asc.gz", translate("a.tif", "a.asc", "")), 0);
    const int count = file_count();
    OK(read_layer("a.gml", NULL, NULL));
    OK(read_layer("a.gpkg", NULL, NULL));
    OK(read_grid("b.asc.gz"));
    ck_assert_int_eq(file_count(), count);
}

/* QGIS keeps a layer's latest edits in a journal beside it. */
START_TEST(a_geopackage_that_is_being_edited_is_read_as_it_stands) {
    convert(write_lines("a.geojson", 2), "a.gpkg", "");
    int edited[2] = {0}, was_read[2] = {0}, status = 0;
    ck_assert(pipe(edited) == 0 && pipe(was_read) == 0);
    char byte = 0;
    if (fork() == 0) {
        close(was_read[1]);
        CPLSetConfigOption("OGR_SQLITE_JOURNAL", "WAL");
        GDALDatasetH file = GDALOpenEx("a.gpkg", GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL);
        GDALDatasetExecuteSQL(file, "DELETE FROM lines WHERE Name = 'n1'", NULL, NULL);
        _exit(write(edited[1], &byte, 1) != 1 || read(was_read[0], &byte, 1) != 0);
    }
    ck_assert(read(edited[0], &byte, 1) == 1 && size_of("a.gpkg-wal") > 0);
    OK(read_layer("a.gpkg", NULL, NULL));
    ck_assert_str_eq(found_text, "2 (2 0, 2 10) Name=n2 Width=2.5\n");
    ck_assert(close(was_read[1]) == 0 && wait(&status) > 0 && status == 0);
    OK(read_layer("a.gpkg", NULL, NULL)); /* as after a crash */
    ck_assert_str_eq(found_text, "2 (2 0, 2 10) Name=n2 Width=2.5\n");
}

static void CPL_STDCALL count_error(CPLErr level, CPLErrorNum number, const char *text) {
    (void)level, (void)number, (void)text;
    calls++;
}

START_TEST(the_host_keeps_its_settings_and_its_handler) {
    CPLSetErrorHandler(count_error);
    CPLSetConfigOption("GDAL_NUM_THREADS", "3");
    CPLSetThreadLocalConfigOption("GDAL_PAM_ENABLED", "NO");
    REFUSED(read_grid(write_text("a.vrt", RASTER_VRT("absent.tif"))), SWE_BAD_FILE, "absent.tif");
    ck_assert(calls == 0 && CPLGetLastErrorType() == CE_None);
    CPLError(CE_Failure, CPLE_AppDefined, "the host's own");
    ck_assert_int_eq(calls, 1);
    ck_assert_str_eq(CPLGetConfigOption("GDAL_NUM_THREADS", ""), "3");
    ck_assert_str_eq(CPLGetConfigOption("GDAL_PAM_ENABLED", ""), "NO");
}

static void *describe_often(void *code) {
    for (int k = 0; k < 20; k++) {
        swe_crs_request system = {.crs = code};
        if (CALL(describe_crs, &system) != SWE_OK || !strstr(system.text, (char *)code + 5))
            return NULL;
    }
    return code;
}

START_TEST(it_serves_several_threads_and_a_forked_child) {
    pthread_t thread;
    void *result = NULL;
    ck_assert_int_eq(pthread_create(&thread, NULL, describe_often, "EPSG:32601"), 0);
    ck_assert_ptr_nonnull(describe_often("EPSG:32760"));
    ck_assert(pthread_join(thread, &result) == 0 && result);
    int status = 0;
    if (fork() == 0) _exit(!describe_often("EPSG:32633"));
    ck_assert(wait(&status) > 0 && status == 0);
}

void add_tests(TCase *tests) {
    use_gdal(tests);
    tcase_add_loop_test(tests, no_file_reaches_a_network, 0, LENGTH(roads));
    tcase_add_test(tests, nothing_else_in_a_case_reaches_a_network);
    tcase_add_test(tests, proj_does_without_grids_that_it_would_fetch);
    tcase_add_test(tests, a_local_vrt_is_read_but_runs_no_code);
    tcase_add_test(tests, reading_writes_nothing);
    tcase_add_test(tests, a_geopackage_that_is_being_edited_is_read_as_it_stands);
    tcase_add_test(tests, the_host_keeps_its_settings_and_its_handler);
    tcase_add_test(tests, it_serves_several_threads_and_a_forked_child);
}
