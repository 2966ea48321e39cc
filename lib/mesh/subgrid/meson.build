sources += files(
  'build.c',
  'create.c',
  'passes.c',
  'shapes.c',
  'survey.c',
  'tables.c',
)
