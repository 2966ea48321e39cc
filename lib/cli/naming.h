/* What a case is called. */
#ifndef SWE_RUN_NAMING_H
#define SWE_RUN_NAMING_H

typedef struct {
    char text[512];
} case_name;

/* The file's name without its folder and extension. */
case_name name_of_case(const char *case_path);

/* The comment on the file's first line, or else its name. */
case_name title_of_case(const char *case_path);

#endif
