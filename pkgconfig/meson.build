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

if gdal.found()
  import('pkgconfig').generate(
    filebase: 'swe-gdal',
    name: 'libswe-gdal',
    description: 'The formats of GDAL, for libswe',
    version: meson.project_version(),
    libraries: ['-L${libdir}', '-lswe-gdal'],
    requires: 'swe',
    libraries_private: ['-lgdal', libm, threads],
  )
endif

# CMake's files are written from templates, since Meson's module for them needs CMake.
facts = {
  'version': meson.project_version(),
  'major': meson.project_version().split('.')[0],
  'pointer_size': cc.sizeof('void *'),
  'bindir': get_option('prefix') / get_option('bindir'),
  'libdir': get_option('prefix') / get_option('libdir'),
  'includedir': get_option('prefix') / get_option('includedir'),
}
foreach name : ['swe-config.cmake', 'swe-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: facts,
    install_dir: get_option('libdir') / 'cmake/swe',
  )
endforeach
