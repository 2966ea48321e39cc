/* The folder that takes the results. */
#ifndef SWE_RUN_FOLDER_H
#define SWE_RUN_FOLDER_H

#include "platform.h"

enum { LONGEST_FOLDER = 3800, LONGEST_FILE_NAME = 255 };

typedef struct {
    char text[LONGEST_FOLDER + 1 + LONGEST_FILE_NAME + 1];
} path;

typedef struct {
    char text[LONGEST_FILE_NAME + 1];
} file_name;

/* Makes the folder and its parents, and proves that a file can be made in it. */
bool prepare_folder(const char *folder);

/* The folder must have been prepared. */
path in_folder(const char *folder, const char *name);

/* The folder in which a path lies. It is empty if its name is too long. */
path folder_of(const char *file_path);

/* Visits the name of each entry, until a visit fails. */
typedef bool (*name_visitor)(void *context, const char *name);
bool visit_folder(const char *folder, name_visitor visit, void *context);

#endif
