suites += [
  'io/read/gaps',
  'io/read/grid',
  'io/read/number',
  'io/read/projection',
  'io/read/rain',
  'io/read/series',
  'io/read/text',
]
