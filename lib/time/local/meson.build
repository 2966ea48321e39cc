sources += files(
  'fast.c',
  'frozen.c',
  'graph.c',
  'grid.c',
  'levels.c',
  'lookahead.c',
  'outsiders.c',
  'planning.c',
  'reflux.c',
  'sorting.c',
  'sweeps.c',
  'zones.c',
)
