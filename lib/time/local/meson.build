sources += files(
  'frozen.c',
  'graph.c',
  'grid.c',
  'halo.c',
  'levels.c',
  'lookahead.c',
  'reflux.c',
)
