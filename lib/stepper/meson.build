sources += files(
  'fields.c',
  'options.c',
  'rate.c',
  'settings.c',
  'step.c',
  'stepper.c',
  'totals.c',
)
subdir('snapshot')
