sources += files(
  'cells.c',
  'corrections.c',
  'faces.c',
  'forces.c',
  'predict.c',
  'rim.c',
  'slopes.c',
  'vector.c',
)
subdir('channel')
subdir('raster')
subdir('polygons')
