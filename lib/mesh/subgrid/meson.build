sources += files(
  'build.c',
  'create.c',
  'gaps.c',
  'links.c',
  'passes.c',
  'runoff.c',
  'sampling.c',
  'shapes.c',
  'survey.c',
  'tables.c',
  'windows.c',
)
