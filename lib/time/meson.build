sources += files(
  'continuation.c',
  'coupling.c',
  'foresight.c',
  'friction.c',
  'mend.c',
  'strategy.c',
  'pools.c',
  'rounds.c',
  'steady.c',
  'step_size.c',
  'water_system.c',
)
subdir('system')
subdir('local')
subdir('refine')
