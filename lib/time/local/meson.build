sources += files(
  'frozen.c',
  'graph.c',
  'grid.c',
  'levels.c',
  'lookahead.c',
  'outsiders.c',
  'reflux.c',
)
