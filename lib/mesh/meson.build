sources += files(
  'blend.c',
  'channel.c',
  'conveyance.c',
  'halve.c',
  'mesh.c',
  'network.c',
  'raster.c',
  'reach.c',
  'section.c',
  'sections.c',
  'select.c',
  'survey.c',
  'trapezoid.c',
)
subdir('polygons')
