suites += [
  'io/case/build',
  'io/case/faults',
  'io/case/names',
  'io/case/parameters',
  'io/case/regions',
  'io/case/river_faults',
  'io/case/rivers',
  'io/case/settings',
]

if not meson.is_cross_build()
  in_locale = executable('io_case_locale', 'locale.c', dependencies: support)
  test('io/case/locale', find_program('locale.sh'), args: in_locale, timeout: 600)
endif
