sources += files(
  'euler.c',
  'hancock.c',
  'ssp_rk2.c',
  'wave_propagation.c',
)
