/** @file
 *  Statuses, error messages and the library's version. */
#ifndef SWE_BASE_H
#define SWE_BASE_H

#include <stddef.h>
#include <stdint.h>

/** Marks a function that the shared library exports. On Windows the linker's list alone chooses
 *  them, so the same declarations serve the DLL and the static library. */
#if defined(__GNUC__) && !defined(_WIN32)
#define SWE_API __attribute__((visibility("default")))
#else
#define SWE_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** The outcome of a call: ::SWE_OK, or one of the other ::swe_status_code values. */
typedef int32_t swe_status;

/** The values of ::swe_status. Later releases may add more: treat any but zero as a failure. */
enum swe_status_code {
    SWE_OK = 0,           /**< Done. */
    SWE_INVALID = 1,      /**< A null, a wrong length, a NaN or a value out of range. */
    SWE_UNKNOWN_NAME = 2, /**< No field, method, option or boundary has that name. */
    SWE_NO_MEMORY = 3,    /**< Memory or threads ran out. */
    SWE_FILE_ERROR = 4,   /**< A file could not be opened, read or written. */
    SWE_BAD_FILE = 5,     /**< A file's content is wrong. */
    SWE_UNSUPPORTED = 6,  /**< The choices are each valid but do not work together. */
    SWE_UNSTABLE = 7,     /**< No step could be taken that leaves a valid state. */
    SWE_HOST_FAILED = 8,  /**< A host's callback failed or did not finish. */
    SWE_CANCELLED = 9,    /**< The progress callback stopped the run. */
    SWE_BUSY = 10,        /**< The call is not allowed while the stepper runs. */
    SWE_RETRY = 11,       /**< From an integrator: try again with a smaller step. */
    SWE_UNFINISHED = 12   /**< A callback's status until the callback sets it. */
};

/** The cause of this thread's latest failure, or "" if there was none.
 *  The text belongs to the library and lasts until this thread's next call fails. */
SWE_API const char *swe_error_message(void);

/** The version of the library that is loaded, as "major.minor.patch". */
SWE_API const char *swe_library_version(void);

#ifdef __cplusplus
}
#endif

#endif
