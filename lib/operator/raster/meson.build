sources += files(
  'drain.c',
  'edges.c',
  'fluxes.c',
  'load.c',
  'operator.c',
  'parallel.c',
  'reconstruct.c',
  'tile.c',
  'update.c',
)
