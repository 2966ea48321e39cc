#include "formats/read/text.h"

#include "core/memory.h"
#include "formats/read/stream.h"

#include <errno.h>
#include <string.h>

swe_status swi_bytes_load(const char *path, char **bytes, size_t *count) {
    FILE *file = NULL;
    TRY(swi_open_to_read(path, &file, count));
    char *loaded = swi_allocate(*count + 1, 1);
    swe_status status = loaded ? SWE_OK : SWE_NO_MEMORY;
    if (loaded) *count = fread(loaded, 1, *count, file);
    if (ferror(file)) {
        swi_set_file_message("read", path, errno);
        status = SWE_FILE_ERROR;
    }
    (void)fclose(file);
    if (status == SWE_OK) *bytes = loaded;
    else free(loaded);
    return status;
}

swe_status swi_text_load(const char *path, char **text) {
    text_stream *stream = NULL;
    size_t length = 0;
    TRY(swi_stream_open(path, &stream, &length));
    const size_t room = length + LONGEST_CHARACTER + 1;
    char *loaded = swi_allocate(room, 1);
    if (loaded) (void)swi_stream_read(stream, loaded, room);
    const swe_status status = swi_stream_close(stream, loaded ? SWE_OK : SWE_NO_MEMORY);
    if (status == SWE_OK) *text = loaded;
    else free(loaded);
    return status;
}

/* A message quotes its file, and may cut the quotation within a character. It must still be one
 * line of UTF-8 that cannot command a terminal. */
static void clean_message(void) {
    char clean[MESSAGE_CAPACITY];
    size_t length = 0;
    const uint8_t *message = (const uint8_t *)swe_error_message();
    for (byte_range rest = {message, message + strlen(swe_error_message())}; rest.at < rest.end;) {
        uint32_t code = swi_next_code(UTF_8, &rest);
        if (code == '\t' || code == '\n') code = ' ';
        if (code == MALFORMED || code < ' ' || (code >= 0x7f && code < 0xa0)) code = '?';
        length = swi_append_code(clean, length, code);
    }
    swi_set_message("%.*s", (int)length, clean);
}

void swi_blame_line(const char *path, size_t line) {
    if (line) swi_set_message("%s, line %zu: %s", path, line, swe_error_message());
    else swi_set_message("%s: %s", path, swe_error_message());
    clean_message();
}
