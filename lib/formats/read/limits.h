/* The greatest sizes that the readers take. docs/case-files.md states them. */
#ifndef SWI_FORMATS_READ_LIMITS_H
#define SWI_FORMATS_READ_LIMITS_H

enum {
    MOST_GIBIBYTES = 16,         /* in any one file */
    LAST_HEADER_LINE = 200,      /* of a table or a grid, below its titles */
    MOST_FILE_ITEMS = 500000000, /* the cells of a grid, or the nodes or elements of a mesh */
    MOST_GROUPS_OF_CURVE = 100,  /* in Gmsh, where each of them repeats all the curve's lines */
    MOST_SECTIONS = 100000,      /* of a case */
    MOST_GAUGES = 100000
};

#endif
