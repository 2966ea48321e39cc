swe_run_resources = []
if on_windows
  swe_run_resources = import('windows').compile_resources(
    'windows.rc',
    depend_files: 'windows.manifest',
    include_directories: include_directories('.'),
  )
endif

swe_run_sources = files(
  'catalogue.c',
  'checkpoints.c',
  'folder.c',
  'frames.c',
  'main.c',
  'manifest.c',
  'netcdf.c',
  'options.c',
  'output_checks.c',
  'outputs.c',
  'platform.c',
  'progress.c',
  'records.c',
  'report.c',
  'results.c',
  'structures.c',
  'table.c',
  'takeover.c',
  'unlisted.c',
)

# The wheel has the program as a library. Elsewhere only the tests of that need it.
if not on_windows
  swe_run_for_python = shared_library(
    'swe-command',
    swe_run_sources,
    'formats_by_python.c',
    'formats_on_demand.c',
    'team_of_one.c',
    include_directories: private_include,
    dependencies: swe_static_dep,
    gnu_symbol_visibility: 'hidden',
    link_args: '-Wl,--exclude-libs=ALL',
    build_by_default: get_option('python') or get_option('tests').enabled(),
    install: get_option('python'),
    install_tag: 'python-runtime',
  )
endif
if get_option('python')
  subdir_done()
endif

# The definition of the_formats(), and what it needs.
swe_run_formats = declare_dependency(sources: files('formats_of_text.c'))
finds_gdal = {}
if gdal.found()
  # A sanitizer wraps dlopen(), which then knows only the older kind of search path. It wraps
  # GDAL's exceptions too, and looks for the C++ library only when the program starts.
  for_sanitizers = ['-Wl,--disable-new-dtags', '-Wl,--push-state,--no-as-needed,-lstdc++,--pop-state']
  swe_run_formats = declare_dependency(
    sources: files('formats_by_gdal.c', 'formats_on_demand.c'),
    compile_args: '-DSWE_GDAL_LIBRARY="libswe-gdal.so.@0@"'.format(meson.project_version().split('.')[0]),
    link_args: get_option('b_sanitize') == 'none' ? [] : for_sanitizers,
    dependencies: cc.find_library('dl', required: false),
  )
  # From the program's own folder, so that an install may be moved.
  to_prefix = '$ORIGIN'
  foreach part : get_option('bindir').split('/')
    to_prefix = to_prefix / '..'
  endforeach
  if get_option('bindir').startswith('/')
    to_prefix = get_option('prefix')
  endif
  finds_gdal = {
    'build_rpath': '$ORIGIN/../gdal',
    'install_rpath': to_prefix / get_option('libdir'),
    'link_depends': libswe_gdal.get_shared_lib(),
  }
endif

# Linked statically, so that they run from any prefix without a search path for libraries.
swe_run = executable(
  'swe-run',
  swe_run_sources,
  'team_of_one.c',
  swe_run_resources,
  include_directories: private_include,
  dependencies: [swe_static_dep, swe_run_formats],
  kwargs: finds_gdal,
  install: true,
)

if mpi.found()
  swe_run_mpi = executable(
    'swe-run-mpi',
    'team_by_mpi.c',
    objects: swe_run.extract_objects(swe_run_sources),
    include_directories: private_include,
    dependencies: [swe_mpi_static_dep, swe_run_formats],
    kwargs: finds_gdal,
    install: true,
  )
endif
