check = dependency('check', required: get_option('tests'))
if not check.found()
  subdir_done()
endif

if on_windows # Check declares its formats to be Microsoft's, though it is built for those of C99
  check = declare_dependency(dependencies: check, compile_args: '-Wno-format')
endif

support_library = static_library(
  'support',
  'support/channels.c',
  'support/files.c',
  'support/main.c',
  'support/model.c',
  'support/platform.c',
  'support/reference.c',
  'support/shapes.c',
  '../lib/physics/reference.c',
  include_directories: private_include,
  dependencies: [check, swe_static_dep],
)
support = declare_dependency(
  link_with: support_library,
  include_directories: [private_include, include_directories('.')],
  dependencies: [check, swe_static_dep],
)

# Each file is a program of its own, with one suite.
suites = [
  'core/cores',
  'core/maths',
  'core/platform',
  'mesh/crossings',
  'mesh/numbering',
  'mesh/polygons',
  'mesh/raster',
  'mesh/rotated',
  'mesh/channel',
  'mesh/sections',
  'mesh/sides',
  'state/fields',
  'methods/catalogue',
  'methods/plugins',
  'methods/integrator/adaptive',
  'methods/integrator/implicit',
  'methods/integrator/orders',
  'time/system/solver',
  'time/system/sparse',
  'methods/reconstruction/scalars',
  'methods/reconstruction/orders',
  'methods/reconstruction/fronts',
  'methods/reconstruction/shores',
  'methods/reconstruction/rivers',
  'methods/source/friction_steps',
  'methods/source/kurganov_petrova',
  'methods/source/steps',
  'operator/accuracy',
  'operator/determinism',
  'operator/face_set',
  'operator/fusion',
  'operator/imposed',
  'operator/polygons/accuracy',
  'operator/polygons/boundaries',
  'operator/polygons/forcing',
  'operator/polygons/fused',
  'operator/polygons/invariance',
  'operator/polygons/lakes',
  'operator/polygons/reference',
  'operator/polygons/rest',
  'operator/polygons/rivers',
  'operator/polygons/sheets',
  'operator/raster/reference',
  'records/flows',
  'records/maxima',
  'records/pixels',
  'operator/still_water',
  'operator/terrain',
  'hydraulics/absorbing',
  'hydraulics/boundaries',
  'hydraulics/conduits',
  'hydraulics/culverts',
  'hydraulics/forcing',
  'hydraulics/levees',
  'hydraulics/lines',
  'hydraulics/losses',
  'hydraulics/rain',
  'time/callbacks_ahead',
  'stepper/control',
  'stepper/host',
  'hydraulics/hydraulics',
  'hydraulics/jumps',
  'hydraulics/laws',
  'time/local_channels',
  'time/local_polygons',
  'hydraulics/open_sides',
  'hydraulics/openings',
  'stepper/random',
  'stepper/rough_ground',
  'time/redistribution',
  'time/refinement',
  'stepper/refusals',
  'time/steady',
  'hydraulics/staircases',
  'hydraulics/stations',
  'hydraulics/wind',
  'hydraulics/structure_flows',
  'hydraulics/structures',
  'hydraulics/subgrid/boundaries',
  'hydraulics/subgrid/structures',
  'stepper/structures',
  'stepper/threads',
  'stepper/upheavals',
  'exact/riemann',
  'methods/source/forces',
  'methods/parameters',
  'methods/flux/dam_breaks',
  'methods/flux/definitions',
  'methods/checks',
  'exact/thacker',
  'exact/steady',
  'exact/oblique_jump',
  'exact/small_time',
  'bmi/grids',
  'bmi/running',
  'bmi/values',
]
subdir('mesh/subgrid')
subdir('operator/channel')
subdir('operator/subgrid')
subdir('formats/read')
subdir('formats/mesh')
subdir('formats/case')
subdir('formats/write')
subdir('stepper/snapshot')

foreach suite : suites
  program = executable(suite.underscorify(), suite + '.c', dependencies: support)
  test(suite, program, timeout: 600)
endforeach

wrap_allocations = '-Wl,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc'
foreach suite : ['core/allocation', 'core/allocation_in_cases']
  program = executable(suite.underscorify(), suite + '.c', dependencies: support, link_args: wrap_allocations)
  test(suite, program, timeout: 600)
endforeach

wrap_threads = '-Wl,--wrap=pthread_create'
program = executable('core_few_threads', 'core/few_threads.c', dependencies: support, link_args: wrap_threads)
test('core/few_threads', program, timeout: 600)

subdir('gdal')
subdir('team')
subdir('papers')
subdir('fuzz')
subdir('matrix')
subdir('cli')
if meson.is_cross_build() # the rest are scripts, which run what was built for this machine
  subdir_done()
endif
test('layers', find_program('python3'), args: files('layers.py'))
subdir('abi')
subdir('examples')
subdir('julia')
subdir('package')
subdir('python')
