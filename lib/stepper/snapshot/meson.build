sources += files(
  'envelope.c',
  'setup.c',
  'signature.c',
  'snapshot.c',
)
