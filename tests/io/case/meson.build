suites += [
  'io/case/build',
  'io/case/faults',
  'io/case/parameters',
  'io/case/river_faults',
  'io/case/rivers',
  'io/case/settings',
]
