sources += files(
  'advance.c',
  'fields.c',
  'options.c',
  'rate.c',
  'readings.c',
  'step.c',
  'stepper.c',
  'totals.c',
)
subdir('snapshot')
