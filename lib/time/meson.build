sources += files(
  'continuation.c',
  'coupling.c',
  'driver.c',
  'friction.c',
  'model_system.c',
  'pools.c',
  'redistribution.c',
  'rounds.c',
  'snapshot.c',
  'steady.c',
  'step_size.c',
  'strategy.c',
)
subdir('system')
subdir('local')
subdir('refine')
