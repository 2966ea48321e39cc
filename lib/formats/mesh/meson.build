sources += files('draft.c', 'gmsh.c', 'gmsh_2.c', 'gmsh_4.c', 'scanner.c', 'sms.c', 'ugrid.c')
