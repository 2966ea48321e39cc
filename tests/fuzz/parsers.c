/* The libFuzzer target for every parser. SWE_FUZZ names one, and `./run fuzz` runs each in turn in
 * a scratch folder, from the inputs under seeds/. */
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
} parser;

static const parser parsers[] = {
    {"case", "case.ini", ""},
    {"channel", "input.csv", "[mesh]\nchannel = input.csv\ncells = 4\n"},
    {"faces", "input.csv", "[mesh]\nchannel = ditch.csv\nfaces = input.csv\n"},
    {"field", "input.csv", REACHES "[physics]\nroughness = input.csv\n"},
    {"gauges", "input.csv", REACHES "[output]\ngauges = input.csv\n"},
    {"gmsh", "input.msh", "[mesh]\npolygons = input.msh\n"},
    {"grid", "input.asc", "[mesh]\nraster = input.asc\n"},
    {"projection", "basin.prj", BASIN},
    {"rain", "input.csv", BASIN "[physics]\nroughness = 0.03\nrain = input.csv\n"},
    {"rating", "input.csv", DITCH "[boundary downstream]\ntype = rating\nvalue = input.csv\n"},
    {"sections", "input.csv", "[mesh]\nsections = input.csv\ncells = 4\n"},
    {"series", "input.csv", DITCH "[boundary upstream]\ntype = level\nvalue = input.csv\n"},
    {"snapshot", NULL, REACHES "[adapt]\nlevels = 3\n"},
    {"sms", "input.2dm", "[mesh]\npolygons = input.2dm\n"},
};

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
    /* A case must name no file outside the scratch folder. */
    if (!*chosen->settings && (memchr(data, '/', size) || memchr(data, '\\', size))) return 0;
    write_bytes(chosen->file, data, size);

    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    const int failed =
        swe_case_read("case.ini", &settings) || swe_case_set(settings, "run.end", "1") ||
        swe_case_set(settings, "run.threads", "1") ||
        swe_case_set(settings, "initial.steady", "no") || swe_case_build(settings, &stepper);
    if (failed != (stepper == NULL)) abort();
    swe_stepper_release(stepper);
    swe_case_release(settings);
    return 0;
}
