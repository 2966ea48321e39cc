/* The formats are those of cgroups(7), of mountinfo in proc(5), and of the kernel's sched-bwc and
 * cgroup-v2 documents. Nothing here allocates, since a step may be the first to ask. */
#include "core/cpu.h"

#include <math.h>

#ifdef __linux__
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST = 1024 }; /* of a line or a path; a longer one is cut, and then matches nothing */

typedef struct {
    int file;
    size_t at, end;
    char piece[LONGEST], line[LONGEST];
} line_reader;

static void open_lines(line_reader *lines, const char *folder, const char *name) {
    const bool fits = snprintf(lines->line, LONGEST, "%s/%s", folder, name) < LONGEST;
    lines->file = fits ? open(lines->line, O_RDONLY | O_CLOEXEC) : -1;
    lines->at = lines->end = 0;
}

static void close_lines(const line_reader *lines) {
    if (lines->file >= 0) (void)close(lines->file);
}

/* NULL after the last. */
static char *next_line(line_reader *lines) {
    size_t length = 0;
    for (; lines->file >= 0; lines->at++) {
        if (lines->at == lines->end) {
            const ssize_t count = read(lines->file, lines->piece, LONGEST);
            if (count <= 0) break;
            lines->at = 0;
            lines->end = (size_t)count;
        }
        const char letter = lines->piece[lines->at];
        if (letter == '\n' && length > 0) break;
        if (letter != '\n' && length + 1 < LONGEST) lines->line[length++] = letter;
    }
    lines->line[length] = '\0';
    return length > 0 ? lines->line : NULL;
}

/* Cuts off the text up to a separator. */
static char *next_field(char **rest, const char *separator) {
    char *field = *rest, *end = strstr(field, separator);
    *rest = end ? end + strlen(separator) : field + strlen(field);
    if (end) *end = '\0';
    return field;
}

static bool lists_cpu(char *controllers) {
    while (*controllers)
        if (strcmp(next_field(&controllers, ","), "cpu") == 0) return true;
    return false;
}

/* The number at that place in a file's first line. It is zero for "max", and if there is none. */
static double number_in(const char *folder, const char *name, int place) {
    line_reader lines;
    open_lines(&lines, folder, name);
    char *rest = next_line(&lines);
    close_lines(&lines);
    for (; rest && place > 0; place--) (void)next_field(&rest, " ");
    return rest ? (double)strtoll(rest, NULL, 10) : 0;
}

static double quota_of_group(const char *folder, bool is_v2) {
    const double quota = number_in(folder, is_v2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
    if (quota <= 0) return INFINITY;
    const double period = number_in(folder, is_v2 ? "cpu.max" : "cpu.cfs_period_us", is_v2);
    return period > 0 ? quota / period : INFINITY;
}

/* A space, for one, is written \040. */
static char *unescape(char *path) {
    char *to = path;
    for (const char *from = path; *from; from++) {
        const bool is_escape = *from == '\\' && strspn(from + 1, "01234567") >= 3;
        *to++ = (char)(is_escape ? (from[1] & 3) << 6 | (from[2] & 7) << 3 | (from[3] & 7) : *from);
        if (is_escape) from += 3;
    }
    *to = '\0';
    return path;
}

/* `mount` is "ID PARENT DEVICE SUBTREE POINT ... - TYPE SOURCE OPTIONS". A container mounts only
 * its own subtree of the groups. */
static double quota_under(const char *root, char *mount, const char *group, bool is_v2) {
    char *place = next_field(&mount, " - ");
    if (strcmp(next_field(&mount, " "), is_v2 ? "cgroup2" : "cgroup") != 0) return INFINITY;
    (void)next_field(&mount, " ");
    if (!is_v2 && !lists_cpu(mount)) return INFINITY;
    for (int skipped = 0; skipped < 3; skipped++) (void)next_field(&place, " ");
    const char *subtree = unescape(next_field(&place, " "));
    const char *point = unescape(next_field(&place, " "));
    const size_t shared = strcmp(subtree, "/") == 0 ? 0 : strlen(subtree);
    if (strncmp(group, subtree, shared) != 0 || (group[shared] && group[shared] != '/'))
        return INFINITY;

    char folder[LONGEST];
    if (snprintf(folder, LONGEST, "%s%s%s", root, point, group + shared) >= LONGEST)
        return INFINITY;
    double least = quota_of_group(folder, is_v2);
    for (char *slash; (slash = strrchr(folder + strlen(root) + strlen(point), '/'));) {
        *slash = '\0';
        least = fmin(least, quota_of_group(folder, is_v2));
    }
    return least;
}

/* `membership` is "ID:CONTROLLERS:GROUP", with no controllers for version 2. */
static double quota_of_membership(const char *root, char *membership) {
    (void)next_field(&membership, ":");
    char *controllers = next_field(&membership, ":");
    const bool is_v2 = !*controllers;
    if (!is_v2 && !lists_cpu(controllers)) return INFINITY;
    double least = INFINITY;
    line_reader mounts;
    open_lines(&mounts, root, "proc/self/mountinfo");
    for (char *mount; (mount = next_line(&mounts));)
        least = fmin(least, quota_under(root, mount, membership, is_v2));
    close_lines(&mounts);
    return least;
}

double swi_cpu_quota(const char *root) {
    double least = INFINITY;
    line_reader groups;
    open_lines(&groups, root, "proc/self/cgroup");
    for (char *membership; (membership = next_line(&groups));)
        least = fmin(least, quota_of_membership(root, membership));
    close_lines(&groups);
    return least;
}
#else
double swi_cpu_quota(const char *root) {
    (void)root;
    return INFINITY;
}
#endif
