sources += files(
  'euler.c',
  'hancock.c',
  'rk2.c',
  'rk4.c',
  'ssp_rk2.c',
  'ssp_rk3.c',
  'tvd_maccormack.c',
  'wave_propagation.c',
)
