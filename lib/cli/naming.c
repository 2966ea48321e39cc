#include "naming.h"

#include "platform.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

case_name name_of_case(const char *case_path) {
    const char *start = case_path + drive_length(case_path);
    for (const char *at = start; *at; at++)
        if (is_separator(*at)) start = at + 1;
    case_name name;
    (void)snprintf(name.text, sizeof name.text, "%s", start);
    char *dot = strrchr(name.text, '.');
    if (dot && dot > name.text + strspn(name.text, ".")) *dot = '\0';
    return name;
}

/* Narrows UTF-16 to Latin-1, which the pictures can draw. The text is a title, so '?' will do. */
static void read_utf16(FILE *file, bool is_big_endian, case_name *line) {
    unsigned char pair[2];
    for (size_t k = 0; k + 1 < sizeof line->text && fread(pair, 2, 1, file) == 1; k++)
        line->text[k] = (char)(pair[!is_big_endian] ? '?' : pair[is_big_endian]);
}

static case_name first_line(const char *file_path) {
    case_name line = {""};
    struct stat about;
    if (stat(file_path, &about) != 0 || !S_ISREG(about.st_mode)) return line; /* a pipe is spent */
    FILE *file = fopen(file_path, "rb");
    if (!file) return line;
    const int first = fgetc(file), second = fgetc(file);
    if ((first == 0xFF && second == 0xFE) || (first == 0xFE && second == 0xFF))
        read_utf16(file, first == 0xFE, &line);
    else if (fseek(file, 0, SEEK_SET) != 0 || !fgets(line.text, sizeof line.text, file))
        line.text[0] = '\0';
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
