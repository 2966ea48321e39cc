sources += files(
  'chezy.c',
  'darcy_weisbach.c',
  'hydrostatic.c',
  'manning.c',
  'pointwise.c',
  'subcell.c',
  'upwind.c',
)
