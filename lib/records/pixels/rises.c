#include "records/pixels/rises.h"

#include "mesh/subgrid/subgrid.h"

#define FIRST_SPACING 0x1p-6 /* m */
enum { NOTES_PER_MARK = 4 };

swe_status swi_rises_create(rise_record *r, const swe_mesh *mesh, const double *threshold,
                            owned_arrays *owned) {
    if (!subgrid_of(mesh)) return SWE_OK;
    *r = (rise_record){.mesh = mesh, .threshold = threshold};
    for (size_t k = 0; k < RISE_MARKS; k++) OWN_DOUBLES(owned, r->times[k], mesh->cell_count);
    OWN_DOUBLES(owned, r->height, mesh->cell_count);
    OWN_DOUBLES(owned, r->time, mesh->cell_count);
    OWN_DOUBLES(owned, r->next, mesh->cell_count);
    return owned->status;
}

static double spacing_up_to(double height) {
    double spacing = FIRST_SPACING;
    while (height >= RISE_MARKS * spacing) spacing *= 2;
    return spacing;
}

static double base_of(const rise_record *r, size_t cell) {
    return depth_of_mass(r->mesh, cell, r->threshold[cell]);
}

/* By this height the flood has arrived on the cell's highest pixel too. */
static double relief_of(const rise_record *r, size_t cell) {
    return greater(subgrid_of(r->mesh)->cells[cell].top - r->mesh->bed[cell], 0);
}

static double next_mass(const rise_record *r, size_t cell) {
    const double height = r->height[cell];
    if (!r->mesh->active[cell] || height >= relief_of(r, cell)) return INFINITY;
    if (isnan(height)) return greater(r->threshold[cell], TINY);
    return mass_of_depth(r->mesh, cell,
                         base_of(r, cell) + height + spacing_up_to(height) / NOTES_PER_MARK);
}

void swi_rises_start(const rise_record *r) {
    for (size_t cell = 0; r->mesh && cell < r->mesh->cell_count; cell++) {
        for (size_t k = 0; k < RISE_MARKS; k++) r->times[k][cell] = 0;
        r->height[cell] = r->time[cell] = NAN;
        r->next[cell] = next_mass(r, cell);
    }
}

/* A cell's heights at the two ends of a step. */
typedef struct {
    const interval *step;
    double before, after;
} rising;

static double time_in_step(const rising *rise, double height) {
    const double along = (height - rise->before) / greater(rise->after - rise->before, TINY);
    return rise->step->start + clamp(along, 0, 1) * (rise->step->end - rise->step->start);
}

static void note_rise(const rise_record *r, const interval *step, size_t cell) {
    const double base = base_of(r, cell), old = r->height[cell];
    const rising rise = {step,
                         depth_of_mass(r->mesh, cell, step->before->water.of[MASS][cell]) - base,
                         depth_of_mass(r->mesh, cell, step->after->water.of[MASS][cell]) - base};
    const double height = clamp(rise.after, 0, relief_of(r, cell)), spacing = spacing_up_to(height);
    const double growth = spacing / spacing_up_to(old);
    for (size_t k = 0; k < RISE_MARKS && (double)k * spacing <= height; k++) {
        const double mark = (double)k * spacing;
        if (mark <= old) r->times[k][cell] = r->times[(size_t)((double)k * growth)][cell];
        else if (rise.before < mark || isnan(old)) r->times[k][cell] = time_in_step(&rise, mark);
        else /* it was passed since the last note */
            r->times[k][cell] =
                r->time[cell] + (step->start - r->time[cell]) * (mark - old) / (rise.before - old);
    }
    r->height[cell] = height;
    r->time[cell] = time_in_step(&rise, height);
    r->next[cell] = next_mass(r, cell);
}

void swi_rises_update(const rise_record *r, const interval *step, size_t first, size_t count) {
    const double *mass = step->after->water.of[MASS];
    for (size_t cell = first; cell < first + count; cell++)
        if (mass[cell] >= r->next[cell]) note_rise(r, step, cell);
}

void swi_rises_keep(archive *a, const rise_record *r) {
    if (!r->mesh) return;
    for (size_t k = 0; k < RISE_MARKS; k++) swi_keep_field(a, r->mesh, r->times[k], FINITE_NUMBERS);
    swi_keep_field(a, r->mesh, r->height, ANY_NUMBERS);
    swi_keep_field(a, r->mesh, r->time, ANY_NUMBERS);
    for (size_t cell = 0; is_storing(a) && cell < r->mesh->cell_count; cell++) {
        if (!isnan(r->height[cell]))
            r->height[cell] = clamp(r->height[cell], 0, relief_of(r, cell));
        r->next[cell] = next_mass(r, cell);
    }
}

double swi_time_of_depth(const rise_record *r, size_t cell, double depth) {
    const double top = r->height[cell], height = greater(depth - base_of(r, cell), 0);
    if (!(height < top)) return r->time[cell];
    const double spacing = spacing_up_to(top);
    const size_t k = (size_t)(height / spacing);
    const double low = (double)k * spacing, high = lesser(low + spacing, top);
    const double from = r->times[k][cell], to = high < top ? r->times[k + 1][cell] : r->time[cell];
    return from + (to - from) * (height - low) / (high - low);
}

double swi_miss_of_rises(const rise_record *r, size_t cell, double ground, double depth) {
    const double relief = relief_of(r, cell), height = depth - base_of(r, cell),
                 above = ground - r->mesh->bed[cell];
    return lesser(fabs(height - clamp(height, 0, relief)), fabs(above - clamp(above, 0, relief)));
}
