/* A provider of vector files and of arrays that tests write as text. It takes any bytes, for the
 * fuzzer. What is written through it is dropped.
 *
 *     MOCK system|ATTRIBUTE|ATTRIBUTE
 *     polygon 0 0, 9 0, 9 9; 1 1, 2 1, 2 2|value|~
 *
 * A feature is a `point`, `line`, `polygon` or `none`. A third number is a height, and ~ is no
 * value. The system "east" lies 1000 m east of any other, and has no place for an x below zero.
 *
 *     ARRAYS
 *     name|0 1 2 3 4 5|dimension:2|dimension:3|attribute=text
 */
#ifndef TESTS_FORMATS_MOCK_H
#define TESTS_FORMATS_MOCK_H

#include "formats/read/text.h"

#include <swe/gis.h>

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { MOCK_COLUMNS = 8, MOCK_POINTS = 64, MOCK_VARIABLES = 12 };

static atomic_int layers_opened, layers_closed;

typedef struct {
    const char *values, *dimensions[MOCK_COLUMNS];
    size_t rank, lengths[MOCK_COLUMNS], attribute_count;
    swe_attribute attributes[MOCK_COLUMNS];
} mock_variable;

typedef struct {
    char *text, *next;
    const char *names[MOCK_VARIABLES], *cells[MOCK_COLUMNS];
    size_t count;
    double shape[2 * MOCK_POINTS], heights[MOCK_POINTS];
    mock_variable variables[MOCK_VARIABLES];
} mock_file;

/* It uses malloc(), which no test makes fail. */
static swe_status load_mock(const char *path, const char *start, void **handle) {
    char *text = NULL;
    const swe_status status = swi_bytes_load(path, &text, &(size_t){0});
    if (status != SWE_OK) return status == SWE_NO_MEMORY ? status : SWE_UNSUPPORTED;
    mock_file *file = strncmp(text, start, strlen(start)) == 0 ? malloc(sizeof *file) : NULL;
    if (file) *file = (mock_file){text, .next = text + strlen(start)};
    else free(text);
    *handle = file;
    return file ? SWE_OK : SWE_UNSUPPORTED;
}

static void free_mock(mock_file *file) {
    if (file) free(file->text);
    free(file);
}

static size_t split_line(mock_file *file, const char **cells) {
    size_t count = 0;
    for (size_t k = 0; k < MOCK_COLUMNS; k++) cells[k] = NULL;
    for (char end = '|'; end == '|' && count < MOCK_COLUMNS; count++) {
        char *cell = file->next, *stop = cell + strcspn(cell, "|\n");
        end = *stop;
        *stop = '\0';
        file->next = stop + (end != '\0');
        cells[count] = count > 0 && cells == file->cells && strcmp(cell, "~") == 0 ? NULL : cell;
    }
    return count;
}

static void mock_open(void *data, swe_feature_request *request) {
    (void)data;
    request->status = load_mock(request->path, "MOCK ", &request->file);
    if (request->status == SWE_NO_MEMORY) request->message = "out of memory";
    if (request->status != SWE_OK) return;
    mock_file *layer = request->file;
    layer->count = split_line(layer, layer->names);
    request->crs = layer->names[0];
    request->names = layer->names + 1;
    request->attribute_count = layer->count - 1;
    layers_opened++;
}

/* The only condition is NAME = 'value'. */
static int is_picked(const mock_file *layer, const char *where) {
    for (size_t k = 1; where && k < layer->count; k++) {
        char condition[256];
        (void)snprintf(condition, sizeof condition, "%s = '%s'", layer->names[k],
                       layer->cells[k] ? layer->cells[k] : "");
        if (strcmp(condition, where) == 0) return 1;
    }
    return !where;
}

static void mock_read(void *data, swe_feature_request *request) {
    (void)data;
    mock_file *layer = request->file;
    request->status = SWE_OK;
    do {
        request->has_ended = !*layer->next;
        if (request->has_ended) return;
        split_line(layer, layer->cells);
    } while (!is_picked(layer, request->where));
    const char *kind = layer->cells[0];
    request->geometry = *kind == 'n'                   ? SWE_NO_GEOMETRY
                        : *kind == 'l'                 ? SWE_LINES
                        : strncmp(kind, "poi", 3) == 0 ? SWE_POINTS
                                                       : SWE_POLYGONS;
    size_t count = 0;
    for (char *at = strchr(kind, ' '); at && *at && count / 2 + 2 <= MOCK_POINTS; count += 2) {
        if (*at++ == ';') {
            layer->shape[count] = layer->shape[count + 1] = NAN;
            count += 2;
        }
        layer->shape[count] = strtod(at, &at);
        layer->shape[count + 1] = strtod(at, &at);
        if (*at == ' ') request->heights = layer->heights;
        layer->heights[count / 2] = strtod(at, &at);
    }
    request->shape = layer->shape;
    request->shape_count = count;
    request->attributes = layer->cells + 1;
}

static void mock_close(void *data, swe_feature_request *request) {
    (void)data;
    free_mock(request->file);
    request->status = SWE_OK;
    layers_closed++;
}

static void mock_transform(void *data, swe_crs_request *request) {
    (void)data;
    for (size_t k = 0; k < request->count && strcmp(request->source, "east") == 0; k++)
        request->x[k] = request->x[k] < 0 ? NAN : request->x[k] - 1000;
    request->status = SWE_OK;
}

static void mock_open_arrays(void *data, swe_array_request *request) {
    (void)data;
    request->status = load_mock(request->path, "ARRAYS\n", &request->file);
    if (request->status == SWE_NO_MEMORY) request->message = "out of memory";
    if (request->status != SWE_OK) return;
    mock_file *file = request->file;
    for (; *file->next && file->count < MOCK_VARIABLES; file->count++) {
        const char *cells[MOCK_COLUMNS];
        const size_t count = split_line(file, cells);
        mock_variable *v = &file->variables[file->count];
        file->names[file->count] = cells[0];
        v->values = cells[1] ? cells[1] : "";
        for (size_t k = 2; k < count; k++) {
            char *mark = strpbrk(cells[k], ":=");
            if (!mark) continue;
            if (*mark == '=') {
                v->attributes[v->attribute_count++] = (swe_attribute){cells[k], mark + 1, 0};
            } else {
                v->dimensions[v->rank] = cells[k];
                v->lengths[v->rank++] = (size_t)strtoull(mark + 1, NULL, 10);
            }
            *mark = '\0';
        }
    }
    request->names = file->names;
    request->variable_count = file->count;
}

static const mock_variable *variable_of(const swe_array_request *request) {
    const mock_file *file = request->file;
    size_t k = 0;
    while (strcmp(file->names[k], request->variable) != 0) k++;
    return &file->variables[k];
}

static void mock_describe_array(void *data, swe_array_request *request) {
    (void)data;
    const mock_variable *v = variable_of(request);
    request->rank = v->rank;
    request->dimensions = v->dimensions;
    request->lengths = v->lengths;
    request->attributes = v->attributes;
    request->attribute_count = v->attribute_count;
    request->status = SWE_OK;
}

/* Any part is taken to start at the first value. */
static void mock_read_array(void *data, swe_array_request *request) {
    (void)data;
    size_t count = 1;
    for (size_t k = 0; k < request->rank; k++) count *= request->counts[k];
    const char *at = variable_of(request)->values;
    request->status = SWE_OK;
    for (size_t k = 0; k < count && request->status == SWE_OK; k++) {
        char *end = NULL;
        request->values[k] = strtod(at, &end);
        if (end == at) request->status = SWE_BAD_FILE;
        at = end;
    }
}

static void mock_close_arrays(void *data, swe_array_request *request) {
    (void)data;
    free_mock(request->file);
    request->status = SWE_OK;
}

static void drop_array(void *data, swe_array_request *request) {
    (void)data;
    request->status = SWE_OK;
}

static void drop_raster(void *data, swe_raster_request *request) {
    (void)data;
    request->status = SWE_OK;
}

static const swe_format mock_format = {
    sizeof mock_format,           "mock",
    .create_raster = drop_raster, .write_raster = drop_raster,
    .close_raster = drop_raster,  .open_features = mock_open,
    .read_feature = mock_read,    .close_features = mock_close,
    .transform = mock_transform,  .open_arrays = mock_open_arrays,
    .create_arrays = drop_array,  .describe_array = mock_describe_array,
    .define_array = drop_array,   .read_array = mock_read_array,
    .write_array = drop_array,    .close_arrays = mock_close_arrays};

#endif
