sources += files(
  'describe.c',
  'edges.c',
  'grid.c',
  'model.c',
  'values.c',
  'variables.c',
)
