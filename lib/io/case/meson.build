sources += files(
  'blame.c',
  'boundaries.c',
  'build.c',
  'fields.c',
  'forcing.c',
  'gauges.c',
  'keys.c',
  'parse.c',
  'run.c',
  'settings.c',
  'terrain.c',
  'values.c',
)
