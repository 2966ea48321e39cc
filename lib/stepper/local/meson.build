sources += files(
  'fast.c',
  'frozen.c',
  'graph.c',
  'grid.c',
  'levels.c',
  'lookahead.c',
  'outsiders.c',
  'reflux.c',
  'sweeps.c',
  'zones.c',
)
