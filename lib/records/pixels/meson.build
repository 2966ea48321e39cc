sources += files(
  'blend.c',
  'fill.c',
  'lines.c',
  'maps.c',
  'rises.c',
  'spot.c',
  'surface.c',
)
