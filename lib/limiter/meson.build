sources += files(
  'mc.c',
  'minmod.c',
  'superbee.c',
)
