sources += files(
  'boundaries.c',
  'fields.c',
  'flows.c',
  'forcing.c',
  'gauges.c',
  'options.c',
  'pixels.c',
  'rate.c',
  'step.c',
  'stepper.c',
  'structures.c',
  'totals.c',
)
subdir('snapshot')
