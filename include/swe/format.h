/** @file
 *  Format providers: how the library reaches the formats and projections of other libraries.
 *
 *  A provider only moves numbers and text. Mosaics, resampling, units and the CF and UGRID
 *  conventions are the library's, so every provider gives the same model.
 *
 *  Each slot gets the provider's `data` and a request, on the thread that called the library. The
 *  request's `status` comes as ::SWE_UNFINISHED, and the slot sets it as its last act. A slot that
 *  opens a file sets ::SWE_UNSUPPORTED if the file is in none of its formats, and the next provider
 *  is asked. Text that a slot gives out must last until the next call on the same file, or without
 *  a file until the provider's next call on that thread. A path is that of a local file. */
#ifndef SWE_FORMAT_H
#define SWE_FORMAT_H

#include <swe/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A raster's first band. Rows and columns count as in the file. */
typedef struct swe_raster_request {
    size_t size;         /**< The size of this struct. */
    swe_status status;   /**< Set it to ::SWE_OK when done. */
    const char *message; /**< Out: the cause of a failure. */
    const char *path;    /**< The file. */
    void *file;          /**< Out of opening or creating: the provider's own handle. */

    size_t columns; /**< Out of opening, as are the next five; given for creating. */
    size_t rows;    /**< The number of rows. */
    /** Six numbers t. The outer corner of a pixel is at x = t[0] + column t[1] + row t[2],
     *  y = t[3] + column t[4] + row t[5]. Left as NaN if the file does not say where it lies. */
    double *transform;
    const char *crs;   /**< Well-known text, or NULL. */
    const char *unit;  /**< Of the values, as the file spells it, or NULL. */
    size_t block_rows; /**< How many rows the file stores together. */

    size_t first_column;   /**< Of the window that is read or written. */
    size_t first_row;      /**< Of the window. */
    size_t window_columns; /**< Its width. */
    size_t window_rows;    /**< Its height. */
    double *values; /**< Row after row, with any scale and offset applied; NaN for no data. */
} swe_raster_request;

/** The kinds of geometry. */
enum swe_geometry {
    SWE_NO_GEOMETRY = 0, /**< None, or an empty one. */
    SWE_POINTS = 1,      /**< One or more points. */
    SWE_LINES = 2,       /**< One or more lines. */
    SWE_POLYGONS = 3     /**< Rings. A place is inside if it is in an odd number of them. */
};

/** The features of a vector file, one at a time. */
typedef struct swe_feature_request {
    size_t size;         /**< The size of this struct. */
    swe_status status;   /**< Set it to ::SWE_OK when done. */
    const char *message; /**< Out: the cause of a failure. */
    const char *path;    /**< The file. */
    const char *layer;   /**< NULL if the file must have only one layer with geometry. */
    const char *where;   /**< A condition on the attributes in SQL, or NULL. */
    void *file;          /**< Out of opening: the provider's own handle. */

    const char *crs;          /**< Out of opening: well-known text, or NULL. */
    const char *const *names; /**< Out of opening: those of the attributes. */
    size_t attribute_count;   /**< Out of opening: how many there are. */

    int32_t has_ended; /**< Out: not zero if there was no next feature. */
    int32_t geometry;  /**< Out: its ::swe_geometry. Curves come as straight pieces. */
    /** Out: its `x, y` pairs, with a pair of NaN between two lines or rings. */
    const double *shape;
    size_t shape_count;    /**< Out: how many numbers that has. */
    const double *heights; /**< Out: one for each pair, or NULL if it has none. */
    /** Out: its attributes in UTF-8, with NULL for one that is missing. A number reads back to the
     *  same bits, and a whole one has no decimal point. */
    const char *const *attributes;
} swe_feature_request;

/** A coordinate system, and points to bring into it. x is the easting or the longitude. */
typedef struct swe_crs_request {
    size_t size;         /**< The size of this struct. */
    swe_status status;   /**< Set it to ::SWE_OK when done. */
    const char *message; /**< Out: the cause of a failure. */
    const char *crs;     /**< Well-known text, a code such as "EPSG:32760", or PROJ's text. */

    const char *text;      /**< Out of describing: its horizontal part, as well-known text. */
    const char *esri_text; /**< Out of describing: the same as a `.prj` file has it. */
    int32_t is_geographic; /**< Out of describing: not zero if it is in angles. */
    double unit;           /**< Out of describing: the metres in its unit of length. */
    double height_unit;    /**< Out of describing: those in its unit of height; zero if unstated. */

    const char *source; /**< The system that the points are in. */
    size_t count;       /**< The number of points. */
    double *x;          /**< In and out; NaN for a point that cannot be transformed. */
    double *y;          /**< The same. */
} swe_crs_request;

/** The types in which a variable is stored. */
enum swe_storage {
    SWE_FLOAT64 = 0, /**< A double. */
    SWE_FLOAT32 = 1, /**< A float. */
    SWE_INT32 = 2    /**< An integer of 32 bits. */
};

/** An attribute of a variable or of a whole file. */
typedef struct swe_attribute {
    const char *name; /**< Its name. */
    const char *text; /**< NULL if it is a number. */
    double number;    /**< Its first number, which is written in the variable's type. */
} swe_attribute;

/** A variable in a file of named arrays, as in NetCDF. Values pass as they are stored. */
typedef struct swe_array_request {
    size_t size;         /**< The size of this struct. */
    swe_status status;   /**< Set it to ::SWE_OK when done. */
    const char *message; /**< Out: the cause of a failure. */
    const char *path;    /**< The file. */
    int32_t writes;      /**< For opening: not zero to write to the variables that are there. */
    void *file;          /**< Out of opening or creating: the provider's own handle. */

    const char *const *names; /**< Out of opening: those of the variables. */
    size_t variable_count;    /**< Out of opening: how many there are. */

    const char *variable;            /**< Its name; NULL for the attributes of the whole file. */
    int32_t storage;                 /**< For defining: a ::swe_storage. */
    size_t rank;                     /**< Out of describing, as are the next four; or given. */
    const char *const *dimensions;   /**< Their names. Defining makes those that are new. */
    const size_t *lengths;           /**< Of each dimension. */
    const swe_attribute *attributes; /**< `_FillValue` and `units` are among them. */
    size_t attribute_count;          /**< How many there are. */

    const size_t *first;  /**< For each dimension, where the part that is read or written starts. */
    const size_t *counts; /**< For each dimension, the length of that part. */
    double *values;       /**< The last dimension varies fastest. */
} swe_array_request;

/** A provider. A slot that is NULL declines every request. Each file that was opened or created is
 *  closed once, even after a failure. */
typedef struct swe_format {
    size_t size;      /**< `sizeof(swe_format)`. */
    const char *name; /**< For messages. */

    /** Opens a raster to be read. */
    void (*open_raster)(void *data, swe_raster_request *request);
    /** Creates a raster in the format of the path's extension: for `.tif`, a compressed GeoTIFF. */
    void (*create_raster)(void *data, swe_raster_request *request);
    /** Reads a window. */
    void (*read_raster)(void *data, swe_raster_request *request);
    /** Writes a window of whole rows. They come in the file's order. */
    void (*write_raster)(void *data, swe_raster_request *request);
    /** Closes a raster. It fails if what was written could not be stored. */
    void (*close_raster)(void *data, swe_raster_request *request);

    /** Opens a layer of features. */
    void (*open_features)(void *data, swe_feature_request *request);
    /** Reads the next feature. */
    void (*read_feature)(void *data, swe_feature_request *request);
    /** Closes the layer. */
    void (*close_features)(void *data, swe_feature_request *request);

    /** Describes `crs`. */
    void (*describe_crs)(void *data, swe_crs_request *request);
    /** Brings points from `source` into `crs`. If the two are alike it leaves their bits. */
    void (*transform)(void *data, swe_crs_request *request);

    /** Opens a file of arrays. */
    void (*open_arrays)(void *data, swe_array_request *request);
    /** Creates an empty NetCDF-4 file. */
    void (*create_arrays)(void *data, swe_array_request *request);
    /** Describes a variable. */
    void (*describe_array)(void *data, swe_array_request *request);
    /** Adds a compressed variable, with its attributes. */
    void (*define_array)(void *data, swe_array_request *request);
    /** Reads a part of a variable. */
    void (*read_array)(void *data, swe_array_request *request);
    /** Writes a part of a variable. */
    void (*write_array)(void *data, swe_array_request *request);
    /** Closes a file of arrays. It fails if what was written could not be stored. */
    void (*close_arrays)(void *data, swe_array_request *request);

    /** Frees `data`. It is called once the list has been released by the host and by all that hold
     *  it, such as a mesh with pixels. */
    void (*release)(void *data);
} swe_format;

/** A list of providers. Wherever one is asked for, NULL stands for the library's own provider of
 *  text files alone, which is also first in every list. */
typedef struct swe_formats swe_formats;

/** Makes a list that has only the library's own provider. */
SWE_API swe_status swe_formats_create(swe_formats **formats);

/** Adds a provider, which is copied. `data` must last until the provider's `release` is called, or
 *  else as long as the list and all that holds it. */
SWE_API swe_status swe_formats_add(swe_formats *formats, const swe_format *format, void *data);

/** Gives up the caller's hold on a list, which lives on while a case uses it. NULL is allowed. */
SWE_API void swe_formats_release(swe_formats *formats);

#ifdef __cplusplus
}
#endif

#endif
