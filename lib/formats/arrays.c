#include "formats/arrays.h"

#include "core/file.h"
#include "formats/number.h"
#include "formats/read/text.h"

#include <math.h>

static swe_array_request request_on(const array_file *file, const char *variable) {
    return (swe_array_request){
        .path = file->path, .writes = file->writes, .file = file->handle, .variable = variable};
}

swe_status swi_arrays_open(const swe_formats *formats, const char *path, bool writes,
                           array_file *file) {
    FILE *stream = NULL;
    TRY(swi_open_any_size(path, &stream, &(uint64_t){0}));
    close_file_at(&stream);
    *file = (array_file){.path = path, .subject = path, .writes = writes};
    swe_array_request request = request_on(file, NULL);
    swe_status status = SWE_OK;
    ASK_EACH(status, file->by, formats, open_arrays, &request, path);
    file->handle = request.file;
    file->is_open = status == SWE_OK;
    TRY(status);
    for (size_t k = 0; k < request.variable_count; k++)
        TRY(swi_name_table_add(&file->variables, request.names[k]));
    return SWE_OK;
}

swe_status swi_arrays_create(const swe_formats *formats, const char *path, const char *subject,
                             array_file *file) {
    *file = (array_file){.path = path, .subject = subject, .writes = true};
    swe_array_request request = request_on(file, NULL);
    swe_status status = SWE_OK;
    ASK_EACH(status, file->by, formats, create_arrays, &request, subject);
    file->handle = request.file;
    file->is_open = status == SWE_OK;
    return status;
}

swe_status swi_arrays_close(array_file *file, swe_status status) {
    swe_array_request request = request_on(file, NULL);
    if (file->is_open)
        status = CLOSE_WRITTEN(file->by, close_arrays, &request, file->subject, status);
    swi_name_table_free(&file->variables);
    *file = (array_file){0};
    return status;
}

static const char *keep_text(array_info *info, const char *text) {
    return text ? own_array(&info->owned, swi_duplicate_text(text)) : NULL;
}

swe_status swi_array_describe(const array_file *file, const char *name, array_info *info) {
    if (!swi_name_table_has(&file->variables, name))
        return BAD_FILE(file->subject, "it has no variable '%.100s'", name);
    swe_array_request request = request_on(file, name);
    TRY(ASK(file->by, describe_array, &request, file->subject));
    if ((request.rank > 0 && (!request.dimensions || !request.lengths)) ||
        (request.attribute_count > 0 && !request.attributes))
        return FAIL(SWE_HOST_FAILED, "%s: the provider '%s' described '%.100s' only in part",
                    file->subject, file->by->slots.name, name);
    array_info made = {.rank = request.rank, .attribute_count = request.attribute_count};
    made.name = keep_text(&made, name);
    for (size_t k = 0; k < request.rank && k < MOST_RANK; k++) {
        made.dimensions[k] = keep_text(&made, request.dimensions[k]);
        made.lengths[k] = request.lengths[k];
    }
    OWN_ITEMS(&made.owned, made.attributes, made.attribute_count);
    for (size_t k = 0; made.attributes && k < request.attribute_count; k++) {
        const swe_attribute *given = &request.attributes[k];
        made.attributes[k] = (swe_attribute){keep_text(&made, given->name),
                                             keep_text(&made, given->text), given->number};
    }
    free_array_info(info);
    *info = made;
    return made.owned.status;
}

static const swe_attribute *find_attribute(const array_info *info, const char *name) {
    for (size_t k = 0; k < info->attribute_count; k++)
        if (strcmp(info->attributes[k].name, name) == 0) return &info->attributes[k];
    return NULL;
}

const char *swi_attribute_text(const array_info *info, const char *name) {
    const swe_attribute *found = find_attribute(info, name);
    return found && found->text ? found->text : "";
}

/* Some programs write every attribute as text. */
double swi_attribute_number(const array_info *info, const char *name) {
    const swe_attribute *found = find_attribute(info, name);
    if (found && !found->text) return found->number;
    double number = 0;
    return found && swi_parse_number(found->text, strlen(found->text), &number) ? number : NAN;
}

swe_status swi_array_define(const array_file *file, const array_plan *plan) {
    swe_array_request request = request_on(file, plan->name);
    request.storage = plan->storage;
    request.rank = plan->rank;
    request.dimensions = plan->dimensions;
    request.lengths = plan->lengths;
    request.attributes = plan->attributes;
    request.attribute_count = plan->attribute_count;
    return ASK(file->by, define_array, &request, file->subject);
}

static swe_array_request request_for(const array_file *file, const array_part *part,
                                     double *values) {
    swe_array_request request = request_on(file, part->name);
    request.rank = part->rank;
    request.first = part->first;
    request.counts = part->counts;
    request.values = values;
    return request;
}

swe_status swi_array_read(const array_file *file, const array_part *part, double *values) {
    swe_array_request request = request_for(file, part, values);
    return ASK(file->by, read_array, &request, file->subject);
}

swe_status swi_array_write(const array_file *file, const array_part *part, double *values) {
    swe_array_request request = request_for(file, part, values);
    return ASK(file->by, write_array, &request, file->subject);
}

/* A code may have been given in another precision than the values. */
static bool is_code(double value, double code) { return fabs(value - code) <= 1e-7 * fabs(code); }

void swi_array_unpack(const array_info *info, double *values, size_t count) {
    const double fill = swi_attribute_number(info, "_FillValue"),
                 missing = swi_attribute_number(info, "missing_value"),
                 scale = swi_attribute_number(info, "scale_factor"),
                 offset = swi_attribute_number(info, "add_offset");
    const double never_written = 9.969209968386869e36; /* NetCDF's own fill for real numbers */
    for (double *value = values; value < values + count; value++) {
        if (is_code(*value, fill) || is_code(*value, missing) || is_code(*value, never_written))
            *value = NAN;
        if (!isnan(scale)) *value *= scale;
        if (!isnan(offset)) *value += offset;
    }
}
