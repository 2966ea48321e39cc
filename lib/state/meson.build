sources += files(
  'fields.c',
  'pixels.c',
  'snapshot.c',
  'state.c',
)
