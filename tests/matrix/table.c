/* Prints docs/compositions.md from the catalogue. */
#include "pairs.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const introduction =
    "# What works with what\n\n"
    "<!-- `./run docs` makes this page from the catalogue. -->\n\n"
    "Each entry lists the meshes on which a stepper accepts a choice, or a pair of them, given\n"
    "suitable other parts: **W**ide or rectangular channels, channels of any **S**ection,\n"
    "**R**asters, **Q**uadrilaterals, meshes with **T**riangles, and sub-**G**rid cells. Kinds\n"
    "that have no table together never conflict. A refusal gives the reason and an alternative.\n"
    "Sub-grid cells also refuse [a few things](subgrid-methods.md#what-works-with-it) that are\n"
    "not in the catalogue.\n\n"
    "Every accepted pair is tested on each such mesh for conservation, a dam break, mirror\n"
    "symmetry and its order on a small standing wave. Where the parts declare that they can, it\n"
    "is also tested on a dry bed and a lake at rest. The reconstructions of\n"
    "[high order](high-order.md) need a channel's cells to be equal within each reach.\n";

enum { EVERY_MESH = (1 << MESH_KINDS) - 1 };

static int meshes_that_take(swe_state *const *states, size_t a, const char *first, size_t b,
                            const char *second) {
    int found = 0;
    for (int mesh = 0; mesh < MESH_KINDS; mesh++) {
        choices chosen = {0};
        chosen.of[a] = first;
        chosen.of[b] = second;
        found |= (complete(&chosen, states[mesh]) == SWE_OK) << mesh;
    }
    return found;
}

static int meshes_for_one(swe_state *const *states, size_t kind, const char *name) {
    return meshes_that_take(states, kind, name, kind, name);
}

static void print_meshes(int meshes) {
    printf(" %s", meshes == EVERY_MESH ? "all" : meshes ? "" : "none");
    for (int mesh = 0; meshes != EVERY_MESH && mesh < MESH_KINDS; mesh++)
        if (meshes >> mesh & 1) putchar("WSRQTG"[mesh]);
    printf(" |");
}

static const char *name_at(size_t kind, size_t index) {
    return swe_catalogue_name(part_kind(kind), index);
}

static void print_choices(swe_state *const *states) {
    printf("\n## Choices\n\n| Kind | Name | Meshes | Summary |\n|---|---|---|---|\n");
    for (size_t kind = 0; part_kind(kind); kind++)
        for (size_t i = 0; name_at(kind, i); i++) {
            printf("| %s | `%s` |", part_kind(kind), name_at(kind, i));
            print_meshes(meshes_for_one(states, kind, name_at(kind, i)));
            printf(" %s |\n", swe_catalogue_summary(part_kind(kind), i));
        }
}

static bool may_conflict(swe_state *const *states, size_t a, size_t b) {
    for (size_t i = 0; name_at(a, i); i++)
        for (size_t j = 0; name_at(b, j); j++)
            if (meshes_that_take(states, a, name_at(a, i), b, name_at(b, j)) !=
                (meshes_for_one(states, a, name_at(a, i)) &
                 meshes_for_one(states, b, name_at(b, j))))
                return true;
    return false;
}

static void print_pairs(swe_state *const *states, size_t a, size_t b) {
    printf("\n## Each %s with each %s\n\n| |", part_kind(a), part_kind(b));
    for (size_t j = 0; name_at(b, j); j++) printf(" `%s` |", name_at(b, j));
    printf("\n|---|");
    for (size_t j = 0; name_at(b, j); j++) printf("---|");
    for (size_t i = 0; name_at(a, i); i++) {
        printf("\n| `%s` |", name_at(a, i));
        for (size_t j = 0; name_at(b, j); j++)
            print_meshes(meshes_that_take(states, a, name_at(a, i), b, name_at(b, j)));
    }
    putchar('\n');
}

static swe_status print_presets(void) {
    static const char *const kinds[] = {"flux",          "reconstruction", "limiter", "bed",
                                        "friction_step", "integrator",     NULL};
    printf("\n## Presets\n\n| |");
    for (const char *const *kind = kinds; *kind; kind++) printf(" %s |", *kind);
    printf("\n|---|---|---|---|---|---|---|\n");
    for (size_t i = 0; swe_catalogue_name("preset", i); i++) {
        swe_scheme *scheme = NULL;
        const swe_status status = swe_scheme_create(swe_catalogue_name("preset", i), &scheme);
        if (status != SWE_OK) return status;
        printf("| `%s` |", swe_catalogue_name("preset", i));
        for (const char *const *kind = kinds; *kind; kind++)
            printf(" `%s` |", swe_scheme_choice(scheme, *kind));
        putchar('\n');
        swe_scheme_release(scheme);
    }
    return SWE_OK;
}

int main(void) {
    swe_state *states[MESH_KINDS] = {0};
    printf("%s", introduction);
    swe_status status = print_presets();
    for (int kind = 0; kind < MESH_KINDS && status == SWE_OK; kind++) {
        swe_mesh *mesh = make_reach(kind, 4);
        status = swe_state_create(mesh, &states[kind]);
        swe_mesh_release(mesh);
    }
    if (status == SWE_OK) print_choices(states);
    for (size_t a = 0; part_kind(a) && status == SWE_OK; a++)
        for (size_t b = a + 1; part_kind(b); b++)
            if (may_conflict(states, a, b)) print_pairs(states, a, b);
    for (int kind = 0; kind < MESH_KINDS; kind++) swe_state_release(states[kind]);
    return status == SWE_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
