/* The dam break in the sloping flume of the Waterways Experiment Station (1960). */
#ifndef BENCH_PAPERS_FLUME_H
#define BENCH_PAPERS_FLUME_H

#include "runs.h"

enum { FLUME_SECONDS = 100 };

/* The depth after each second, station after station. */
const double *record_flume(method by, size_t cells, const double *stations, size_t count);

/* Those records, on a chart for each station. */
void draw_flume(const char *const *titles, size_t count, const char *label, const double *records);

#endif
