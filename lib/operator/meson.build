sources += files(
  'cells.c',
  'corrections.c',
  'face_set.c',
  'faces.c',
  'slopes.c',
  'steps.c',
  'vector.c',
  'high_order.c',
)
subdir('channel')
subdir('raster')
subdir('polygons')
subdir('subgrid')
