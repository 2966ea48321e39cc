sources += files(
  'criterion.c',
  'hierarchy.c',
  'memory.c',
  'regrid.c',
  'richardson.c',
  'steps.c',
  'transfer.c',
)
