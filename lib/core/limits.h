/* The greatest values that the readers and the API take. docs/case-files.md states them. */
#ifndef SWI_CORE_LIMITS_H
#define SWI_CORE_LIMITS_H

enum {
    MOST_GIBIBYTES = 16,            /* in any one file */
    LAST_HEADER_LINE = 200,         /* of a table or a grid, below its titles */
    MOST_FILE_ITEMS = 500000000,    /* the cells of a grid, or the nodes or elements of a mesh */
    MOST_GROUPS_OF_CURVE = 100,     /* in Gmsh, where each of them repeats all the curve's lines */
    MOST_CHANNEL_CELLS = 100000000, /* in all the reaches */
    MOST_SECTIONS = 100000,         /* of a case */
    MOST_ITEMS = 1000000,           /* that its layers make */
    MOST_RAIN_TIMES = 10000000,     /* in a NetCDF file */
    MOST_GAUGES = 100000
};

#define MOST_PIXELS 5e9 /* of a terrain under coarser cells */

/* Manning values. Sheet flow through dense woods has 0.8 (USDA, TR-55), and models give up to 10 to
 * buildings, and to ground that holds water but carries none. */
enum { ROUGHEST_GROUND = 1, ROUGHEST_BUILDING = 10 };
#define IS_NO_MANNING_VALUE                                                                        \
    "is no Manning value: ground has less than 1, and buildings up to 10. For a Strickler "        \
    "value K, give 1/K"

#endif
