if not gdal.found()
  subdir_done()
endif

# A suite that only calls swe_gdal_format() needs just swe_gdal_dep.
gdal_support = declare_dependency(dependencies: [support, swe_gdal_dep, gdal])

foreach suite : ['rasters', 'features', 'crs', 'arrays', 'damage', 'confinement']
  program = executable('gdal_' + suite, suite + '.c', 'slots.c', dependencies: gdal_support)
  test('gdal/' + suite, program, timeout: 600)
endforeach

foreach suite : ['terrain', 'results', 'ugrid']
  program = executable('gdal_' + suite, suite + '.c', 'slots.c', '../team/threads.c', dependencies: gdal_support)
  test('gdal/' + suite, program, timeout: 600)
endforeach
test('cli/results', find_program('../cli/results.sh'), args: swe_run, timeout: 600)
