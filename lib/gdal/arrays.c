/* NetCDF files, through GDAL's multidimensional API. */
#include "slots.h"

enum { CHUNK_VALUES = 1 << 17 };

/* Without it GDAL hides scalar variables, and attributes such as `units`. */
static char *const show_all[] = {"SHOW_ALL=YES", NULL};

typedef struct {
    GDALDatasetH dataset;
    GDALGroupH root;
    char **names;
    /* The latest description. */
    char **texts, **dimensions;
    size_t lengths[MOST_DIMENSIONS];
    swe_attribute *attributes;
} array_file;

static void forget_description(array_file *file) {
    CSLDestroy(take_over(&file->texts));
    CSLDestroy(take_over(&file->dimensions));
    free(take_over(&file->attributes));
}

static void free_file_at(array_file **file) {
    if (!*file) return;
    forget_description(*file);
    CSLDestroy((*file)->names);
    GDALGroupRelease((*file)->root);
    close_dataset_at(&(*file)->dataset);
    free(*file);
}

static swe_status adopt(GDALDatasetH *dataset, swe_array_request *request) {
    SCOPED_BY(free_file_at) array_file *file = swi_gdal_allocate(1, sizeof *file);
    if (!file) return SWE_NO_MEMORY;
    file->dataset = take_over(dataset);
    file->root = GDALDatasetGetRootGroup(file->dataset);
    if (file->root) file->names = GDALGroupGetMDArrayNames(file->root, (CSLConstList)show_all);
    TRY(CHECKED(file->root, SWE_BAD_FILE, UNREADABLE));
    request->names = (const char *const *)file->names;
    request->variable_count = (size_t)CSLCount(file->names);
    request->file = take_over(&file);
    return SWE_OK;
}

swe_status swi_gdal_open_arrays(swe_array_request *request) {
    DATASET dataset = NULL;
    TRY(swi_gdal_open(request->path,
                      GDAL_OF_MULTIDIM_RASTER | (request->writes ? GDAL_OF_UPDATE : 0), NULL,
                      &dataset));
    return adopt(&dataset, request);
}

swe_status swi_gdal_create_arrays(swe_array_request *request) {
    if (!request->path) return REFUSE(SWE_INVALID, "the path is null");
    swi_gdal_register();
    GDALDriverH driver = GDALGetDriverByName("netCDF");
    if (!driver) return REFUSE(SWE_UNSUPPORTED, "this GDAL was built without NetCDF");
    char *options[] = {"FORMAT=NC4", "CONVENTIONS=", NULL};
    SCOPED char *path = CPLStrdup(swi_gdal_local(request->path));
    DATASET dataset = GDALCreateMultiDimensional(driver, path, NULL, options);
    TRY(CHECKED(dataset, SWE_FILE_ERROR, UNWRITABLE));
    return adopt(&dataset, request);
}

static swe_status find_variable(const swe_array_request *request, GDALMDArrayH *array) {
    const array_file *file = request->file;
    if (!file || !request->variable) return REFUSE(SWE_INVALID, "the file or variable is null");
    *array = GDALGroupOpenMDArray(file->root, request->variable, NULL);
    if (!*array) return REFUSE(SWE_UNKNOWN_NAME, "it has no variable '%.200s'", request->variable);
    if (GDALMDArrayGetDimensionCount(*array) > MOST_DIMENSIONS)
        return REFUSE(SWE_BAD_FILE, "'%.200s' has too many dimensions", request->variable);
    return SWE_OK;
}

static const char *keep(array_file *file, const char *text) {
    file->texts = CSLAddString(file->texts, text ? text : "");
    return file->texts[CSLCount(file->texts) - 1];
}

static swe_attribute copy_attribute(array_file *file, GDALAttributeH source) {
    swe_attribute copy = {keep(file, GDALAttributeGetName(source)), NULL, NAN};
    TYPE type = GDALAttributeGetDataType(source);
    if (GDALExtendedDataTypeGetClass(type) == GEDTC_STRING)
        copy.text = keep(file, GDALAttributeReadAsString(source));
    else if (GDALExtendedDataTypeGetClass(type) == GEDTC_NUMERIC)
        copy.number = GDALAttributeReadAsDouble(source);
    return copy;
}

swe_status swi_gdal_describe_array(swe_array_request *request) {
    array_file *file = request->file;
    ARRAY array = NULL;
    if (!file || request->variable) TRY(find_variable(request, &array));
    forget_description(file);

    size_t rank = 0, count = 0;
    GDALDimensionH *dimensions = array ? GDALMDArrayGetDimensions(array, &rank) : NULL;
    for (size_t k = 0; k < rank; k++) {
        file->dimensions = CSLAddString(file->dimensions, GDALDimensionGetName(dimensions[k]));
        file->lengths[k] = (size_t)GDALDimensionGetSize(dimensions[k]);
    }
    GDALReleaseDimensions(dimensions, rank);

    GDALAttributeH *attributes =
        array ? GDALMDArrayGetAttributes(array, &count, (CSLConstList)show_all)
              : GDALGroupGetAttributes(file->root, &count, NULL);
    file->attributes = swi_gdal_allocate(count + 1, sizeof *file->attributes);
    for (size_t k = 0; file->attributes && k < count; k++)
        file->attributes[k] = copy_attribute(file, attributes[k]);
    GDALReleaseAttributes(attributes, count);
    if (!file->attributes) return SWE_NO_MEMORY;

    request->rank = rank;
    request->dimensions = (const char *const *)file->dimensions;
    request->lengths = file->lengths;
    request->attributes = file->attributes;
    request->attribute_count = count;
    return swi_gdal_check(SWE_BAD_FILE, UNREADABLE);
}

/* The file's dimension of that name, which is made if it is new. */
static GDALDimensionH find_dimension(GDALGroupH root, const char *name, size_t length) {
    size_t count = 0;
    GDALDimensionH *known = GDALGroupGetDimensions(root, &count, NULL), found = NULL;
    for (size_t k = 0; k < count && !found; k++)
        if (strcmp(GDALDimensionGetName(known[k]), name) == 0) found = take_over(&known[k]);
    GDALReleaseDimensions(known, count);
    return found ? found : GDALGroupCreateDimension(root, name, NULL, NULL, length, NULL);
}

/* Whole rows, of one time. A chunk of several times would be stored again for each of them. */
static char **chunk_options(const swe_array_request *request) {
    char sizes[MOST_DIMENSIONS * 8] = "";
    size_t chunk[MOST_DIMENSIONS], room = CHUNK_VALUES;
    for (size_t k = request->rank; k-- > 0; room /= chunk[k]) {
        chunk[k] = request->lengths[k] < room ? request->lengths[k] : room;
        if (chunk[k] == 0 || (request->rank > 1 && EQUAL(request->dimensions[k], "time")))
            chunk[k] = 1;
    }
    for (size_t k = 0; k < request->rank; k++)
        CPLStrlcat(sizes, CPLSPrintf(k ? ",%d" : "%d", (int)chunk[k]), sizeof sizes);
    char **options = CSLSetNameValue(NULL, "BLOCKSIZE", sizes);
    return CSLAddString(CSLAddString(options, "COMPRESS=DEFLATE"), "ZLEVEL=1");
}

static swe_status create_variable(GDALGroupH root, const swe_array_request *request,
                                  GDALExtendedDataTypeH type, GDALMDArrayH *array) {
    GDALDimensionH dimensions[MOST_DIMENSIONS] = {0};
    swe_status status = SWE_OK;
    for (size_t k = 0; k < request->rank && status == SWE_OK; k++) {
        dimensions[k] = find_dimension(root, request->dimensions[k], request->lengths[k]);
        if (!dimensions[k]) status = CHECKED(false, SWE_FILE_ERROR, UNWRITABLE);
        else if (GDALDimensionGetSize(dimensions[k]) != request->lengths[k])
            status = REFUSE(SWE_INVALID, "the dimension '%.200s' already has another length",
                            request->dimensions[k]);
    }
    if (status == SWE_OK) {
        NAMES options = request->rank ? chunk_options(request) : NULL;
        *array = GDALGroupCreateMDArray(root, request->variable, request->rank, dimensions, type,
                                        options);
        status = CHECKED(*array, SWE_FILE_ERROR, UNWRITABLE);
    }
    for (size_t k = 0; k < request->rank; k++) GDALDimensionRelease(dimensions[k]);
    return status;
}

static bool add_attribute(GDALGroupH root, GDALMDArrayH array, GDALExtendedDataTypeH number_type,
                          const swe_attribute *source) {
    if (array && !source->text && strcmp(source->name, "_FillValue") == 0)
        return GDALMDArraySetNoDataValueAsDouble(array, source->number);
    TYPE text_type = GDALExtendedDataTypeCreateString(0);
    GDALExtendedDataTypeH type = source->text ? text_type : number_type;
    GDALAttributeH made = array
                              ? GDALMDArrayCreateAttribute(array, source->name, 0, NULL, type, NULL)
                              : GDALGroupCreateAttribute(root, source->name, 0, NULL, type, NULL);
    const bool is_done = made && (source->text ? GDALAttributeWriteString(made, source->text)
                                               : GDALAttributeWriteDouble(made, source->number));
    GDALAttributeRelease(made);
    return is_done;
}

swe_status swi_gdal_define_array(swe_array_request *request) {
    static const GDALDataType types[] = {
        [SWE_FLOAT64] = GDT_Float64, [SWE_FLOAT32] = GDT_Float32, [SWE_INT32] = GDT_Int32};
    const array_file *file = request->file;
    if (!file || (size_t)request->storage >= COUNT_OF(types) || request->rank > MOST_DIMENSIONS)
        return REFUSE(SWE_INVALID, "the file, the storage or the rank is wrong");
    TYPE type =
        GDALExtendedDataTypeCreate(request->variable ? types[request->storage] : GDT_Float64);
    ARRAY array = NULL;
    if (request->variable) TRY(create_variable(file->root, request, type, &array));
    for (size_t k = 0; k < request->attribute_count; k++)
        TRY(CHECKED(add_attribute(file->root, array, type, &request->attributes[k]), SWE_FILE_ERROR,
                    UNWRITABLE));
    return SWE_OK;
}

/* Given any type but the variable's own, GDAL would move one value at a time. */
static swe_status move_part(const swe_array_request *request, GDALRWFlag direction) {
    ARRAY array = NULL;
    TRY(find_variable(request, &array));
    TYPE type = GDALMDArrayGetDataType(array);
    if (GDALExtendedDataTypeGetClass(type) != GEDTC_NUMERIC)
        return REFUSE(SWE_BAD_FILE, "'%.200s' does not hold numbers", request->variable);
    GUInt64 first[MOST_DIMENSIONS] = {0};
    size_t counts[MOST_DIMENSIONS] = {0}, total = 1;
    for (size_t k = 0; k < GDALMDArrayGetDimensionCount(array); k++) {
        first[k] = request->first[k];
        total *= counts[k] = request->counts[k];
    }
    if (total == 0) return SWE_OK;

    const GDALDataType stored = GDALExtendedDataTypeGetNumericDataType(type);
    const int size = GDALGetDataTypeSizeBytes(stored);
    SCOPED void *raw = swi_gdal_allocate(total, (size_t)size);
    if (!raw) return SWE_NO_MEMORY;
    if (direction == GF_Write) {
        GDALCopyWords64(request->values, GDT_Float64, sizeof(double), raw, stored, size,
                        (GPtrDiff_t)total);
        return CHECKED(GDALMDArrayWrite(array, first, counts, NULL, NULL, type, raw, NULL, 0),
                       SWE_FILE_ERROR, UNWRITABLE);
    }
    TRY(CHECKED(GDALMDArrayRead(array, first, counts, NULL, NULL, type, raw, NULL, 0), SWE_BAD_FILE,
                UNREADABLE));
    GDALCopyWords64(raw, stored, size, request->values, GDT_Float64, sizeof(double),
                    (GPtrDiff_t)total);
    return SWE_OK;
}

swe_status swi_gdal_read_array(swe_array_request *request) { return move_part(request, GF_Read); }

swe_status swi_gdal_write_array(swe_array_request *request) { return move_part(request, GF_Write); }

swe_status swi_gdal_close_arrays(swe_array_request *request) {
    array_file *file = take_over(&request->file);
    free_file_at(&file);
    return swi_gdal_check(SWE_FILE_ERROR, UNWRITABLE);
}
