sources += files(
  'cells.c',
  'faces.c',
  'forces.c',
  'rim.c',
  'slopes.c',
  'vector.c',
)
subdir('channel')
subdir('raster')
