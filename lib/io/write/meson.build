sources += files('grid.c', 'number.c', 'output.c', 'quote.c')
