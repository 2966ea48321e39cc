/* Round numbers, and quantities in the units that people would say them in. */
#ifndef SWI_PICTURE_MEASURE_H
#define SWI_PICTURE_MEASURE_H

/* The round numbers are ..., 0.5, 1, 2, 5, 10, ..., and 1 has the rank zero. */
double swi_round_number(int rank);

/* The rank of the least round number that is not below a value, which is above zero. */
int swi_rank_above(double value);

typedef struct {
    char text[80];
} caption;

/* "14 mm", "20 m" or "1.5 km". */
caption swi_describe_length(double metres);

/* "22.5 s", "41 min 40 s" or "2 h 30 min". */
caption swi_describe_time(double seconds);

#endif
