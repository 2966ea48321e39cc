suites += [
  'formats/read/gaps',
  'formats/read/grid',
  'formats/read/number',
  'formats/read/projection',
  'formats/read/rain',
  'formats/read/series',
  'formats/read/text',
]
