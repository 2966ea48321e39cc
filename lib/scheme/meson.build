sources += files(
  'catalogue.c',
  'composition.c',
  'parameters.c',
  'presets.c',
  'scheme.c',
)
