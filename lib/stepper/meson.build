sources += files(
  'fields.c',
  'flows.c',
  'options.c',
  'rate.c',
  'settings.c',
  'step.c',
  'stepper.c',
  'totals.c',
)
subdir('snapshot')
