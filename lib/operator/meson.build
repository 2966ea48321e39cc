sources += files(
  'cells.c',
  'compact.c',
  'corrections.c',
  'faces.c',
  'forces.c',
  'predict.c',
  'passage.c',
  'rim.c',
  'slopes.c',
  'steps.c',
  'vector.c',
  'wide.c',
)
subdir('channel')
subdir('raster')
subdir('polygons')
