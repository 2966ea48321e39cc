sources += files(
  'oblique_jump.c',
  'riemann.c',
  'small_time.c',
  'thacker.c',
)
