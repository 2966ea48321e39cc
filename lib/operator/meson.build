sources += files(
  'cells.c',
  'compact.c',
  'corrections.c',
  'faces.c',
  'forces.c',
  'predict.c',
  'passage.c',
  'boundary.c',
  'slopes.c',
  'steps.c',
  'vector.c',
  'high_order.c',
)
subdir('channel')
subdir('raster')
subdir('polygons')
