/* The water at each multiple of `fields_every`. They are sampled within the steps, and so leave the
 * result as it would be without them. */
#ifndef SWE_RUN_FRAMES_H
#define SWE_RUN_FRAMES_H

#include "outputs.h"

typedef struct {
    double every, start, end;       /* s */
    double first;                   /* the multiple of `every` at which the first frame falls */
    size_t count, written, skipped; /* the last are among those written */
    size_t indexed;                 /* so many had been written when water.pvd last was */
    int width, decimals; /* of the time in a file's name, so that the names sort by time */
} frame_plan;

/* A case without `fields_every` gets a plan with no frames. */
bool plan_frames(const swe_case *settings, double start, double end, frame_plan *plan);

double time_of_frame(const frame_plan *plan, size_t index);
bool frame_is_due(const frame_plan *plan, double time);

/* For a run that is resumed: the frames up to this time were written before. */
void skip_frames(frame_plan *plan, double time);

/* Whether a time that is read from a file's name is that of one of them. */
bool is_skipped_frame(const frame_plan *plan, double time);

/* What stands for a frame's time in the names of its files. */
typedef struct {
    char text[201];
} time_stamp;
time_stamp stamp_of_frame(const frame_plan *plan, size_t index);

/* Writes the frames up to the state's time. Call it before the first step and after each. */
bool write_due_frames(frame_plan *plan, const swe_stepper *stepper, results_folder *out);

/* Brings ParaView's list of the VTK frames up to date. */
bool write_frame_index(frame_plan *plan, results_folder *out);

#endif
