private_include = include_directories('.')

sources = []
subdir('core')
subdir('methods')
subdir('mesh')
subdir('state')
subdir('operator')
subdir('hydraulics')
subdir('time')
subdir('records')
subdir('stepper')
subdir('exact')
subdir('formats')
subdir('picture')
subdir('bmi')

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

# For dependency('swe') in a project that has this one as a subproject.
meson.override_dependency('swe', swe_dep, static: false)
meson.override_dependency('swe', swe_static_dep, static: true)
