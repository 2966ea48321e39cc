private_include = include_directories('.')

sources = files(
  'core/cpu.c',
  'core/error.c',
  'core/memory.c',
  'core/names.c',
  'core/pool.c',
  'core/root.c',
  'mesh/mesh.c',
  'mesh/raster.c',
  'mesh/select.c',
  'state/fields.c',
  'state/state.c',
)
subdir('io')

version_script = meson.current_source_dir() / 'libswe.map'
libswe = both_libraries(
  'swe',
  sources,
  version: meson.project_version(),
  c_args: '-DSWE_VERSION_TEXT="@0@"'.format(meson.project_version()),
  include_directories: [public_include, private_include],
  dependencies: [libm, threads],
  gnu_symbol_visibility: 'hidden',
  link_args: '-Wl,--version-script=' + version_script,
  link_depends: version_script,
  install: true,
)

swe_dep = declare_dependency(link_with: libswe, include_directories: public_include)
swe_static_dep = declare_dependency(
  link_with: libswe.get_static_lib(),
  include_directories: public_include,
  dependencies: [libm, threads],
)
