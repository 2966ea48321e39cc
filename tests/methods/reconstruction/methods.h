/* The reconstructions of high order, for loop tests. */
#ifndef TESTS_METHODS_RECONSTRUCTION_METHODS_H
#define TESTS_METHODS_RECONSTRUCTION_METHODS_H

#include "support/channels.h"

enum { ENO3, CWENO3, WENO5, WENO7, ENO_PADE, WENO_PADE, METHODS };

static const char *const methods[METHODS] = {"eno3",  "cweno3",   "weno5",
                                             "weno7", "eno-pade", "weno-pade"};

/* With its preset, or else with the default's other parts and Runge–Kutta steps. */
static inline model make_high_order(int method, plan p) {
    const bool is_compact = method == ENO_PADE || method == WENO_PADE;
    p.scheme = make_scheme(is_compact ? methods[method] : method == CWENO3 ? "kp3" : "default");
    p.reconstruction = methods[method];
    if (!p.integrator) p.integrator = "ssp-rk3";
    return make_model(p);
}

/* A wide channel in place of the plan's raster of one row. */
static inline plan as_channel(plan p) {
    const double ends[] = {p.west, p.west + p.dx * (double)p.columns}, flat[] = {0, 0};
    double *bed = make_array(p.columns);
    for (size_t i = 0; p.bed && i < p.columns; i++)
        bed[i] = p.bed(p.west + ((double)i + 0.5) * p.dx, 0);
    swe_mesh *level = NULL;
    OK(swe_mesh_create_channel(ends, flat, NULL, NULL, 2, NULL, p.columns, &level));
    OK(swe_mesh_copy_with_bed(level, bed, p.columns, &p.mesh));
    swe_mesh_release(level);
    return p;
}

static inline plan in_channel_if(bool in_channel, plan p) { return in_channel ? as_channel(p) : p; }

#endif
