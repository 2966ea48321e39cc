/* The folder that takes the results. */
#ifndef SWE_RUN_FOLDER_H
#define SWE_RUN_FOLDER_H

#include <stdbool.h>

enum { LONGEST_FOLDER = 3800, LONGEST_FILE_NAME = 255 };

typedef struct {
    char text[LONGEST_FOLDER + 1 + LONGEST_FILE_NAME + 1];
} path;

/* Makes the folder and its parents, and proves that a file can be made in it. */
bool prepare_folder(const char *folder);

/* The folder must have been prepared. */
path in_folder(const char *folder, const char *name);

#endif
