#include "terrains.h"

static double width_of(const terrain *t) { return t->dx > 0 ? t->dx : 1; }
static double height_of(const terrain *t) { return t->dy > 0 ? t->dy : width_of(t); }

double pixel_x(const terrain *t, size_t pixel) {
    return ((double)(pixel % t->columns) + 0.5) * width_of(t);
}

double pixel_y(const terrain *t, size_t pixel) {
    const size_t row = pixel / t->columns;
    return ((double)row + 0.5) * height_of(t);
}

static void sample(const terrain *t, surface formula, swe_pixel_window *window, double *values) {
    for (size_t k = 0, at = window->first_row * t->columns; values && k < window->count; k++, at++)
        values[k] = formula(pixel_x(t, at), pixel_y(t, at));
    window->status = SWE_OK;
}

static void read_bed(void *data, swe_pixel_window *window) {
    const terrain *t = data;
    sample(t, t->bed, window, window->bed);
}

static void read_roughness(void *data, swe_pixel_window *window) {
    const terrain *t = data;
    sample(t, t->roughness, window, window->roughness);
}

swe_status make_cells(const terrain *t, swe_team *team, swe_mesh **mesh) {
    union {
        const terrain *given;
        void *data;
    } shared = {t};
    const swe_pixel_source source = {.size = sizeof source,
                                     .columns = t->columns,
                                     .rows = t->rows,
                                     .dx = width_of(t),
                                     .dy = height_of(t),
                                     .read = read_bed,
                                     .data = shared.data,
                                     .rotation = t->rotation,
                                     .team = team};
    const swe_subgrid cells = {.size = sizeof cells,
                               .cell_size = t->cell_size,
                               .has_roughness = t->roughness != NULL,
                               .edit = t->roughness ? read_roughness : NULL,
                               .data = shared.data};
    return swe_mesh_create_subgrid_from_source(&source, &cells, mesh);
}

typedef struct {
    const terrain *t;
    surface level;
} first_water;

static void pour(void *data, swe_pixel_window *window) {
    const first_water *water = data;
    sample(water->t, water->level, window, window->depth);
    for (size_t k = 0; k < window->count; k++)
        window->depth[k] = fmax(0, window->depth[k] - window->bed[k]);
}

model model_on(const terrain *t, surface level, double roughness) {
    swe_mesh *mesh = NULL;
    OK(make_cells(t, NULL, &mesh));
    const model m = make_model((plan){.mesh = mesh, .roughness = roughness});
    OK(swe_stepper_set_option(m.stepper, "threads", 1));
    if (level) OK(swe_stepper_set_pixels(m.stepper, pour, &(first_water){t, level}));
    return m;
}

double *on_pixels(const model *m, const terrain *t, const char *name) {
    double *values = make_array(t->columns * t->rows);
    OK(swe_stepper_sample_pixels(m->stepper, swe_state_time(m->state), name, 0, t->rows, values,
                                 t->columns * t->rows));
    return values;
}

double crowded_land(double x, double y) {
    if (hills(x / 3 + 40, y / 3) > 0.9) return NAN;
    const bool is_wall = fabs(remainder(0.8 * x + 0.6 * y, 37)) < 0.4 ||
                         fabs(remainder(y + 9 * sin(x / 11), 43)) < 0.6,
               is_gap = fmod(x + 2 * y, 31) < 4,
               is_house = fmod(x, 29) < 7 && fmod(y + x / 3, 34) < 9;
    return 0.5 * hills(x / 5, y / 5) + 0.1 * noise(x, y) + (is_house ? 4 : is_wall && !is_gap);
}
