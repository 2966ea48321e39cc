executable('speed', 'speed.c', dependencies: [swe_dep, libm])
executable('open_case', 'open_case.c', dependencies: swe_dep)
subdir('papers')
subdir('methods')
