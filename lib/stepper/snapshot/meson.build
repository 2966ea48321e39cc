sources += files(
  'envelope.c',
  'load_setup.c',
  'save_setup.c',
  'scheme.c',
  'signature.c',
  'snapshot.c',
)
