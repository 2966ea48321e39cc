sources += files(
  'constant.c',
  'muscl.c',
)
