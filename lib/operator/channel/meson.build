sources += files(
  'faces.c',
  'forces.c',
  'links.c',
  'operator.c',
  'reconstruct.c',
  'update.c',
  'waves.c',
)
