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
  'flows.c',
  'folder.c',
  'frames.c',
  'gauges.c',
  'main.c',
  'manifest.c',
  'options.c',
  'outputs.c',
  'platform.c',
  'progress.c',
  'report.c',
  'results.c',
  'table.c',
  'takeover.c',
  'unlisted.c',
)

# Linked statically, so that they run from any prefix without a search path for libraries.
swe_run = executable(
  'swe-run',
  swe_run_sources,
  'team_of_one.c',
  swe_run_resources,
  include_directories: private_include,
  dependencies: swe_static_dep,
  install: true,
  install_tag: get_option('python') ? 'python-runtime' : 'runtime',
)
if get_option('python')
  subdir_done()
endif

if mpi.found()
  swe_run_mpi = executable(
    'swe-run-mpi',
    'team_by_mpi.c',
    objects: swe_run.extract_objects(swe_run_sources),
    include_directories: private_include,
    dependencies: swe_mpi_static_dep,
    install: true,
  )
endif
