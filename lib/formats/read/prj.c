#include "formats/read/prj.h"

#include "core/memory.h"
#include "core/platform.h"
#include "formats/read/text.h"

#include <string.h>

static bool exists_with(char *path, size_t stem, const char extension[sizeof ".prj"]) {
    memcpy(path + stem, extension, sizeof ".prj");
    return swi_file_facts(path).kind != NO_FILE;
}

swe_status swi_prj_path(const char *path, char **prj_path) {
    const char *dot = strrchr(swi_file_name(path), '.');
    const size_t stem = dot ? (size_t)(dot - path) : strlen(path);
    char *beside = *prj_path = swi_allocate(stem + sizeof ".prj", 1);
    if (!beside) return SWE_NO_MEMORY;
    for (size_t k = 0; k < stem; k++) beside[k] = path[k];
    if (!exists_with(beside, stem, ".prj") && !exists_with(beside, stem, ".PRJ"))
        memcpy(beside + stem, ".prj", sizeof ".prj");
    return SWE_OK;
}

swe_status swi_prj_load(const char *path, char **text) {
    char *beside = NULL;
    *text = NULL;
    TRY(swi_prj_path(path, &beside));
    const swe_status status = swi_file_facts(beside).size ? swi_text_load(beside, text) : SWE_OK;
    free(beside);
    return status;
}
