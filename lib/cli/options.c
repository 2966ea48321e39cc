#include "options.h"

#include "core/platform.h"
#include "formats/read/text.h"
#include "report.h"

#include <stdio.h>
#include <string.h>

#define SEE_HELP "\nTry 'swe-run --help'."

void print_help(void) {
    printf(
        "Usage: swe-run CASE.ini [--out DIR] [--set SECTION.KEY=VALUE]... [--resume FILE] "
        "[--quiet]\n"
        "       swe-run --list | --help | --version\n"
        "\n"
        "Runs the shallow-water model that a case file describes.\n"
        "\n"
        "  --out DIR                 the folder for the results (default: the case's name)\n"
        "  --set SECTION.KEY=VALUE   override or add a key, as in --set run.end=600\n"
        "                            or --set 'boundary west.type=open'\n"
        "  --resume FILE             go on from a checkpoint of this case\n"
        "  --quiet                   print nothing but errors and warnings\n"
        "  --list                    list the methods, and the types of structure\n"
        "  --help                    show this text\n"
        "  --version                 show the version of libswe\n"
        "\n"
        "Results:\n"
        "  map.png           in 2D, the peak depth over shaded terrain\n"
        "  profile.png       in a channel, the long profile\n"
        "  hydrographs.png   each gauge's level and discharge\n"
        "  summary.json      steps, timing and the water ledger\n"
        "  final.csv         a row for each cell\n"
        "  gauges.csv        a row for each gauge and time\n"
        "  structures.csv    a row for each structure and time\n"
        "  final.vtu         in 2D, the end for ParaView; water.pvd with fields_every\n"
        "  *.asc             a raster's depth, level, speed, peak_depth, peak_level and arrival\n"
        "  checkpoint.swe    with checkpoint_every, or after Ctrl-C\n"
        "The key output.files chooses among grids, cells, vtk and pictures, or none.\n"
        "A run replaces the folder's earlier results, and no other file. To stop one with a\n"
        "checkpoint, press Ctrl-C or make a file named stop in that folder.\n"
        "\n"
        "The exit status is 0 for success, 1 for a run that failed or was stopped, and 2 for\n"
        "bad input.\n");
}

/* Matches "--name VALUE" and "--name=VALUE", and moves to the last word used. */
static bool match_with_value(char ***word, const char *name, char **value) {
    size_t length = strlen(name);
    if (strncmp(**word, name, length) != 0) return false;
    char *rest = **word + length;
    if (*rest == '=') *value = rest + 1;
    else if (*rest) return false;
    else *value = (*word)[1] ? *++*word : rest;
    return true;
}

static bool add_override(options *chosen, char *setting) {
    char *equals = strchr(setting, '=');
    if (!equals) return complain("--set needs SECTION.KEY=VALUE, not '%s'" SEE_HELP, setting);
    *equals = '\0';
    chosen->overrides[chosen->override_count++] = (override){setting, equals + 1};
    return true;
}

static bool set_path(const char **path, const char *value, const char *lack) {
    if (!*value) return complain("%s" SEE_HELP, lack);
    *path = value;
    return true;
}

static bool set_case(options *chosen, const char *path) {
    if (chosen->case_path)
        return complain("one case file at a time, not '%s' and '%s'" SEE_HELP, chosen->case_path,
                        path);
    chosen->case_path = path;
    return true;
}

static bool parse_word(char ***word, options *chosen) {
    const char *text = **word;
    char *value = NULL;
    if (text[0] != '-') return set_case(chosen, text);
    if (match_with_value(word, "--out", &value))
        return set_path(&chosen->folder, value, "--out needs the name of a folder");
    if (match_with_value(word, "--resume", &value))
        return set_path(&chosen->checkpoint, value, "--resume needs the name of a checkpoint");
    if (match_with_value(word, "--set", &value)) return add_override(chosen, value);

    if (strcmp(text, "--quiet") == 0) chosen->quiet = true;
    else if (strcmp(text, "--list") == 0) chosen->action = LIST_METHODS;
    else if (strcmp(text, "--version") == 0) chosen->action = SHOW_VERSION;
    else if (strcmp(text, "--help") == 0 || strcmp(text, "-h") == 0) chosen->action = SHOW_HELP;
    else return complain("unknown option '%s'" SEE_HELP, text);
    return true;
}

bool parse_options(int argc, char **argv, options *chosen) {
    *chosen = (options){.overrides = allocate((size_t)argc + 1, sizeof(override))};
    if (!chosen->overrides) return false;
    for (char **word = argv + 1; argc > 0 && *word; word++)
        if (!parse_word(&word, chosen)) return false;
    if (chosen->action == RUN_CASE && !chosen->case_path)
        return complain("no case file was named" SEE_HELP);
    return true;
}

case_name name_of_case(const char *case_path) {
    case_name name;
    (void)snprintf(name.text, sizeof name.text, "%s", swi_file_name(case_path));
    char *dot = strrchr(name.text, '.');
    if (dot && dot > name.text + strspn(name.text, ".")) *dot = '\0';
    return name;
}

case_name title_of_case(const char *case_path) {
    case_name title = name_of_case(case_path);
    SCOPED char *whole = NULL;
    if (swi_text_load(case_path, &whole) != SWE_OK) return title;
    const char *text = whole + strspn(whole, "#=-* \t");
    size_t length = *whole == '#' ? strcspn(text, "\n") : 0;
    while (length > 0 && strchr("#=-*. \t", text[length - 1])) length--;
    if (length > 0) (void)snprintf(title.text, sizeof title.text, "%.*s", (int)length, text);
    return title;
}
