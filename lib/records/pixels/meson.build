sources += files(
  'blend.c',
  'maps.c',
  'rises.c',
  'spot.c',
  'surface.c',
)
