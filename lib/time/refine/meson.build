sources += files(
  'hierarchy.c',
  'regrid.c',
  'transfer.c',
)
