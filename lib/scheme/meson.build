sources += files(
  'catalogue.c',
  'composition.c',
  'scheme.c',
)
