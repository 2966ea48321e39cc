sources += files('cells.c', 'gauges.c', 'grid.c', 'number.c', 'output.c', 'quote.c', 'summary.c')
