sources += files(
  'criterion.c',
  'hierarchy.c',
  'regrid.c',
  'richardson.c',
  'steps.c',
  'transfer.c',
)
