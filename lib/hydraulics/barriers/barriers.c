/* The barriers' lifetime, and the booking of their flows. */
#include "hydraulics/barriers/layout.h"

void swi_barriers_free(barrier_set *set) {
    barrier_layout *layout = set->layout;
    for (size_t k = 0; layout && k < layout->count; k++) {
        swi_polyline_free(&layout->barriers[k].line);
        free(layout->barriers[k].trace.items);
    }
    if (layout) {
        free(layout->barriers);
        free(layout->ramps.items);
        free_owned(&layout->owned);
    }
    free(layout);
    *set = (barrier_set){0};
}

static bool has_barriers(const structure_set *structures) {
    for (size_t k = 0; k < structures->count; k++)
        if (is_barrier(&structures->all[k])) return true;
    return false;
}

swe_status swi_barriers_prepare(barrier_set *set, const swe_mesh *mesh, structure_set *structures) {
    if (set->list_revision != structures->list_revision) {
        swi_barriers_free(set);
        set->mesh = mesh;
        set->structures = structures;
        if (has_barriers(structures)) TRY(swi_lay_out_barriers(set));
        set->list_revision = structures->list_revision;
    }
    if (!set->layout || set->revision == structures->revision) return SWE_OK;
    TRY(swi_shape_barriers(set));
    set->revision = structures->revision;
    return SWE_OK;
}

/* The faces are in the order of their cells, which is that of the ranks too. */
swe_status swi_barriers_add_up(const barrier_set *set) {
    const barrier_layout *layout = set->layout;
    if (!layout) return SWE_OK;
    const size_t bytes = layout->count * sizeof *layout->passed;
    memset(layout->passed, 0, bytes);
    TRY(swi_ordered_sum_begin(set->mesh->team, layout->passed, bytes));
    const group_range own = own_faces(set);
    for (size_t k = layout->first[own.first]; k < layout->first[own.end]; k++) {
        const stretch_meter m = layout->meters[k];
        const double flow = m.portion * set->faces.flow[m.face];
        if (flow > 0) layout->passed[m.structure].out += flow;
        else if (flow < 0) layout->passed[m.structure].in -= flow;
    }
    return swi_ordered_sum_end(set->mesh->team, layout->passed, bytes);
}

void swi_barriers_book(const barrier_set *set, entry *rates) {
    for (size_t k = 0; set->layout && k < set->layout->count; k++) {
        rates[set->structures->first_entry + k].in += set->layout->passed[k].in;
        rates[set->structures->first_entry + k].out += set->layout->passed[k].out;
    }
}

void swi_barriers_note_flows(const barrier_set *set) {
    for (size_t k = 0; set->layout && k < set->layout->count; k++)
        if (is_barrier(&set->structures->all[k]))
            set->structures->all[k].flow = set->layout->passed[k].out - set->layout->passed[k].in;
}
