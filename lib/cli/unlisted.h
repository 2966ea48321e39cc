/* Results in a folder that has no manifest: release 1.0 kept none, and a copy may have lost it. */
#ifndef SWE_RUN_UNLISTED_H
#define SWE_RUN_UNLISTED_H

#include "manifest.h"

/* If the list is empty and the folder has a run's summary or checkpoint, lists in memory the files
 * that have both the names and the forms of results. */
bool list_results_by_form(manifest *list);

#endif
