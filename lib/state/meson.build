sources += files(
  'fields.c',
  'state.c',
)
