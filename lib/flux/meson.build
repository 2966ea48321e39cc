sources += files(
  'hllc.c',
  'roe.c',
  'rusanov.c',
)
