sources += files(
  'catalogue.c',
  'composition.c',
  'findings.c',
  'flux_check.c',
  'flux_probe.c',
  'limiter_check.c',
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
