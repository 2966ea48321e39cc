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
    # A loop that Clang cannot vectorise is only slower.
    '-Wno-pass-failed',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wmissing-prototypes',
    '-Wvla',
  ),
  language: 'c',
)

on_windows = host_machine.system() == 'windows'
if on_windows
  add_project_arguments('-D__USE_MINGW_ANSI_STDIO=1', language: 'c') # printf and strtod of C99
  # With MinGW's threads and run-time support inside them, the DLL and programs need no other file.
  add_project_link_arguments('-static', language: 'c')
  if cc.get_id() == 'gcc' and host_machine.cpu_family() == 'x86_64'
    # GCC spills AVX registers with aligned moves, to a stack that it cannot align (GCC bug 54412).
    unaligned_moves = '-Wa,-muse-unaligned-vector-move'
    assert(cc.has_argument(unaligned_moves), 'MinGW needs binutils 2.38 or later')
    add_project_arguments(unaligned_moves, language: 'c')
  endif
endif

libm = cc.find_library('m', required: false)
# For Windows, Meson takes 'threads' to mean the system's own.
threads = on_windows ? declare_dependency(link_args: '-lpthread') : dependency('threads')
public_include = include_directories('include')

install_subdir('include/swe', install_dir: get_option('includedir'))
subdir('lib')
if get_option('python')
  subdir('lib/python')
  subdir('lib/cli')
  subdir_done()
endif
subdir('lib/mpi')
subdir('lib/gdal')
subdir('pkgconfig')
if meson.is_subproject()
  subdir_done()
endif
subdir('lib/cli')
subdir('examples')
subdir('bench')
subdir('tests')
