/* A provider of vector files that tests write as text, and cases that use it.
 *
 *     MOCK system|ATTRIBUTE|ATTRIBUTE
 *     polygon 0 0, 9 0, 9 9; 1 1, 2 1, 2 2|value|~
 *
 * A feature is a `point`, `line`, `polygon` or `none`. A third number is a height, and ~ is no
 * value. The system "east" lies 1000 m east of any other, and has no place for an x below zero. */
#ifndef TESTS_FORMATS_CASE_LAYERS_H
#define TESTS_FORMATS_CASE_LAYERS_H

#include "formats/read/text.h"
#include "support/files.h"

#include <swe/gis.h>

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOCK_COLUMNS = 8, MOCK_POINTS = 64 };

static atomic_int layers_opened, layers_closed;

typedef struct {
    char *text, *next;
    const char *names[MOCK_COLUMNS], *cells[MOCK_COLUMNS];
    size_t count;
    double shape[2 * MOCK_POINTS], heights[MOCK_POINTS];
} mock_layer;

static size_t split_line(mock_layer *layer, const char **cells) {
    size_t count = 0;
    for (char end = '|'; end == '|';) {
        char *cell = layer->next, *stop = cell + strcspn(cell, "|\n");
        end = *stop;
        *stop = '\0';
        layer->next = stop + 1;
        cells[count++] = strcmp(cell, "~") == 0 ? NULL : cell;
    }
    return count;
}

static void mock_open(void *data, swe_feature_request *request) {
    (void)data;
    char *text = NULL;
    request->status = SWE_UNSUPPORTED;
    if (swi_bytes_load(request->path, &text, &(size_t){0}) != SWE_OK) return;
    mock_layer *layer = strncmp(text, "MOCK ", 5) == 0 ? calloc(1, sizeof *layer) : NULL;
    if (!layer) {
        free(text);
        return;
    }
    *layer = (mock_layer){text, .next = text + 5};
    layer->count = split_line(layer, layer->names);
    request->file = layer;
    request->crs = layer->names[0];
    request->names = layer->names + 1;
    request->attribute_count = layer->count - 1;
    request->status = SWE_OK;
    layers_opened++;
}

/* The only condition is NAME = 'value'. */
static int is_picked(const mock_layer *layer, const char *where) {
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
    mock_layer *layer = request->file;
    request->status = SWE_OK;
    do {
        request->has_ended = !*layer->next;
        if (request->has_ended) return;
        split_line(layer, layer->cells);
    } while (!is_picked(layer, request->where));
    const char *kind = layer->cells[0];
    request->geometry = *kind == 'n'     ? SWE_NO_GEOMETRY
                        : *kind == 'l'   ? SWE_LINES
                        : kind[2] == 'i' ? SWE_POINTS
                                         : SWE_POLYGONS;
    size_t count = 0;
    for (char *at = strchr(kind, ' '); at && *at;) {
        if (*at++ == ';') {
            layer->shape[count] = layer->shape[count + 1] = NAN;
            count += 2;
        }
        layer->shape[count] = strtod(at, &at);
        layer->shape[count + 1] = strtod(at, &at);
        if (*at == ' ') request->heights = layer->heights;
        layer->heights[count / 2] = strtod(at, &at);
        count += 2;
    }
    request->shape = layer->shape;
    request->shape_count = count;
    request->attributes = layer->cells + 1;
}

static void mock_close(void *data, swe_feature_request *request) {
    (void)data;
    free(((mock_layer *)request->file)->text);
    free(request->file);
    request->status = SWE_OK;
    layers_closed++;
}

static void mock_transform(void *data, swe_crs_request *request) {
    (void)data;
    for (size_t k = 0; k < request->count && strcmp(request->source, "east") == 0; k++)
        request->x[k] = request->x[k] < 0 ? NAN : request->x[k] - 1000;
    request->status = SWE_OK;
}

static inline swe_formats *mock_formats(void) {
    static const swe_format format = {sizeof format,
                                      "mock",
                                      .open_features = mock_open,
                                      .read_feature = mock_read,
                                      .close_features = mock_close,
                                      .transform = mock_transform};
    swe_formats *formats = NULL;
    OK(swe_formats_create(&formats));
    OK(swe_formats_add(formats, &format, NULL));
    return formats;
}

static inline swe_case *with_layers(swe_case *settings) {
    swe_formats *formats = mock_formats();
    OK(swe_case_set_formats(settings, formats));
    swe_formats_release(formats);
    return settings;
}

/* Builds a case, and releases it. `stepper` may be NULL. */
static inline swe_status build_layers(swe_case *settings, swe_stepper **stepper) {
    swe_stepper *made = NULL;
    const swe_status status = swe_case_build(with_layers(settings), stepper ? stepper : &made);
    swe_case_release(settings);
    swe_stepper_release(made);
    return status;
}

#endif
