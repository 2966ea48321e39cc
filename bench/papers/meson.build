# The cases alone. The program below prints what they report, and tests/papers asserts it.
paper_cases = declare_dependency(
  link_with: static_library(
    'paper_cases',
    'chamsri.c',
    'chamsri_refinement.c',
    'chamsri_small_time.c',
    'chen_basins.c',
    'chen_channels.c',
    'chen_scalars.c',
    'crossley.c',
    'crossley_cases.c',
    'crossley_local.c',
    'crossley_runs.c',
    'dams.c',
    'dissanayake.c',
    'flume.c',
    'lin_basins.c',
    'lin_channels.c',
    'lin_oblique_jump.c',
    'runs.c',
    scalar_laws,
    include_directories: [public_include, scalar_include],
  ),
  include_directories: include_directories('.'),
)

case_driver = files('driver.c')
executable('papers', 'main.c', case_driver, dependencies: [paper_cases, swe_dep, libm])
