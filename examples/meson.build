swe_run_resources = []
if on_windows
  swe_run_resources = import('windows').compile_resources(
    'swe-run/windows.rc',
    depend_files: 'swe-run/windows.manifest',
    include_directories: include_directories('swe-run'),
  )
endif

swe_run_sources = files(
  'swe-run/catalogue.c',
  'swe-run/checkpoints.c',
  'swe-run/flows.c',
  'swe-run/folder.c',
  'swe-run/frames.c',
  'swe-run/gauge_names.c',
  'swe-run/gauges.c',
  'swe-run/main.c',
  'swe-run/manifest.c',
  'swe-run/naming.c',
  'swe-run/options.c',
  'swe-run/outputs.c',
  'swe-run/platform.c',
  'swe-run/progress.c',
  'swe-run/report.c',
  'swe-run/results.c',
  'swe-run/rows.c',
  'swe-run/samples.c',
  'swe-run/table.c',
  'swe-run/takeover.c',
  'swe-run/unlisted.c',
  'swe-run/watch.c',
)

# Linked statically, so that they run from any prefix without a search path for libraries.
swe_run = executable(
  'swe-run',
  swe_run_sources,
  'swe-run/team_of_one.c',
  swe_run_resources,
  include_directories: private_include, # for the spelling of numbers alone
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
    'swe-run/team_by_mpi.c',
    objects: swe_run.extract_objects(swe_run_sources),
    dependencies: swe_mpi_static_dep,
    install: true,
  )
endif

canal_example = executable('canal', 'canal.c', dependencies: [swe_dep, libm])
flood_example = executable('flood', 'flood.c', dependencies: swe_dep)
pond_example = executable('pond', 'pond.c', dependencies: [swe_dep, libm])
foreach kind : ['flux', 'limiter', 'reconstruction', 'source', 'integrator']
  executable('own-' + kind, 'plugins' / kind + '.c', 'plugins/compare.c', dependencies: [swe_dep, libm])
endforeach

# bench/papers runs Chen's scalar cases with the same code.
scalar_laws = files('scalar/cases.c', 'scalar/law.c')
scalar_include = include_directories('.')
scalar_example = executable('scalar-law', 'scalar/main.c', scalar_laws, dependencies: [swe_dep, libm])

demo_folder = meson.current_source_dir() / 'demo'
river_folder = meson.current_source_dir() / 'river'
