/* The bed along a case's boundary. */
#include "formats/case/build.h"
#include "mesh/mesh.h"

double swi_case_lowest_bed(const case_builder *builder, const char *side, const double range[2]) {
    const swe_mesh *mesh = builder->mesh;
    const double from = lesser(range[0], range[1]), to = greater(range[0], range[1]);
    size_t index = 0;
    while (strcmp(mesh->boundary_names[index], side) != 0) index++;
    double lowest = INFINITY;
    for (const boundary_face *face = mesh->boundary_faces;
         face < mesh->boundary_faces + mesh->boundary_face_count; face++)
        if (face->side == index && face->position >= from && face->position <= to)
            lowest = lesser(lowest, face->bed);
    return isinf(lowest) ? -INFINITY : lowest;
}
