#include "hydraulics/roughness.h"

#include "stepper/stepper.h"

/* Manning values. Sheet flow through dense woods has 0.8 (USDA, TR-55), and models give buildings
 * up to 10. */
#define ROUGHEST_GROUND 1.0
#define ROUGHEST_BUILDING 10.0

static bool is_chezy(const swe_stepper *stepper) {
    return swi_scheme_has_stock(&stepper->scheme, FRICTION, "chezy");
}

swe_status swi_survey_roughness(const swe_stepper *stepper, const double *values, size_t count,
                                roughness_survey *found) {
    const swe_mesh *mesh = stepper->mesh;
    const bool is_inverse = is_chezy(stepper);
    *found = (roughness_survey){NO_CELL, NO_CELL, false};
    if (!is_inverse && !swi_scheme_has_stock(&stepper->scheme, FRICTION, "manning")) return SWE_OK;
    double greatest = ROUGHEST_GROUND;
    uint64_t smooth = 0;
    for (size_t cell = mesh->south_halo; cell < own_end(mesh); cell++) {
        const double value = host_value(mesh, values, count, cell);
        if (!mesh->active[cell] || (is_inverse && value == 0)) continue;
        const double n = is_inverse ? 1 / value : value; /* at a depth of 1 m */
        smooth += n < ROUGHEST_GROUND;
        if (n > greatest) found->roughest = cell;
        if (n > greatest) greatest = n;
        if (n > ROUGHEST_BUILDING && found->impossible == NO_CELL) found->impossible = cell;
    }
    TRY(swi_team_count(mesh->team, &smooth));
    found->is_rough_all_over = smooth == 0;
    return SWE_OK;
}

void swi_explain_roughness(const swe_stepper *stepper, double value, size_t cell) {
    const cell_label place = swi_mesh_label(stepper->mesh, cell);
    if (is_chezy(stepper))
        swi_set_message("%g, in %s, is no Chezy value, which is usually from 10 to 100; for a "
                        "Manning value, choose the friction law 'manning'",
                        value, place.text);
    else
        swi_set_message("%g, in %s, is no Manning value: ground has less than %g, and buildings "
                        "up to %g. For a Strickler value K, give 1/K",
                        value, place.text, ROUGHEST_GROUND, ROUGHEST_BUILDING);
}
