# The package reaches the library by ctypes, so one wheel serves every version of Python. The
# library of swe-run, which goes to libdir, marks that wheel as being for this platform.
python = import('python').find_installation(pure: true)

install_subdir(
  'swe',
  install_dir: python.get_install_dir(),
  exclude_directories: ['__pycache__', '_gis/__pycache__'],
  install_tag: 'python-runtime',
)

python.install_sources('_swe_run.py', install_tag: 'python-runtime')

# A copy of the library lies within the package, so that it needs no search path.
shared_module(
  'swe',
  link_whole: libswe.get_static_lib(),
  dependencies: [libm, threads],
  link_args: '-Wl,--version-script=' + version_script,
  link_depends: version_script,
  install: true,
  install_dir: python.get_install_dir() / 'swe',
  install_tag: 'python-runtime',
)
