suites += [
  'formats/case/build',
  'formats/case/coasts',
  'formats/case/faults',
  'formats/case/files',
  'formats/case/land_cover',
  'formats/case/layers',
  'formats/case/leaks',
  'formats/case/losses',
  'formats/case/names',
  'formats/case/parameters',
  'formats/case/pixels',
  'formats/case/regions',
  'formats/case/river_faults',
  'formats/case/rivers',
  'formats/case/settings',
  'formats/case/slips',
  'formats/case/structures',
  'formats/case/breaches',
]

in_locale = executable('formats_case_locale', 'locale.c', dependencies: support)
if on_windows
  test('formats/case/locale', in_locale, timeout: 600)
else
  test('formats/case/locale', find_program('locale.sh'), args: in_locale, timeout: 600)
endif
