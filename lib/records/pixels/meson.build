sources += files(
  'blend.c',
  'lines.c',
  'maps.c',
  'rises.c',
  'spot.c',
  'surface.c',
)
