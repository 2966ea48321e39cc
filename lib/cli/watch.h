/* What the leader looks out for between steps: a request to stop, and the time to write the tables'
 * latest rows. */
#ifndef SWE_RUN_WATCH_H
#define SWE_RUN_WATCH_H

#include "folder.h"

#include <time.h>

typedef struct {
    path stop_file;
    time_t touched; /* when that was last changed before the run; zero if there was none */
    double looked;  /* on the wall clock */
    bool must_stop;
} watch;

watch start_watch(const char *folder);

/* Sets `must_stop` after a signal, or once the file `stop` has been made or touched in the folder.
 * Returns whether it is time to write, which it is a few times a second and before a stop. */
bool keep_watch(watch *guard);

#endif
