/* Small channels and networks. A model or a network takes over the meshes that it is given. */
#ifndef TESTS_SUPPORT_CHANNELS_H
#define TESTS_SUPPORT_CHANNELS_H

#include "model.h"

/* Starts at x = 0, with a straight bed. Without a width it is one metre of a wide channel. */
typedef struct {
    double length, bed_start, bed_end, width, side_slope;
    size_t cells;
} canal;

swe_mesh *make_canal(canal c);

/* 400 m of uneven sections, with islands, slots, vertical walls and floodplains, whose bed falls by
 * `fall` to zero. Its cells differ in length up to fourfold. */
swe_mesh *make_wild_reach(size_t cells, double fall, double seed);

typedef struct {
    swe_mesh *mesh;
    const char *from, *to;
} branch;

/* Up to eight reaches, called "a", "b" and so on. */
swe_mesh *make_network(const branch *branches, size_t count);
#define NETWORK(...) make_network((branch[]){__VA_ARGS__}, LENGTH(((branch[]){__VA_ARGS__})))

/* A model with the preset that a loop test's index picks: "default" or "roe-upwind". */
enum { CHANNEL_PRESETS = 2 };
model make_river(swe_mesh *mesh, double roughness, int preset);

void set_water(const model *m, const char *name, double value);

/* The value in the cell that holds chainage `x` of a reach. */
double value_at(const model *m, const char *name, double x, int reach);

/* The greatest difference of a field from one value. */
double departure(const model *m, const char *name, double value);

/* Adds a structure of that type and name, with settings that end in a null name. */
typedef struct {
    const char *name;
    double value;
} setting;
void add_structure(const model *m, const char *type, double x, int reach, const setting *settings);
#define SETTINGS(...) ((const setting[]){__VA_ARGS__, {NULL, 0}})

double flow_of(const model *m, const char *structure);

#endif
