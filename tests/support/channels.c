#include "channels.h"

swe_mesh *make_canal(canal c) {
    const double x[] = {0, c.length}, bed[] = {c.bed_start, c.bed_end},
                 width[] = {c.width, c.width}, side_slope[] = {c.side_slope, c.side_slope};
    const bool is_high_order = c.width == 0 && c.side_slope == 0;
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel(x, bed, is_high_order ? NULL : width,
                               is_high_order ? NULL : side_slope, 2, NULL, c.cells, &mesh));
    return mesh;
}

swe_mesh *make_wild_reach(size_t cells, double fall, double seed) {
    enum { SECTIONS = 6, POINTS = 8, ALL = SECTIONS * POINTS };
    static const double shapes[][2][POINTS] = {
        {{0, 0, 6, 8, 12, 14, 20, 20}, {100, 1.5, 1.4, 0, 0.2, 1.4, 1.5, 100}},
        {{0, 2, 4, 6, 7, 9, 11, 14}, {4, 0.3, 0, 2, 2, 0.4, 0.6, 4}},
        {{0, 0, 5, 5, 6, 6, 12, 12}, {5, 1, 1, 0, 0, 1, 1, 5}}};
    double chainage[ALL], station[ALL], elevation[ALL], *faces = make_array(cells + 1);
    uint8_t floodplain[ALL];
    for (size_t k = 0; k < ALL; k++) {
        const size_t section = k / POINTS, point = k % POINTS;
        const double x = 80.0 * (double)section;
        const size_t shape = (size_t)(3 * noise(x, seed));
        chainage[k] = x;
        station[k] = shapes[shape][0][point] * (0.7 + noise(x + 1, seed));
        elevation[k] = shapes[shape][1][point] + fall * (1 - x / 400) +
                       (section % (SECTIONS - 1) ? 1.5 * noise(x + 2, seed) : 0);
        floodplain[k] = shape == 0 && (point < 2 || point > 4);
    }
    for (size_t k = 0; k < cells; k++) faces[k + 1] = faces[k] + 1 + 3 * noise((double)k, seed);
    for (size_t k = 0; k <= cells; k++) faces[k] *= 400 / faces[cells];
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_sections(chainage, station, elevation, NULL, floodplain, ALL, "divided",
                                faces, cells, &mesh));
    return mesh;
}

swe_mesh *make_network(const branch *branches, size_t count) {
    static const char *const names[] = {"a", "b", "c", "d", "e", "f", "g", "h"};
    const swe_mesh *reaches[LENGTH(names)] = {0};
    const char *from[LENGTH(names)] = {0}, *to[LENGTH(names)] = {0};
    for (size_t k = 0; k < count; k++) {
        reaches[k] = branches[k].mesh;
        from[k] = branches[k].from;
        to[k] = branches[k].to;
    }
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_network(reaches, names, from, to, count, &mesh));
    for (size_t k = 0; k < count; k++) swe_mesh_release(branches[k].mesh);
    return mesh;
}

model make_river(swe_mesh *mesh, double roughness, int preset) {
    return make_model((plan){.mesh = mesh,
                             .roughness = roughness,
                             .scheme = make_scheme(preset ? "roe-upwind" : "default")});
}

void set_water(const model *m, const char *name, double value) {
    OK(swe_state_set(m->state, name, &value, 1));
}

double value_at(const model *m, const char *name, double x, int reach) {
    size_t cell = 0;
    OK(swe_mesh_locate(swe_state_mesh(m->state), x, reach, &cell));
    return field(m, name)[cell];
}

double departure(const model *m, const char *name, double value) {
    double *values = field(m, name);
    for (size_t k = 0; k < m->cells; k++) values[k] -= value;
    return largest(values, m->cells);
}

void add_structure(const model *m, const char *type, double x, int reach, const setting *settings) {
    OK(swe_stepper_add_structure(m->stepper, type, type, x, reach));
    for (; settings->name; settings++)
        OK(swe_stepper_set_structure(m->stepper, type, settings->name, settings->value));
}

double flow_of(const model *m, const char *structure) {
    double flow = NAN;
    OK(swe_stepper_get_structure(m->stepper, structure, "flow", &flow));
    return flow;
}
