sources += files(
  'macdonald.c',
  'oblique_jump.c',
  'riemann.c',
  'small_time.c',
  'steady.c',
  'thacker.c',
)
