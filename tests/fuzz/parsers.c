/* The libFuzzer target for every parser. SWE_FUZZ names one, and `./run fuzz` runs each in turn in
 * a scratch folder, from the inputs under seeds/. */
#include "../formats/mock.h"
#include "snapshot.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BASIN "[mesh]\nraster = basin.asc\n"
#define DITCH "[mesh]\nchannel = ditch.csv\ncells = 4\n"
#define REACHES                                                                                    \
    "[reach a]\nchannel = ditch.csv\ncells = 2\nfrom = top\nto = fork\n"                           \
    "[reach b]\nchannel = ditch.csv\ncells = 2\nfrom = fork\nto = sea\n"

/* Each parser is reached as a user reaches it, so that what it lets through is built as well. */
typedef struct {
    const char *name, *file; /* a snapshot needs no file */
    const char *settings;    /* of the case that reads the file */
    bool names_files;
} parser;

#define COVER "[physics]\nland_cover_attribute = class\ndefault_class = 1\n"

static const parser parsers[] = {
    {"case", "case.ini", "", true},
    {"channel", "input.csv", "[mesh]\nchannel = input.csv\ncells = 4\n", false},
    {"faces", "input.csv", "[mesh]\nchannel = ditch.csv\nfaces = input.csv\n", false},
    {"field", "input.csv", REACHES "[physics]\nroughness = input.csv\n", false},
    {"gauges", "input.csv", REACHES "[output]\ngauges = input.csv\n", false},
    {"gmsh", "input.msh", "[mesh]\npolygons = input.msh\n", false},
    {"grid", "input.asc", "[mesh]\nraster = input.asc\n", false},
    {"layer", "input.vec",
     BASIN "domain = input.vec\n" COVER "land_cover = input.vec\nmaterials = materials.csv\n"
           "[region @name]\npolygon = input.vec\nraise = @h\n[flow @name]\nline = input.vec\n",
     true},
    {"materials", "input.csv", BASIN COVER "land_cover = lots.vec\nmaterials = input.csv\n", false},
    {"mosaic", "input.asc",
     "[mesh]\nraster = basin.asc, input.asc\n[initial]\nlevel = basin.asc\nvelocity_x = "
     "input.asc\n",
     false},
    {"projection", "basin.prj", BASIN, false},
    {"rain", "input.csv", BASIN "[physics]\nroughness = 0.03\nrain = input.csv\n", false},
    {"rating", "input.csv", DITCH "[boundary downstream]\ntype = rating\nvalue = input.csv\n",
     false},
    {"sections", "input.csv", "[mesh]\nsections = input.csv\ncells = 4\n", false},
    {"series", "input.csv", DITCH "[boundary upstream]\ntype = level\nvalue = input.csv\n", false},
    {"snapshot", NULL, REACHES "[adapt]\nlevels = 3\n", false},
    {"sms", "input.2dm", "[mesh]\npolygons = input.2dm\n", false},
    {"structures", "input.vec",
     BASIN "[structure @name]\nline = input.vec\ntype = @type\ninvert = 9\ndiameter = @size mm\n"
           "width = @size mm\nheight = 1\n[levee @name]\nline = input.vec\ncrest = z\n"
           "breach_at = @at\nbreach_width = 3\nbreach_crest = 0\nbreach_time = 0\n",
     true},
    {"ugrid", "input.nc", "[mesh]\npolygons = input.nc\n", false},
    {"vrt", "input.vrt", "[mesh]\nraster = input.vrt\n", true},
};

static swe_formats *formats;

static void write_bytes(const char *path, const void *bytes, size_t count) {
    (void)remove(path); /* to truncate a file makes some file systems flush it */
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, count, file) != count || fclose(file) != 0) abort();
}

static void write_text(const char *path, const char *text) {
    write_bytes(path, text, strlen(text));
}

static const parser *prepare(void) {
    const char *name = getenv("SWE_FUZZ");
    for (size_t k = 0; name && k < sizeof parsers / sizeof *parsers; k++) {
        if (strcmp(parsers[k].name, name) != 0) continue;
        write_text("basin.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n0 1 2 3");
        write_text("ditch.csv", "x,bed,width\n0,1,2\n100,0,2\n");
        write_text("tide.csv", "time,level\n2024-01-31 06:00,1\n2024-01-31 12:00,2\n");
        write_text("lots.vec", "MOCK |name|class|h\npolygon 0 0, 10 0, 10 20, 0 20|a|1|2\n"
                               "polygon 9 0, 20 0, 20 9|a|wood|basin.asc\n");
        write_text("materials.csv", "class,roughness\n1,0.03\nwood,0.1\n");
        if (swe_formats_create(&formats) || swe_formats_add(formats, &mock_format, NULL)) abort();
        write_text("case.ini", parsers[k].settings);
        return &parsers[k];
    }
    (void)fputs("SWE_FUZZ names no parser\n", stderr);
    exit(2);
}

/* On the raster and on the network. */
static int fuzz_snapshot(const uint8_t *data, size_t size) {
    static swe_case *cases[2];
    for (size_t k = 0; k < 2; k++) {
        if (!cases[k] && k == 1) write_text("case.ini", BASIN);
        if (!cases[k] &&
            (swe_case_read("case.ini", &cases[k]) || swe_case_set(cases[k], "run.end", "1") ||
             swe_case_set(cases[k], "run.threads", "1")))
            abort();
        try_snapshot(cases[k], data, size);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const parser *chosen;
    if (!chosen) chosen = prepare();
    if (!chosen->file) return fuzz_snapshot(data, size);
    /* An input must name no file outside the scratch folder. */
    if (chosen->names_files && (memchr(data, '/', size) || memchr(data, '\\', size))) return 0;
    write_bytes(chosen->file, data, size);

    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    const int failed =
        swe_case_read("case.ini", &settings) || swe_case_set(settings, "run.end", "1") ||
        swe_case_set(settings, "run.threads", "1") ||
        swe_case_set(settings, "initial.steady", "no") || swe_case_set_formats(settings, formats) ||
        swe_case_input_path(settings, 0, &(const char *){NULL}) ||
        swe_case_build(settings, &stepper);
    if (failed != (stepper == NULL)) abort();
    swe_stepper_release(stepper);
    swe_case_release(settings);
    return 0;
}
