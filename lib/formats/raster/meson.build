sources += files(
  'blame.c',
  'file.c',
  'georeference.c',
  'layout.c',
  'mosaic.c',
  'overlay.c',
  'sample.c',
  'source.c',
  'terrain.c',
)
