#include "naming.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

case_name name_of_case(const char *case_path) {
    const char *slash = strrchr(case_path, '/');
    case_name name;
    (void)snprintf(name.text, sizeof name.text, "%s", slash ? slash + 1 : case_path);
    char *dot = strrchr(name.text, '.');
    if (dot && dot > name.text + strspn(name.text, ".")) *dot = '\0';
    return name;
}

static case_name first_line(const char *file_path) {
    case_name line = {""};
    struct stat about;
    if (stat(file_path, &about) != 0 || !S_ISREG(about.st_mode)) return line; /* a pipe is spent */
    FILE *file = fopen(file_path, "r");
    if (!file) return line;
    if (!fgets(line.text, sizeof line.text, file)) line.text[0] = '\0';
    (void)fclose(file);
    return line;
}

case_name title_of_case(const char *case_path) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    case_name line = first_line(case_path), title;
    const char *text = line.text;
    if (strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0)
        text += strlen(byte_order_mark);
    if (*text != '#') return name_of_case(case_path);

    text += strspn(text, "#=-* \t");
    size_t length = strcspn(text, "\r\n");
    while (length > 0 && strchr("#=-*. \t", text[length - 1])) length--;
    (void)snprintf(title.text, sizeof title.text, "%.*s", (int)length, text);
    return length > 0 ? title : name_of_case(case_path);
}
