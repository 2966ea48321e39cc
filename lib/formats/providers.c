#include "formats/providers.h"

#include "core/memory.h"
#include "core/name_table.h"
#include "formats/read/grid.h"
#include "formats/read/text.h"

#include <stdatomic.h>
#include <stdio.h>

typedef struct {
    provider own;
    char name[64];
} listed_provider;

typedef struct {
    void *file;
    void (*close)(void *file);
} kept_file;

struct swe_formats {
    atomic_size_t holders;
    LIST_OF(listed_provider *) added;
    bool keeps_files;
    swe_formats *original; /* of a list that keeps files, which has its providers */
    name_table keys;       /* of the kept files */
    LIST_OF(kept_file) kept;
};

static const provider text_files = {{.size = sizeof(swe_format),
                                     .name = "text",
                                     .open_raster = swi_text_open_raster,
                                     .read_raster = swi_text_read_raster,
                                     .close_raster = swi_text_close_raster},
                                    NULL};

swe_status swe_formats_create(swe_formats **formats) {
    REQUIRE(formats);
    swe_formats *made = NULL;
    MAKE_ARRAY(made, 1);
    atomic_init(&made->holders, 1);
    *formats = made;
    return SWE_OK;
}

swe_status swe_formats_add(swe_formats *formats, const swe_format *format, void *data) {
    REQUIRE(formats);
    REQUIRE(format);
    if (format->size < offsetof(swe_format, open_raster) || !format->name)
        return FAIL(SWE_INVALID, "a format provider needs its size and its name");
    RESERVE(formats->added.items, formats->added.capacity, formats->added.count + 1);
    listed_provider *copy = NULL;
    MAKE_ARRAY(copy, 1);
    memcpy(&copy->own.slots, format, format->size < sizeof *format ? format->size : sizeof *format);
    (void)snprintf(copy->name, sizeof copy->name, "%s", format->name);
    copy->own.slots.name = copy->name;
    copy->own.data = data;
    formats->added.items[formats->added.count++] = copy;
    return SWE_OK;
}

swe_formats *swi_formats_hold(const swe_formats *formats) {
    swe_formats *held = (swe_formats *)formats;
    if (held) atomic_fetch_add(&held->holders, 1);
    return held;
}

/* NOLINTNEXTLINE(misc-no-recursion): an original has none of its own */
void swe_formats_release(swe_formats *formats) {
    if (!formats || atomic_fetch_sub(&formats->holders, 1) > 1) return;
    for (size_t k = 0; k < formats->kept.count; k++)
        formats->kept.items[k].close(formats->kept.items[k].file);
    free(formats->kept.items);
    swi_name_table_free(&formats->keys);
    for (size_t k = 0; k < formats->added.count; k++) {
        const provider *by = &formats->added.items[k]->own;
        if (by->slots.release && !formats->original) by->slots.release(by->data);
        free(formats->added.items[k]);
    }
    swe_formats_release(formats->original);
    free(formats->added.items);
    free(formats);
}

swe_status swi_formats_keeping(const swe_formats *formats, swe_formats **copy) {
    TRY(swe_formats_create(copy));
    (*copy)->keeps_files = true;
    (*copy)->original = swi_formats_hold(formats);
    const provider *by = NULL;
    for (size_t k = 1; (by = swi_provider_at(formats, k)); k++)
        TRY(swe_formats_add(*copy, &by->slots, by->data));
    return SWE_OK;
}

void *swi_formats_recall(const swe_formats *formats, const char *key) {
    const size_t place = formats ? swi_name_table_place(&formats->keys, key) : SIZE_MAX;
    return place == SIZE_MAX ? NULL : formats->kept.items[place].file;
}

bool swi_formats_have_room(const swe_formats *formats) {
    return formats && formats->keeps_files && formats->kept.count < MOST_OPEN_FILES;
}

swe_status swi_formats_keep(const swe_formats *formats, const char *key, void *file,
                            void (*close)(void *file)) {
    swe_formats *own = (swe_formats *)formats;
    RESERVE(own->kept.items, own->kept.capacity, own->kept.count + 1);
    TRY(swi_name_table_add(&own->keys, key));
    own->kept.items[own->kept.count++] = (kept_file){file, close};
    return SWE_OK;
}

const provider *swi_provider_at(const swe_formats *formats, size_t index) {
    if (index == 0) return &text_files;
    return formats && index <= formats->added.count ? &formats->added.items[index - 1]->own : NULL;
}

swe_status swi_provider_status(const provider *by, const char *subject, swe_status status,
                               const char *message) {
    if (status == SWE_OK || (by == &text_files && status != SWE_UNSUPPORTED)) return status;
    if (message && status != SWE_UNFINISHED) swi_set_message("%s", message);
    else
        swi_set_message("the provider '%s' %s", by->slots.name,
                        status == SWE_UNFINISHED    ? "did not finish"
                        : status == SWE_UNSUPPORTED ? "does not know this format"
                                                    : "failed");
    swi_blame_line(subject, 0); /* which cleans any names that it quotes from the file */
    return status == SWE_UNFINISHED ? SWE_HOST_FAILED : status;
}

void swi_ask_for_gdal(const char *subject) {
    swi_set_message("%.400s: this needs GDAL. Install it (on Debian, libgdal-dev) and build libswe "
                    "again; or in Python, pip install 'libswe[gis]'. A C program passes "
                    "swe_gdal_format() to swe_formats_add()",
                    subject);
}
