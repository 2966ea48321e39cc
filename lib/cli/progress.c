#include "progress.h"

#include "core/cpu.h"
#include "platform.h"

#include <math.h>
#include <stdio.h>

enum { BAR_WIDTH = 30 };

/* Seconds on the wall clock. */
#define BAR_INTERVAL 0.1
#define SHORTEST_LINE_INTERVAL 2.0
#define LONGEST_LINE_INTERVAL 300.0

progress_meter start_progress(double start, double end, bool quiet) {
    double now = swi_wall_time();
    progress_meter meter = {
        .start = start, .end = end, .began = now, .measured = now, .shown = now};
    if (!quiet) meter.style = can_redraw_line() ? BAR : LINES;
    return meter;
}

/* A flood costs more as it spreads, so the speed is averaged over the last quarter of the run. */
static void measure_speed(progress_meter *meter, double share, double now) {
    double interval = now - meter->measured;
    double weight = fmin(1, 4 * interval / (now - meter->began));
    meter->speed += weight * ((share - meter->measured_share) / interval - meter->speed);
    meter->measured = now;
    meter->measured_share = share;
}

static void print_status(const progress_meter *meter, double time, double share) {
    double left = ceil((1 - share) / meter->speed), minutes = floor(left / 60);
    (void)fprintf(stderr, "%3.0f%%  t = %.*f of %g s, ", floor(100 * share),
                  meter->end < 100 ? 2 : 0, time, meter->end);
    if (!(left < 1e8)) (void)fputs("years left", stderr);
    else if (left < 60) (void)fprintf(stderr, "%.0f s left", left);
    else if (minutes < 60) (void)fprintf(stderr, "%.0f min %.0f s left", minutes, fmod(left, 60));
    else (void)fprintf(stderr, "%.0f h %.0f min left", floor(minutes / 60), fmod(minutes, 60));
}

static void draw_bar(progress_meter *meter, double time, double share) {
    char bar[BAR_WIDTH + 1] = "";
    for (int k = 0; k < BAR_WIDTH; k++) bar[k] = k + 0.5 < share * BAR_WIDTH ? '#' : '.';
    (void)fprintf(stderr, "\r[%s] ", bar);
    print_status(meter, time, share);
    (void)fputs("\033[K", stderr);
    meter->bar_is_drawn = true;
}

/* A log gets a line for each tenth of the run, but at most every 2 s and at least every 5 min. */
static void log_line(progress_meter *meter, double time, double share, double now) {
    bool new_tenth = floor(10 * share) > floor(10 * meter->shown_share);
    if (now - meter->shown < (new_tenth ? SHORTEST_LINE_INTERVAL : LONGEST_LINE_INTERVAL)) return;
    print_status(meter, time, share);
    (void)fputs("\n", stderr);
    meter->shown = now;
    meter->shown_share = share;
}

void show_progress(progress_meter *meter, double time) {
    if (meter->style == SILENT) return;
    double now = swi_wall_time(), share = (time - meter->start) / (meter->end - meter->start);
    if (now - meter->measured < BAR_INTERVAL) return;
    measure_speed(meter, share, now);
    if (meter->style == BAR) draw_bar(meter, time, share);
    else log_line(meter, time, share, now);
}

void clear_progress(progress_meter *meter) {
    if (meter->bar_is_drawn) (void)fputs("\r\033[K", stderr);
    meter->bar_is_drawn = false;
}
