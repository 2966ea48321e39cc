sources += files(
  'beam_warming.c',
  'fromm.c',
  'generalized_minmod.c',
  'koren.c',
  'lax_wendroff.c',
  'mc.c',
  'minmod.c',
  'superbee.c',
  'van_albada.c',
  'van_leer.c',
)
