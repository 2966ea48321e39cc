project(
  'libswe',
  'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_POSIX_C_SOURCE=200809L',
  cc.get_supported_arguments(
    # The same bits on every processor: no fused multiply-add.
    '-ffp-contract=off',
    # These let loops with roots and selections vectorise, and change no result.
    '-fno-math-errno',
    '-fno-trapping-math',
    # GCC would turn minima and maxima of the same values into branches, and those into blends.
    '-fno-thread-jumps',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wmissing-prototypes',
    '-Wvla',
  ),
  language: 'c',
)

libm = cc.find_library('m', required: false)
threads = dependency('threads')
public_include = include_directories('include')

install_subdir('include/swe', install_dir: get_option('includedir'))
subdir('lib')
if get_option('python')
  subdir('lib/python')
  subdir_done()
endif
subdir('pkgconfig')
subdir('cmake')
if meson.is_subproject()
  subdir_done()
endif
subdir('examples')
subdir('bench')
subdir('tests')
