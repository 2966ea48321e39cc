/* What the versions of Gmsh's MSH format share. */
#ifndef SWI_FORMATS_MESH_GMSH_H
#define SWI_FORMATS_MESH_GMSH_H

#include "formats/mesh/draft.h"

/* The sizes of the format's `int` and `size_t` in a binary file. */
enum { INT_BYTES = 4, SIZE_BYTES = 8 };

typedef struct {
    scanner in;
    mesh_draft draft;
    bool has_binary_data, is_version_4;
    directory groups_of_curve; /* version 4 gives physical groups to whole curves */
} gmsh_reader;

/* Turns to the section's data, which in a binary file start on the next line. */
void swi_gmsh_start_data(gmsh_reader *reader);

/* It is an error if too many are `promised`, or the section ends when `found` have been read. */
swe_status swi_gmsh_expect_more(scanner *in, const char *things, size_t found, size_t promised);

/* Reads the nodes of an element whose number is known, and keeps those at its corners: one for a
 * point, and two for a line. */
swe_status swi_gmsh_scan_corners(gmsh_reader *reader, size_t type, file_cell *element);

swe_status swi_gmsh_add_line(gmsh_reader *reader, const file_cell *element, size_t group);

swe_status swi_gmsh_2_read_nodes(gmsh_reader *reader, bool are_parametric);
swe_status swi_gmsh_2_read_elements(gmsh_reader *reader);
swe_status swi_gmsh_4_read_entities(gmsh_reader *reader);
swe_status swi_gmsh_4_read_nodes(gmsh_reader *reader);
swe_status swi_gmsh_4_read_elements(gmsh_reader *reader);

#endif
