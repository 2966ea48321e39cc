/* A plug-in as built against older headers, whose flux had no slot after `evaluate`. So it has
 * declarations of its own. They must never follow a change in include/swe. */
#include <math.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t size;
    const double *area, *velocity, *tangential, *pressure, *celerity;
} older_side;

typedef struct {
    size_t size;
    int32_t status, isa;
    size_t count;
    double gravity;
    const older_side *left, *right;
    double *out[3];
} older_batch;

typedef struct {
    size_t size;
    const char *name, *summary;
    uint64_t traits;
    void (*evaluate)(void *data, older_batch *batch);
} older_flux;

enum { THREAD_SAFE = 1, DRY_BEDS = 2 };

/* Rusanov's flux: the sum over the sides of (F ± s U) / 2. */
static void evaluate(void *data, older_batch *batch) {
    (void)data;
    const older_side *sides[] = {batch->left, batch->right};
    for (size_t i = 0; i < batch->count; i++) {
        const double speed = fmax(fabs(sides[0]->velocity[i]) + sides[0]->celerity[i],
                                  fabs(sides[1]->velocity[i]) + sides[1]->celerity[i]);
        double sum[3] = {0};
        for (int k = 0; k < 2; k++) {
            const older_side *s = sides[k];
            const double carried = s->area[i] * (s->velocity[i] + (k ? -speed : speed));
            sum[0] += carried;
            sum[1] += carried * s->velocity[i] + s->pressure[i];
            sum[2] += carried * s->tangential[i];
        }
        for (int k = 0; k < 3; k++) batch->out[k][i] = sum[k] / 2;
    }
    batch->status = 0;
}

/* What follows the vtable would be taken for its later slots by a library that read too far. */
const struct {
    older_flux flux;
    int64_t poison[8];
} plugin = {{sizeof(older_flux), "older", NULL, THREAD_SAFE | DRY_BEDS, evaluate},
            {-1, -1, -1, -1, -1, -1, -1, -1}};
