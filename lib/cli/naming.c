#include "naming.h"

#include "core/platform.h"
#include "formats/read/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

case_name name_of_case(const char *case_path) {
    case_name name;
    (void)snprintf(name.text, sizeof name.text, "%s", swi_file_name(case_path));
    char *dot = strrchr(name.text, '.');
    if (dot && dot > name.text + strspn(name.text, ".")) *dot = '\0';
    return name;
}

case_name title_of_case(const char *case_path) {
    case_name title = name_of_case(case_path);
    char *whole = NULL;
    if (swi_text_load(case_path, &whole) != SWE_OK) return title;
    const char *text = whole + strspn(whole, "#=-* \t");
    size_t length = *whole == '#' ? strcspn(text, "\n") : 0;
    while (length > 0 && strchr("#=-*. \t", text[length - 1])) length--;
    if (length > 0) (void)snprintf(title.text, sizeof title.text, "%.*s", (int)length, text);
    free(whole);
    return title;
}
