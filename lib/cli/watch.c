#include "watch.h"
#include "core/cpu.h"

#include <sys/stat.h>

#define INTERVAL 0.25 /* s */

static time_t change_of(const path *file) {
    struct stat about;
    return stat(file->text, &about) == 0 ? about.st_mtime : 0;
}

watch start_watch(const char *folder) {
    watch guard = {.stop_file = in_folder(folder, "stop"), .looked = swi_wall_time()};
    guard.touched = change_of(&guard.stop_file);
    return guard;
}

bool keep_watch(watch *guard) {
    const double now = swi_wall_time();
    guard->must_stop = is_interrupted();
    if (!guard->must_stop && now - guard->looked < INTERVAL) return false;
    guard->looked = now;
    const time_t changed = change_of(&guard->stop_file);
    guard->must_stop |= changed != 0 && changed != guard->touched;
    return true;
}
