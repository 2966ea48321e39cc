sources += files(
  'fields.c',
  'snapshot.c',
  'state.c',
)
