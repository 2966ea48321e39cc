sources += files(
  'cells.c',
  'corrections.c',
  'faces.c',
  'forces.c',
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
