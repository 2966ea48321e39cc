sources += files(
  'catalogue.c',
  'checks.c',
  'composition.c',
  'flux_probe.c',
  'parameters.c',
  'presets.c',
  'properties.c',
  'scheme.c',
)
subdir('flux')
subdir('limiter')
subdir('reconstruction')
subdir('source')
subdir('integrator')
