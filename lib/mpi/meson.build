# In a cross build Meson would find this machine's MPI.
wants_mpi = get_option('mpi').disable_auto_if(meson.is_cross_build())
mpi = dependency('mpi', language: 'c', required: wants_mpi, include_type: 'system')
if not mpi.found()
  subdir_done()
endif

mpi_include = include_directories('.')
libswe_mpi = both_libraries(
  'swe-mpi',
  'team.c',
  version: meson.project_version(),
  dependencies: [swe_dep, mpi],
  gnu_symbol_visibility: 'hidden',
  link_args: '-Wl,--version-script=' + version_script,
  link_depends: version_script,
  install: true,
)
install_headers('swe/mpi.h', subdir: 'swe')

swe_mpi_static_dep = declare_dependency(
  sources: files('team.c'),
  include_directories: mpi_include,
  dependencies: [swe_static_dep, mpi],
)
