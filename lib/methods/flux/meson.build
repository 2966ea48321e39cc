sources += files(
  'central_upwind.c',
  'exact.c',
  'hll.c',
  'hllc.c',
  'hlle.c',
  'liou_steffen.c',
  'roe.c',
  'rusanov.c',
  'steger_warming.c',
  'van_leer.c',
)
