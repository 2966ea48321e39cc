sources += files(
  'continuation.c',
  'depressions.c',
  'driver.c',
  'friction.c',
  'model_system.c',
  'redistribution.c',
  'snapshot.c',
  'steady.c',
  'step_size.c',
)
subdir('system')
subdir('local')
subdir('refine')
