sources += files('cells.c', 'gauges.c', 'grid.c', 'quote.c', 'summary.c')
sources += files('vtk.c', 'vtk_array.c', 'vtk_grid.c')
