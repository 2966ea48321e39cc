# Written from templates, since Meson's own module would need CMake in order to build libswe.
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
