/* Lin's scheme with each of the four splittings, in the order of the paper's tables. */
#ifndef BENCH_PAPERS_LIN_H
#define BENCH_PAPERS_LIN_H

#include "measures.h"
#include "papers.h"
#include "runs.h"

enum { LIOU_STEFFEN, VAN_LEER, STEGER_WARMING, LAX_FRIEDRICHS, SPLITTINGS };

/* With neither a Courant number nor a step, the scheme takes its usual step. */
static inline method lin_method(int splitting, double cfl, double dt) {
    const char *const flux[] = {"liou-steffen", "van-leer", "steger-warming", "rusanov"};
    return (method){"tvd-maccormack", flux[splitting], .cfl = cfl, .dt = dt};
}

#endif
