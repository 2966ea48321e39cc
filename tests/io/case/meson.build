suites += [
  'io/case/build',
  'io/case/faults',
  'io/case/files',
  'io/case/leaks',
  'io/case/names',
  'io/case/parameters',
  'io/case/regions',
  'io/case/river_faults',
  'io/case/rivers',
  'io/case/settings',
  'io/case/slips',
]

in_locale = executable('io_case_locale', 'locale.c', dependencies: support)
if on_windows
  test('io/case/locale', in_locale, timeout: 600)
else
  test('io/case/locale', find_program('locale.sh'), args: in_locale, timeout: 600)
endif
