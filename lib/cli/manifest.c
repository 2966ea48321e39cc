#include "manifest.h"

#include "catalogue.h"
#include "report.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MANIFEST ".swe-run"
#define TITLE "# The files that swe-run wrote here. It removes them before the next run.\n"

enum { LONGEST_LINE = LONGEST_FILE_NAME + 64 };

/* Each step is invertible, so a change to any one word changes the hash. */
static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

static uint64_t mix_text(uint64_t hash, const char *text) {
    for (; *text; text++) hash = mix(hash, (unsigned char)*text);
    return hash;
}

fingerprint fingerprint_of(const char *file_path) {
    SCOPED_FILE *file = is_ordinary_file(file_path) ? fopen(file_path, "rb") : NULL;
    if (!file) return 0;
    uint64_t words[1 << 13], hash = 1;
    for (size_t count; (count = fread(words, 1, sizeof words, file)) > 0;) {
        memset((char *)words + count, 0, (8 - count % 8) % 8);
        for (size_t k = 0; 8 * k < count; k++) hash = mix(hash, words[k]);
        hash = mix(hash, count);
    }
    return ferror(file) ? 0 : hash + !hash;
}

/* A summary's wall time is left out, so that two runs of one case leave the same list. */
static fingerprint hash_of_result(const manifest *list, const char *name) {
    static const char wall_time[] = "  \"seconds\": ";
    const path place = in_folder(list->folder, name);
    const bool is_summary = strcmp(name, SUMMARY) == 0 && is_ordinary_file(place.text);
    SCOPED_FILE *file = is_summary ? fopen(place.text, "rb") : NULL;
    if (!file) return fingerprint_of(place.text);
    uint64_t hash = 1;
    for (char line[LONGEST_LINE]; fgets(line, sizeof line, file);)
        if (strncmp(line, wall_time, strlen(wall_time)) != 0) hash = mix_text(hash, line);
    return hash + !hash;
}

listed_file *find_listed(const manifest *list, const char *name) {
    const size_t place = swi_name_table_place(&list->names, name);
    return place == SIZE_MAX ? NULL : &list->files.items[place];
}

static swe_status add_name(manifest *list, const char *name) {
    RESERVE(list->files.items, list->files.capacity, list->files.count + 1);
    TRY(swi_name_table_add(&list->names, name));
    list->files.count++;
    return SWE_OK;
}

static bool set_listed(manifest *list, const char *name, fingerprint hash, bool is_checked) {
    if (!find_listed(list, name) && !did_alone(add_name(list, name))) return false;
    *find_listed(list, name) = (listed_file){hash, is_checked};
    return true;
}

bool add_listed(manifest *list, const char *name) { return set_listed(list, name, 0, false); }

bool is_own_file(manifest *list, const char *name) {
    listed_file *listed = find_listed(list, name);
    const path place = in_folder(list->folder, name);
    if (!listed || kind_of_entry(place.text) != PLAIN_FILE) return false;
    if (!listed->is_checked)
        listed->is_checked = listed->hash ? hash_of_result(list, name) == listed->hash
                                          : looks_like_output(list->folder, name);
    return listed->is_checked;
}

static swe_status add_checkpoint(manifest *list, listed_checkpoint added) {
    APPEND(list->checkpoints, added);
    return SWE_OK;
}

bool has_checkpoint(const manifest *list, fingerprint hash) {
    for (size_t k = 0; hash && k < list->checkpoints.count; k++)
        if (list->checkpoints.items[k].hash == hash) return true;
    return false;
}

/* A line that is not understood, as when a crash cut it short, is passed over. */
static bool take_line(manifest *list, char *line) {
    if (!strchr(line, '\n')) return true;
    const char *verb = strtok(line, " \n"), *subject = strtok(NULL, " \n");
    const char *hash_text = strtok(NULL, " \n");
    if (!subject) return true;
    const fingerprint hash =
        hash_text && strlen(hash_text) == 16 ? strtoull(hash_text, NULL, 16) : 0;
    const double time = strtod(subject, NULL);
    if (strcmp(verb, "writing") == 0 || strcmp(verb, "wrote") == 0)
        return !output_named(subject, NULL) || set_listed(list, subject, hash, false);
    if (strcmp(verb, "checkpoint") == 0)
        return did_alone(add_checkpoint(list, (listed_checkpoint){time, hash}));
    if (strcmp(verb, "finished") == 0) list->finished_at = time;
    if (strcmp(verb, "resumed") != 0) return true;
    list->finished_at = NAN;
    while (list->checkpoints.count > 0 &&
           list->checkpoints.items[list->checkpoints.count - 1].time > time)
        list->checkpoints.count--;
    return true;
}

static bool read_lines(manifest *list, FILE *file) {
    char line[LONGEST_LINE];
    if (!fgets(line, sizeof line, file)) return true;
    list->is_empty = false;
    if (strcmp(line, TITLE) != 0)
        return complain("%s is not swe-run's list of its files; move it, or give another --out",
                        in_folder(list->folder, MANIFEST).text);
    while (fgets(line, sizeof line, file))
        if (!take_line(list, line)) return false;
    return true;
}

static manifest blank(const char *folder) {
    return (manifest){.folder = folder, .is_empty = true, .finished_at = NAN};
}

bool read_manifest(manifest *list, const char *folder) {
    *list = blank(folder);
    const path place = in_folder(folder, MANIFEST);
    SCOPED_FILE *file = is_ordinary_file(place.text) ? fopen(place.text, "rb") : NULL;
    return !file || read_lines(list, file);
}

static bool cannot_write(const manifest *list) {
    return complain("cannot write %s: %s", in_folder(list->folder, MANIFEST).text, strerror(errno));
}

bool hold_manifest(manifest *list, const char *folder) {
    *list = blank(folder);
    const path place = in_folder(folder, MANIFEST);
    FILE *file = fopen(place.text, "a+b");
    if (!file) return cannot_write(list);
    /* A run that was refused may have removed the empty list between these two calls. */
    if (!try_to_lock(fileno(file)) || kind_of_entry(place.text) == ABSENT) {
        (void)fclose(file);
        return complain("another run is writing in %s; wait for it, or give another --out", folder);
    }
    list->file = file;
    return fseek(file, 0, SEEK_SET) == 0 ? read_lines(list, file) : cannot_write(list);
}

static void forget(manifest *list) {
    free(list->files.items);
    swi_name_table_free(&list->names);
    free(list->checkpoints.items);
    FILE *file = list->file;
    *list = blank(list->folder);
    list->file = file;
}

void release_manifest(manifest *list) {
    if (list->file)
        close_locked(list->file, in_folder(list->folder, MANIFEST).text, list->is_empty);
    forget(list);
    list->file = NULL;
}

static bool add_line(manifest *list, const char *verb, const char *subject, fingerprint hash) {
    char hash_text[sizeof " 0123456789abcdef"] = "";
    if (hash) (void)snprintf(hash_text, sizeof hash_text, " %016" PRIx64, hash);
    const bool is_torn = fseek(list->file, -1, SEEK_END) == 0 && getc(list->file) != '\n';
    const char *before = list->is_empty ? TITLE : is_torn ? "\n" : "";
    if (fseek(list->file, 0, SEEK_END) != 0 ||
        fprintf(list->file, "%s%s %s%s\n", before, verb, subject, hash_text) < 0 ||
        fflush(list->file) != 0)
        return cannot_write(list);
    list->is_empty = false;
    return true;
}

bool note_event(manifest *list, const char *verb, double time, fingerprint hash) {
    char text[32];
    (void)snprintf(text, sizeof text, "%.17g", time);
    return add_line(list, verb, text, hash);
}

/* The title stays, so that the folder never passes for one that has had no list. */
bool clear_manifest(manifest *list) {
    const bool is_empty = list->is_empty;
    forget(list);
    list->is_empty = is_empty;
    return is_empty || ftruncate(fileno(list->file), sizeof TITLE - 1) == 0 || cannot_write(list);
}

bool note_writing(manifest *list, const char *name) {
    return add_line(list, "writing", name, 0) && set_listed(list, name, 0, true);
}

bool note_written(manifest *list, const char *name) {
    const fingerprint hash = hash_of_result(list, name);
    const fingerprint of_no_file = 1; /* which no file that appears later will match */
    return set_listed(list, name, hash, hash != 0) &&
           add_line(list, "wrote", name, hash ? hash : of_no_file);
}
