sources += files(
  'blame.c',
  'chart.c',
  'file.c',
  'layout.c',
  'mosaic.c',
  'overlay.c',
  'sample.c',
  'terrain.c',
)
