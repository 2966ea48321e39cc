/* What a run leaves behind. */
#ifndef SWE_RUN_RESULTS_H
#define SWE_RUN_RESULTS_H

#include "outputs.h"

/* Writes every file that it can. */
bool write_results(const swe_stepper *stepper, results_folder *out);

/* Says where a channel's water stood above the ends of its sections, if it did. */
void warn_of_overtopping(const swe_stepper *stepper);

void print_summary(const swe_stepper *stepper, const results_folder *out);

#endif
