sources += files('calendar.c', 'coordinates.c', 'frames.c', 'lattice.c', 'reader.c', 'shares.c', 'variable.c')
