# Meson adds libm and the threads as Libs.private, for static linking.
import('pkgconfig').generate(
  libswe,
  filebase: 'swe',
  name: 'libswe',
  description: 'Shallow-water flow in rivers and over real terrain',
)

# MPI's own flags come from its compiler, mpicc.
if mpi.found()
  import('pkgconfig').generate(
    filebase: 'swe-mpi',
    name: 'libswe-mpi',
    description: 'A raster of libswe that MPI processes share',
    version: meson.project_version(),
    libraries: ['-L${libdir}', '-lswe-mpi'],
    requires: 'swe',
  )
endif
