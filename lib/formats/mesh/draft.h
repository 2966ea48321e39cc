/* What a mesh file holds, under the file's own numbers, which may come in any order. */
#ifndef SWI_FORMATS_MESH_DRAFT_H
#define SWI_FORMATS_MESH_DRAFT_H

#include "core/name_table.h"
#include "formats/mesh/scanner.h"
#include "formats/view.h"

/* What a file's own number stands for. */
typedef struct {
    size_t number, value;
} numbered;

typedef LIST_OF(numbered) directory;

static inline int by_number(const void *first, const void *second) {
    const numbered *a = first, *b = second;
    if (a->number != b->number) return a->number < b->number ? -1 : 1;
    return (a->value > b->value) - (a->value < b->value);
}

static inline void sort_directory(directory *list) {
    if (list->count > 1) qsort(list->items, list->count, sizeof *list->items, by_number);
}

/* The first entry of a sorted directory with a number, or NULL. */
static inline const numbered *look_up(const directory *list, size_t number) {
    size_t low = 0, high = list->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (list->items[middle].number < number) low = middle + 1;
        else high = middle;
    }
    return low < list->count && list->items[low].number == number ? &list->items[low] : NULL;
}

typedef struct {
    size_t number, line;
    double x, y, z;
} file_node;

typedef struct {
    size_t number, line;
    size_t count, corner[MOST_CORNERS];
    double bed;
    size_t surface; /* Gmsh's tag for the part of the geometry that it fills */
} file_cell;

/* A node in a chain of named edges. */
typedef struct {
    size_t node, line;
    size_t group; /* its name is the group's, or else this number */
    bool starts_chain;
} chain_link;

typedef struct {
    LIST_OF(file_node) nodes;
    LIST_OF(file_cell) cells;
    LIST_OF(chain_link) links;
    name_table names;
    directory name_of_group;
    bool has_cell_beds; /* which then take the place of the nodes' z */
    double height_unit; /* the metres in the unit of both; zero stands for one */
} mesh_draft;

swe_status swi_scan_place(scanner *in, file_node *node);
swe_status swi_draft_name_group(mesh_draft *draft, size_t group, token name);

/* Free the draft even after a failure. */
swe_status swi_gmsh_read(const char *path, mesh_draft *draft);
swe_status swi_sms_read(const char *path, mesh_draft *draft);

/* Makes the mesh, whose nodes and cells are counted from zero in the order of the file. Release it
 * even after a failure. */
swe_status swi_draft_finish(mesh_draft *draft, const char *path, swe_mesh **mesh);

void swi_draft_free(mesh_draft *draft);

#endif
