suites += [
  'io/write/charts',
  'io/write/drawing',
  'io/write/grid',
  'io/write/number',
  'io/write/output',
  'io/write/picture',
  'io/write/png',
  'io/write/results',
  'io/write/vtk',
]
