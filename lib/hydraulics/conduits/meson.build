sources += files('paths.c', 'prepare.c', 'rating.c', 'stencils.c', 'transfer.c')
