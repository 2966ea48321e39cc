#define _XOPEN_SOURCE 700 /* for nftw */

#include "platform.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

void skip_test(const char *name, const char *reason) {
    printf("Skipped test %s: %s\n", name, reason);
}

#ifdef _WIN32
#include <direct.h>
#include <dirent.h>
#include <io.h>
#include <windows.h>

const char *temporary_folder(void) { return getenv("TEMP"); }

bool make_folder(const char *path) {
    wchar_t wide[MAX_PATH];
    return MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, MAX_PATH) && _wmkdir(wide) == 0;
}

bool make_unique_folder(char *path) {
    char *end = path + strlen(path) - strlen("XXXXXX");
    for (unsigned k = 0; k < 1000; k++) {
        (void)snprintf(end, sizeof "XXXXXX", "%06u", k);
        if (mkdir(path) == 0) return true;
    }
    return false;
}

/* From within, so that no name grows too long. */
static bool remove_entry(const wchar_t *name) {
    wchar_t home[MAX_PATH];
    if (!_wgetcwd(home, MAX_PATH) || _wchdir(name) != 0) return _wremove(name) == 0;
    _WDIR *folder = _wopendir(L".");
    for (const struct _wdirent *entry; folder && (entry = _wreaddir(folder));)
        if (wcscmp(entry->d_name, L".") != 0 && wcscmp(entry->d_name, L"..") != 0)
            remove_entry(entry->d_name);
    if (folder) _wclosedir(folder);
    return _wchdir(home) == 0 && _wrmdir(name) == 0;
}

bool remove_tree(const char *path) {
    wchar_t wide[MAX_PATH];
    return MultiByteToWideChar(CP_ACP, 0, path, -1, wide, MAX_PATH) && remove_entry(wide);
}
#else
#include <ftw.h>

const char *temporary_folder(void) {
    const char *chosen = getenv("TMPDIR");
    return chosen ? chosen : "/tmp";
}

bool make_folder(const char *path) { return mkdir(path, 0700) == 0; }

bool make_unique_folder(char *path) { return mkdtemp(path); }

static int remove_entry(const char *path, const struct stat *about, int type, struct FTW *walk) {
    (void)about, (void)type, (void)walk;
    return remove(path);
}

bool remove_tree(const char *path) {
    return nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0;
}
#endif
