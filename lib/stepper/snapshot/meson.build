sources += files(
  'boundaries.c',
  'envelope.c',
  'forcing.c',
  'setup.c',
  'signature.c',
  'snapshot.c',
  'structures.c',
)
