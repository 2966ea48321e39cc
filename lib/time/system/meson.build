sources += files(
  'attempt.c',
  'coupling.c',
  'equations.c',
  'jacobian.c',
  'krylov.c',
  'linear.c',
  'newton.c',
  'services.c',
  'solver.c',
  'system.c',
)
