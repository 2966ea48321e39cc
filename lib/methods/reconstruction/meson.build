sources += files(
  'constant.c',
  'cweno3.c',
  'eno3.c',
  'eno_pade.c',
  'muscl.c',
  'pade.c',
  'weno5.c',
  'weno7.c',
  'weno_pade.c',
)
