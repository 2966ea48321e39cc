/* The command line, and what the case that it names is called. */
#ifndef SWE_RUN_OPTIONS_H
#define SWE_RUN_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *key, *value;
} override;

typedef struct {
    enum { RUN_CASE, LIST_METHODS, SHOW_HELP, SHOW_VERSION } action;
    const char *case_path;
    const char *folder;     /* NULL for the default */
    const char *checkpoint; /* to resume from, or NULL */
    override *overrides;
    size_t override_count;
    bool quiet;
} options;

/* Reports what is wrong, if it fails. The texts stay in `argv`. Either way, free `overrides`. */
bool parse_options(int argc, char **argv, options *chosen);

void print_help(void);

typedef struct {
    char text[512];
} case_name;

/* The file's name without its folder and extension. */
case_name name_of_case(const char *case_path);

/* The comment on the file's first line, or else its name. */
case_name title_of_case(const char *case_path);

#endif
