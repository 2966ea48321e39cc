sources += files(
  'riemann.c',
)
