sources += files(
  'bernoulli.c',
  'chezy.c',
  'coriolis.c',
  'darcy_weisbach.c',
  'hydrostatic.c',
  'kurganov_petrova.c',
  'manning.c',
  'pointwise.c',
  'subcell.c',
  'upwind.c',
  'wind.c',
)
