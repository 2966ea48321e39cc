/* A file of named arrays, as in NetCDF, through whichever provider has that format. */
#ifndef SWI_FORMATS_ARRAYS_H
#define SWI_FORMATS_ARRAYS_H

#include "core/name_table.h"
#include "core/owned.h"
#include "formats/providers.h"

/* It starts as zeros. Close it even after a failure. */
typedef struct {
    const provider *by;
    void *handle;
    const char *path;    /* that the provider is given */
    const char *subject; /* the path in messages, which is another while the file is a draft */
    bool is_open, writes;
    name_table variables; /* those that it had when it was opened */
} array_file;

swe_status swi_arrays_open(const swe_formats *formats, const char *path, bool writes,
                           array_file *file);
swe_status swi_arrays_create(const swe_formats *formats, const char *path, const char *subject,
                             array_file *file);

/* Returns `status` if that is a failure, and keeps its message. */
swe_status swi_arrays_close(array_file *file, swe_status status);

static inline void close_arrays_at(array_file *file) {
    (void)swi_arrays_close(file, SWE_CANCELLED);
}
#define SCOPED_ARRAYS SCOPED_BY(close_arrays_at) array_file

enum { MOST_RANK = 4, MOST_ATTRIBUTES = 24 };

/* A description of a variable, which outlasts the provider's. It starts as zeros. */
typedef struct {
    const char *name;
    size_t rank; /* any further dimensions are left out below */
    const char *dimensions[MOST_RANK];
    size_t lengths[MOST_RANK];
    swe_attribute *attributes;
    size_t attribute_count;
    owned_arrays owned;
} array_info;

static inline void free_array_info(array_info *info) { free_owned(&info->owned); }
#define SCOPED_ARRAY_INFO SCOPED_BY(free_array_info) array_info

/* It is an error if the file lacks the variable. */
swe_status swi_array_describe(const array_file *file, const char *name, array_info *info);

/* An empty text, or NaN, if the variable has no such attribute. */
const char *swi_attribute_text(const array_info *info, const char *name);
double swi_attribute_number(const array_info *info, const char *name);

/* A variable that is to be made. One without a name stands for the whole file. */
typedef struct {
    const char *name;
    int32_t storage;
    size_t rank;
    const char *dimensions[MOST_RANK];
    size_t lengths[MOST_RANK];
    swe_attribute attributes[MOST_ATTRIBUTES];
    size_t attribute_count;
} array_plan;

/* A null text adds nothing. */
static inline void add_text(array_plan *plan, const char *name, const char *text) {
    if (text) plan->attributes[plan->attribute_count++] = (swe_attribute){name, text, 0};
}

static inline void add_number(array_plan *plan, const char *name, double number) {
    plan->attributes[plan->attribute_count++] = (swe_attribute){name, NULL, number};
}

static inline void add_dimension(array_plan *plan, const char *name, size_t length) {
    plan->dimensions[plan->rank] = name;
    plan->lengths[plan->rank++] = length;
}

swe_status swi_array_define(const array_file *file, const array_plan *plan);

/* A box of a variable's values. */
typedef struct {
    const char *name;
    size_t rank, first[MOST_RANK], counts[MOST_RANK];
} array_part;

swe_status swi_array_read(const array_file *file, const array_part *part, double *values);
swe_status swi_array_write(const array_file *file, const array_part *part, double *values);

/* Turns stored values into true ones, with NaN for those that are missing (CF, 2.5.1 and 8.1). */
void swi_array_unpack(const array_info *info, double *values, size_t count);

#endif
