/* Makes a test of a case of bench/papers, which holds its set-up and its targets. */
#ifndef TESTS_PAPERS_FIGURES_H
#define TESTS_PAPERS_FIGURES_H

#include "papers.h"
#include "support/suite.h"

/* The case has targets, and meets them all. */
void expect_targets_met(void (*run_case)(void));

#define PAPER_TEST(name, run_case)                                                                 \
    START_TEST(name) { expect_targets_met(run_case); }                                             \
    END_TEST

#endif
