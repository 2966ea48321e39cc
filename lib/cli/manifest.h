/* The hidden file .swe-run, which lists what swe-run has written in a folder. Lines are only added
 * to it while a run lasts, so it is right however that run ends:
 *
 *     writing NAME            before a file is made or replaced
 *     wrote NAME HASH         once it is whole, with a hash of its bytes
 *     checkpoint TIME HASH    for each checkpoint, so that a copy of one is known too
 *     resumed TIME            the later checkpoints are no longer of this run
 *     finished TIME */
#ifndef SWE_RUN_MANIFEST_H
#define SWE_RUN_MANIFEST_H

#include "core/memory.h"
#include "core/name_table.h"
#include "folder.h"

/* A hash of a file's bytes, or zero if it cannot be read. */
typedef uint64_t fingerprint;
fingerprint fingerprint_of(const char *file_path);

typedef struct {
    fingerprint hash; /* zero while it is being written */
    bool is_checked;  /* this process has written it, or has found it as it was left */
} listed_file;

typedef struct {
    double time;
    fingerprint hash;
} listed_checkpoint;

typedef struct {
    const char *folder;
    FILE *file; /* NULL unless the folder is held */
    bool is_empty;
    LIST_OF(listed_file) files;
    name_table names; /* of those */
    LIST_OF(listed_checkpoint) checkpoints;
    double finished_at; /* NaN unless the run reached its end */
} manifest;

/* Reads a folder's list. Holding it also keeps other runs out, and makes the file if need be.
 * Release it even after a failure. */
bool hold_manifest(manifest *list, const char *folder);
bool read_manifest(manifest *list, const char *folder);
void release_manifest(manifest *list);

/* NULL if it is not listed. */
listed_file *find_listed(const manifest *list, const char *name);

/* Lists a file as being written, in memory alone. */
bool add_listed(manifest *list, const char *name);

/* Whether swe-run wrote a file, and nothing has changed it since. */
bool is_own_file(manifest *list, const char *name);

bool has_checkpoint(const manifest *list, fingerprint hash);

/* Forgets all, for a new run. */
bool clear_manifest(manifest *list);

bool note_writing(manifest *list, const char *name);
bool note_written(manifest *list, const char *name);

/* Adds a line that has a time: "checkpoint" with a hash, or "resumed" or "finished" with zero. */
bool note_event(manifest *list, const char *verb, double time, fingerprint hash);

/* If the list is empty and the folder has a run's summary or checkpoint, lists in memory the files
 * that have both the names and the forms of results. */
bool list_results_by_form(manifest *list);

#endif
