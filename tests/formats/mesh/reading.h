/* What the tests of mesh files share. */
#ifndef TESTS_FORMATS_MESH_READING_H
#define TESTS_FORMATS_MESH_READING_H

#include "mesh/mesh.h"
#include "mesh/patchwork.h"
#include "support/files.h"

#include <stdio.h>

typedef struct {
    size_t nodes, triangles, quadrilaterals;
    double area, lowest, highest; /* the last two of the nodes */
    const char *boundaries;       /* each name, and its number of edges */
} mesh_facts;

static inline void expect_facts(const swe_mesh *mesh, mesh_facts facts) {
    const size_t cells = swe_mesh_cell_count(mesh);
    size_t corners = 0;
    OK(swe_mesh_get_corners(mesh, NULL, 0, &corners, NULL, 0));
    ck_assert_uint_eq(cells, facts.triangles + facts.quadrilaterals);
    ck_assert_uint_eq(corners, 3 * facts.triangles + 4 * facts.quadrilaterals);

    double *z = make_array(facts.nodes), lowest = INFINITY, highest = -INFINITY, area = 0;
    OK(swe_mesh_get_nodes(mesh, NULL, NULL, z, facts.nodes));
    for (size_t k = 0; k < facts.nodes; k++) {
        lowest = fmin(lowest, z[k]);
        highest = fmax(highest, z[k]);
    }
    ck_assert_double_eq(lowest, facts.lowest);
    ck_assert_double_eq(highest, facts.highest);
    const double *size = mesh_field(mesh, "size");
    for (size_t cell = 0; cell < cells; cell++) area += size[cell];
    ck_assert_double_eq_tol(area / facts.area, 1, 1e-6);

    char listed[256] = "";
    for (size_t side = 0; swe_mesh_boundary_name(mesh, side); side++) {
        size_t edges = 0, used = strlen(listed);
        for (size_t k = 0; k < mesh->boundary_face_count; k++)
            edges += mesh->boundary_faces[k].side == side;
        (void)snprintf(listed + used, sizeof listed - used, "%s%s:%zu", side ? " " : "",
                       swe_mesh_boundary_name(mesh, side), edges);
    }
    ck_assert_str_eq(listed, facts.boundaries);
}

/* Returns the cells' bed. */
static inline const double *expect_file(const char *path, mesh_facts facts) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_read(path, &mesh));
    expect_facts(mesh, facts);
    const double *bed = mesh_field(mesh, "bed");
    swe_mesh_release(mesh);
    return bed;
}

/* A text with the first `old` in it replaced. It lasts until the next call. */
static inline const char *edited(const char *text, const char *old, const char *new) {
    static char changed[2048];
    const char *at = strstr(text, old);
    ck_assert_ptr_nonnull(at);
    (void)snprintf(changed, sizeof changed, "%.*s%s%s", (int)(at - text), text, new,
                   at + strlen(old));
    return changed;
}

static inline swe_status try_file(const char *path) {
    swe_mesh *mesh = NULL;
    swe_status status = swe_mesh_read(path, &mesh);
    ck_assert((status == SWE_OK) == (mesh != NULL));
    swe_mesh_release(mesh);
    return status;
}

#endif
