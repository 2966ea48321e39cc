sources += files('draft.c', 'gmsh.c', 'gmsh_2.c', 'gmsh_4.c', 'sample.c', 'scanner.c', 'sms.c')
