executable('speed', 'speed/cases.c', 'speed/main.c', dependencies: [swe_dep, libm, threads])
executable(
  'limits',
  'speed/limits.c',
  c_args: cc.get_supported_arguments('-march=native', '-mprefer-vector-width=512'),
  dependencies: libm,
  build_by_default: false,
)
executable(
  'open_case',
  'open_case.c',
  c_args: gdal.found() ? '-DWITH_GDAL' : [],
  dependencies: gdal.found() ? [swe_dep, swe_gdal_dep] : swe_dep,
)
if mpi.found()
  executable('mpi_costs', 'mpi_costs.c', dependencies: mpi)
endif
subdir('papers')
subdir('methods')
