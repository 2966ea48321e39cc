/* In the wheel the program is a library, which lib/python/_swe_run.py calls. Its provider is that
 * of the Python package. */
#include "formats.h"

typedef const swe_format *(*provider_importer)(void);

int main(int argc, char **argv);
SWE_API int swe_run(int argc, char **argv, provider_importer importer);

static provider_importer import_provider;

int swe_run(int argc, char **argv, provider_importer importer) {
    import_provider = importer;
    return main(argc, argv);
}

const swe_format *load_provider(swe_status *status, const char **message) {
    static const swe_format *python;
    if (!python) python = import_provider();
    if (python) return python;
    *status = SWE_HOST_FAILED;
    *message = "the Python package swe cannot be imported";
    return NULL;
}
