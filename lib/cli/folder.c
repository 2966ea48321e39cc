#include "folder.h"

#include "report.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

path in_folder(const char *folder, const char *name) {
    path joined;
    bool has_slash = is_separator(folder[strlen(folder) - 1]);
    (void)snprintf(joined.text, sizeof joined.text, "%s%s%s", folder, has_slash ? "" : "/", name);
    return joined;
}

path folder_of(const char *file_path) {
    const size_t length = (size_t)(swi_file_name(file_path) - file_path);
    path folder = {""};
    if (length < LONGEST_FOLDER)
        (void)snprintf(folder.text, sizeof folder.text, "%.*s.", (int)length, file_path);
    return folder;
}

bool visit_folder(const char *folder, name_visitor visit, void *context) {
    DIR *listing = opendir(folder);
    if (!listing) return complain("cannot read the folder %s: %s", folder, strerror(errno));
    bool done = true;
    for (const struct dirent *entry; done && (entry = readdir(listing));)
        done = visit(context, entry->d_name);
    (void)closedir(listing);
    return done;
}

static bool make_one_folder(const char *folder) {
    if (create_folder(folder)) return true;
    const int cause = errno;
    const file_kind kind = swi_file_facts(folder).kind;
    return kind == FOLDER || complain("cannot make the folder %s: %s", folder,
                                      kind == NO_FILE ? strerror(cause) : "a file has that name");
}

static bool make_folders(const char *folder) {
    path whole = in_folder(folder, "");
    for (char *at = whole.text + drive_length(whole.text) + 1; *at; at++) {
        const char letter = *at;
        if (!is_separator(letter) || is_separator(at[-1])) continue;
        *at = '\0';
        if (!make_one_folder(whole.text)) return false;
        *at = letter;
    }
    return true;
}

/* Only trying tells: permissions say nothing of a read-only disk or a quota. */
static bool try_writing(const char *folder) {
    path probe = in_folder(folder, ".swe-run-XXXXXX");
    int file = mkstemp(probe.text);
    if (file < 0) return complain("cannot write in the folder %s: %s", folder, strerror(errno));
    (void)close(file);
    (void)unlink(probe.text);
    return true;
}

bool prepare_folder(const char *folder) {
    if (strlen(folder) > LONGEST_FOLDER)
        return complain("the name of the output folder is longer than %d bytes", LONGEST_FOLDER);
    return make_folders(folder) && try_writing(folder);
}
