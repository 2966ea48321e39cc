#include "mesh/channel.h"
#include "time/steady.h"

/* Two changes lie on one line if the square of their angle's cosine is above this. */
#define ALIGNED 0.98

enum { SHORTEST_ROUND = 400, LONGEST_ROUND = 100000000, MOST_GRADING = 32 };

int swi_steps_in_round(const swe_mesh *mesh, int across) {
    double length = 0, shortest = INFINITY;
    for (size_t cell = 0; swi_as_channel(mesh) && cell < mesh->cell_count; cell++) {
        length += mesh->kind->cell_size(mesh, cell);
        shortest = lesser(shortest, mesh->kind->cell_size(mesh, cell));
    }
    double steps = clamp(length / shortest, across, (double)MOST_GRADING * across);
    return (int)clamp(steps, SHORTEST_ROUND, LONGEST_ROUND);
}

double swi_relief(const swe_mesh *mesh) {
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        if (!mesh->active[cell]) continue;
        lowest = lesser(lowest, mesh->bed[cell]);
        highest = greater(highest, mesh->bed[cell]);
    }
    return highest - lowest;
}

double swi_greatest_depth(const swe_mesh *mesh, const water *w) {
    double deepest = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        deepest = greater(deepest, depth_of_mass(mesh, cell, w->of[MASS][cell]));
    return deepest;
}

double swi_water_distance(const swe_mesh *mesh, double gravity, const water *a, const water *b) {
    double deepest = TINY, fullest = TINY, by_depth = 0, by_flow = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double depth = depth_of_mass(mesh, cell, a->of[MASS][cell]);
        deepest = greater(deepest, depth);
        fullest = greater(fullest, a->of[MASS][cell] * sqrt(gravity * depth));
        by_depth = greater(by_depth, fabs(depth - depth_of_mass(mesh, cell, b->of[MASS][cell])));
        for (size_t k = MOMENTUM_X; k < WATER_FIELDS && b->of[k]; k++)
            by_flow = greater(by_flow, fabs(a->of[k][cell] - b->of[k][cell]));
    }
    return greater(by_depth / deepest, by_flow / fullest);
}

/* Changes that shrink by the ratio ρ add up to ρ / (1 − ρ) times the last (Aitken 1926). */
static double rounds_to_come(const swe_mesh *mesh, const water means[REMEMBERED]) {
    double before = 0, both = 0, after = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double first = means[LAST].of[MASS][cell] - means[EARLIER].of[MASS][cell];
        double second = means[LATEST].of[MASS][cell] - means[LAST].of[MASS][cell];
        before += first * first;
        both += first * second;
        after += second * second;
    }
    if (both <= 0 || both * both < ALIGNED * before * after) return 0;
    return both < before ? both / (before - both) : INFINITY;
}

/* A leap adds no more than a quarter of the greatest depth, and halves no cell's water. */
double swi_leap(const swe_mesh *mesh, const water means[REMEMBERED], double most) {
    double *const *now = means[LATEST].of, *const *last = means[LAST].of;
    const double deepest = swi_greatest_depth(mesh, &means[LATEST]);
    double rise = TINY;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double depth = depth_of_mass(mesh, cell, now[MASS][cell]);
        rise = greater(rise, fabs(depth - depth_of_mass(mesh, cell, last[MASS][cell])));
    }
    const double rounds = lesser(rounds_to_come(mesh, means), lesser(most, 0.25 * deepest / rise));
    if (rounds < 2) return 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double change = greater(TINY, fabs(now[MASS][cell] - last[MASS][cell]));
        double own = now[MASS][cell] > last[MASS][cell]
                         ? rounds
                         : lesser(rounds, 0.5 * now[MASS][cell] / change);
        for (size_t k = 0; k < WATER_FIELDS && now[k]; k++)
            now[k][cell] += own * (now[k][cell] - last[k][cell]);
    }
    return rounds;
}
