sources += files(
  'envelope.c',
  'load_setup.c',
  'save_setup.c',
  'signature.c',
  'snapshot.c',
)
