sources += files(
  'band.c',
  'blend.c',
  'channel.c',
  'conveyance.c',
  'halve.c',
  'mesh.c',
  'network.c',
  'raster.c',
  'raster_rim.c',
  'reach.c',
  'section.c',
  'sections.c',
  'select.c',
  'survey.c',
  'trapezoid.c',
)
subdir('polygons')
