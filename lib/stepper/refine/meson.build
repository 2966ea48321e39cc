sources += files(
  'criterion.c',
  'finest.c',
  'hierarchy.c',
  'regrid.c',
  'richardson.c',
  'steps.c',
  'transfer.c',
)
