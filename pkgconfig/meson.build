# Meson adds libm and the threads as Libs.private, for static linking.
import('pkgconfig').generate(
  libswe,
  filebase: 'swe',
  name: 'libswe',
  description: 'Shallow-water flow in rivers and over real terrain',
)
