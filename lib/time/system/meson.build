sources += files(
  'coupling.c',
  'jacobian.c',
  'linear.c',
  'newton.c',
  'services.c',
  'solver.c',
  'system.c',
)
