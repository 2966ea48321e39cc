/* The ghost state outside a boundary face, from which its cell's slopes are found. */
#include "hydraulics/boundaries.h"

static bool is_wet(const water *w, size_t cell) {
    return cell != NO_CELL && w->of[MASS][cell] > DRY_DEPTH;
}

boundary_state swi_water_at_boundary(const swe_mesh *mesh, const water *inside,
                                     const boundary_face *face) {
    cell_water w = water_in_cell(inside, face->cell);
    double h = depth_of_mass(mesh, face->cell, w.of[MASS]);
    if (h <= DRY_DEPTH) return (boundary_state){0};
    double u = w.of[MOMENTUM_X] / w.of[MASS], v = w.of[MOMENTUM_Y] / w.of[MASS];
    return (boundary_state){h, u * face->normal_x + v * face->normal_y,
                            v * face->normal_x - u * face->normal_y};
}

static void difference(const swe_mesh *mesh, const water *w, size_t from, size_t to, double *jump) {
    cell_water a = water_in_cell(w, from), b = water_in_cell(w, to);
    jump[DEPTH] = b.of[MASS] - a.of[MASS];
    jump[LEVEL] = jump[DEPTH] + (mesh->bed[to] - mesh->bed[from]);
    jump[VELOCITY_X] = b.of[MOMENTUM_X] / b.of[MASS] - a.of[MOMENTUM_X] / a.of[MASS];
    jump[VELOCITY_Y] = b.of[MOMENTUM_Y] / b.of[MASS] - a.of[MOMENTUM_Y] / a.of[MASS];
}

void swi_continue_trend(const swe_mesh *mesh, const water *inside, const boundary_face *face,
                        boundary_condition *condition) {
    deltas last = {{0}}, before = {{0}};
    if (is_wet(inside, face->cell) && is_wet(inside, face->inner[0]) &&
        is_wet(inside, face->inner[1])) {
        difference(mesh, inside, face->inner[0], face->cell, last.of);
        difference(mesh, inside, face->inner[1], face->inner[0], before.of);
    }
    condition->jump = jump_at_open_side(last, before);
}
