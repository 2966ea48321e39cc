sources += files(
  'build.c',
  'create.c',
  'passes.c',
  'runoff.c',
  'sampling.c',
  'shapes.c',
  'survey.c',
  'tables.c',
  'windows.c',
)
