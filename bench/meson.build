executable('speed', 'speed.c', dependencies: [swe_dep, libm])
subdir('papers')
subdir('methods')
