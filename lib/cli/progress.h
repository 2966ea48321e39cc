/* How far a run has come, on the standard error: a bar on a terminal, and a few lines in a log. */
#ifndef SWE_RUN_PROGRESS_H
#define SWE_RUN_PROGRESS_H

#include <stdbool.h>

typedef struct {
    enum { SILENT, BAR, LINES } style;
    double start, end;      /* of the model's time (s) */
    double began;           /* on the wall clock, as are the next two */
    double measured, shown; /* when the speed was last measured, and the progress last shown */
    double measured_share, shown_share;
    double speed; /* the share of the run that is done in a second */
    bool bar_is_drawn;
} progress_meter;

progress_meter start_progress(double start, double end, bool quiet);
void show_progress(progress_meter *meter, double time);

/* Frees the terminal's line for other text. */
void clear_progress(progress_meter *meter);

#endif
