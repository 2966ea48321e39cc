/* A step that is made of plain rates may overdraw a cell at the edge of the water. */
#include "time/driver.h"

/* How far an overdraft is passed from cell to cell. */
enum { FARTHEST_LOAN = 4 };

/* What is then left is noise on dry land, if it is less than this share of all the water. */
#define NOISE 1e-8

/* In m; or in a channel, m². */
#define THICKEST_DOUBT 0.01

/* A step's error is absolute, so in water that is not much deeper than the tolerance, q / h says
 * nothing. It is faded out there, after Kurganov and Petrova (2007). */
static double trusted_share(const swe_system *system, double mass) {
    const double share = clamp(mass / lesser(10 * system->tolerance, THICKEST_DOUBT), 0, 1);
    return share * share;
}

bool swi_stand_in(swe_system *system, const vector *rough, vector *valid) {
    const double *mass = rough->water.of[MASS];
    size_t cell = 0;
    while (cell < system->cell_count && (mass[cell] == 0 || trusted_share(system, mass[cell]) == 1))
        cell++;
    if (cell == system->cell_count) return false;
    for (cell = 0; cell < system->cell_count; cell++) {
        const double share = trusted_share(system, mass[cell]);
        for (size_t n = MOMENTUM_X; n < system->fields; n++)
            valid->water.of[n][cell] = share * rough->water.of[n][cell];
        valid->water.of[MASS][cell] = greater(0, mass[cell]);
    }
    swi_vector_use_all(valid, &system->tiles);
    return true;
}

/* A neighbour is listed once for each link to it, as across a structure or round a narrow ring. */
static bool is_repeated(const sparsity *beside, size_t cell, size_t place) {
    for (size_t p = beside->first[cell]; p < place; p++)
        if (beside->column[p] == beside->column[place]) return true;
    return false;
}

/* The neighbours give the same share of their water, with its momentum. If that is not enough, they
 * give all, and share what is still owed. */
static void borrow(const swe_system *system, double *const *of, size_t cell) {
    const sparsity *beside = &system->links.beside;
    const double *size = system->links.size, owed = -of[MASS][cell] * size[cell];
    double held = 0, room = 0;
    for (size_t p = beside->first[cell]; p < beside->first[cell + 1]; p++) {
        if (is_repeated(beside, cell, p)) continue;
        held += greater(0, of[MASS][beside->column[p]]) * size[beside->column[p]];
        room += size[beside->column[p]];
    }
    if (room == 0) return;
    for (size_t n = 0; n < system->fields; n++) of[n][cell] = 0;
    for (size_t p = beside->first[cell]; p < beside->first[cell + 1]; p++) {
        if (is_repeated(beside, cell, p)) continue;
        const size_t next = beside->column[p];
        if (held == 0) of[MASS][next] -= owed / room;
        else if (of[MASS][next] > 0)
            for (size_t n = 0; n < system->fields; n++) of[n][next] *= 1 - owed / held;
    }
}

/* All the water pays for that noise. A greater debt stands, so that the step is taken again. */
static bool settle_debts(const swe_system *system, double *mass) {
    double owed = 0, held = 0;
    for (size_t cell = 0; cell < system->cell_count; cell++)
        *(mass[cell] < 0 ? &owed : &held) += fabs(mass[cell]) * system->links.size[cell];
    if (!(owed <= NOISE * held)) return false;
    for (size_t cell = 0; cell < system->cell_count && owed > 0; cell++)
        mass[cell] = greater(0, mass[cell]) * (1 - owed / held);
    return true;
}

void swi_mend(swe_system *system, vector *result) {
    bool is_overdrawn = true;
    for (int round = 0; round < FARTHEST_LOAN && is_overdrawn; round++) {
        is_overdrawn = false;
        for (size_t cell = 0; cell < system->cell_count; cell++) {
            if (!(result->water.of[MASS][cell] < 0)) continue;
            borrow(system, result->water.of, cell);
            is_overdrawn = true;
        }
        if (is_overdrawn) swi_vector_use_all(result, &system->tiles);
    }
    if (!is_overdrawn || settle_debts(system, result->water.of[MASS]))
        swi_stand_in(system, result, result);
}
