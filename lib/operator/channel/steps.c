/* The faces at which the bed has a large step, by the rule of physics/large_steps.h. That is for a
 * unit of width. So each face is put to it as the rectangle that is as wide as the water on the
 * step, with the same areas and velocities. */
#include "operator/steps.h"
#include "core/error.h"
#include "operator/channel/sweep.h"

INLINE int low_side_of(double step) { return step > 0 ? LEFT : RIGHT; }

/* From the low side to the top. */
INLINE double direction_of(double step) { return step > 0 ? 1 : -1; }

KERNEL(look_for_steps, (size_t count, const face_water *faces, double *margin, bool *any),
       (count, faces, margin, any)) {
    int64_t found = 0;
    FOR_EACH (i, count) {
        const double left = faces->side[LEFT].depth[i], right = faces->side[RIGHT].depth[i];
        const double low = faces->step[i] > 0 ? left : right, height = fabs(faces->step[i]);
        const double top = faces->step[i] > 0 ? right : left;
        margin[i] = lesser(low, step_size_margin(2, height, low, top));
        found |= margin[i] > 0;
    }
    *any = found != 0;
}

static wetted wetted_on_face(const channel_strip *s, size_t cell, double depth) {
    return wetted_near(&s->cells->flux_rows[LEFT], cell, depth);
}

/* How far the water below a step is from supercritical, by that rule. */
static double slowness_of(double g, double depth, double velocity) {
    return step_weight(g, depth, (step_water){depth, velocity}, 0);
}

static void list_face(const channel_strip *s, size_t cell, size_t i, const face_water *faces) {
    channel_steps *list = &s->work->steps;
    const size_t k = list->count;
    const int low_side = low_side_of(faces->step[i]);
    const face_side *low = &faces->side[low_side], *top = &faces->side[1 - low_side];
    const wetted below = wetted_on_face(s, cell, low->depth[i]),
                 over = wetted_on_face(s, cell, low->over[i]),
                 on_top = wetted_on_face(s, cell, top->depth[i]);
    const double width = greater(over.width, on_top.width), g = s->with->gravity;
    if (!(greater(over.depth, on_top.depth) > DRY_DEPTH && below.depth > DRY_DEPTH)) return;
    const step_water foot = {below.area / width, direction_of(faces->step[i]) * low->normal[i]};
    const double height = foot.depth - over.area / width;
    const double slowness = slowness_of(g, below.area / below.width, foot.velocity);
    const double bend =
        greater(s->cells->bend[cell], s->cells->bend[beside(s->cells, cell, DOWNSTREAM)]);
    const double is_real = fade(bend / below.depth, BENT_BED);
    if (!(step_margin(g, height, foot, on_top.area / width) > 0 && is_real * slowness > 0)) return;
    list->place[k] = i;
    list->width[k] = width;
    list->height[k] = height;
    list->depth_low[k] = foot.depth;
    list->velocity[k] = list->velocity_low[k] = foot.velocity;
    list->depth_top[k] = on_top.area / width;
    list->velocity_top[k] = direction_of(faces->step[i]) * top->normal[i];
    list->over[k] = over.area / width;
    list->share[k] =
        is_real * slowness / greater(slowness, slowness_of(g, foot.depth, foot.velocity));
    list->count++;
}

swe_status swi_channel_climb_steps(const channel_strip *s, face_run run, face_water *faces) {
    channel_steps *list = &s->work->steps;
    bool any = false;
    list->count = 0;
    if (climbs_steps(s->with)) look_for_steps(s->with->isa, run.count, faces, list->weight, &any);
    for (size_t i = 0; any && i < run.count; i++)
        if (list->weight[i] > 0) list_face(s, run.left + i, i, faces);
    if (list->count == 0) return SWE_OK;

    const plugin *bed = &s->with->scheme->part[BED];
    swe_bed_step_batch batch = {BATCH_OF(swe_bed_step_batch, s->with->isa, list->count),
                                .gravity = s->with->gravity,
                                .height = list->height,
                                .depth_low = list->depth_low,
                                .velocity_low = list->velocity_low,
                                .depth_top = list->depth_top,
                                .velocity_top = list->velocity_top,
                                .along_bank = s->work->zeros,
                                .over = list->over,
                                .velocity = list->velocity,
                                .weight = list->weight};
    bed->bed.climb(bed->data, &batch);
    TRY(slot_outcome("bed treatment", bed, batch.status));
    for (size_t k = 0; k < list->count; k++) {
        const size_t i = list->place[k];
        face_side *low = &faces->side[low_side_of(faces->step[i])];
        const double depth = swi_section_holding(table_of(&s->cells->flux_rows[LEFT], run.left + i),
                                                 greater(0, list->width[k] * list->over[k]))
                                 .depth;
        low->over[i] += list->share[k] * (depth - low->over[i]);
        low->normal[i] +=
            list->share[k] * (direction_of(faces->step[i]) * list->velocity[k] - low->normal[i]);
        list->weight[k] *= list->share[k];
    }
    return SWE_OK;
}

/* The low cell's wave has its own width and celerity. */
void swi_channel_join_steps(const channel_strip *s, face_run run) {
    channel_workspace *work = s->work;
    const channel_steps *list = &work->steps;
    for (size_t k = 0; k < list->count; k++) {
        const size_t i = list->place[k];
        const int low_side = low_side_of(work->faces.step[i]);
        const face_side *low = &work->faces.side[low_side];
        const wetted below = wetted_on_face(s, run.left + i, low->depth[i]);
        const double direction = direction_of(work->faces.step[i]), weight = list->weight[k];
        const double mass = direction * work->fluxes.mass[i], u = list->velocity_low[k];
        const double excess_on_step =
                         s->cells->is_compound ? work->excess_momentum[low_side][i] : 0,
                     excess_below = (velocity_profile_of(below).beta - 1) * mass * u;
        double *own = &work->fluxes.momentum[low_side][i];
        const step_flux flux = {mass / below.width, work->faces.momentum[i] / below.width,
                                (*own - weight * excess_on_step) / below.width,
                                direction * low->normal[i]};
        *own = weight * excess_below +
               below.width * momentum_below_step(s->with->gravity,
                                                 (step_water){below.area / below.width, u}, weight,
                                                 flux);
    }
}
